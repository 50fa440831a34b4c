"""The nodes' colours and their legend. This picks a colouring from analysis/colours.py."""

import numpy as np

from hippoviz.analysis import colours
from hippoviz.arrays import Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.positions import FAINT_NOTE
from hippoviz.io.export.pictures.key import largest_clusters
from hippoviz.run.frame import Frame
from hippoviz.ui.state.caches.levels import CoarseLevel
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Uploaded
from hippoviz.ui.state.view_state import ViewState
from hippoviz.ui.views import colourings
from hippoviz.ui.views.colourings import Legend
from hippoviz.ui.views.packing import Json, pack

COLOURINGS = "neuron", "truth", "disagreement"  # those that a lesson can ask for
_MOST_CLASSES_NAMED, _MOST_CLUSTERS_NAMED = 12, 8


def nodes(frame: Frame, explorer: Explorer, coarse: CoarseLevel | None) -> Json:
    screen, (shown, legend) = explorer.screen, _colouring(frame, explorer, coarse)
    styles, strengths = colours.with_deleted(shown, frame.graph, frame.table)
    if strengths[~frame.graph.present].any():
        legend.append(("deleted", "deleted, not yet forgotten"))
    if (frame.graph.present & (frame.graph.degrees == 0)).any():
        legend.append(("deleted", "no edges"))
    if screen.doors(frame.graph):
        legend.append(("door", "open door"))
        legend.append(("shut", "shut door (click a door to move it)"))
    if FAINT_NOTE in frame.graph.notes and not explorer.follows_learner and not explorer.is_timed:
        legend.append(
            ("none", "The islands are only the layout's guess, hardly better than chance.")
        )
    # The swatches for strengths have the colour of the one neuron that is shown, if there is one.
    neuron = explorer.view.chosen_neuron(frame)
    return {
        "styles": pack(styles, "u1"),
        "strengths": pack(strengths, "u1"),
        "neurons": pack(frame.read_out.labels, "i4"),
        "confidence": pack(np.rint(100 * frame.read_out.confidence), "u1"),
        "swatchStyle": 0 if neuron is None else int(frame.styles[neuron]),
        "names": {str(neuron): name for neuron, name in frame.names.items()},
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
        legend = [("all-full", "disagrees with the ground truth"), ("all-faint", "agrees")]
        return colours.by_disagreement(graph, read_out, frame.styles), legend
    legend = [("all-full", "a colour for each cluster"), ("all-pale", "between clusters")]
    if coarse:
        legend = [("all-full", f"a colour for each cluster of level {coarse.level}")]
    elif frame.scores.clusters and (frame.names or isinstance(explorer.source, Uploaded)):
        clusters, more = largest_clusters(frame, _MOST_CLUSTERS_NAMED)
        legend = [(int(frame.styles[c]), text) for c, text in clusters.items()]
        legend += [("none", more)] * bool(more)
    if ((read_out.labels < 0) & (graph.degrees > 0)).any():
        legend.append(("grey", "no neuron yet"))
    return colours.by_neuron(read_out, frame.styles), legend


def _class_legend(graph: Graph, styles: Ints) -> Legend:
    classes = [] if graph.truth is None else np.unique(graph.truth[graph.present]).tolist()
    names = [(int(styles[c]), graph.truth_names[c][:20]) for c in classes if c >= 0]
    legend: Legend = [("none", "known class:"), *names]
    if len(names) > _MOST_CLASSES_NAMED:
        legend = [("all-full", "a colour for each known class")]
    return [*legend, ("grey", "class not known")] if -1 in classes else legend
