"""Kernels, the functions that numba compiles, and how their work is shared between cores."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.extending
from llvmlite import ir
from numba.core import cgutils
from numba.core.cpu import CPUTargetOptions

from hippoviz.kernel_cache import read_sources, remove_old_versions, versioned_name

F = TypeVar("F", bound=Callable[..., Any])

THREADS = min(8, numba.config.NUMBA_NUM_THREADS)

# Handing work to another thread costs about as much as this many steps of a walk.
_SMALLEST_SHARE = 20_000


# Counting references to arrays takes longer than the work of a small function, and much of the
# compile time. numba's guide to extensions shows this option; if it goes, only speed is lost.
_UNCOUNTED = {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


def kernel(function: F) -> F:
    """Compile on first call, release the GIL, and cache the machine code where that is possible.

    A kernel cannot allocate; its caller passes scratch arrays. numba's own `parallel=True` is
    avoided: its default threading layer aborts the process when two threads enter it at once, and
    Streamlit runs each tab in a thread.
    """
    return _cached(function, **_UNCOUNTED)


def allocating_kernel(function: F) -> F:
    """Like `kernel`, but it may create arrays and lists, and is slower to compile and to call."""
    return _cached(function)


def inlined(function: F) -> F:
    """Compile a function into each kernel that calls it. Called from Python, it runs as Python."""
    # Its file may have changed by the time that a kernel which uses it is imported.
    read_sources(function.__module__, Path(function.__code__.co_filename))
    options = {"error_model": "numpy", "forceinline": True, "no_cfunc_wrapper": True, **_UNCOUNTED}
    return cast(F, numba.extending.register_jitable(**options)(function))


def _cached(function: F, **options: bool) -> F:
    file = Path(function.__code__.co_filename)
    name = function.__qualname__ = versioned_name(function.__name__, function.__module__, file)
    try:
        compiled: Any = _compiled(function, nogil=True, cache=True, **options)
    except RuntimeError:  # neither the install nor the home folder is writable
        return _compiled(function, nogil=True, **options)
    if compiled is not function:  # it is the same with NUMBA_DISABLE_JIT
        remove_old_versions(Path(compiled.stats.cache_path), name, file)
    return cast(F, compiled)


def _compiled(function: F, **options: bool) -> F:
    return cast(F, numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function))


def _prefetch(context: object, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(hint, [address, *map(cgutils.int32_t, (0, 3, 1))])  # read, keep, data
        return context.get_dummy_value()

    return numba.types.void(array, numba.types.int64), emit


# In a kernel, `prefetch(array, index)` asks the processor to start loading that item. On a large
# graph nearly every node is a cache miss, and this lets the kernel wait for many of them at once.
prefetch: Callable[[Any, int], None] = numba.extending.intrinsic(_prefetch)


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Each process has its own pool, since a forked child inherits none of the threads."""
    return ThreadPoolExecutor(thread_name_prefix=f"hippoviz-{process}")


def in_parallel(work: Callable[[int, int, int], object], items: int, cost: int) -> None:
    """Call `work(share, first, stop)` over `range(items)`, on several threads if `cost` is large.

    `cost` is the total work, in steps of a walk. Each item's result must depend on that item alone,
    so that the number of threads cannot change it.
    """
    shares = max(1, min(THREADS, cost // _SMALLEST_SHARE))
    cuts = [items * share // shares for share in range(shares + 1)]
    others = [_pool(os.getpid()).submit(work, s, cuts[s], cuts[s + 1]) for s in range(1, shares)]
    try:
        work(0, 0, cuts[1])
    finally:
        for other in others:
            other.result()
