"""The names that a person gives to clusters.

A name is tied to the nodes that its cluster had when it was given, since neurons are renumbered,
and a rewind or another seed has other neurons altogether.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints

LONGEST_NAME = 60
_LEAST_SHARE_OF_CLUSTER = 1 / 3


class NamedGroup(NamedTuple):
    name: str
    nodes: Ints


def names_of(groups: Sequence[NamedGroup], labels: Ints) -> dict[int, str]:
    """The name of each cluster that has one. Named groups that have merged give it all theirs.

    A name goes to the cluster that holds most of its nodes, unless they are lost in a crowd there.
    """
    found: dict[int, list[tuple[int, str]]] = {}
    for group in groups:
        cluster, held = _home(group, labels)
        if cluster >= 0:
            found.setdefault(cluster, []).append((held, group.name))
    sizes = np.bincount(labels + 1)[1:] if found else labels[:0]
    return {
        cluster: " + ".join(name for _, name in sorted(names, reverse=True))
        for cluster, names in found.items()
        if sum(held for held, _ in names) >= _LEAST_SHARE_OF_CLUSTER * sizes[cluster]
    }


def renamed(
    groups: Sequence[NamedGroup], labels: Ints, cluster: int, name: str
) -> tuple[NamedGroup, ...]:
    """The groups after a cluster is given this name in place of any other. "" takes it away."""
    kept = tuple(group for group in groups if _home(group, labels)[0] != cluster)
    name = " ".join("".join(c if c.isprintable() else " " for c in name).split())[:LONGEST_NAME]
    nodes = np.flatnonzero(labels == cluster)
    return (*kept, NamedGroup(name, nodes)) if name and len(nodes) else kept


def _home(group: NamedGroup, labels: Ints) -> tuple[int, int]:
    """The cluster with over half of the group's assigned nodes, or -1; and how many it has."""
    counts = np.bincount(labels[group.nodes[group.nodes < len(labels)]] + 1, minlength=2)[1:]
    best = int(counts.argmax())
    return (best, int(counts[best])) if 2 * counts[best] > counts.sum() else (-1, 0)
