"""The Clusters panel: the levels, tables, the clusters against the ground truth, and a map."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.analysis.metrics import overlap
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.partition import group_links
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.state.view_state import ViewState
from hippoviz.ui.views import tree
from hippoviz.ui.views.panels import cluster_list, icicle
from hippoviz.ui.views.tree import Child, Tree, colour, h, message, neuron_chip, node_chip, note

TABLES = {
    "clusters": "List of clusters",
    "nodes": "Table of nodes",
    "truth": "Against the ground truth",
    "map": "Map of clusters",
}
_HELP = {
    "Share": "The share of the node's membership that its own cluster has, in this one run",
    "Steady": "The share of the runs with other seeds in which it stays with its cluster",
}
_ROWS, _CLASSES, _MAP_CLUSTERS = 18, 12, 150


@dataclass(frozen=True)
class SortableColumn:
    name: str
    values: NDArray[Any]  # to sort by
    show: Callable[[int], Child]  # given the row


def panel(explorer: Explorer) -> list[Tree]:
    frame, view = explorer.frame, explorer.view
    panels = {
        "clusters": lambda: cluster_list.listing(explorer),
        "nodes": lambda: _table(_node_columns(frame), view),
        "truth": lambda: _against_truth(frame),
        "map": lambda: _map(frame, explorer.screen),
    }
    menu = tree.choice("Show", TABLES, view.table, "table", "Ways to see the clusters")
    return [*icicle.chart(explorer), menu, *panels[view.table]()]


def _shares(name: str, values: Floats, degrees: Ints) -> SortableColumn:
    """They mean nothing for a node that has no edges."""
    values = np.where(degrees > 0, values, -1)
    return SortableColumn(name, values, lambda i: f"{values[i]:.0%}" if degrees[i] else "–")


def _node_columns(frame: Frame) -> list[SortableColumn]:
    graph, nodes = frame.graph, np.flatnonzero(frame.graph.present)
    labels, names = frame.read_out.labels[nodes], [graph.label(node) for node in nodes.tolist()]
    # Padded, so that names that are numbers sort as numbers.
    keys = np.array([name.zfill(12) if name.isdigit() else name[:40].casefold() for name in names])
    degrees = graph.degrees[nodes]
    columns = [
        SortableColumn("Node", keys, lambda i: node_chip(frame, nodes[i])),
        SortableColumn("Neuron", labels, lambda i: neuron_chip(frame, labels[i])),
        _shares("Share", frame.read_out.confidence[nodes], degrees),
        SortableColumn("Edges", degrees, lambda i: f"{degrees[i]:,}" if degrees[i] else "none"),
    ]
    if frame.steadiness:
        columns.insert(3, _shares("Steady", frame.steadiness.nodes[nodes], degrees))
    if graph.truth is not None:
        classes, class_names = graph.truth[nodes], (*graph.truth_names, "–")
        columns.append(SortableColumn("Class", classes, lambda i: class_names[classes[i]]))
    return columns


def _table(columns: list[SortableColumn], view: ViewState) -> list[Tree]:
    key = next((column for column in columns if column.name == view.sort_by), None)
    order = np.argsort(key.values, kind="stable") if key else np.arange(len(columns[0].values))
    order = order[::-1] if key and view.descending else order
    shown, pager = tree.paged(order, _ROWS, view.table_page)
    direction = "descending" if view.descending else "ascending"
    header = []
    for column in columns:
        sends = message("sort", by=column.name)
        name = h("button", column.name, data_send=sends, title=_HELP.get(column.name))
        header.append(h("th", name, aria_sort=direction if column is key else None))
    rows = ([column.show(i) for column in columns] for i in shown)
    return [tree.table(header, rows, ".hv-table"), *pager]


def _against_truth(frame: Frame) -> list[Tree]:
    graph, labels = frame.graph, frame.read_out.labels
    scores = overlap(graph, labels)
    if scores is None or graph.truth is None:
        return [note("This graph has no ground truth. For your own graph, choose one under Graph.")]
    known = graph.present & (graph.truth >= 0)
    classes = np.argsort(-np.bincount(graph.truth[known]), kind="stable")[:_CLASSES]
    # Row 0 counts the unassigned nodes of each class, and row c + 1 those of neuron c.
    members = (labels[known & (graph.truth == c)] + 1 for c in classes)
    counts = np.array([np.bincount(m, minlength=frame.table.n_neurons + 1) for m in members]).T
    most = min(_ROWS, np.count_nonzero(counts.any(axis=1)))
    shown = np.argsort(-counts.sum(axis=1), kind="stable")[:most]
    rows = []
    for slot in sorted(shown.tolist(), key=lambda slot: counts[slot].argmax()):  # a diagonal
        cells = [h("th", neuron_chip(frame, slot - 1))]
        for n in counts[slot]:
            tint = f"{colour(frame, slot - 1)} {70 * n // counts.max()}%"
            style = f"background:color-mix(in srgb, {tint}, transparent)"
            cells.append(h("td", str(n or ""), style=style))
        rows.append(cells)
    names = (h("th", graph.truth_names[c], title=graph.truth_names[c]) for c in classes)
    cut = f" Only the {_CLASSES} largest classes are shown." * (len(graph.truth_names) > _CLASSES)
    return [
        note(f"The nodes of each neuron (rows) in each true class (columns).{cut}"),
        tree.table([h("th"), *names], rows, ".hv-table.hv-matrix"),
        h("p", f"Agreement (AMI) {scores.ami():.3f}"),
        h("p", f"NMI {scores.nmi():.3f}, the paper's measure · ARI {scores.ari():.3f}"),
        note("Each unassigned node is scored as a cluster of its own."),
    ]


def _map(frame: Frame, screen: ScreenLayout) -> list[Tree]:
    graph, labels = frame.graph, frame.read_out.labels
    sizes = np.bincount(labels + 1, minlength=frame.table.n_neurons + 1)[1:]
    shown = np.argsort(-sizes, kind="stable")[: min(_MAP_CLUSTERS, np.count_nonzero(sizes))]
    if not len(shown):
        return [note("There are no clusters yet. Press Play.")]
    points = screen.points(graph)
    points = (points - points.min(axis=0)) * 320 / max(np.ptp(points, axis=0).max(), 1e-9) + 20
    at = {c: np.median(points[labels == c], axis=0).round(1).tolist() for c in shown.tolist()}
    links = group_links(labels + 1, graph.tails, graph.indices, graph.weights)
    between = np.flatnonzero(
        (links.row < links.col) & np.isin(links.row - 1, shown) & np.isin(links.col - 1, shown)
    )
    between = between[np.argsort(-links.data[between])[: 4 * len(shown)]]
    parts = []
    for link in between:
        (x1, y1), (x2, y2) = at[links.row[link] - 1], at[links.col[link] - 1]
        width = 0.4 + 5 * links.data[link] / links.data[between[0]] / max(1, len(shown) / 12) ** 0.5
        parts.append(h("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke_width=f"{width:.1f}"))
    for c, (x, y) in at.items():
        radius = 2 + 62 * (sizes[c] / graph.n_nodes) ** 0.5
        disc = h("circle", cx=x, cy=y, r=f"{min(radius, 32):.1f}", fill=colour(frame, c))
        label = h("text", str(c), x=x, y=y) if radius > 9 else None
        parts.append(h("g", disc, label, data_neuron=c, data_send=message("neuron", neuron=c)))
    box = f"0 0 {points[:, 0].max() + 20:.0f} {points[:, 1].max() + 20:.0f}"
    cut = f" Only the {_MAP_CLUSTERS} largest are shown." * (frame.scores.clusters > _MAP_CLUSTERS)
    return [
        h("svg.hv-map", *parts, viewBox=box, role="img", aria_label="Map of the clusters"),
        note(
            "The graph as the second layer sees it: a disc for each cluster, by its size, and "
            f"lines for the strongest links between them.{cut}"
        ),
    ]
