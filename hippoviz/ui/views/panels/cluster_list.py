"""The list of clusters: largest first, each with its name, leading members and traits."""

from collections.abc import Sequence

import numpy as np

from hippoviz.analysis.attributes import Attribute, Trait, traits
from hippoviz.analysis.cluster_names import LONGEST_NAME
from hippoviz.arrays import Floats, Ints
from hippoviz.io.export.results import true_classes
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.tuning.seed_check import SEEDS
from hippoviz.ui.views import tree
from hippoviz.ui.views.tree import Tree, h, message, neuron_chip, node_chip, note
from hippoviz.words import count

_PER_PAGE, _MEMBERS, _TRAITS = 8, 4, 2
# Hennig (2007) takes a cluster whose mean overlap is below a half to have dissolved.
_STEADY, _DISSOLVES = 0.85, 0.5


def listing(explorer: Explorer) -> list[Tree]:
    frame = explorer.frame
    graph, labels = frame.graph, frame.read_out.labels
    labels = np.where(graph.degrees > 0, labels, -1)
    sizes = np.bincount(labels + 1)[1:]
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    if not len(order):
        return [note("The clusters will be listed here, largest first. Press Play.")]
    shown, pager = tree.paged(order, _PER_PAGE, explorer.view.table_page)
    inside = labels[graph.tails] == labels[graph.indices]
    within, volumes = (
        np.bincount(graph.tails, weights, len(labels)).astype(np.float64)
        for weights in (graph.weights * inside, graph.weights)
    )
    attributes = list(explorer.analyses.attributes(graph).values())
    classes = true_classes(graph)
    if classes and not any(
        a.values and set(a.values) == set(graph.truth_names) for a in attributes
    ):
        attributes.append(Attribute.of("true class", classes))
    cards = (_card(frame, c, labels, within, volumes, attributes) for c in shown.tolist())
    alone = int(np.count_nonzero(graph.present & (graph.degrees == 0)))
    left_out = [note(f"Not listed: {count(alone, 'node')} with no edges, drawn as rings.")]
    return [*_seeds(explorer), h("ol.hv-clusters", *cards), *pager, *left_out * (alone > 0)]


def _card(
    frame: Frame,
    cluster: int,
    labels: Ints,
    within: Floats,
    volumes: Floats,
    attributes: Sequence[Attribute],
) -> Tree:
    """`within` has each node's weight of edges inside its cluster, and `volumes` all its weight."""
    is_member = labels == cluster
    members = np.flatnonzero(is_member)
    leading = members[np.argsort(-within[members], kind="stable")[:_MEMBERS]]
    name = h(
        "input.hv-name",
        type="text",
        value=frame.names.get(cluster, ""),
        placeholder="Name it",
        maxlength=LONGEST_NAME,
        aria_label=f"Name of cluster {cluster}",
        title="The name goes into the key, the exports and the saved run",
        data_commit=message("rename", neuron=cluster),
    )
    facts = f"{within[members].sum() / volumes[members].sum():.0%} of its edges stay inside."
    if frame.steadiness:
        overlap = frame.steadiness.clusters[cluster]
        verdict = "Steady" if overlap >= _STEADY else "Shifts" if overlap >= _DISSOLVES else "Frail"
        facts = f"{verdict}: {overlap:.0%} the same with other seeds. {facts}"
    found = traits(attributes, is_member, frame.graph.present)[:_TRAITS]
    return h(
        "li",
        h("div.hv-row", neuron_chip(frame, cluster), name, h("b", count(len(members), "node"))),
        h(
            "div.hv-chips",
            "Led by",
            *(node_chip(frame, node) for node in leading),
            title="The members with the most edges inside the cluster",
        ),
        *map(_trait, found),
        note(facts),
    )


def _trait(trait: Trait) -> Tree:
    if trait.value is None:
        inside, elsewhere = (_rounded(mean) for mean in (trait.inside, trait.elsewhere))
        return h("p", f"{trait.attribute}: ", h("b", inside), f" on average, {elsewhere} elsewhere")
    shares = f" for {trait.inside:.0%}, and {trait.elsewhere:.0%} elsewhere"
    return h("p", f"{trait.attribute}: ", h("b", trait.value[:60]), shares)


def _rounded(number: float) -> str:
    return f"{number:.0f}" if 100 <= abs(number) < 1e9 else f"{number:.3g}"


def _seeds(explorer: Explorer) -> list[Tree]:
    """The offer to repeat the run with other seeds, its progress, or what it found."""
    frame = explorer.frame
    if explorer.is_timed:
        return []
    if check := explorer.seed_check:
        bar = h("progress", max=SEEDS, value=len(check.done), aria_label="Runs with other seeds")
        return [tree.row(bar, tree.button("Stop", "Stop the check", message("end seeds")))]
    if not frame.steadiness:
        help = f"Run to the end with this seed and {SEEDS} others, and see what stays the same"
        return [tree.button("Would other seeds agree?", help, message("seeds"))]
    linked = frame.steadiness.nodes[frame.graph.degrees > 0]
    moved = int(np.count_nonzero(linked < 1))
    if not moved:
        return [h("p", f"All {frame.steadiness.seeds} other seeds give these same clusters.")]
    return [
        h(
            "p",
            f"With {frame.steadiness.seeds} other seeds, {len(linked) - moved:,} nodes always stay "
            f"with their cluster, and {np.count_nonzero(linked < 0.5):,} are more often elsewhere.",
        )
    ]
