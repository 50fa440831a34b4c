"""The geometry of the graph, sent only when the browser lacks it."""

import secrets
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from hippoviz.analysis.colours import N_STYLES, colour_of, fill_styles, shape_of
from hippoviz.analysis.metrics import matched_clusters
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Door, Floor
from hippoviz.graph.graph import Graph
from hippoviz.graph.partition import structural_groups
from hippoviz.run.frame import Frame
from hippoviz.ui.views.packing import Json, pack

# Beyond these vis-network is too slow, and the canvas painter takes over.
_VIS_NODES, _VIS_EDGES = 2_400, 16_000


class Atlas:
    """What stays the same on screen while a loaded graph is edited: units, and column order."""

    def __init__(self, graph: Graph) -> None:
        self.key = secrets.token_hex(4)
        self._first, self._shown, self._version = graph, graph, 0
        points = positions(graph)[graph.present]
        self._centre = np.median(points, axis=0)
        # Tightly bunched coordinates must not shrink the nodes to nothing.
        gap = np.median(KDTree(points).query(points, [2])[0])
        self._unit = max(gap, np.ptp(points, axis=0).max() / len(points) ** 0.5 / 4) or 1.0
        if is_arena(graph):
            self._unit = 1.0
        self._doors: tuple[Graph, list[Door]] | None = None
        self._truth_styles: Ints = np.empty(0, dtype=np.int64)

    def scene_key(self, graph: Graph) -> str:
        if graph is not self._shown:
            self._shown, self._version = graph, self._version + 1
        return f"{self.key}.{self._version}"

    def on_screen(self, graph: Graph) -> Floats:
        return self.to_screen(positions(graph))

    def doors(self, graph: Graph) -> list[Door]:
        if not self._doors or self._doors[0] is not graph:
            self._doors = graph, Floor(graph).doors() if is_arena(graph) else []
        return self._doors[1]

    def to_screen(self, places: Floats) -> Floats:
        """Positions with y pointing down, in units of the usual gap between two nodes."""
        points: Floats = (places - self._centre) / self._unit * (1, -1)
        return points

    def from_screen(self, x: float, y: float) -> list[float]:
        return [float(value) for value in np.array([x, -y]) * self._unit + self._centre]

    def groups(self, graph: Graph) -> Ints:
        """A group for each node to sort by: its class, or else its group in the layout."""
        known = self._structure if graph.truth is None else graph.truth
        groups = np.full(len(graph.ids), -1)
        groups[: len(known)] = known[: len(groups)]
        return np.where(groups < 0, groups.max() + 1, groups)

    def match_truth_styles(self, frame: Frame) -> None:
        """Give each class its neuron's style, so that changing the colouring changes few nodes."""
        matches = matched_clusters(frame.graph, frame.read_out.labels)
        self._truth_styles = np.append(frame.styles, -1)[matches]

    def truth_styles(self, graph: Graph) -> Ints:
        classes = len(graph.truth_names)
        styles = np.append(self._truth_styles, np.full(classes, -1))[:classes]
        if (styles < 0).any() and graph.truth is not None:
            member = np.zeros(classes + 1, dtype=np.int64)
            member[graph.truth] = np.arange(len(graph.ids))
            self._truth_styles = fill_styles(
                styles, np.arange(classes), positions(graph)[member[:-1]]
            )
        return self._truth_styles

    @cached_property
    def _structure(self) -> Ints:
        return structural_groups(self._first)


def positions(graph: Graph) -> Floats:
    if graph.positions is None:
        raise ValueError("The graph has not been laid out.")
    return graph.positions


def scene(atlas: Atlas, graph: Graph) -> Json:
    once = graph.tails < graph.indices
    names = [graph.label(node) for node in range(len(graph.ids))]
    small = graph.n_nodes <= _VIS_NODES and graph.n_edges <= _VIS_EDGES
    return {
        "key": atlas.scene_key(graph),
        "world": atlas.key,
        "painter": "floor" if is_arena(graph) else "vis" if small else "canvas",
        "floor": _floor_plan(atlas, graph) if is_arena(graph) else None,
        "points": pack(atlas.on_screen(graph), "f4"),
        "edges": pack(np.column_stack([graph.tails[once], graph.indices[once]]), "i4"),
        "present": pack(graph.present, "u1"),
        "names": names,
        "named": not is_arena(graph) and not all(name.isdigit() for name in names[:20]),
        "classes": None if graph.truth is None else pack(graph.truth, "i4"),
        "classNames": list(graph.truth_names),
        "styles": [{"colour": colour_of(s), "shape": shape_of(s)} for s in range(N_STYLES)],
    }


def _floor_plan(atlas: Atlas, graph: Graph) -> Json:
    floor, pairs = Floor(graph), np.column_stack([graph.tails, graph.indices])
    return {
        "tiles": pack(floor.is_tile, "u1"),
        "walls": pack(atlas.to_screen(floor.walls()), "f4"),
        "shortcuts": floor.shortcuts(pairs[graph.tails < graph.indices]).tolist(),
        "doors": [
            {
                "name": door.name,
                "open": door.is_open,
                "ends": [atlas.to_screen(floor.gap(pair)).tolist() for pair in door.pairs],
            }
            for door in atlas.doors(graph)
        ],
    }
