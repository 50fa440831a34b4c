"""Replay in a region: walks start at the nodes that changed, and the neurons compete for them."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.learn.extended.recruit import novel_walks
from hippoviz.learn.extended.region import Region
from hippoviz.learn.extended.rewrite import TYPICAL_COUNT, weights_state
from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.sampling import Walks, replay_starts
from hippoviz.learn.walks.steps import choices_of, take_steps
from hippoviz.learn.walks.vectors import unit_vectors
from hippoviz.learn.weights.competition import Competition
from hippoviz.learn.weights.matrix import Weights
from hippoviz.learn.weights.table import WeightTable, strongest


def own_weights(labels: Ints, counts: Floats, n_neurons: int) -> WeightTable:
    """A W in which each node has a weight only to its own cluster's neuron."""
    held = (labels >= 0) & (counts > 0)
    indptr = np.concatenate([[0], np.cumsum(held)])
    return WeightTable(indptr, labels[held].astype(np.int32), counts[held], n_neurons)


def replay(
    region: Region, nodes: Ints, shares: Floats, counts: Floats, settings: Settings, key: np.uint64
) -> None:
    """Give each of `nodes` to the neuron that it has the strongest weight to after the walks.

    `shares` says how much of each has changed, and that share of its weight is forgotten first.
    `counts` has the weight of every node of the graph to its own neuron, and is brought up to date.
    """
    changed = np.searchsorted(region.nodes[: region.n_free], nodes)
    starts = replay_starts(changed, shares)
    region.new_clusters(len(starts))  # a free neuron for each walk, should it need one
    own = counts[region.nodes]
    own[changed] *= 1 - shares
    sizes = region.tally().sizes
    state = weights_state(own_weights(region.labels, own, len(sizes)))
    # A row's length counts its nodes outside the region too.
    outside = sizes - np.bincount(region.labels + 1, minlength=len(sizes) + 1)[1:]
    state["squares"] += outside.clip(0) * np.mean(np.append(own, TYPICAL_COUNT) ** 2)
    weights = Weights(state, prunable=False)
    weights.normalise()

    paths = np.empty((len(starts), max(settings.max_walk_length, 2)), dtype=np.int32)
    paths[:, 0], lengths = starts, np.empty(len(starts), dtype=np.int32)
    take_steps(*choices_of(*region.edges[:3]), key, 0, settings.min_walk_length, paths, lengths)
    emphasis = 1 / np.sqrt(np.maximum(region.edges.volumes, 1)) if settings.uses("hubs") else None
    x = unit_vectors(Walks(paths, lengths, len(own)), emphasis)
    winners = (
        Competition(np.zeros(len(sizes), dtype=np.int64))
        .strongest_responses(weights.stored, x)[0]
        .clip(-1)
    )
    if settings.uses("recruit"):
        novel = novel_walks(weights.stored, x, np.zeros(len(own), dtype=np.bool_))
        winners[novel] = len(sizes) - len(starts) + novel
    weights.tune(x, winners, None)

    table = weights.table(raw=True)
    read_out, labels = strongest(table, region.edges.volumes > 0), region.labels.copy()
    labels[changed] = read_out.labels[changed]
    alone = changed[labels[changed] < 0]  # no walk through them had a winner
    labels[alone] = region.new_clusters(len(alone))
    region.labels, region.shares = labels, table.shares()
    counts[nodes] = np.bincount(table.nodes, table.values, len(own))[changed].clip(
        TYPICAL_COUNT / 4, 4 * TYPICAL_COUNT
    )
