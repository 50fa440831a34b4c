"""The Slow motion panel: one batch, followed through Algorithm 1 with its real numbers."""

import numpy as np

from hippoviz.analysis.trace import responses
from hippoviz.arrays import Floats
from hippoviz.learn.weights.table import WeightTable
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views import tree
from hippoviz.ui.views.tree import Tree, bars, button, colour, h, message, neuron_chip, node_chip
from hippoviz.ui.views.walks import FollowedWalk, own_walk
from hippoviz.words import count

_BARS, _CHIPS = 9, 24


def panel(explorer: Explorer) -> list[Tree]:
    if explorer.view.own_walk is not None:
        return _own_walk(explorer.frame, *own_walk(explorer))
    followed, step = FollowedWalk.of(explorer), explorer.view.step
    another = message("slow walk", value=(followed.walk + 1) % explorer.walks_to_show)
    own = message("own walk", on=True)
    controls = tree.row(
        button("Back", "The line before (←)", message("back"), disabled=step == 1),
        button("Next", "The next line; after the last, the batch is learned (→)", message("step")),
        button("Another walk", "Follow another walk of this batch", another),
        button("Your own walk", "Click out a walk and see who would win", own),
    )
    lines = []
    for number, (text, _) in enumerate(_STEPS, 1):
        line = h("button", text, data_send=message("slow step", value=number))
        lines.append(h("li", line, aria_current="step" if number == step else None))
    if followed.winner < 0 and 5 <= step <= 7:
        explanation = [h("p", "This walk never left its first node, so no neuron learns from it.")]
    else:
        explanation = _STEPS[step - 1][1](followed)
    return [controls, h("ol.hv-listing", *lines), *explanation]


def _own_walk(frame: Frame, walk: list[int], y: Floats | None) -> list[Tree]:
    controls = tree.row(
        button("Start over", "Clear your walk", message("own walk", on=True), disabled=not walk),
        button("Done", "Back to the batch", message("own walk", on=False)),
    )
    if y is None:
        hint = "Click a node in the graph, or find one by name, to start a walk."
        return [controls, h("p", hint)]
    verdict = "No neuron has a weight to these nodes yet."
    if y.any():
        verdict = f"Neuron {y.argmax()} would win."
    return [
        controls,
        _chips(frame, walk),
        tree.note("Go on to a neighbour:"),
        _chips(frame, frame.graph.neighbors(walk[-1]).tolist()),
        h("p", f"{verdict} The learner does not learn from your walk."),
        _response_bars(frame, y),
    ]


def _response_bars(frame: Frame, y: Floats) -> Tree:
    order = np.argsort(-y, kind="stable")[:_BARS]
    shown = [c for c in order.tolist() if y[c] or c in frame.neurons]
    return bars((neuron_chip(frame, c, "neuron "), [y[c]], colour(frame, c)) for c in shown)


def _chips(frame: Frame, nodes: list[int]) -> Tree:
    more = f"and {len(nodes) - _CHIPS:,} more" if nodes[_CHIPS:] else None
    return h("div.hv-chips", *(node_chip(frame, node) for node in nodes[:_CHIPS]), more)


def _sample(f: FollowedWalk) -> list[Tree]:
    walks = f.trace.batch.walks
    text = f"Batch {f.frame.batch + 1:,} has {count(len(walks), 'walk')}."
    return [h("p", f"{text} This is walk {f.walk + 1}:"), _chips(f.frame, walks[f.walk].tolist())]


def _add_nodes(f: FollowedWalk) -> list[Tree]:
    new = f.nodes[np.diff(f.frame.table.indptr)[f.nodes] == 0].tolist()
    if not new:
        return [h("p", "Every node of this walk has weights already, so W needs no new column.")]
    text = f"W has no weight yet for {count(len(new), 'node')} of this walk:"
    return [h("p", text), _chips(f.frame, new)]


def _vector(f: FollowedWalk) -> list[Tree]:
    size, values = len(f.nodes), f.trace.x.values[f.walk]
    entry = f"1/√{size} = {size**-0.5:.3f}"
    if f.frame.settings.uses("hubs"):
        entry = "less the more edges it has"
    text = f"Each of its {count(size, 'node')} gets {entry}, and all others 0."
    shown = enumerate(f.nodes[:_BARS])
    rows = ((node_chip(f.frame, node), [values[i]], "var(--accent)") for i, node in shown)
    return [h("p", f"Order and repeats are dropped. {text}"), bars(rows, 1)]


def _seed(f: FollowedWalk) -> list[Tree]:
    if recruited := f.trace.batch.events.recruited:
        neurons = count(len(recruited), "neuron")
        text = f"Extended mode recruits {neurons} here, each a copy of a walk that none explains."
    elif len(f.frame.table.values):
        text = "The neurons have their first weights already, so this is passed over."
    else:
        neurons = count(f.trace.before.n_neurons, "neuron")
        text = f"This is the first batch, so each of the {neurons} starts as a copy of one walk."
    return [h("p", text)]


def _respond(f: FollowedWalk) -> list[Tree]:
    y = responses(f.trace.before, f.trace.x, f.walk)
    why = "wins, having the fewest wins, since none responds"
    if y.any():
        why = f"responds most, with {y[f.winner]:.3f}, and wins"
    rule = "A response is y = W·x: the sum of weight × input over the walk."
    return [h("p", f"{rule} Neuron {f.winner} {why}."), _response_bars(f.frame, y)]


def _changes(f: FollowedWalk, old: WeightTable, new: WeightTable) -> Tree:
    """The winner's weights before and after: to the walk's nodes, then its strongest others."""
    before, after, own = old.field(f.winner), new.field(f.winner), colour(f.frame, f.winner)
    others = np.setdiff1d(np.flatnonzero(before), f.nodes)
    nodes = [*f.nodes[: _BARS - 3], *others[np.argsort(-before[others], kind="stable")[:3]]]
    return bars(
        (node_chip(f.frame, n), [before[n], after[n]], own if n in f.nodes else "grey")
        for n in nodes
    )


def _tune(f: FollowedWalk) -> list[Tree]:
    wins = count(int(np.sum(f.trace.batch.winners == f.winner)), "walk")
    rate = f.frame.settings.learning_rate
    rule = f"W = {1 - rate:g}·W + {rate:g}·x" if rate else "x is added to its running sum"
    key = "Before → after all of its wins, each of which also shrinks the whole row."
    return [
        h("p", f"Neuron {f.winner} won {wins} in this batch, and for each, {rule}."),
        _changes(f, f.trace.before, f.trace.tuned),
        tree.note(f"{key} The grey ones are not on this walk."),
    ]


def _normalise(f: FollowedWalk) -> list[Tree]:
    length = np.linalg.norm(f.trace.tuned.field(f.winner))
    text = f"Neuron {f.winner}'s row now has length {length:.3f}."
    why = "Dividing by that makes it 1, so no neuron wins by size."
    return [h("p", f"{text} {why}"), _changes(f, f.trace.tuned, f.trace.normalised)]


def _prune(f: FollowedWalk) -> list[Tree]:
    frame, old, new = f.frame, f.trace.normalised, f.trace.pruned
    keys = [table.nodes.astype(np.int64) * table.n_neurons + table.neurons for table in (old, new)]
    gone = np.flatnonzero(~np.isin(keys[0], keys[1]))
    rows = []
    for entry in gone[:_BARS]:
        neuron = old.neurons[entry]
        label = h("span", node_chip(frame, old.nodes[entry]), neuron_chip(frame, neuron))
        rows.append((label, [old.values[entry]], colour(frame, neuron)))
    threshold, weights = frame.settings.threshold, count(len(old.values), "weight")
    text = f"Below t = {threshold:g} and pruned: {len(gone):,} of {weights}."
    return [h("p", text), bars(rows, threshold)]


def _read_out(f: FollowedWalk) -> list[Tree]:
    moved = np.flatnonzero(f.trace.read_out.labels != f.frame.read_out.labels).tolist()
    voted = f.frame.settings.uses("vote")
    rule = "the neuron that it is voted to" if voted else "its strongest weight"
    changes = f"This batch changes the cluster of {count(len(moved), 'node')}."
    return [
        h("p", f"Each node goes with {rule}. {changes}"),
        _chips(f.frame, moved),
        tree.heading("Next learns the batch, and goes on to the one after."),
    ]


_STEPS = (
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
