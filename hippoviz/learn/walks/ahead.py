"""Steps 1 and 3 on another thread. They do not depend on W, so they can run ahead of the rest."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.sampling import WalkCursor, Walker
from hippoviz.learn.walks.vectors import Vectors, unit_vectors

_STEPS_AT_ONCE = 120_000  # enough that handing them over costs little, and they stay in the cache


def vectors_ahead(walker: Walker, settings: Settings, batches: int) -> Iterator[Vectors]:
    """The vectors of the walker's next batches, which moves its cursor past them."""
    size = settings.batch_size
    # How a directed walk leaves a sink depends on its place in its batch.
    steps = _STEPS_AT_ONCE if settings.walk_kind != "directed" else 0
    at_once = max(steps // (size * settings.max_walk_length), 1)

    def sample(count: int) -> tuple[Vectors, WalkCursor]:
        walks, cursor = walker.sample(settings, count * size)
        return unit_vectors(walks), cursor

    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(sample, min(at_once, batches)) if batches else None
        while coming:
            x, walker.cursor = coming.result()
            batches -= len(x.sizes) // size
            coming = thread.submit(sample, min(at_once, batches)) if batches else None
            for first in range(0, len(x.sizes), size):
                own = slice(first, first + size)
                yield Vectors(x.nodes[own], x.values[own], x.sizes[own])
