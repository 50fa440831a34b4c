"""The clusters over time as ribbons, which merge and split. A ribbon is as wide as its cluster."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hippoviz.analysis.colours import colour_of
from hippoviz.arrays import Floats, Ints
from hippoviz.ui.state.caches.over_time import TimeCache
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.tree import Tree, h, message

_WIDTH, _HEIGHT, _GAP = 1000, 100, 2.5
_MOST_BANDS = 14  # in a column; smaller clusters share a grey one
_SMALL, _THINNEST = -2, 0.3
_TICKS = 5


@dataclass(frozen=True, eq=False)
class _Column:
    step: int
    x: float
    bands: Ints  # for each node, its band from the top; or -1
    clusters: Ints  # for each band, its cluster or `_SMALL`
    tops: Floats
    heights: Floats

    def middles(self) -> Floats:
        """For each node, the middle of its band, or NaN."""
        middles: Floats = np.append(self.tops + self.heights / 2, np.nan)[self.bands]
        return middles


def strip(explorer: Explorer) -> list[Tree]:
    if (cache := explorer.over_time) is None:
        return []
    steps, last = cache.steps, max(len(cache.steps) - 1, 1)
    columns, per_node = _columns(cache, explorer.screen.points(explorer.timeline.start.graph), last)
    now = _WIDTH * max(explorer.frame.batch - 1, 0) / last
    width = _WIDTH * cache.stride / last
    places = (
        h(
            "g",
            h("title", f"Go to {steps.label(c.step)}"),
            h("rect", x=f"{c.x - width / 2:.1f}", width=f"{width:.1f}", height=_HEIGHT),
            data_send=message("seek", batch=c.step + 1),
        )
        for c in columns
    )
    picture = h(
        "svg",
        h("g", *_ribbons(columns, per_node, cache.styles)),
        *_path_of(explorer.view.node, columns),
        h("line.hv-now", x1=f"{now:.1f}", x2=f"{now:.1f}", y1=0, y2=_HEIGHT),
        *places,
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        preserveAspectRatio="none",
        role="img",
        aria_label="The clusters over time, as ribbons. The Events tab tells the same in words.",
    )
    ticks = np.unique(np.linspace(0, len(steps) - 1, _TICKS).round().astype(int)).tolist()
    hint = "click a moment to go there" if columns else "each cluster will be a ribbon here"
    if columns and (node := explorer.view.node) is not None and node < len(columns[0].bands):
        hint = f"the line is {explorer.frame.graph.label(node)}"
    return [
        h("header", h("span.hv-title", "Clusters over time"), h("span.hv-hint", hint)),
        picture,
        h("div.hv-times", *(h("span", steps.label(step)) for step in ticks)),
    ]


def _columns(cache: TimeCache, points: Floats, last: int) -> tuple[list[_Column], float]:
    """The columns, and the height of one node. A band lies where its members lay before."""
    labelings = cache.columns()
    most = max((np.count_nonzero(labels >= 0) for labels in labelings.values()), default=1)
    grouped = {step: _with_small_together(labels) for step, labels in labelings.items()}
    bands = max((len(np.unique(labels[labels != -1])) for labels in grouped.values()), default=1)
    per_node = (_HEIGHT - _GAP * (bands + 1)) / most
    # At first they lie in order round the layout, where neighbours are the likeliest to merge.
    levels, columns = _HEIGHT * (0.5 + np.arctan2(*points.T) / (2 * np.pi)), []
    for step, labels in grouped.items():
        live = labels != -1
        clusters, slots, sizes = np.unique(labels[live], return_inverse=True, return_counts=True)
        order = np.argsort(
            np.bincount(slots, levels[live]) / sizes + _HEIGHT * (clusters == _SMALL)
        )
        own = np.full(len(labels), -1)
        own[live] = np.argsort(order)[slots]
        heights = per_node * sizes[order].astype(np.float64)
        gap = min((_HEIGHT - heights.sum()) / (len(order) + 1), 3 * _GAP)
        bottoms = np.cumsum(heights + gap)
        tops = bottoms - heights + (_HEIGHT - bottoms[-1] - gap) / 2
        columns.append(_Column(step, _WIDTH * step / last, own, clusters[order], tops, heights))
        # A little of each node's past stays, so that parts leave a cluster on the side they came.
        levels = (
            np.where(live, 0.98 * levels + 0.02 * columns[-1].middles(), levels)
            if len(columns) > 1
            else np.where(live, columns[-1].middles(), levels)
        )
    return columns, per_node


def _with_small_together(labels: Ints) -> Ints:
    clusters, sizes = np.unique(labels[labels >= 0], return_counts=True)
    small = clusters[np.argsort(-sizes, kind="stable")[_MOST_BANDS:]]
    return np.where(np.isin(labels, small), _SMALL, labels)


def _ribbons(columns: list[_Column], per_node: float, styles: Ints) -> list[Tree]:
    """One path for each colour."""
    outlines: dict[str, list[str]] = defaultdict(list)
    for left, right in pairwise(columns):
        both, span = (left.bands >= 0) & (right.bands >= 0), len(right.clusters)
        flows, sizes = np.unique(left.bands[both] * span + right.bands[both], return_counts=True)
        starts, ends = left.tops.copy(), right.tops.copy()
        for flow, height in zip(flows.tolist(), (per_node * sizes).tolist(), strict=True):
            first, second = divmod(flow, span)
            # A ribbon has the colour of the smaller of the two: the one that joins, or leaves.
            smaller = left.heights[first] <= right.heights[second]
            cluster = left.clusters[first] if smaller else right.clusters[second]
            known = 0 <= cluster < len(styles) and styles[cluster] >= 0
            if height >= _THINNEST:
                outline = _outline(left.x, starts[first], right.x, ends[second], height)
                outlines[colour_of(styles[cluster]) if known else "var(--grey)"].append(outline)
            starts[first] += height
            ends[second] += height
    return [h("path", d="".join(parts), style=f"fill:{fill}") for fill, parts in outlines.items()]


def _outline(x0: float, y0: float, x1: float, y1: float, height: float) -> str:
    across, down = round(x1, 1) - round(x0, 1), y1 - y0
    there, back = (
        f"c{s * across / 2:.2f} 0 {s * across / 2:.2f} {s * down:.1f} "
        f"{s * across:.1f} {s * down:.1f}"
        for s in (1, -1)
    )
    return f"M{x0:.1f} {y0:.1f}{there}v{height:.1f}{back}z"


def _path_of(node: int | None, columns: list[_Column]) -> list[Tree]:
    """A line through the bands that the node was in. It breaks off while the node is away."""
    if node is None or not columns or node >= len(columns[0].bands):
        return []
    parts, joined = [], False
    for column in columns:
        if (band := column.bands[node]) >= 0:
            middle = column.tops[band] + column.heights[band] / 2
            parts.append(f"{'L' if joined else 'M'}{column.x:.1f} {middle:.1f}h0")
        joined = band >= 0
    return [h(f"path.{kind}", d="".join(parts)) for kind in ("hv-halo", "hv-course")]
