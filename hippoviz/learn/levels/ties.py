"""Parting groups that hang together by a weak tie.

A layer sees only the walks that leave a cell, and not how seldom they do. So it may group two cells
that are all but cut off from the graph, on the strength of a few edges. The tie between two cells
is their link over the product of their whole volumes, which tells such pairs from close ones.
"""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.learn.extended.evidence import Edges
from hippoviz.learn.levels.links import in_order, links_between, tails_of

_WEAK = 1 / 6  # of the typical cell's strongest tie
# Ties are uneven if their χ² is this many times its degrees of freedom, and this many sigmas more.
_UNEVEN, _SIGMAS = 1.5, 5.0


def without_weak_ties(links: Edges, volumes: Floats, groups: Ints, dispersion: float) -> Ints:
    """The cells' `groups`, each cut where it has only a weak tie. `volumes` are the whole ones."""
    tails = tails_of(links)
    inside = groups[tails] == groups[links.indices]
    links = links._replace(weights=links.weights * inside)
    uneven = _uneven(links, volumes, groups, dispersion)[groups]
    if not uneven.any():
        return groups
    strongest = _strongest_ties(links, volumes)[1]
    bar = _WEAK * np.median(strongest[strongest > 0])
    # Average linkage: cells that are each other's strongest tie join, round after round.
    parts = joined = in_order(np.where(uneven, len(groups) + np.arange(len(groups)), groups))
    while True:
        links, volumes = links_between(links, joined), np.bincount(joined, volumes).astype(float)
        partners, ties = _strongest_ties(links, volumes)
        cells = np.arange(len(volumes))
        mutual = (ties >= bar) & (partners[partners] == cells)
        if not mutual.any():
            return parts
        joined = in_order(np.where(mutual, np.minimum(cells, partners), cells))
        parts = joined[parts]


def _strongest_ties(links: Edges, volumes: Floats) -> tuple[Ints, Floats]:
    """The cell that each is most strongly tied to, and that tie; or itself and 0."""
    tails, heads = tails_of(links), links.indices
    # The two directions of a link were summed in different orders, and must still compare equal.
    ties = (links.weights / (volumes[tails] * volumes[heads])).astype(np.float32)
    order = np.lexsort((heads, ties))
    partners, strongest = np.arange(len(volumes)), np.zeros(len(volumes))
    # The last one written, which is the strongest, stays.
    partners[tails[order]], strongest[tails[order]] = heads[order], ties[order]
    return partners, strongest


def _uneven(links: Edges, volumes: Floats, groups: Ints, dispersion: float) -> Bools:
    """The groups in which the ties differ by more than chance would make them."""
    tails, sizes = tails_of(links), np.bincount(groups)
    weight = np.bincount(groups[tails], links.weights, len(sizes)).clip(1e-12)
    pairs = np.bincount(groups, volumes) ** 2 - np.bincount(groups, volumes**2)
    terms = links.weights**2 / (volumes[tails] * volumes[links.indices])
    chi_squared = (np.bincount(groups[tails], terms, len(sizes)) * pairs / weight - weight) / 2
    freedom = np.maximum(sizes * (sizes - 1) / 2 - 1, 1)
    uneven: Bools = chi_squared / dispersion > _UNEVEN * freedom + _SIGMAS * np.sqrt(2 * freedom)
    return uneven
