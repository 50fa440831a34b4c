"""A graph that is followed through time."""

import numpy as np

from hippoviz.analysis.colours import colour_of
from hippoviz.io.export.pictures.sheet import edge_ends, positions
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.views.packing import Json, pack
from hippoviz.ui.views.panels import alluvial
from hippoviz.words import count

_MOST_EDGES, _MOST_CLASSES = 700, 12


def through_time(now: Situation) -> Json:
    frame = now.explorer.frame
    graph, labels = frame.graph, frame.read_out.labels.tolist()
    heaviest = np.argsort(-graph.weights[graph.tails < graph.indices], kind="stable")[:_MOST_EDGES]
    named = graph.truth is not None and len(graph.truth_names) <= _MOST_CLASSES
    return {
        "points": pack(positions(graph) * (1, -1), "f4"),
        "edges": pack(edge_ends(graph)[heaviest], "i4"),
        "present": pack(graph.present, "u1"),
        "colours": [colour_of(frame.styles[label]) if label >= 0 else "" for label in labels],
        "classes": pack(np.full(len(labels), -1) if graph.truth is None else graph.truth, "i4"),
        "classNames": list(graph.truth_names) if named else [],
        "time": frame.time,
        "clusters": count(frame.scores.clusters, "cluster"),
        "below": alluvial.strip(now.explorer),
    }
