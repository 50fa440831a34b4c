"""One sentence on what just happened."""

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.learn.algorithm import Batch
from hippoviz.run.frame import Frame

# An edit stays in the caption for this many batches.
_RECENT = 12
_RECOUNTS = "add_community", "merge_communities", "split_community"


def caption(frame: Frame) -> str:
    scores, past = frame.scores, frame.past_events
    report = frame.report
    fresh = bool(report.text) and scores.batch - report.batch < _RECENT
    if past and scores.batch - past[-1].batch < _RECENT:
        after = (
            f"Then {report.text}." if fresh and report.batch > past[-1].batch else _aftermath(frame)
        )
        return f"At batch {past[-1].batch:,}: {past[-1].summary}. {after}"
    if fresh:
        return f"At batch {report.batch:,}: {report.text}."
    ahead = len(frame.events) - len(past)
    if scores.batch == 0 and frame.end:
        changes = f", with its {count(ahead, 'change')}" if ahead else ""
        return f"Back at the start. Play runs the same walks again{changes}."
    if scores.batch == 0:
        return "Press Play: random walks excite the nodes, and each neuron tunes to a community."
    return f"{_winners(frame)} {_aftermath(frame)}"


def walk_caption(frame: Frame, batch: Batch, walk: int) -> str:
    nodes = len(np.unique(batch.walks[walk]))
    if batch.winners[walk] < 0:
        return f"Walk {walk + 1} of {frame.settings.batch_size:,} teaches no neuron."
    return (
        f"Walk {walk + 1} of {frame.settings.batch_size:,} excites {count(nodes, 'node')}, and "
        f"neuron {batch.winners[walk]} responds most. The winners learn when the batch ends."
    )


def miscount(frame: Frame) -> str:
    """After an edit to the number of communities, which NMI hardly notices; or else empty."""
    graph, clusters = frame.graph, frame.scores.clusters
    if graph.truth is None or not any(e.command.action in _RECOUNTS for e in frame.past_events):
        return ""
    known = np.count_nonzero(np.bincount(graph.truth[graph.present] + 1)[1:])
    if known == clusters:
        return ""
    why = " In paper mode k is fixed." if frame.settings.mode == "paper" else ""
    return f"The graph now has {known:,} communities, but {count(clusters, 'cluster')}.{why}"


def _winners(frame: Frame) -> str:
    size = frame.settings.batch_size
    return f"{count(size, 'walk')} ran, and {'each ' * (size > 1)}pulled its winner towards it."


def _aftermath(frame: Frame) -> str:
    ghosts = np.count_nonzero(~frame.graph.present & (np.diff(frame.table.indptr) > 0))
    graph = frame.graph
    alone = np.count_nonzero(graph.present & (graph.degrees == 0) & (frame.read_out.labels < 0))
    if waiting := frame.scores.unassigned - int(alone):
        return f"No neuron yet for {count(waiting, 'node')}."
    if words := miscount(frame):
        return words
    if ghosts:
        return f"The weights of {count(int(ghosts), 'deleted node')} are still fading."
    return f"Every node {'with an edge ' * bool(alone)}has a neuron."
