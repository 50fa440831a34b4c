"""A reader's options, the `Draft` that it returns, and the rules that make a `Graph` of that."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.io.read.draft.headings import find_name
from hippoviz.io.read.draft.numbers import to_numbers
from hippoviz.io.read.draft.times import EdgeTimes, to_events
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

AttributeValues = list[str | None]  # one for each node
FILE_ID = "file id"  # the attribute that keeps a node's original id, if its label replaced that


@dataclass(frozen=True)
class ReadOptions:
    """The arguments of `read_graph` that say how to read. None means that it is to be detected."""

    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None  # False: ignore the weights
    header: bool | None = None
    directed: bool = False
    encoding: str | None = None
    time: str | int | None = None  # False: ignore the times
    day_first: bool | None = None
    paths: bool = False

    @property
    def ends_chosen(self) -> bool:
        return self.source is not None or self.target is not None

    @property
    def weight_chosen(self) -> bool:
        return self.weight is not None and not isinstance(self.weight, bool)

    @property
    def time_chosen(self) -> bool:
        return self.time is not None and not isinstance(self.time, bool)


@dataclass
class Draft:
    """Nodes and edges as the file lists them, repeats and self-loops included."""

    ids: list[str]
    sources: Ints  # shape (edges,), like `targets` and `weights`; positions in `ids`
    targets: Ints
    weights: Floats | None = None
    directed: Bools | bool | None = None  # for each edge or for all; None if the file is silent
    labels: AttributeValues | None = None
    attributes: dict[str, AttributeValues] = field(default_factory=dict)
    positions: Floats | None = None  # shape (nodes, 2), y pointing up; NaN where a node has none
    times: EdgeTimes | None = None
    paths: RecordedPaths | None = None  # the paths whose steps the edges are
    truth_attribute: str | None = (
        None  # the attribute that is the ground truth, unless one is given
    )


def find_positions(attributes: dict[str, AttributeValues]) -> Floats | None:
    """Coordinates from attributes named x and y, or longitude and latitude."""
    names, columns = list(attributes), list(attributes.values())
    for across, up in ((["x"], ["y"]), (["longitude", "lon", "lng", "long"], ["latitude", "lat"])):
        x, y = find_name(names, across), find_name(names, up)
        if x is not None and y is not None:
            return to_positions(columns[x], columns[y])
    return None


def to_positions(xs: Sequence[str | None], ys: Sequence[str | None]) -> Floats:
    values = to_numbers([text or "nan" for text in (*xs, *ys)], ";")
    return np.ascontiguousarray(values.reshape(2, -1).T)


def to_graph(draft: Draft, name: str, directed: bool, notes: list[str]) -> Graph:
    """Build the graph, and say in its notes what was merged, dropped and kept."""
    if not draft.ids:
        raise InputError("The file has no nodes.")
    sources, targets, weights = draft.sources, draft.targets, draft.weights
    note_similar_names(draft.ids, "nodes", notes)
    loops = sources == targets
    kept = ~loops
    if weights is not None:
        if len(weights) and not weights.any():
            raise InputError("Every weight is zero. Choose other weights, or ignore the weights.")
        if zeros := int(np.count_nonzero(kept & (weights == 0))):
            notes.append(f"Dropped {count(zeros, 'edge')} of weight zero.")
            kept &= weights > 0
        if np.all(weights == 1):
            weights = None
    if loops.any():
        notes.append(f"Dropped {count(int(loops.sum()), 'self-loop')}.")
    listed = int(kept.sum())
    undirected = draft.directed is not None and not np.any(draft.directed)
    if directed and undirected:
        directed = False
        notes.append("The file gives its edges no direction, so there was none to keep.")
    elif directed and isinstance(draft.directed, np.ndarray):
        back = ~draft.directed
        listed += int(np.count_nonzero(back & kept))
        sources, targets = np.append(sources, targets[back]), np.append(targets, sources[back])
        weights = None if weights is None else np.append(weights, weights[back])
    elif not directed and draft.directed is not None and not undirected:
        notes.append("The file's edges have a direction, which was ignored.")
    labels = draft.labels and [
        label or id_ for label, id_ in zip(draft.labels, draft.ids, strict=True)
    ]
    graph = build_graph(
        draft.ids,
        sources,
        targets,
        weights,
        directed=directed,
        labels=tuple(labels) if labels and labels != draft.ids else None,
        attributes={key: tuple(values) for key, values in draft.attributes.items() if any(values)},
        positions=_usable_positions(draft.positions, notes),
        name=name,
    )
    distinct = graph.n_edges if graph.forward is None else int(np.count_nonzero(graph.forward))
    if listed > distinct:
        notes.append(
            f"Merged {count(listed - distinct, 'repeated edge')}"
            f"{'' if directed else ' (in either direction)'}, adding up the weights."
        )
    if isolated := int(np.count_nonzero(graph.degrees == 0)):
        notes.append(f"Kept {count(isolated, 'node')} with no edges.")
    events = draft.times and to_events(
        draft.times, draft.sources, draft.targets, draft.weights, kept, notes
    )
    return replace(graph, notes=tuple(notes), recording=events or draft.paths)


def note_similar_names(names: Sequence[str], things: str, notes: list[str]) -> None:
    """Point out two names that differ only in case, kind of space, or how a number is written."""
    joined = "\0".join(names) + "\0"
    loose = unicodedata.normalize("NFKC", joined).lower().replace(".0\0", "\0").replace(".\0", "\0")
    if "e+" in loose:
        if rounded := re.search(r"(?<![^\0])\d[.,]\d+E\+[1-9]\d(?=\0)", joined):
            notes.append(
                f"{quote(rounded[0])} looks like a long number that a spreadsheet has rounded, "
                f"which can make several {things} one. Save such a column as text."
            )
        # R writes 100000 as 1e+05.
        loose = re.sub(r"(?<![^\0])\d(\.\d+)?e\+0\d(?=\0)", lambda n: f"{float(n[0]):.12g}", loose)
    if loose == joined:
        return
    seen: dict[str, str] = {}
    for name, key in zip(names, loose.split("\0"), strict=False):
        if (first := seen.setdefault(key, name)) != name:
            notes.append(f"Names are exact: {quote(first)} and {quote(name)} are two {things}.")
            return


def _usable_positions(positions: Floats | None, notes: list[str]) -> Floats | None:
    if positions is None:
        return None
    missing = int(np.count_nonzero(~np.isfinite(positions).all(axis=1)))
    if 0 < missing < len(positions):
        notes.append(f"Coordinates were not used: they are missing for {count(missing, 'node')}.")
    # Programs that have no layout write the same point for every node.
    return None if missing or np.all(positions == positions[0]) else positions + 0.0
