"""What a picture of a frame shows, and where. PNG, SVG, GIF and the offline page all draw this."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hippoviz.analysis import colours
from hippoviz.analysis.colours import N_STYLES, PALE, by_neuron, edge_opacities, fading, shape_of
from hippoviz.arrays import Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures import palette
from hippoviz.io.export.pictures.floor_plan import FloorPlan, door, floor_plan
from hippoviz.io.export.pictures.key import largest_clusters
from hippoviz.io.export.pictures.palette import DELETED, GREY, INK, MUTED, RGB, fill
from hippoviz.io.export.pictures.shapes import RING, Box, EdgeGroup, Mark, TextLine
from hippoviz.io.export.pictures.sheet import BOTTOM, KEY_WIDTH, MARGIN, TOP, Sheet, edge_ends
from hippoviz.io.export.results import NOT_SETTLED
from hippoviz.io.export.text import ems, one_line
from hippoviz.run.frame import Frame
from hippoviz.words import count

NAME_SIZE = 11
MOST_EDGES = 45_000
_MOST_NAMES, _HUBS = 300, 15
_KEY_LINE, _MOST_IN_KEY = 22, 12
_SHAPES = {style: shape_of(style) for style in range(N_STYLES)}
_OPEN_DOOR, _SHUT_DOOR = "open-door", "shut-door"  # shapes that only a legend has


@dataclass(frozen=True, eq=False)
class Picture:
    sheet: Sheet
    edges: list[EdgeGroup]
    nodes: dict[int, Mark]  # except those that are an arena's tiles
    floor: FloorPlan | None
    names: dict[int, TextLine]
    title: str
    figures: str
    key: list[tuple[str, RGB, str]]  # a shape, its colour and its cluster; or just words
    legend: list[tuple[str, RGB, str]]  # likewise, for what else is drawn
    note: str

    @cached_property
    def marks(self) -> dict[int, Mark]:
        """Every node, with a tile as a square."""
        tiles = self.floor.tiles.items() if self.floor else ()
        return {
            node: Mark((left + right) / 2, (top + bottom) / 2, (right - left) / 2, "square", colour)
            for node, (left, top, right, bottom, colour) in tiles
        } | self.nodes

    def captions(self) -> tuple[list[Mark | Box], list[TextLine]]:
        """The shapes and text of the heading, the key beside the graph and the legend below."""
        x, y, right = float(MARGIN), self.sheet.height - 22, self.sheet.width - MARGIN
        words = heading(self.title, self.figures, self.sheet.width)
        words.append(TextLine(right, y, self.note, 13, MUTED, "end"))
        swatches: list[Mark | Box] = []
        for shape, colour, meaning in self.legend:
            if shape in (_OPEN_DOOR, _SHUT_DOOR):
                ends = np.array([[x, y - 4], [x + 18, y - 4]])
                swatches += door(ends, 2, is_open=shape == _OPEN_DOOR)
                x += 8
            else:
                swatches.append(Mark(x + 5, y - 4.5, 5, shape, colour))
            words.append(TextLine(x + 16, y, meaning, 13, MUTED))
            x += 32 + 12 * ems(meaning)
        x, y = self.sheet.width - KEY_WIDTH + 8, TOP + 14
        for shape, colour, meaning in self.key:
            swatches += [Mark(x + 5, y - 4.5, 5.5, shape, colour)] * bool(shape)
            words.append(TextLine(x + 18, y, meaning, 13, INK if shape else MUTED))
            y += _KEY_LINE
        return swatches, words


def picture(frame: Frame, sheet: Sheet, most_edges: int = MOST_EDGES) -> Picture:
    graph = frame.graph
    floor = Floor(graph) if is_arena(graph) else None
    if floor:
        # The sheet may be that of a later frame, in which a tile has been moved.
        sheet = replace(sheet, points=sheet.place(floor.positions))
    nodes = _marks(frame, sheet)
    legend = _legend(frame, floor, deleted=len(nodes) > graph.n_nodes)
    plan = floor_plan(floor, sheet, nodes) if floor else None
    if plan:
        nodes = {node: mark for node, mark in nodes.items() if node not in plan.tiles}
    edges, total = drawn_edges(graph, sheet, most_edges, floor)
    note = "Colour shows the cluster" if floor else "Size shows the number of edges"
    if not floor and colours.edge_strengths(graph).any():
        note += ", and width the weight"
    if (drawn := sum(len(strokes.ends) for strokes in edges)) < total:
        note += f" · {drawn:,} of {total:,} edges drawn"
    names, key = {} if floor else _names(graph, sheet, nodes), _key(frame, sheet)
    return Picture(sheet, edges, nodes, plan, names, graph.name, figures(frame), key, legend, note)


def _key(frame: Frame, sheet: Sheet) -> list[tuple[str, RGB, str]]:
    room = (sheet.height - TOP - BOTTOM) // _KEY_LINE - 1
    clusters, more = largest_clusters(frame, max(min(room, _MOST_IN_KEY), 1))
    styles = frame.styles.tolist()
    key = [(shape_of(styles[c]), fill(styles[c]), words) for c, words in clusters.items()]
    return key + [("", GREY, more)] * bool(more)


def heading(title: str, subtitle: str, width: int) -> list[TextLine]:
    x, room = float(MARGIN), width - 2 * MARGIN
    return [
        TextLine(x, 40, one_line(title, room / 24), 22, INK),
        TextLine(x, 64, one_line(subtitle, room / 15), 15, MUTED),
    ]


def figures(frame: Frame) -> str:
    scores = frame.scores
    score = f"{scores.measure.lower()} {scores.above_chance:.2f}"
    parts = [
        frame.time or f"Batch {scores.batch:,}" + f", {NOT_SETTLED}" * (not frame.settled),
        score if scores.clusters else "nothing learned",
        count(scores.clusters, "cluster"),
        count(scores.nodes, "node"),
        f"{frame.settings.mode} mode",
    ]
    return " · ".join(parts)


def drawn_edges(
    graph: Graph, sheet: Sheet, most: int, floor: Floor | None
) -> tuple[list[EdgeGroup], int]:
    """At most `most` edges, and the number that there are to draw."""
    ends = edge_ends(graph)
    if floor is None:
        return _by_length(ends, colours.edge_strengths(graph), sheet, most), len(ends)
    ends = floor.shortcuts(ends)
    return [EdgeGroup(_sample(ends, most), 0.68)], len(ends)


def _marks(frame: Frame, sheet: Sheet) -> dict[int, Mark]:
    graph, radius, points = frame.graph, sheet.radius, sheet.points.tolist()
    styles, strengths = (array.tolist() for array in by_neuron(frame.read_out, frame.styles))
    deleted = np.flatnonzero(fading(graph, frame.table)).tolist()
    nodes = {n: Mark(points[n][0], points[n][1], radius, RING, DELETED) for n in deleted}
    shares = np.array(colours.SIZES)[colours.node_sizes(graph)]
    radii = (radius * (np.ones(len(points)) if is_arena(graph) else shares)).tolist()
    for node in np.flatnonzero(graph.present).tolist():
        (x, y), style = points[node], styles[node]
        look = _SHAPES.get(style, "dot"), fill(style, strengths[node])
        alone = not graph.degrees[node] and not is_arena(graph)
        nodes[node] = Mark(x, y, radii[node], *((RING, MUTED) if alone else look))
    return nodes


def _legend(frame: Frame, floor: Floor | None, *, deleted: bool) -> list[tuple[str, RGB, str]]:
    shape, grey = ("square", palette.UNASSIGNED_TILE) if floor else ("dot", GREY)
    doors = {one.is_open for one in floor.doors()} if floor else set()
    largest = next(iter(largest_clusters(frame, 1)[0]), None)
    pale = fill(0 if largest is None else int(frame.styles[largest]), PALE)
    alone = not floor and bool((frame.graph.present & (frame.graph.degrees == 0)).any())
    return [
        (shape, pale, "paler: between clusters"),
        (shape, grey, "unassigned"),
        *([(RING, MUTED, "no edges")] if alone else []),
        *([(_OPEN_DOOR, INK, "open door")] if True in doors else []),
        *([(_SHUT_DOOR, palette.ACCENT, "shut door")] if False in doors else []),
        *([(RING, DELETED, "deleted, not yet forgotten")] if deleted else []),
    ]


def _by_length(ends: Ints, strengths: Ints, sheet: Sheet, most: int) -> list[EdgeGroup]:
    """Long edges, which cross between communities, are fainter, and the first to be left out."""
    lengths = np.hypot(*(sheet.points[ends[:, 0]] - sheet.points[ends[:, 1]]).T)
    long = lengths > max(6 * sheet.gap, np.ptp(sheet.points, axis=0).max() / 14)
    short_opacity, long_opacity = edge_opacities(len(ends))
    most_long = max(most // 9, min(most // 3, most - int(np.count_nonzero(~long))))
    far = _sample(np.flatnonzero(long), most_long)
    near = _sample(np.flatnonzero(~long), most - len(far))
    return [
        EdgeGroup(ends[edges[strengths[edges] == strength]], opacity, width)
        for edges, opacity in ((far, long_opacity), (near, short_opacity))
        for strength, width in enumerate(colours.EDGE_WIDTHS)
        if not strength or strengths.any()
    ]


def _sample(ends: Ints, most: int) -> Ints:
    return ends[np.linspace(0, len(ends) - 1, min(most, len(ends))).round().astype(np.int64)]


def _names(graph: Graph, sheet: Sheet, marks: dict[int, Mark]) -> dict[int, TextLine]:
    """Hubs are named first, wherever no other name is. The rest must not cover a node either."""
    nodes = np.flatnonzero(graph.present)
    numbered = all(graph.label(node).isdigit() for node in nodes[:20].tolist())
    roomy = len(nodes) <= _MOST_NAMES and sheet.gap >= (60 if numbered else 24)
    hubs = 0 if numbered else _HUBS
    ranked = nodes[np.argsort(-graph.degrees[nodes], kind="stable")][: None if roomy else hubs]
    # A box is a centre, and half a width and height.
    radii = np.array([[0.8 * marks[node].radius] * 2 for node in ranked.tolist()]).reshape(-1, 2)
    boxes, names = np.column_stack([sheet.points[ranked], radii]), {}
    for rank, node in enumerate(ranked.tolist()):
        text = one_line(graph.label(node), 12)
        half = NAME_SIZE * ems(text) / 2 + 2
        x, y = sheet.points[node] + (0, marks[node].radius + 9)
        box = np.array([np.clip(x, half, sheet.width - half), y, half, 6])
        others = boxes[len(ranked) if rank < hubs else 0 :]
        if not (np.abs(others[:, :2] - box[:2]) < others[:, 2:] + box[2:]).all(axis=1).any():
            boxes, ink = np.vstack([boxes, box]), INK if rank < hubs else MUTED
            names[node] = TextLine(float(box[0]), float(y) + 4, text, NAME_SIZE, ink, "middle")
    return names
