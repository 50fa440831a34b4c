"""Building the levels, from a graph, its finest labels and a seed."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.extended.evidence import Edges, edges_of
from hippoviz.learn.extended.faint import PROOF
from hippoviz.learn.levels.chance import dispersion_of
from hippoviz.learn.levels.layer import FEWEST_CELLS, Layer
from hippoviz.learn.levels.links import clearly_coarser, in_order, links_between
from hippoviz.learn.levels.ties import without_weak_ties
from hippoviz.learn.settings import Settings

MOST_LEVELS = 5
_LEAST_PARTED = 0.12  # of the graph's volume


def stack_levels(graph: Graph, labels: Ints, settings: Settings, seed: int) -> list[Ints]:
    """Nested labelings, finest first. The first is `labels`, whose numbers may have gaps.

    A node with the label -1 has it at every level. Above the first level, clusters are numbered
    from 0 in the order of their first nodes.
    """
    levels = [labels.astype(np.int64)]
    cells = in_order(levels[0])
    if cells.max(initial=-1) + 1 < FEWEST_CELLS:
        return levels
    edges = edges_of(graph)
    # Links between clusters are summed over both directions, and have no arrows and no paths.
    walk_kind = "plain" if settings.walk_kind in ("directed", "recorded") else settings.walk_kind
    layer = Layer(walk_kind, seed, dispersion_of(edges, cells))
    links = links_between(edges, cells)
    while len(levels) < MOST_LEVELS:
        volumes = np.bincount(cells + 1, edges.volumes)[1:].astype(np.float64)
        if not (groupings := _next_groupings(layer, links, volumes)):
            break
        levels += [np.append(groups, -1)[cells] for groups in groupings]
        cells, links = levels[-1], links_between(links, groupings[-1])
    return levels[:MOST_LEVELS]


def _next_groupings(layer: Layer, links: Edges, volumes: Floats) -> list[Ints]:
    """The cells' groups at each of the next few levels, finest first. There may be none."""
    groups, surplus = layer.group(links)
    if surplus <= PROOF or not clearly_coarser(links, groups):
        return []
    # The groups that stand out most may lie several levels up.
    middle = layer.between(links, groups)
    found = [groups]
    if middle is not None and clearly_coarser(links, groups, finer=middle):
        found = _with_finer(found, middle, volumes)
    found = _with_finer(
        found, without_weak_ties(links, volumes, found[0], layer.dispersion), volumes
    )
    kept: list[Ints] = []
    for one in found:
        if clearly_coarser(links, one, finer=kept[-1] if kept else None):
            kept.append(one)
    return kept


def _with_finer(found: list[Ints], finer: Ints, volumes: Floats) -> list[Ints]:
    """Put a `finer` grouping first, unless all that it does is to break off a few small pieces."""
    largest = np.zeros(int(found[0].max()) + 1)
    np.maximum.at(largest, found[0], np.bincount(finer, volumes)[finer])
    return [finer, *found] if largest.sum() <= (1 - _LEAST_PARTED) * volumes.sum() else found
