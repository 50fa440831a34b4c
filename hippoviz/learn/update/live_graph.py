"""A graph that is changed in place, at the cost of the rows that change."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.learn.extended.evidence import units_of
from hippoviz.learn.extended.region import Adjacency
from hippoviz.learn.update.change import Change

_HEAD = 0xFFFFFFFF  # the lower half of an edge's key


class Touched(NamedTuple):
    """What a change did, in the units of a review."""

    nodes: Ints  # those whose edges changed, in order
    shares: Floats  # how much of each one's volume is new or gone, from 0 to 1
    growth: Floats  # the rise in each one's volume
    edges: Ints  # shape (edges, 2): each that was added, removed or made heavier, from both ends


class LiveGraph:
    """A changed row is written in spare arrays, so the graph that it began as is left alone.

    A removed node keeps its position, with no edges, until the graph is made anew from `frozen`.
    """

    def __init__(self, graph: Graph, units: Floats | None = None) -> None:
        self.ids = list(graph.ids)
        self.index = dict(zip(self.ids, range(len(self.ids)), strict=True))
        self.present: Bools = np.ones(len(self.ids), dtype=np.bool_)
        self.n_entries, self._used = len(graph.indices), 0  # of all, and of the spare arrays
        self._weighted = graph.weighted
        units = units_of(graph) if units is None else units
        matrix: Any = sparse.csr_array(
            (graph.weights, graph.indices, graph.indptr), (len(units),) * 2
        )
        volumes = matrix @ (1 / units) / units
        rows = graph.indptr[:-1].copy(), graph.indptr[1:].copy(), graph.indices, graph.weights
        self.adjacency = Adjacency(*rows, units.copy(), volumes)

    def apply(self, change: Change) -> Touched:
        """Make the change; or raise an error and change nothing."""
        size, gone = len(self.ids), change.removed_nodes
        cut, added = _keys(change.removed_edges), _keys(change.added_edges)
        beside = self.adjacency.rows(gone)[1]
        nodes = np.unique(np.concatenate([gone, beside, cut >> 32, added >> 32]))
        known = nodes[nodes < size]
        counts, heads, weights = self.adjacency.rows(known)
        keys = np.repeat(known, counts) << 32 | heads

        places = np.searchsorted(keys, cut)
        if len(missing := cut[np.append(keys, -1)[places] != cut]):
            first, second = self.ids[missing[0] >> 32], self.ids[missing[0] & _HEAD]
            raise InputError(f"The graph has no edge between {first!r} and {second!r}.")
        removed = np.isin(keys >> 32, gone) | np.isin(keys & _HEAD, gone)
        removed[places] = True
        new_weights = np.tile(change.added_weights, 2)
        new_keys, slots = np.unique(np.concatenate([keys[~removed], added]), return_inverse=True)
        summed = np.zeros(len(new_keys))
        np.add.at(summed, slots, np.concatenate([weights[~removed], new_weights]))
        if not (n_entries := self.n_entries + len(new_keys) - len(keys)):
            raise InputError("That would leave the graph with no edges, so nothing was changed.")

        self.n_entries = n_entries
        self._weighted |= bool((summed != 1).any())
        self._change_nodes(change, added, new_weights)
        self._write_rows(nodes, new_keys, summed)
        altered = np.concatenate([keys[removed], added])
        volumes, before = self.adjacency.volumes, self.adjacency.volumes[nodes]
        volumes[nodes] = self._volumes(nodes, new_keys, summed)
        moved = self._volumes(nodes, altered, np.concatenate([weights[removed], new_weights]))
        shares = np.minimum(moved / np.maximum(np.maximum(before, volumes[nodes]), 1e-300), 1)
        edges = np.column_stack([altered >> 32, altered & _HEAD])
        return Touched(nodes, shares, volumes[nodes] - before, edges)

    def nodes(self) -> Ints:
        """The positions of the nodes that are there."""
        return np.flatnonzero(self.present[: len(self.ids)])

    def node_ids(self) -> list[NodeId]:
        return [self.ids[node] for node in self.nodes().tolist()]

    def frozen(self) -> Graph:
        """The graph as it is now, without the removed nodes. This costs the whole graph."""
        counts, heads, weights = self.adjacency.rows(self.nodes())
        numbers = (np.cumsum(self.present) - 1).astype(np.int32)
        return Graph(
            ids=tuple(self.node_ids()),
            indptr=np.concatenate([[0], np.cumsum(counts)]),
            indices=numbers[heads],
            weights=weights,
            present=np.ones(len(counts), dtype=np.bool_),
            weighted=self._weighted,
        )

    def _change_nodes(self, change: Change, added: Ints, weights: Floats) -> None:
        for node in change.removed_nodes.tolist():
            del self.index[self.ids[node]]
            self.ids[node] = None
        self.present[change.removed_nodes] = False
        first, stop = len(self.ids), len(self.ids) + len(change.new_ids)
        self.index.update(zip(change.new_ids, range(first, stop), strict=True))
        self.ids += change.new_ids
        starts, stops, _, _, units, volumes, _, _ = self.adjacency
        if stop > len(starts):
            more = (0, stop - len(starts) + len(starts) // 8)
            starts, stops, volumes = (
                np.pad(starts, more),
                np.pad(stops, more),
                np.pad(volumes, more),
            )
            units, self.present = np.pad(units, more, constant_values=1), np.pad(self.present, more)
            self.adjacency = self.adjacency._replace(
                starts=starts, stops=stops, units=units, volumes=volumes
            )
        self.present[first:stop] = True
        # A node's unit is fixed by its first edges. Changing it would touch all of its neighbours.
        tails, slots = np.unique(added >> 32, return_inverse=True)
        typical = np.sqrt(np.bincount(slots, weights) / np.bincount(slots))
        units[tails] = np.where(volumes[tails] > 0, units[tails], typical)

    def _write_rows(self, nodes: Ints, keys: Ints, weights: Floats) -> None:
        starts, stops = self.adjacency[:2]
        stops[nodes] = starts[nodes]
        if self._used + len(keys) > len(self.adjacency.spare_indices):
            self._make_room(len(keys))
        own = slice(self._used, self._used + len(keys))
        self.adjacency.spare_indices[own], self.adjacency.spare_weights[own] = keys & _HEAD, weights
        bounds = np.searchsorted(keys >> 32, np.append(nodes, len(starts)))
        bounds += len(self.adjacency.indices) + self._used
        starts[nodes], stops[nodes], self._used = bounds[:-1], bounds[1:], own.stop

    def _make_room(self, more: int) -> None:
        """Gather the changed rows in with the others, and begin new spare arrays."""
        if self._used:
            starts, stops = self.adjacency[:2]
            counts, indices, weights = self.adjacency.rows(np.arange(len(starts)))
            stops[:] = np.cumsum(counts)
            starts[:] = stops - counts
            self.adjacency = self.adjacency._replace(indices=indices, weights=weights)
        self._used, room = 0, more + self.n_entries // 2
        self.adjacency = self.adjacency._replace(
            spare_indices=np.empty(room, dtype=np.int32), spare_weights=np.empty(room)
        )

    def _volumes(self, nodes: Ints, keys: Ints, weights: Floats) -> Floats:
        units = self.adjacency.units
        scaled = weights / units[keys >> 32] / units[keys & _HEAD]
        return np.bincount(np.searchsorted(nodes, keys >> 32), scaled, len(nodes)).astype(
            np.float64
        )


def _keys(edges: Ints) -> Ints:
    """Each edge from both ends, as one number whose upper half is the node that it leaves."""
    return np.concatenate([edges[:, 0] << 32 | edges[:, 1], edges[:, 1] << 32 | edges[:, 0]])
