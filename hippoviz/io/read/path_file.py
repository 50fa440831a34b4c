"""`read_paths`, which gives a file's recorded paths one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO, Generic, TypeVar

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import NodeId
from hippoviz.graph.recording import RecordedPaths
from hippoviz.io.read.graph_file import read_graph
from hippoviz.io.source.files import FileSource

MOST_PATHS = 3_000_000
_IN_A_ROW = 8  # the repeats of a path come about so many at a time, if the rounds suffice
_MOST_ROUNDS = 10_000
_BLOCK = 10_000  # paths
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly between whole numbers

Stop = TypeVar("Stop")


@dataclass(frozen=True, eq=False, repr=False)
class PathStream(Generic[Stop]):
    """Paths that are made as they are asked for.

    It has no length on purpose, since `partial_fit` would then make a list of it.
    """

    paths: RecordedPaths
    stops: Sequence[Stop]  # what to give for each node
    counts: Ints  # how often to give each path
    notes: tuple[str, ...] = ()
    seed: int | None = None  # shuffles the paths, which are otherwise in the file's order

    def __repr__(self) -> str:
        return f"<{int(self.counts.sum()):,} paths among {len(self.stops):,} nodes>"

    def __iter__(self) -> Iterator[list[Stop]]:
        indptr, nodes, stop = self.paths.indptr, self.paths.nodes, self.stops.__getitem__
        for block in self._blocks():
            for first, last in zip(indptr[block].tolist(), indptr[block + 1].tolist(), strict=True):
                yield list(map(stop, nodes[first:last].tolist()))

    def _blocks(self) -> Iterator[Ints]:
        """The paths' numbers. A learner forgets, so each round has its share of every count."""
        counts, rng = self.counts, np.random.default_rng(self.seed)
        rounds = min(-(-int(counts.max()) // _IN_A_ROW), int(50 * counts.mean()), _MOST_ROUNDS)
        phases = (np.arange(len(counts)) * _GOLDEN % 1 * rounds).astype(np.int64)
        given = np.zeros_like(counts)
        for done in range(1, rounds + 1):
            due = (counts * done + phases) // rounds
            turn, given = np.repeat(np.arange(len(counts)), due - given), due
            if self.seed is not None:
                rng.shuffle(turn)
            yield from np.split(turn, range(_BLOCK, len(turn), _BLOCK))


def scaled_counts(paths: RecordedPaths, most: int) -> tuple[Ints, list[str]]:
    """The counts, scaled down if they add up to more than `most`, and a note if they were."""
    total = paths.counts.sum(dtype=np.float64)
    if total <= most or paths.counts.max() == 1:
        return paths.counts, []
    counts = np.maximum(np.rint(paths.counts * (most / total)), 1).astype(np.int64)
    return counts, [
        f"The counts were scaled down to {int(counts.sum()):,} paths in all, with each path at "
        "least once."
    ]


def read_paths(
    source: FileSource | IO[str] | IO[bytes],
    *,
    session: str | int | None = None,
    order: str | int | None = None,
    item: str | int | None = None,
    weight: str | int | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> PathStream[NodeId]:
    """Read recorded paths, such as clicks, journeys or an animal's track, for `partial_fit`.

    Parameters
    ----------
    source : str, path or open file
        A path on each line, with any usual separator and perhaps a count at its end; a table with
        a row for each visit; Infomap's ``*paths``; or a track of times and positions, whose nodes
        are the tiles of its floor. It may be a workbook, or compressed.
    session, order, item : str or int, optional
        The columns of a table of visits, by name or by number from 1. Detected by default.
    weight : str, int or False, optional
        The column of counts, "last" if each line ends in one, or False for none. Detected by
        default.
    header : bool, optional
        Whether the first row names the columns. Detected by default.
    encoding : str, optional
        The text encoding. Detected by default.

    Returns
    -------
    iterable of lists of str
        It can be gone through any number of times. Its `notes` say what was guessed.

    Raises
    ------
    InputError
        If the file cannot be read. The message names the file, the cause and the line.

    Notes
    -----
    The file is read and checked at once, and kept at four bytes a stop. Each list is made only
    when it is asked for.

    Paths come in the file's order, and a path with a count comes that many times. Large counts
    are spread evenly over the stream. If the counts add up to more than 3,000,000, they are scaled
    down to about that, since only their proportions matter to the learner. Every path still comes
    at least once.

    Examples
    --------
    >>> import io, hippoviz
    >>> paths = hippoviz.read_paths(io.StringIO("home,news,sport,2\\nshop,cart,1"))
    >>> list(paths)
    [['home', 'news', 'sport'], ['home', 'news', 'sport'], ['shop', 'cart']]
    >>> hippoviz.Hippocluster(random_state=0).partial_fit(paths).labels_.tolist()
    [0, 0, 0, 1, 1]
    """
    graph = read_graph(
        source,
        source=session,
        target=item,
        time=order,
        weight=weight,
        header=header,
        encoding=encoding,
        paths=True,
    )
    if not isinstance(graph.recording, RecordedPaths):
        raise InputError("This saved run has no recorded paths.")
    counts, notes = scaled_counts(graph.recording, MOST_PATHS)
    return PathStream(graph.recording, graph.ids, counts, (*graph.notes, *notes))
