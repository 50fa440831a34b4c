"""One batch, followed through the steps of Algorithm 1 with its real numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.trace import Trace, responses
from hippoviz.analysis.words import count
from hippoviz.arrays import Floats, Ints
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights.table import WeightTable
from hippoviz.run.frame import Frame
from hippoviz.ui.views.tree import (
    Child,
    Tree,
    bars,
    button,
    colour,
    h,
    heading,
    message,
    neuron_chip,
    node_chip,
    note,
    row,
)

_BARS, _CHIPS = 9, 24


@dataclass(frozen=True, eq=False)
class Followed:
    """One walk of the batch to come."""

    frame: Frame
    trace: Trace
    walk: int

    @property
    def winner(self) -> int:
        return int(self.trace.batch.winners[self.walk])

    @property
    def nodes(self) -> Ints:
        return self.trace.x.nodes[self.walk, : self.trace.x.sizes[self.walk]]


def slow_motion(followed: Followed, step: int, walks: int) -> list[Tree]:
    lines = (
        h(
            "li",
            h("button", text, data_send=message("slow step", value=number)),
            aria_current="step" if number == step else None,
        )
        for number, (text, _) in enumerate(_STEPS, 1)
    )
    another = message("slow walk", value=(followed.walk + 1) % walks)
    return [
        row(
            button("Back", "The line before (←)", message("back"), disabled=step == 1),
            button(
                "Next", "The next line; after the last, the batch is learned (→)", message("step")
            ),
            button("Another walk", "Follow another walk of this batch", another),
            button(
                "Your own walk",
                "Click out a walk and see who would win",
                message("own walk", on=True),
            ),
        ),
        h("ol.hv-listing", *lines),
        *explain(followed, step),
    ]


def explain(followed: Followed, step: int) -> list[Tree]:
    if followed.winner < 0 and 5 <= step <= 7:
        return [h("p", "This walk never left its first node, so no neuron learns from it.")]
    return _STEPS[step - 1][1](followed)


def own_walk(frame: Frame, walk: tuple[int, ...], x: Vectors | None) -> list[Tree]:
    controls = row(
        button("Start over", "Clear your walk", message("own walk", on=True), disabled=not walk),
        button("Done", "Back to the batch", message("own walk", on=False)),
    )
    if x is None:
        return [
            controls,
            h("p", "Click a node in the graph, or find one by name, to start a walk."),
        ]
    y = responses(frame.table, x, 0)
    verdict = (
        f"Neuron {y.argmax()} would win."
        if y.any()
        else "No neuron has a weight to these nodes yet."
    )
    return [
        controls,
        _chips(frame, list(walk)),
        note("Go on to a neighbour:"),
        _chips(frame, frame.graph.neighbors(walk[-1]).tolist()),
        h("p", f"{verdict} The learner does not learn from your walk."),
        response_bars(frame, y),
    ]


def response_bars(frame: Frame, y: Floats) -> Tree:
    order = np.argsort(-y, kind="stable")[:_BARS]
    shown = [c for c in order.tolist() if y[c] or c in frame.neurons]
    return bars((neuron_chip(frame, c, "neuron "), [y[c]], colour(frame, c)) for c in shown)


def _chips(frame: Frame, nodes: list[int]) -> Tree:
    more: Child = f"and {len(nodes) - _CHIPS:,} more" if nodes[_CHIPS:] else None
    return h("div.hv-chips", *(node_chip(frame, node) for node in nodes[:_CHIPS]), more)


def _sample(f: Followed) -> list[Tree]:
    walks = f.trace.batch.walks
    text = (
        f"Batch {f.frame.batch + 1:,} has {count(len(walks), 'walk')}. This is walk {f.walk + 1}:"
    )
    return [h("p", text), _chips(f.frame, walks[f.walk].tolist())]


def _add_nodes(f: Followed) -> list[Tree]:
    new = f.nodes[np.diff(f.frame.table.indptr)[f.nodes] == 0].tolist()
    if not new:
        return [h("p", "Every node of this walk has weights already, so W needs no new column.")]
    return [
        h("p", f"W has no weight yet for {count(len(new), 'node')} of this walk:"),
        _chips(f.frame, new),
    ]


def _vector(f: Followed) -> list[Tree]:
    size, values = len(f.nodes), f.trace.x.values[f.walk]
    entry = (
        "less the more edges it has"
        if f.frame.settings.uses("hubs")
        else f"1/√{size} = {size**-0.5:.3f}"
    )
    return [
        h(
            "p",
            f"Order and repeats are dropped. Each of its {count(size, 'node')} gets {entry}, and "
            "all others 0.",
        ),
        bars(
            (
                (node_chip(f.frame, n), [values[i]], "var(--accent)")
                for i, n in enumerate(f.nodes[:_BARS])
            ),
            1,
        ),
    ]


def _seed(f: Followed) -> list[Tree]:
    if recruited := f.trace.batch.events.recruited:
        return [
            h(
                "p",
                f"Extended mode recruits {count(len(recruited), 'neuron')} here, each a copy of a "
                "walk that none explains.",
            )
        ]
    if len(f.frame.table.values):
        return [h("p", "The neurons have their first weights already, so this is passed over.")]
    return [
        h(
            "p",
            f"This is the first batch, so each of the {count(f.trace.before.n_neurons, 'neuron')} "
            "starts as a copy of one walk.",
        )
    ]


def _respond(f: Followed) -> list[Tree]:
    y = responses(f.trace.before, f.trace.x, f.walk)
    why = (
        f"responds most, with {y[f.winner]:.3f}, and wins"
        if y.any()
        else "wins, having the fewest wins, since none responds"
    )
    return [
        h(
            "p",
            f"A response is y = W·x: the sum of weight × input over the walk. Neuron {f.winner} "
            f"{why}.",
        ),
        response_bars(f.frame, y),
    ]


def _changes(f: Followed, old: WeightTable, new: WeightTable) -> Tree:
    """Nodes of the walk, and below them the winner's strongest other weights."""
    before, after = old.field(f.winner), new.field(f.winner)
    others = np.setdiff1d(np.flatnonzero(before), f.nodes)
    nodes = [*f.nodes[: _BARS - 3], *others[np.argsort(-before[others], kind="stable")[:3]]]
    return bars(
        (
            node_chip(f.frame, n),
            [before[n], after[n]],
            colour(f.frame, f.winner) if n in f.nodes else "grey",
        )
        for n in nodes
    )


def _tune(f: Followed) -> list[Tree]:
    wins, rate = (
        count(int(np.sum(f.trace.batch.winners == f.winner)), "walk"),
        f.frame.settings.learning_rate,
    )
    rule = f"W = {1 - rate:g}·W + {rate:g}·x" if rate else "x is added to its running sum"
    return [
        h("p", f"Neuron {f.winner} won {wins} in this batch, and for each, {rule}."),
        _changes(f, f.trace.before, f.trace.tuned),
        note(
            "Before → after all of its wins, each of which also shrinks the whole row. The grey "
            "ones are not on this walk."
        ),
    ]


def _normalise(f: Followed) -> list[Tree]:
    length = np.linalg.norm(f.trace.tuned.field(f.winner))
    text = (
        f"Neuron {f.winner}'s row now has length {length:.3f}. Dividing by that makes it 1, so no "
        "neuron wins by size."
    )
    return [h("p", text), _changes(f, f.trace.tuned, f.trace.normalised)]


def _prune(f: Followed) -> list[Tree]:
    old, new, threshold = f.trace.normalised, f.trace.pruned, f.frame.settings.threshold
    keys = [table.nodes.astype(np.int64) * table.n_neurons + table.neurons for table in (old, new)]
    gone = np.flatnonzero(~np.isin(keys[0], keys[1]))
    text = (
        f"Below t = {threshold:g} and pruned: {len(gone):,} of {count(len(old.values), 'weight')}."
    )
    rows = (
        (
            h("span", node_chip(f.frame, old.nodes[e]), neuron_chip(f.frame, old.neurons[e])),
            [old.values[e]],
            colour(f.frame, old.neurons[e]),
        )
        for e in gone[:_BARS]
    )
    return [h("p", text), bars(rows, threshold)]


def _read_out(f: Followed) -> list[Tree]:
    moved = np.flatnonzero(f.trace.read_out.labels != f.frame.read_out.labels).tolist()
    rule = (
        "the neuron that it is voted to"
        if f.frame.settings.uses("vote")
        else "its strongest weight"
    )
    return [
        h(
            "p",
            f"Each node goes with {rule}. This batch changes the cluster of "
            f"{count(len(moved), 'node')}.",
        ),
        _chips(f.frame, moved),
        heading("Next learns the batch, and goes on to the one after."),
    ]


_STEPS: tuple[tuple[str, Callable[[Followed], list[Tree]]], ...] = (
    ("Sample a batch of random walks", _sample),
    ("Add newly met nodes", _add_nodes),
    ("Turn each walk into a unit vector x", _vector),
    ("At first, choose k walks as the rows of W", _seed),
    ("Find each walk's winner: argmax W·x", _respond),
    ("Tune the winners: (1 − η)·W + η·x", _tune),
    ("Normalise the rows", _normalise),
    ("Prune the weights below t", _prune),
    ("Read out the clusters", _read_out),
)
