"""What a file recorded beside its graph: when each edge happened, or which paths were taken.

A node is its position in the graph's `ids`. The graph itself is the sum of the recording.
"""

from dataclasses import dataclass

from hippoviz.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class TimedEdges:
    """Events in order of time, each of which joins two different nodes."""

    times: Floats
    sources: Ints  # int32
    targets: Ints  # int32
    weights: Floats | None = None  # above zero; None where each event counts as 1
    ends: Floats | None = None  # where edges last for a while: the time at which each one ends
    dated: bool = False  # whether a time is the seconds since 1970 began, on the file's own clock


@dataclass(frozen=True, eq=False)
class RecordedPaths:
    """Path `i` is `nodes[indptr[i] : indptr[i + 1]]`, and it was taken `counts[i]` times."""

    indptr: Ints  # int64
    nodes: Ints  # int32
    counts: Ints  # int64, at least 1
    times: Floats | None = None  # in an animal's track: the time of each entry of `nodes`


Recording = TimedEdges | RecordedPaths
