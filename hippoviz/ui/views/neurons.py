"""The second layer: the row of neurons, their place fields, and the heatmap of W."""

import numpy as np

from hippoviz.analysis.colours import FAINTEST_WEIGHT, fading
from hippoviz.arrays import Ints
from hippoviz.run.frame import Frame
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.views.packing import Json, pack

_ALL_AT_ONCE, _PAGE = 48, 24
_HEATMAP_COLUMNS, _HEATMAP_ROWS = 330, 60


def page_of(frame: Frame, neuron: int) -> int:
    return int(np.searchsorted(frame.neurons, neuron)) // _page_size(frame)


def _page_size(frame: Frame) -> int:
    return _ALL_AT_ONCE if len(frame.neurons) <= _ALL_AT_ONCE else _PAGE


def neurons(frame: Frame, page: int, chosen: int | None) -> Json:
    """One page of the neurons, each with its field: nodes, and their weights from 0 to 255."""
    table, labels = frame.table, frame.read_out.labels
    size = _page_size(frame)
    pages = max(1, -(-len(frame.neurons) // size))
    page = min(max(page, 0), pages - 1)
    shown = frame.neurons[page * size : (page + 1) * size]
    sizes = np.bincount(labels[labels >= 0], minlength=table.n_neurons)
    entries = np.flatnonzero(np.isin(table.neurons, shown) & (table.relative >= FAINTEST_WEIGHT))
    entries = entries[np.lexsort((table.values[entries], table.neurons[entries]))]
    return {
        "count": len(frame.neurons),
        "page": page,
        "pages": pages,
        "chosen": chosen,
        "ids": shown.tolist(),
        "styles": frame.styles[shown].tolist(),
        "sizes": sizes[shown].tolist(),
        "wins": frame.wins[shown].tolist(),
        "fieldEnds": np.searchsorted(table.neurons[entries], shown, side="right").tolist(),
        "fieldNodes": pack(table.nodes[entries], "i4"),
        "fieldWeights": pack(255 * table.relative[entries], "u1"),
    }


def heatmap(frame: Frame, screen: ScreenLayout) -> Json:
    """W with its nodes sorted by group. A cell that covers several weights shows the strongest."""
    graph, table = frame.graph, frame.table
    kept = np.flatnonzero(graph.present | fading(graph, table))
    order = kept[np.argsort(screen.groups(graph)[kept], kind="stable")]
    column, column_nodes = _bins(order, len(graph.ids), _HEATMAP_COLUMNS)
    # Neurons in the order of the nodes where they began, so that the fields form a diagonal.
    ranked = frame.neurons[np.argsort(column[frame.anchors[frame.neurons]], kind="stable")]
    row, row_neurons = _bins(ranked, table.n_neurons, _HEATMAP_ROWS)
    cells = np.zeros(len(row_neurons) * len(column_nodes))
    places = row[table.neurons] * len(column_nodes) + column[table.nodes]
    np.maximum.at(cells, places, table.relative)
    return {
        "cells": pack(np.ceil(255 * cells), "u1"),
        "neurons": row_neurons.tolist(),
        "styles": frame.styles[row_neurons].tolist(),
        "nodes": pack(column_nodes, "i4"),
        "binned": len(column_nodes) < len(order) or len(row_neurons) < len(ranked),
        "axis": "nodes, by " + ("group in the layout" if graph.truth is None else "true class"),
    }


def _bins(order: Ints, size: int, most: int) -> tuple[Ints, Ints]:
    """The bin of each item, and the first item of each bin."""
    count = min(most, len(order))
    bins = np.zeros(size, dtype=np.int64)
    bins[order] = np.arange(len(order)) * count // max(len(order), 1)
    return bins, order[np.searchsorted(bins[order], np.arange(count))]
