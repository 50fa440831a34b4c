"""How each node looks: a style, and a strength from 0 (hidden) to `FULL`."""

from dataclasses import dataclass

import numpy as np

from hippoviz.analysis.colours import FULL, strengths_of
from hippoviz.analysis.metrics import misplaced
from hippoviz.arrays import Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph
from hippoviz.run.frame import Frame
from hippoviz.ui.views.packing import Json, pack
from hippoviz.ui.views.scene import Atlas

COLOURINGS = {"neuron": "Neuron", "truth": "Ground truth", "disagreement": "Disagreement"}
GREY, GHOST = 255, 254  # styles that belong to no neuron
_FAINT = 1
_MOST_CLASSES_NAMED = 12


Legend = list[tuple[str | int, str]]  # a kind of swatch or a style, and its meaning


@dataclass(frozen=True, eq=False)
class Looks:
    styles: Ints
    strengths: Ints
    legend: Legend


def looks(frame: Frame, atlas: Atlas, colour_by: str, neuron: int | None) -> Looks:
    graph, labels = frame.graph, frame.read_out.labels
    styles = np.where(labels < 0, GREY, frame.styles[labels])
    strengths = strengths_of(frame.read_out)
    legend: Legend = [("full", "sure"), ("pale", "unsure"), ("grey", "unassigned")]
    if neuron is not None:
        field = frame.table.field(neuron)
        styles = np.where(field > 0, frame.styles[neuron], GREY)
        strengths = np.ceil(FULL * np.sqrt(field / max(field.max(), 1e-300))).astype(np.int64)
        strengths[field == 0] = 3
        legend = [("full", f"strong weight to neuron {neuron}"), ("pale", "weak"), ("grey", "none")]
        if is_arena(graph):
            legend = [("rates", f"neuron {neuron}'s weights, from none to its peak")]
    elif colour_by == "truth" and graph.truth is not None:
        styles = np.where(graph.truth < 0, GREY, atlas.truth_styles(graph)[graph.truth])
        strengths = np.full(len(labels), FULL)
        legend = _class_legend(graph, atlas.truth_styles(graph))
    elif colour_by == "disagreement" and graph.truth is not None:
        strengths = np.where(misplaced(graph, labels), FULL, _FAINT)
        legend = [("full", "disagrees with the ground truth"), ("faint", "agrees")]
    ghosts = _ghost_strengths(frame)
    if ghosts.any():
        legend.append(("ghost", "deleted, not yet forgotten"))
    if atlas.doors(graph):
        legend.append(("door", "door: click it"))
    present = graph.present
    return Looks(np.where(present, styles, GHOST), np.where(present, strengths, ghosts), legend)


def nodes(frame: Frame, shown: Looks) -> Json:
    return {
        "styles": pack(shown.styles, "u1"),
        "strengths": pack(shown.strengths, "u1"),
        "neurons": pack(frame.read_out.labels, "i4"),
        "confidence": pack(np.rint(100 * frame.read_out.confidence), "u1"),
        "legend": [{"swatch": swatch, "text": text} for swatch, text in shown.legend],
    }


def _class_legend(graph: Graph, styles: Ints) -> Legend:
    classes = [] if graph.truth is None else np.unique(graph.truth[graph.present]).tolist()
    legend: Legend = [(int(styles[c]), graph.truth_names[c][:20]) for c in classes if c >= 0]
    named = len(legend) <= _MOST_CLASSES_NAMED
    legend = (
        [("none", "known class:"), *legend] if named else [("full", "one colour a known class")]
    )
    return [*legend, ("grey", "class not known")] if -1 in classes else legend


def _ghost_strengths(frame: Frame) -> Ints:
    """A deleted node fades as its strongest weight falls, against its neuron's strongest."""
    table, strengths = frame.table, np.zeros(len(frame.graph.ids))
    gone = ~frame.graph.present[table.nodes]
    if gone.any():
        np.maximum.at(strengths, table.nodes[gone], table.relative[gone])
    levels: Ints = np.ceil(FULL * np.sqrt(strengths)).astype(np.int64)
    return levels
