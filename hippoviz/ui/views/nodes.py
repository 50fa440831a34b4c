"""The nodes' colours and their legend. This picks a colouring from analysis/colours.py."""

import numpy as np

from hippoviz.analysis import colours
from hippoviz.arrays import Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.levels import CoarseLevel
from hippoviz.ui.state.view_state import ViewState
from hippoviz.ui.views import colourings
from hippoviz.ui.views.colourings import Legend
from hippoviz.ui.views.packing import Json, pack

COLOURINGS = "neuron", "truth", "disagreement"  # those that a lesson can ask for
_MOST_CLASSES_NAMED = 12


def nodes(frame: Frame, explorer: Explorer, coarse: CoarseLevel | None) -> Json:
    screen, (shown, legend) = explorer.screen, _colouring(frame, explorer, coarse)
    styles, strengths = colours.with_deleted(shown, frame.graph, frame.table)
    if strengths[~frame.graph.present].any():
        legend.append(("deleted", "deleted, not yet forgotten"))
    if (frame.graph.present & (frame.graph.degrees == 0)).any():
        legend.append(("deleted", "no edges"))
    if screen.doors(frame.graph):
        legend.append(("door", "door: click it"))
    return {
        "styles": pack(styles, "u1"),
        "strengths": pack(strengths, "u1"),
        "neurons": pack(frame.read_out.labels, "i4"),
        "confidence": pack(np.rint(100 * frame.read_out.confidence), "u1"),
        "legend": [{"swatch": swatch, "text": text} for swatch, text in legend],
    }


def chosen(frame: Frame, view: ViewState) -> str:
    """The colouring that was asked for, unless this frame lacks what it shows."""
    return view.colour_by if view.colour_by in colourings.choices(frame) else "neuron"


def _colouring(
    frame: Frame, explorer: Explorer, coarse: CoarseLevel | None
) -> tuple[colours.NodeColours, Legend]:
    view, screen, colour_by = explorer.view, explorer.screen, chosen(frame, explorer.view)
    graph, read_out = frame.graph, coarse.read_out if coarse else frame.read_out
    legend: Legend
    if (neuron := view.chosen_neuron(frame)) is not None:
        legend = [("full", f"strong weight to neuron {neuron}"), ("pale", "weak"), ("grey", "none")]
        if is_arena(graph):
            legend = [("rates", f"neuron {neuron}'s weights, from none to its peak")]
        return colours.by_weight(frame.table.field(neuron), frame.styles[neuron]), legend
    if colour_by == colourings.STEADINESS:
        return colourings.by_steadiness(frame)
    if colour_by.startswith(colourings.ATTRIBUTE):
        attributes = list(explorer.analyses.attributes(graph).values())
        return colourings.by_attribute(attributes[int(colour_by.partition(":")[2])])
    if colour_by == "truth" and graph.truth is not None:
        styles = screen.truth_styles(graph)
        return colours.by_class(graph.truth, styles), _class_legend(graph, styles)
    if colour_by == "disagreement":
        legend = [("full", "disagrees with the ground truth"), ("faint", "agrees")]
        return colours.by_disagreement(graph, read_out, frame.styles), legend
    legend = [("full", "in one cluster"), ("pale", "between clusters"), ("grey", "unassigned")]
    if coarse:
        legend[:2] = [("full", f"one colour for each cluster of level {coarse.level}")]
    return colours.by_neuron(read_out, frame.styles), legend


def _class_legend(graph: Graph, styles: Ints) -> Legend:
    classes = [] if graph.truth is None else np.unique(graph.truth[graph.present]).tolist()
    names = [(int(styles[c]), graph.truth_names[c][:20]) for c in classes if c >= 0]
    legend: Legend = [("none", "known class:"), *names]
    if len(names) > _MOST_CLASSES_NAMED:
        legend = [("full", "one colour for each known class")]
    return [*legend, ("grey", "class not known")] if -1 in classes else legend
