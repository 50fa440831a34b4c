"""How well clusters agree with known classes.

Each unassigned node is scored as a cluster of its own, so leaving nodes out never helps. Nodes
whose class is not known, and deleted ones, are left out. The scores equal scikit-learn's; they are
computed here because the explorer needs AMI after every batch, and because scikit-learn's AMI takes
minutes with thousands of clusters.
"""

from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.chance_information import chance_information
from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.extended.evidence import edges_of
from hippoviz.learn.extended.faint import stands_out
from hippoviz.learn.modularity import modularity

NO_GROUPS = (
    "No groups stand out from chance: a random graph with the same degrees could be divided as "
    "well as this."
)


@dataclass(frozen=True, eq=False)
class Overlap:
    """A sparse contingency table: `shared[i]` nodes are in `classes[i]` and in `clusters[i]`."""

    classes: Ints
    clusters: Ints
    shared: Ints
    class_sizes: Floats
    cluster_sizes: Floats

    @classmethod
    def of(cls, truth: Ints, labels: Ints) -> "Overlap":
        """Both have shape (nodes,). `labels` may hold -1, but `truth` may not."""
        labels = labels.astype(np.int64)
        alone = np.flatnonzero(labels < 0)
        labels[alone] = labels.max(initial=0) + 1 + np.arange(len(alone))
        span = labels.max(initial=0) + 1
        pairs, shared = np.unique(truth * span + labels, return_counts=True)
        classes, clusters = np.divmod(pairs, span)
        sizes = (np.bincount(side, shared).astype(np.float64) for side in (classes, clusters))
        return cls(classes, clusters, shared, *sizes)

    def nmi(self) -> float:
        """The paper's equation 5: 2·MI / (H(classes) + H(clusters))."""
        mean, information = self._entropy_and_information()
        return min(information / mean, 1.0) if mean > 1e-12 else 1.0

    def ami(self) -> float:
        """NMI adjusted for chance (Vinh, Epps and Bailey 2010)."""
        mean, information = self._entropy_and_information()
        chance = chance_information(self.class_sizes, self.cluster_sizes)
        return (information - chance) / (mean - chance) if mean - chance > 1e-9 else 1.0

    def ari(self) -> float:
        """The adjusted Rand index."""
        both, first, second, pairs = (
            float(np.sum(sizes * (sizes - 1.0)))
            for sizes in (self.shared, self.class_sizes, self.cluster_sizes, self.shared.sum())
        )
        if both == first == second:
            return 1.0
        chance = first * second / pairs
        return (both - chance) / ((first + second) / 2 - chance)

    def _entropy_and_information(self) -> tuple[float, float]:
        apart = _entropy(self.class_sizes) + _entropy(self.cluster_sizes)
        return apart / 2, max(apart - _entropy(self.shared), 0.0)


def overlap(graph: Graph, labels: Ints) -> Overlap | None:
    """The table for the graph's ground truth, or None where no node has any."""
    if graph.truth is None:
        return None
    known = graph.present & (graph.truth >= 0)
    return Overlap.of(graph.truth[known], labels[known]) if known.any() else None


def known_classes(graph: Graph) -> int:
    """The number of true classes that still have nodes."""
    if graph.truth is None:
        return 0
    return int(np.count_nonzero(np.bincount(graph.truth[graph.present] + 1)[1:]))


def estimated_ami(nmi: float, class_sizes: Floats, clusters: int, unassigned_share: float) -> float:
    """AMI where only NMI and these counts were kept. It takes the clusters to be equally large."""
    n = int(class_sizes.sum())
    alone = round(unassigned_share * n) if clusters else n
    size, larger = divmod(n - alone, max(clusters, 1))
    sizes = np.append(size + (np.arange(clusters) < larger), np.ones(alone))
    mean = (_entropy(class_sizes) + _entropy(sizes)) / 2
    chance = chance_information(class_sizes, sizes)
    return (nmi * mean - chance) / (mean - chance) if mean - chance > 1e-9 else nmi


def is_chance(graph: Graph, labels: Ints) -> bool:
    """Whether a random graph with the same degrees might have had clusters as good as these."""
    return not stands_out(edges_of(graph), labels.astype(np.int32))


def summary(graph: Graph, labels: Ints) -> list[str]:
    """The scores in words, as the lines that the command prints."""
    clusters, unassigned = len(np.unique(labels[labels >= 0])), np.sum(graph.present & (labels < 0))
    lines = [
        f"Clusters: {clusters:,}. Unassigned nodes: {unassigned:,}. "
        f"Modularity {modularity(graph, labels):.3f}."
    ]
    if is_chance(graph, labels):
        lines.append(NO_GROUPS)
    if table := overlap(graph, labels):
        lines.append(
            f"NMI {table.nmi():.3f}, AMI {table.ami():.3f}, ARI {table.ari():.3f}, over the "
            f"{table.shared.sum():,} nodes with a known class."
        )
    if unassigned:
        lines.append("Each unassigned node (cluster -1) is scored as a cluster of its own.")
    return lines


def misplaced(graph: Graph, labels: Ints) -> Bools:
    """The nodes of a known class that are not in the cluster matched to that class."""
    if graph.truth is None or not graph.truth_names:
        return np.zeros(len(labels), dtype=np.bool_)
    match = matched_clusters(graph, labels)[graph.truth]
    wrong: Bools = graph.present & (graph.truth >= 0) & ((match != labels) | (match < 0))
    return wrong


def matched_clusters(graph: Graph, labels: Ints) -> Ints:
    """Each class's cluster, or -1. They are matched one to one, the largest overlaps first."""
    table = overlap(graph, labels)
    if table is None:
        return np.full(len(graph.truth_names), -1)
    matches: dict[int, int] = {}
    taken, last = set(), labels.max()  # clusters past the last stand for unassigned nodes
    order = np.argsort(-table.shared, kind="stable")
    for kind, cluster in np.column_stack([table.classes, table.clusters])[order].tolist():
        if kind not in matches and cluster not in taken and cluster <= last:
            matches[kind] = cluster
            taken.add(cluster)
    return np.array([matches.get(kind, -1) for kind in range(len(graph.truth_names))])


def _entropy(sizes: Ints | Floats) -> float:
    shares = sizes[sizes > 0] / sizes.sum()
    return float(-np.sum(shares * np.log(shares)))
