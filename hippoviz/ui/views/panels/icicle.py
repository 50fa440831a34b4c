"""The levels as an icicle chart: a row for each level, with each cluster above its parts."""

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.ui.state.caches.levels import Levels
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.tree import Tree, colour, h, message, note
from hippoviz.words import count

_WIDTH, _HEIGHT, _STRIP = 1000, 24, 7
_NARROWEST = 6  # of `_WIDTH`. Narrower clusters under one parent are drawn as one block
# The share of the topmost cluster's colour that its parts have: less in each row, and by turns.
_PALEST, _BY_TURNS = 40, 12


def chart(explorer: Explorer) -> list[Tree]:
    levels, shown = explorer.levels, explorer.level
    if levels is None or not levels.sizes.any():
        return []
    if len(levels.leaders) == 1:
        return [note("These clusters have one level: no groups of them stand out from chance.")]
    # Sorted by cluster from the top row down, so that the parts of each lie together.
    neurons = np.lexsort(levels.leaders)
    neurons = neurons[levels.sizes[neurons] > 0]
    rows = (_row(levels, neurons, level, shown) for level in reversed(range(len(levels.leaders))))
    tables = " What follows is about level 0." * (shown > 0)
    return [
        h("div.hv-icicle", *rows, role="group", aria_label="Levels"),
        note(f"Click a row to colour the graph by that level.{tables}"),
    ]


def _row(levels: Levels, neurons: Ints, level: int, shown: int) -> Tree:
    frame, top = levels.frame, len(levels.leaders) - 1
    scale, left, shapes = _WIDTH / levels.sizes.sum(), 0.0, []
    for turn, block in enumerate(_blocks(levels, neurons, level)):
        clusters, nodes = np.unique(levels.leaders[level][block]), int(levels.sizes[block].sum())
        share = (
            100 - (100 - _PALEST) * (top - level) // top + _BY_TURNS * (turn % 2) * (level < top)
        )
        family = colour(frame, levels.leaders[top][block[0]])
        place = {"x": f"{left:.1f}", "width": f"{nodes * scale:.1f}"}
        style = f"fill:color-mix(in srgb, {family} {share}%, var(--paper))"
        several = f" in {len(clusters):,} small clusters" * (len(clusters) > 1)
        title, members = h("title", count(nodes, "node") + several), ",".join(map(str, block))
        shapes.append(h("rect", title, **place, height=_HEIGHT, style=style, data_neurons=members))
        if level == shown < top and not several:  # its colour in the graph
            own = colour(frame, clusters[0])
            shapes.append(h("rect.hv-own", **place, y=_HEIGHT - _STRIP, height=_STRIP, fill=own))
        left += nodes * scale
    name, size = f"Level {level}", count(len(levels.clusters(level)), "cluster")
    frame_of = {"viewBox": f"0 0 {_WIDTH} {_HEIGHT}", "preserveAspectRatio": "none"}
    return h(
        "button",
        h("span", h("b", name), size),
        h("svg", *shapes, **frame_of, role="img", aria_label=f"The clusters of level {level}"),
        aria_label=f"{name}: {size}",
        aria_pressed=str(level == shown).lower(),
        data_send=message("level", value=level),
    )


def _blocks(levels: Levels, neurons: Ints, level: int) -> list[Ints]:
    """The neurons of each block of a row, from left to right."""
    clusters = levels.leaders[level][neurons]
    parents = levels.leaders[min(level + 1, len(levels.leaders) - 1)][neurons]
    widths = np.bincount(clusters, levels.sizes[neurons]) * _WIDTH / levels.sizes.sum()
    narrow = widths[clusters] < _NARROWEST
    together = narrow[1:] & narrow[:-1] & (parents[1:] == parents[:-1])
    return np.split(neurons, 1 + np.flatnonzero((clusters[1:] != clusters[:-1]) & ~together))
