"""Storing a graph's timed edges or paths, as JSON values and arrays."""

from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.graph.recording import Pace, RecordedPaths, Recording, TimedEdges
from hippoviz.io.runs.run_checks import require, within

_PREFIX = "recording/"


def to_record(recording: Recording, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """Returns the JSON part, and adds the rest to `arrays`."""
    values = {part.name: getattr(recording, part.name) for part in fields(recording)}
    own = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    arrays |= {_PREFIX + name: array for name, array in own.items()}
    kind = "timed edges" if isinstance(recording, TimedEdges) else "paths"
    return {"kind": kind} | {name: value for name, value in values.items() if name not in own}


def from_record(record: dict[str, Any], arrays: dict[str, NDArray[Any]], size: int) -> Recording:
    """`size` is the number of the graph's nodes."""
    own = {n.removeprefix(_PREFIX): array for n, array in arrays.items() if n.startswith(_PREFIX)}
    require(
        all(a.ndim == 1 and len(a) and np.isfinite(a).all() for a in own.values()),
        "the recording's arrays",
    )
    values: dict[str, Any] = {**record, **own}
    del values["kind"]
    if record["kind"] == "paths":
        paths = RecordedPaths(**values)
        visits = len(paths.nodes)
        require(within(paths.nodes, 0, size) and within(paths.counts, 1, 2**62), "the paths")
        require(within(np.diff(paths.indptr), 1, visits + 1), "the paths")
        require((paths.indptr[0], paths.indptr[-1]) == (0, visits), "the paths")
        require(len(paths.counts) + 1 == len(paths.indptr), "the paths")
        require(paths.times is None or len(paths.times) == visits, "the paths' times")
        return paths
    values["pace"] = values["pace"] and Pace(*map(float, values["pace"]))
    edges = TimedEdges(**values)
    require(len({len(array) for array in own.values()}) == 1, "the timed edges")
    require(within(edges.sources, 0, size) and within(edges.targets, 0, size), "the timed edges")
    require((edges.sources != edges.targets).all(), "the timed edges")
    require((np.diff(edges.times) >= 0).all() and isinstance(edges.zone, str), "the times")
    require(edges.weights is None or (edges.weights > 0).all(), "the timed edges' weights")
    require(
        all(0 < value < np.inf for value in (*(edges.pace or ()), edges.seconds_per_unit or 1)),
        "the steps",
    )
    return edges
