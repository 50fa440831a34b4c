"""LFR benchmark graphs: power-law degrees and community sizes, and a share μ of edges between.

Every step is bounded, so settings that are hard to meet give fewer edges and no endless loop.
"""

import math
from dataclasses import replace

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.graph.wiring import pair_up, rounded

MOST_EDGES = 10_000_000


def lfr(
    *,
    n: int,
    mu: float,
    mean_degree: float,
    max_degree: int,
    gamma: float,
    beta: float,
    min_community: int,
    max_community: int,
    seed: int,
) -> Graph:
    """An LFR graph. Whether settings are refused never depends on the seed."""
    _check_communities(n, min_community, max_community)
    largest = min(max_community, n - min_community)
    _check_degrees(n, mu, mean_degree, max_degree, gamma, largest)
    rng = np.random.default_rng(seed)
    sizes = _community_sizes(n, beta, min_community, largest, rng)
    degrees = _degrees(n, gamma, mean_degree, max_degree, rng)
    wanted = rounded((1 - mu) * degrees, rng)
    truth = _assign(wanted, sizes, rng)
    inside = np.minimum(wanted, sizes[truth] - 1)
    # A hub that is too large for its community loses outer edges too, so that μ is kept.
    outside = rounded((degrees - wanted) * np.where(wanted, inside / np.maximum(wanted, 1), 1), rng)
    between = pair_up(np.repeat(np.arange(n), outside), rng, apart=truth)
    within = _wire_communities(inside, truth, rng)
    graph = planted("LFR", truth, *np.concatenate([within, between], axis=1))
    if 2 * graph.n_edges >= 0.9 * degrees.sum():
        return graph
    note = "The communities have no room for all the edges asked for, so the mean degree is lower."
    return replace(graph, notes=(*graph.notes, note))


def planted(name: str, truth: Ints, sources: Ints, targets: Ints) -> Graph:
    """A graph of numbered nodes in known communities, with a note of its actual μ and degree."""
    count = int(truth.max()) + 1
    graph = build_graph(
        [str(node) for node in range(len(truth))],
        sources,
        targets,
        truth=truth.astype(np.int32),
        truth_names=tuple(str(community + 1) for community in range(count)),
        name=name,
    )
    crossing = np.count_nonzero(truth[sources] != truth[targets]) / max(graph.n_edges, 1)
    note = (
        f"{count:,} communities; {crossing:.0%} of a node's edges lead outside its own (μ). "
        f"The mean degree is {2 * graph.n_edges / len(truth):.1f}."
    )
    return replace(graph, notes=(note,))


def _check_communities(n: int, smallest: int, largest: int) -> None:
    if 2 * smallest > n:
        raise InputError(
            f"{n:,} nodes are too few for two communities of {smallest:,}. "
            f"Lower the smallest community (min_community) to {n // 4}."
        )
    needed = math.ceil(n / (n // smallest))
    if largest < needed:
        raise InputError(
            f"{n:,} nodes cannot be divided into communities of at least {smallest:,} and at most "
            f"{largest:,}. Raise the largest community (max_community) to {needed}."
        )


def _check_degrees(n: int, mu: float, mean: float, most: int, gamma: float, largest: int) -> None:
    # A node's inner edges must fit into the largest community, and it has n - 1 others in all.
    room = n - 1 if mu == 1 else min(n - 1, int((largest - 1) / (1 - mu)))
    affordable = 2 * MOST_EDGES // n
    if mean > min(room, affordable):
        reason = (
            f"does not fit communities of at most {largest:,} of {n:,} nodes at μ {mu:g}"
            if room < affordable
            else f"would give more than {MOST_EDGES:,} edges"
        )
        raise InputError(
            f"A mean degree of {mean:g} {reason}. "
            f"Lower the mean degree (mean_degree) to {min(room, affordable, most)}."
        )
    if most > room:
        raise InputError(
            f"A node with {most:,} edges does not fit communities of at most {largest:,} of "
            f"{n:,} nodes at μ {mu:g}. Lower the largest degree (max_degree) to {room}."
        )
    if most < mean:
        raise InputError(
            f"The largest degree, {most}, is below the mean degree, {mean:g}. "
            f"Raise the largest degree (max_degree) to {min(room, math.ceil(2 * mean))}."
        )
    least = _mean(_power_law(gamma, 1, most))
    if mean < least:
        tops = range(most, 1, -1)
        fitting = next(top for top in tops if _mean(_power_law(gamma, 1, top)) <= mean)
        raise InputError(
            f"With γ {gamma:g} and degrees up to {most:,}, the mean degree is at least "
            f"{least:.1f}. Lower the largest degree (max_degree) to {fitting}."
        )


def _power_law(exponent: float, low: float, high: int) -> Floats:
    """The chances of 0 to `high`. A fractional `low` gives the value below it a partial chance."""
    values = np.arange(high + 1.0)
    chances: Floats = np.maximum(values, 1) ** -exponent * np.clip(values - low + 1, 0, 1)
    return chances / float(chances.sum())


def _mean(chances: Floats) -> float:
    return float((chances * np.arange(len(chances))).sum())


def _degrees(n: int, gamma: float, mean: float, most: int, rng: np.random.Generator) -> Ints:
    """Power-law degrees, with the lower end found by bisection to give the mean."""
    low, high = 1.0, float(most)
    for _ in range(30):
        middle = (low + high) / 2
        too_low = _mean(_power_law(gamma, middle, most)) < mean
        low, high = (middle, high) if too_low else (low, middle)
    return rng.choice(most + 1, n, p=_power_law(gamma, high, most))


def _community_sizes(n: int, beta: float, low: int, high: int, rng: np.random.Generator) -> Ints:
    """Power-law sizes in `low..high` that add up to `n`, largest first."""
    sizes = rng.choice(high + 1, n // low, p=_power_law(beta, low, high))
    nearest = int(np.abs(np.cumsum(sizes) - n).argmin()) + 1
    sizes = sizes[: max(nearest, math.ceil(n / high))]
    missing = n - int(sizes.sum())
    slack = high - sizes if missing > 0 else sizes - low
    slack = np.minimum(slack, 10**9 // len(sizes) - 1)  # numpy's limit on the total
    sizes += np.sign(missing) * rng.multivariate_hypergeometric(slack, abs(missing))
    return np.sort(sizes)[::-1]


def _assign(inside: Ints, sizes: Ints, rng: np.random.Generator) -> Ints:
    """Each node's community: a random one that is large enough for its edges. Hubs go first."""
    places = np.repeat(np.arange(len(sizes)), sizes)
    needs = np.maximum(inside + 1, sizes[-1])
    truth = np.empty(len(inside), dtype=np.int64)
    for need in np.unique(needs)[::-1]:
        nodes = np.flatnonzero(needs == need)
        # The places are sorted by community size, so if too few fit, the next largest are used.
        fitting = int(np.searchsorted(places, np.count_nonzero(sizes >= need)))
        chosen = rng.choice(max(fitting, len(nodes)), len(nodes), replace=False)
        truth[nodes] = places[chosen]
        places = np.delete(places, chosen)
    return truth


def _wire_communities(inside: Ints, truth: Ints, rng: np.random.Generator) -> Ints:
    """The edges inside the communities, shape (2, edges)."""
    from hippoviz.graph.generate.inner_edges import inner_edges  # late, as numba is slow to import

    # An odd sum leaves one end without a partner, so the largest hub gives one up.
    by_degree = np.lexsort((inside, truth))
    hubs = by_degree[np.cumsum(np.bincount(truth)) - 1]
    inside = inside.copy()
    inside[hubs] -= np.bincount(truth, inside).astype(np.int64) % 2
    return inner_edges(inside, truth, rng)
