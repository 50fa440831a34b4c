"""The Inspect panel: why a node is in its cluster, and what a neuron has learned."""

import numpy as np

from hippoviz.run.explain.node_history import NodeHistory
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views import tree
from hippoviz.ui.views.tree import Tree, bars, colour, h, heading, neuron_chip, node_chip, note
from hippoviz.words import count

_BARS, _ATTRIBUTES, _NEIGHBOURS = 4, 4, 10


def panel(explorer: Explorer) -> list[Tree]:
    frame, node = explorer.frame, explorer.view.node
    if (neuron := explorer.view.chosen_neuron(frame)) is not None:
        return _neuron_details(frame, neuron)
    if node is not None and node < len(frame.graph.ids):
        return _node_details(frame, explorer.analyses.biography(explorer.timeline, node))
    return [note("Click a node or a neuron, or find a node by name, to see why it is as it is.")]


def _node_details(frame: Frame, life: NodeHistory) -> list[Tree]:
    graph, node, table = frame.graph, life.node, frame.table
    own = slice(table.indptr[node], table.indptr[node + 1])
    order = np.argsort(-table.values[own], kind="stable")[:_BARS]
    neurons, values = table.neurons[own][order].tolist(), table.values[own][order].tolist()
    weights = list(zip(neurons, values, strict=True))
    known = {"Edges": f"{graph.degrees[node]:,}"}
    if graph.degrees[node]:
        known["Share in its cluster"] = f"{frame.read_out.confidence[node]:.0%}"
        if steady := frame.steadiness:
            stays = round(steady.nodes[node] * steady.seeds)
            known["Stays with other seeds"] = f"{stays} of {steady.seeds} times"
    if graph.truth is not None and graph.truth[node] >= 0:
        known["True class"] = graph.truth_names[graph.truth[node]]
    for name, texts in list(graph.attributes.items())[:_ATTRIBUTES]:
        known[name] = texts[node] or "–"
    switches = [
        h("li", f"Batch {s.batch:,}: ", neuron_chip(frame, s.old), " → ", neuron_chip(frame, s.new))
        for s in reversed(life.switches)
    ]
    visits = [
        h(
            "li",
            f"Batch {v.batch:,}, won by ",
            neuron_chip(frame, v.winner),
            h("span.hv-small", " " + " → ".join(map(graph.label, v.nodes[:12]))),
            data_nodes=",".join(map(str, v.nodes)),
        )
        for v in reversed(life.visits)
        if max(v.nodes) < len(graph.ids) and v.winner >= 0
    ]
    since = f"since batch {life.since:,}" if life.since else "so far"
    return [
        heading(f"Node {graph.label(node)}"),
        h("p", _reason(frame, node, weights)),
        bars((neuron_chip(frame, c, "neuron "), [w], colour(frame, c)) for c, w in weights),
        tree.facts(known),
        *_neighbours(frame, node),
        heading("When it changed sides"),
        h("ul", *switches) if switches else note(f"Never, {since}."),
        heading("Recent walks through it"),
        h("ul", *visits) if visits else note(f"None {since}."),
    ]


def _neighbours(frame: Frame, node: int) -> list[Tree]:
    graph, labels = frame.graph, frame.read_out.labels
    weights = graph.weights[graph.indptr[node] : graph.indptr[node + 1]]
    shown = graph.neighbors(node)[np.argsort(-weights, kind="stable")[:_NEIGHBOURS]]
    chips = [node_chip(frame, other, labels[other]) for other in shown]
    more = [f"and {len(weights) - len(shown):,} more"] * (len(weights) > len(shown))
    title = "Its neighbours, strongest first" if graph.weighted else "Its neighbours"
    return [heading(title), h("div.hv-chips", *chips, *more)] if chips else []


def _neuron_details(frame: Frame, neuron: int) -> list[Tree]:
    graph, field = frame.graph, frame.table.field(neuron)
    members = np.flatnonzero(frame.read_out.labels == neuron)
    known = {
        "Nodes": f"{len(members):,}",
        "Wins": f"{frame.wins[neuron]:,} ({frame.wins[neuron] / max(frame.wins.sum(), 1):.0%})",
        "Weights": f"{np.count_nonzero(field):,}",
    }
    if graph.truth is not None and (graph.truth[members] >= 0).any():
        classes = graph.truth[members][graph.truth[members] >= 0]
        main = np.bincount(classes).argmax()
        known["Mostly class"] = f"{graph.truth_names[main]} ({np.mean(classes == main):.0%})"
    strongest = members[np.argsort(-field[members], kind="stable")[:8]]
    help = "To delete, merge or split them"
    select = h("button.hv-button", "Select its nodes", data_cluster=neuron, title=help)
    hint = "Its place field is drawn on the graph: a stronger weight has a stronger colour."
    return [
        heading(neuron_chip(frame, neuron, "Neuron "), f" {frame.names.get(neuron, '')}"),
        note(hint),
        tree.facts(known),
        heading("Strongest members"),
        bars((node_chip(frame, n), [field[n]], colour(frame, neuron)) for n in strongest),
        select if len(members) else note("It has no nodes."),
    ]


def _reason(frame: Frame, node: int, weights: list[tuple[int, float]]) -> str:
    label, graph = frame.read_out.labels[node], frame.graph
    if not graph.present[node]:
        return "It was deleted, so it is in no cluster. Any weights that it has left are fading."
    if label < 0 and not graph.degrees[node]:
        return "It is in no cluster, because it has no edges."
    if not graph.degrees[node]:
        return "It has no edges, so its neuron says nothing about it."
    if label < 0:
        return "It is in no cluster, because no walk through it has left a weight yet."
    (first, best), *others = weights
    margin = "No other neuron has a weight to it."
    if others:
        margin = f"Its margin over neuron {others[0][0]} is {best - others[0][1]:.3f}."
    if not frame.settings.uses("vote"):
        if first != label:
            return f"It is with neuron {label}, because that neuron has seen it most. "
        return f"It is with neuron {label}, because its strongest weight goes there. {margin}"
    agreeing = np.count_nonzero(frame.read_out.labels[graph.neighbors(node)] == label)
    return (
        f"The vote puts it with neuron {label}, like {agreeing} of its "
        f"{count(graph.degrees[node], 'neighbour')}. Its own strongest weight goes to neuron "
        f"{first}. {margin}"
    )
