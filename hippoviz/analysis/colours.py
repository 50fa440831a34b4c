"""Where a node's colour is decided, for the screen and for exported files.

A style is a number that stands for a colour and a shape. `fill_styles` gives one to each new
neuron, when run/state.py asks. It changes only if two large clusters would share a colour.
The `by_...` functions then give each node a style, and a strength that
says how much of that colour it has. What draws the node only mixes the colour with the page's:
ui/stage/theme.js does so in the browser, and io/export/pictures/palette.py for files.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from hippoviz.analysis.metrics import misplaced
from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.weights.table import ReadOut, WeightTable

# Mid-toned, to show on light and dark pages. Colours that a colour-blind eye could confuse
# differ in shape.
COLOURS = (
    "#3b7dd8", "#f0812c", "#12a08c", "#da455a", "#ebc321", "#913aa7",
    "#5cc8f0", "#497100", "#db7db5", "#a2602f", "#74dba6", "#4748ad",
)  # fmt: skip
SHAPES = ("dot", "square", "triangle", "diamond", "hexagon", "triangleDown")
_SHAPE_OF_COLOUR = (0, 0, 1, 3, 2, 2, 3, 4, 5, 1, 4, 5)
N_STYLES = len(COLOURS) * len(SHAPES)
GREY_STYLE, DELETED_STYLE = 255, 254  # no neuron has these; a deleted node is drawn as a ring
# The share of its colour that a node has at each strength. There are few strengths, so that few
# nodes need repainting from one frame to the next.
SHARE_AT_STRENGTH = (0, 0.14, 0.34, 0.54, 0.77, 1)
FAINT, PALE, MEDIUM, FULL = 1, 2, 3, 5
# The greys are shares of the page's text colour, so that they suit a light page and a dark one.
GREYS = {"unassigned": 0.25, "muted": 0.68, "no_weight": 0.13}
# A rate map's colours, from no weight to the peak. They brighten steadily, so hue is not needed.
RATE_STOPS = (32, 28, 96), (30, 96, 176), (24, 168, 168), (140, 208, 84), (252, 232, 48)
FAINTEST_WEIGHT = 0.03  # that a map of a place field shows, as a share of the field's peak
_NEIGHBOURS = 12
_LARGE = 10  # clusters. Two colours are to spare, so that a change of rank seldom changes a colour.
# A node's radius as a share of the usual one, and the least degree for each, by the median degree.
SIZES, _DEGREES = (0.72, 0.86, 1, 1.25, 1.6), (0.35, 0.7, 1.5, 3)
EDGE_WIDTHS = 1, 2, 3.6  # of the weaker edges, of the strongest third, and of the strongest tenth


class NodeColours(NamedTuple):
    styles: Ints  # shape (nodes,)
    strengths: Ints  # shape (nodes,); from 0, which hides the node, to `FULL`


def colour_of(style: int) -> str:
    return COLOURS[style % len(COLOURS)]


def shape_of(style: int) -> str:
    lap, colour = divmod(style, len(COLOURS))
    return SHAPES[(_SHAPE_OF_COLOUR[colour] + lap) % len(SHAPES)]


def by_neuron(read_out: ReadOut, neuron_styles: Ints) -> NodeColours:
    """The usual colouring: a node has its neuron's style, and is paler if others share it."""
    styles = np.append(neuron_styles, -1)[read_out.labels]
    strengths = PALE + np.digitize(read_out.confidence, (0.4, 0.55, 0.7))
    grey = styles < 0
    return NodeColours(np.where(grey, GREY_STYLE, styles), np.where(grey, FULL, strengths))


def by_weight(field: Floats, style: int) -> NodeColours:
    """Show one neuron's weights, of shape (nodes,), in its style."""
    strengths = np.where(field > 0, _strengths(field / max(field.max(), 1e-300)), MEDIUM)
    return NodeColours(np.where(field > 0, style, GREY_STYLE), strengths)


def by_class(truth: Ints, class_styles: Ints) -> NodeColours:
    return NodeColours(np.append(class_styles, GREY_STYLE)[truth], np.full(len(truth), FULL))


def by_disagreement(graph: Graph, read_out: ReadOut, neuron_styles: Ints) -> NodeColours:
    """Nodes that disagree with the ground truth stand out, and the others are faint."""
    strengths = np.where(misplaced(graph, read_out.labels), FULL, FAINT)
    return NodeColours(by_neuron(read_out, neuron_styles).styles, strengths)


def with_deleted(colours: NodeColours, graph: Graph, table: WeightTable) -> NodeColours:
    """Make a ring of each node with no edges. A deleted one fades as its strongest weight does."""
    peaks, deleted = np.zeros(len(graph.ids)), ~graph.present[table.nodes]
    if deleted.any():
        np.maximum.at(peaks, table.nodes[deleted], table.relative[deleted])
    linked, rings = graph.degrees > 0, np.where(graph.present, FULL, _strengths(peaks))
    styles = np.where(linked, colours.styles, DELETED_STYLE)
    return NodeColours(styles, np.where(linked, colours.strengths, rings))


def fading(graph: Graph, table: WeightTable) -> Bools:
    """Whether each node has been deleted but still has a weight."""
    return ~graph.present & (np.diff(table.indptr) > 0)


def _strengths(shares: Floats) -> Ints:
    return np.asarray(np.ceil(FULL * np.sqrt(shares)), dtype=np.int64)


def node_sizes(graph: Graph) -> Ints:
    """Each node's place in `SIZES`."""
    linked = graph.degrees[graph.degrees > 0]
    return np.digitize(graph.degrees / (np.median(linked) if len(linked) else 1), _DEGREES)


def edge_strengths(graph: Graph) -> Ints:
    """Each edge's place in `EDGE_WIDTHS`, in the order of the entries from the lower end."""
    weights = graph.weights[graph.tails < graph.indices]
    bounds = np.quantile(weights, (2 / 3, 0.9), method="lower") if len(weights) else ()
    return np.digitize(weights, bounds, right=True)


def edge_opacities(n_edges: int) -> tuple[float, float]:
    """The opacity of a short edge, and of a long one, which would otherwise hide the clusters."""
    opacity = min(0.3, 5.5 / max(1, n_edges) ** 0.5)
    return max(opacity, 0.07), max(0.55 * opacity, 0.012)


def without_repeats(styles: Ints) -> Ints:
    """Set to -1 each style that repeats another's colour, if there are colours enough for all."""
    styled = np.flatnonzero(styles >= 0)
    if len(styled) > len(COLOURS):
        return styles
    colours, firsts = np.unique(styles[styled] % len(COLOURS), return_index=True)
    kept = np.full(len(styles), -1)
    kept[styled[firsts]] = colours
    return kept


def large_ones_apart(styles: Ints, sizes: Ints, wins: Ints) -> Ints:
    """Where two of the largest clusters share a colour, the one with fewer wins changes."""
    largest = np.argsort(-sizes, kind="stable")[: min(_LARGE, np.count_nonzero(sizes))]
    largest = largest[np.argsort(-wins[largest], kind="stable")]
    colours, firsts = np.unique(styles[largest] % len(COLOURS), return_index=True)
    if len(repeats := np.delete(largest, firsts)) == 0:
        return styles
    uses = np.bincount(styles[sizes > 0] % len(COLOURS), sizes[sizes > 0], len(COLOURS))
    free = np.setdiff1d(np.arange(len(COLOURS)), colours)
    styles = styles.copy()
    styles[repeats] = free[np.argsort(uses[free], kind="stable")][: len(repeats)]
    return styles


def styles_by_size(labels: Ints, neurons: int, positions: Floats | None) -> Ints:
    """Styles for a finished result. The largest clusters each get a colour to themselves."""
    sizes = np.bincount(labels + 1, minlength=neurons + 1)[1:]
    largest_first, styles = np.argsort(-sizes, kind="stable"), np.full(neurons, -1)
    styles[largest_first[: len(COLOURS)]] = np.arange(min(neurons, len(COLOURS)))
    places = None
    if positions is not None:
        sums = [np.bincount(labels + 1, axis, neurons + 1)[1:] for axis in positions.T]
        places = (np.column_stack(sums) / np.maximum(sizes, 1)[:, None])[largest_first]
    return fill_styles(styles, largest_first, places)


def fill_styles(styles: Ints, exists: Ints, places: Floats | None) -> Ints:
    """Give a style to each neuron in `exists` whose style is -1.

    It takes the least used colour that no neuron nearby has. `places` says where the neurons are,
    and has the shape (len(exists), 2).
    """
    styles = styles.copy()
    new = np.flatnonzero(styles[exists] < 0)
    uses = np.bincount(styles[exists][styles[exists] >= 0], minlength=N_STYLES)
    by_colour = uses.reshape(len(SHAPES), len(COLOURS))
    if places is None or not len(new):  # with no layout, no neuron is near another
        styles[exists[new]] = np.resize(np.argsort(uses, kind="stable"), len(new))
        return styles
    ranks = np.arange(1, min(_NEIGHBOURS, len(exists)) + 1)
    nearby = exists[KDTree(places).query(places[new], ranks)[1]]
    for neuron, neighbours in zip(exists[new], nearby, strict=True):
        cost = by_colour.sum(axis=0) / (1 + len(exists))
        for rank, style in enumerate(styles[neighbours]):
            if style >= 0:
                cost[style % len(COLOURS)] += _NEIGHBOURS - rank
        colour = int(np.argmin(cost))
        styles[neuron] = int(np.argmin(by_colour[:, colour])) * len(COLOURS) + colour
        uses[styles[neuron]] += 1
    return styles
