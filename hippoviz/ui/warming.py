"""The server's slow imports, made once, while the first visitor's browser fetches the stage."""

import gc
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from importlib import import_module
from importlib.abc import MetaPathFinder

import streamlit as st

from hippoviz.ui import component

_lock = threading.Lock()
_warm = threading.Event()


def getting_ready() -> AbstractContextManager[None]:
    """Shown only if the wait is long."""
    return st.spinner("Getting ready. The very first start compiles the learner.", show_time=True)


def warm_up() -> None:
    slot = st.empty()  # always there, or what follows would move and be mounted anew
    if _warm.is_set():
        return
    with slot.container():
        component.preload()
        with getting_ready(), _lock:
            if not _warm.is_set():
                _import_all()
                _warm.set()
    slot.empty()


def _import_all() -> None:
    with _uncollected():
        # NetworKit imports these only for adapters that the app does not use, and they take most
        # of its time.
        with _hidden("sklearn", "networkx"):
            import_module("networkit")
        import_module("hippoviz.ui.pages.explore")


@contextmanager
def _uncollected() -> Iterator[None]:
    """Modules are never garbage, so the collector is kept from searching them, now and later."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def _hidden(*packages: str) -> Iterator[None]:
    """Make packages that are not yet imported seem absent, to this thread alone."""
    thread = threading.get_ident()

    class Finder(MetaPathFinder):
        def find_spec(self, name: str, path: object = None, target: object = None) -> None:
            if name in packages and threading.get_ident() == thread:
                raise ModuleNotFoundError(name)

    # The list is replaced, not edited: other threads may be reading it.
    finder = Finder()
    sys.meta_path = [finder, *sys.meta_path]
    try:
        yield
    finally:
        sys.meta_path = [other for other in sys.meta_path if other is not finder]
