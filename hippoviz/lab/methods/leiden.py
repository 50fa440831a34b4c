"""The Leiden algorithm for modularity (Traag, Waltman and van Eck, 2019), on a networkx graph.

networkx's own `leiden_communities` only hands the work to a separate backend, and its Louvain
method cannot start from a given partition, as Leiden's later levels must.
"""

import random
from collections import defaultdict, deque
from typing import TypeAlias

import networkx as nx

Network: TypeAlias = "nx.Graph[int]"
Labels = dict[int, int]


def leiden_communities(network: Network, *, seed: int) -> list[set[int]]:
    """Connected clusters of a graph whose edges have a positive "weight", from one iteration.

    Each level moves nodes between clusters, refines each cluster into well-connected parts, and
    makes each part a node of the next level, where it starts in the cluster that it came from.
    """
    rng = random.Random(seed)
    clusters = {node: node for node in network}
    members = {node: {node} for node in network}
    while True:
        strengths: dict[int, float] = dict(network.degree(weight="weight"))
        _move_nodes(network, strengths, clusters, rng)
        parts = _refined(network, strengths, clusters, rng)
        if len(set(parts.values())) == len(network):
            return list(members.values())
        merged: dict[int, set[int]] = defaultdict(set)
        for node, part in parts.items():
            merged[part] |= members[node]
        network, members = _aggregated(network, parts), merged
        clusters = {part: clusters[part] for part in network}


def _move_nodes(
    network: Network, strengths: dict[int, float], clusters: Labels, rng: random.Random
) -> None:
    """Move nodes to their best cluster, and visit again only the neighbours of those that move."""
    total, unused = sum(strengths.values()), max(clusters.values()) + 1
    volumes = _volumes(strengths, clusters)
    queue, queued = deque(rng.sample(list(network), len(network))), set(network)
    while queue:
        node = queue.popleft()
        queued.remove(node)
        own, strength = clusters[node], strengths[node]
        volumes[own] -= strength
        pulls = {own: 0.0, unused: 0.0} | _pulls(network, node, clusters)
        gains = {to: pull - strength * volumes[to] / total for to, pull in pulls.items()}
        gains[own] += 1e-12 * strength  # or rounding could move a node back and forth for ever
        best = clusters[node] = max(gains, key=gains.__getitem__)
        volumes[best] += strength
        unused += best == unused
        if best != own:
            again = [n for n in network[node] if clusters[n] != best and n not in queued]
            queue.extend(again)
            queued.update(again)


def _refined(
    network: Network, strengths: dict[int, float], clusters: Labels, rng: random.Random
) -> Labels:
    """Split each cluster into connected parts, each named after one of its nodes.

    A node that is still alone joins the neighbouring part of its cluster that gains most, provided
    that both are well connected: linked to the rest of the cluster at least as much as by chance.
    """
    total, whole = sum(strengths.values()), _volumes(strengths, clusters)
    parts, volumes, alone = {node: node for node in network}, dict(strengths), set(network)
    to_rest = {node: _pulls(network, node, clusters).get(clusters[node], 0.0) for node in network}

    def well_connected(part: int) -> bool:
        return to_rest[part] >= volumes[part] * (whole[clusters[part]] - volumes[part]) / total

    for node in rng.sample(list(network), len(network)):
        if node not in alone or not well_connected(node):
            continue
        pulls = _pulls(network, node, parts)
        gains = {
            part: pull - strengths[node] * volumes[part] / total
            for part, pull in pulls.items()
            if clusters[part] == clusters[node] and well_connected(part)
        }
        if gains and gains[best := max(gains, key=gains.__getitem__)] >= 0:
            parts[node] = best
            volumes[best] += strengths[node]
            to_rest[best] += to_rest[node] - 2 * pulls[best]
            alone -= {node, best}
    return parts


def _aggregated(network: Network, parts: Labels) -> Network:
    """A node for each part. The edges inside a part become its loop."""
    weights: dict[tuple[int, int], float] = defaultdict(float)
    for source, target, edge in network.edges(data=True):
        a, b = parts[source], parts[target]
        weights[min(a, b), max(a, b)] += edge["weight"]
    smaller: Network = nx.Graph()
    smaller.add_nodes_from(parts.values())
    smaller.add_weighted_edges_from((a, b, weight) for (a, b), weight in weights.items())
    return smaller


def _pulls(network: Network, node: int, labels: Labels) -> dict[int, float]:
    """The weight of the edges from `node` to the other nodes of each label."""
    pulls: dict[int, float] = defaultdict(float)
    for neighbour, edge in network[node].items():
        if neighbour != node:
            pulls[labels[neighbour]] += edge["weight"]
    return pulls


def _volumes(strengths: dict[int, float], labels: Labels) -> dict[int, float]:
    volumes: dict[int, float] = defaultdict(float)
    for node, label in labels.items():
        volumes[label] += strengths[node]
    return volumes
