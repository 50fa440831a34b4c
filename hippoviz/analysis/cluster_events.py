"""The lives of clusters over time: births, growth, merges, splits and deaths."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.words import count, listed

# A change of size is told once it is this large, as a factor and in nodes, since it was last told.
_RESIZED, _LEAST_RESIZED = 1.25, 3
_MOST_NAMED = 3


class ClusterEvent(NamedTuple):
    step: int
    kind: str  # birth, growth, shrinking, merge, split or death
    cluster: int
    other: int | None  # the cluster that merged into this one, or split off from it
    size: int  # of this cluster afterwards; at its death, before
    nodes: int  # how many nodes came or went


class ClusterLives:
    """Takes each step's moves in turn, and tells what became of the clusters."""

    def __init__(self, n_nodes: int) -> None:
        self.labels: Ints = np.full(n_nodes, -1, dtype=np.int32)
        self.events: list[ClusterEvent] = []
        self.steps = 0
        self._sizes: dict[int, int] = {}
        self._told: dict[int, int] = {}  # each living cluster's size at its last event

    def add(self, moves: Ints) -> None:
        """`moves` has the shape (2, moves): nodes, and the cluster that each went to, or -1."""
        nodes, clusters = moves
        flows = Counter(zip(self.labels[nodes].tolist(), clusters.tolist(), strict=True))
        self.labels[nodes] = clusters
        touched = sorted({cluster for flow in flows for cluster in flow} - {-1})
        before = {cluster: self._sizes.get(cluster, 0) for cluster in touched}
        after = Counter(before)
        origins: dict[int, tuple[int, int]] = {}  # where most of a cluster's newcomers were
        goals: dict[int, tuple[int, int]] = {}  # and where most of its leavers went
        for (old, new), moved in sorted(flows.items(), key=lambda flow: flow[::-1]):
            after[old] -= moved
            after[new] += moved
            origins[new], goals[old] = (old, moved), (new, moved)

        found: list[tuple[str, int, int | None, int, int]] = []
        for cluster in touched:
            if not before[cluster]:
                parent, moved = origins[cluster]
                if parent >= 0 and 2 * moved >= after[cluster] and after[parent]:
                    found.append(("split", parent, cluster, after[parent], moved))
                else:
                    found.append(("birth", cluster, None, after[cluster], after[cluster]))
            elif not after[cluster]:
                heir, moved = goals[cluster]
                if heir >= 0 and 2 * moved >= before[cluster]:
                    found.append(("merge", heir, cluster, after[heir], moved))
                else:
                    found.append(("death", cluster, None, before[cluster], before[cluster]))
        explained = {cluster for event in found for cluster in event[1:3]}
        for cluster in touched:
            size, told = after[cluster], self._told.get(cluster, 0)
            much = max(size, told) >= max(
                _RESIZED * min(size, told), min(size, told) + _LEAST_RESIZED
            )
            if cluster not in explained and much:
                kind = "growth" if size > told else "shrinking"
                found.append((kind, cluster, None, size, abs(size - told)))
            if size:
                self._sizes[cluster] = size
                self._told[cluster] = size if much or cluster in explained else told
            else:
                del self._sizes[cluster], self._told[cluster]
        self.events += [ClusterEvent(self.steps, *event) for event in found]
        self.steps += 1


def in_words(events: Iterable[ClusterEvent]) -> str:
    """One step's events, largest first, as in "clusters 2 and 5 merged"."""
    groups: dict[tuple[str, int], list[ClusterEvent]] = {}
    for event in sorted(events, key=lambda event: -event.nodes):
        alike = event.cluster if event.other is not None or event.kind in _RESIZES else -1
        groups.setdefault((event.kind, alike), []).append(event)
    phrases = [_phrase(group) for group in groups.values()]
    if len(phrases) > _MOST_NAMED:
        phrases[_MOST_NAMED - 1 :] = [f"there were {len(phrases) - _MOST_NAMED + 1} more changes"]
    return "; ".join(phrases)


_RESIZES = {"growth": "grew", "shrinking": "shrank"}


def _phrase(events: Sequence[ClusterEvent]) -> str:
    first = events[0]
    others = [event.other for event in events if event.other is not None]
    if first.kind == "merge":
        return f"{_clusters([first.cluster, *others])} merged"
    if first.kind == "split":
        return f"{_clusters(others)} split off from cluster {first.cluster}"
    if first.kind in _RESIZES:
        return f"cluster {first.cluster} {_RESIZES[first.kind]} to {count(first.size, 'node')}"
    verb = "formed" if first.kind == "birth" else "dissolved"
    return f"{_clusters([event.cluster for event in events])} {verb}"


def _clusters(numbers: Sequence[int]) -> str:
    if len(numbers) > _MOST_NAMED + 1:
        return count(len(numbers), "cluster")
    return f"cluster{'s' * (len(numbers) > 1)} {listed(sorted(numbers))}"
