"""A style (colour and shape) for each neuron, chosen once so that it never swaps."""

import numpy as np
from scipy.spatial import KDTree

from hippoviz.arrays import Floats, Ints
from hippoviz.learn.weights.table import ReadOut

# Mid-toned, to show on light and dark pages. Colours that a colour-blind eye could confuse
# differ in shape.
COLOURS = (
    "#3b7dd8", "#f0812c", "#12a08c", "#da455a", "#ebc321", "#913aa7",
    "#5cc8f0", "#497100", "#db7db5", "#a2602f", "#74dba6", "#4748ad",
)  # fmt: skip
SHAPES = ("dot", "square", "triangle", "diamond", "hexagon", "triangleDown")
_SHAPE_OF_COLOUR = (0, 0, 1, 3, 2, 2, 3, 4, 5, 1, 4, 5)
N_STYLES = len(COLOURS) * len(SHAPES)
_NEIGHBOURS = 12
# How much of its colour a node has at each strength, as in the stage's theme.js. There are few
# strengths, so that few nodes change from one frame to the next.
SHARE_AT_STRENGTH = (0, 0.14, 0.34, 0.54, 0.77, 1)
FULL = len(SHARE_AT_STRENGTH) - 1


def colour_of(style: int) -> str:
    return COLOURS[style % len(COLOURS)]


def shape_of(style: int) -> str:
    lap, colour = divmod(style, len(COLOURS))
    return SHAPES[(_SHAPE_OF_COLOUR[colour] + lap) % len(SHAPES)]


def strengths_of(read_out: ReadOut) -> Ints:
    """The less sure a node is of its neuron, the paler. An unassigned node is fully grey."""
    sureness = np.digitize(read_out.confidence, (0.4, 0.55, 0.7))
    return np.where(read_out.labels < 0, FULL, 2 + sureness)


def without_repeats(styles: Ints) -> Ints:
    """If there are colours enough for all, a neuron that repeats one loses its style."""
    styled = np.flatnonzero(styles >= 0)
    if len(styled) > len(COLOURS):
        return styles
    colours, firsts = np.unique(styles[styled] % len(COLOURS), return_index=True)
    kept = np.full(len(styles), -1)
    kept[styled[firsts]] = colours
    return kept


def fill_styles(styles: Ints, exists: Ints, places: Floats | None) -> Ints:
    """Give a style to each neuron in `exists` whose style is -1; `places` says where they are.

    The least used colour is taken, unless a neuron nearby has it.
    """
    styles = styles.copy()
    new = np.flatnonzero(styles[exists] < 0)
    uses = np.bincount(styles[exists][styles[exists] >= 0], minlength=N_STYLES)
    by_colour = uses.reshape(len(SHAPES), len(COLOURS))
    if places is None or not len(new):  # nobody is looking yet, so do it quickly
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
