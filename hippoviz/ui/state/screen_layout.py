"""What stays the same on screen while a graph is edited."""

import secrets
from functools import cached_property

import numpy as np

from hippoviz.analysis.colours import fill_styles
from hippoviz.analysis.metrics import matched_clusters
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Door, Floor
from hippoviz.graph.graph import Graph
from hippoviz.graph.partition import structural_groups
from hippoviz.io.export.pictures.sheet import positions, usual_gap
from hippoviz.run.frame import Frame


class ScreenLayout:
    """The stage's coordinates, the order of the heatmap's columns and the true classes' styles."""

    def __init__(self, graph: Graph) -> None:
        self.graph_key = secrets.token_hex(4)  # names the loaded graph through all of its edits
        self._first, self._shown, self._version = graph, graph, 0
        points = positions(graph)[graph.present]
        self._centre = np.median(points, axis=0)
        self._unit = 1.0 if is_arena(graph) else usual_gap(points)
        self._doors: tuple[Graph, list[Door]] | None = None
        self._truth_styles: Ints = np.empty(0, dtype=np.int64)

    def scene_key(self, graph: Graph) -> str:
        """A key that changes with each edit, and so tells whether the browser's geometry is old."""
        if graph is not self._shown:
            self._shown, self._version = graph, self._version + 1
        return f"{self.graph_key}.{self._version}"

    def points(self, graph: Graph) -> Floats:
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
            places = positions(graph)[member[:-1]]
            self._truth_styles = fill_styles(styles, np.arange(classes), places)
        return self._truth_styles

    @cached_property
    def _structure(self) -> Ints:
        return structural_groups(self._first)
