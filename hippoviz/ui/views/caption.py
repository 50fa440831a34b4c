"""One sentence on what just happened."""

from bisect import bisect_left

import numpy as np

from hippoviz.analysis.colours import fading
from hippoviz.analysis.metrics import known_classes
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.walks.recorded import Pieces
from hippoviz.run.frame import Frame
from hippoviz.words import count

# An edit stays in the caption for this many batches.
_RECENT = 12
_TREND, _STEADY = 16, 0.03  # the score is steady if it changes less in so many batches
_EDITS_OF_COMMUNITIES = "add_community", "merge_communities", "split_community"


def caption(frame: Frame) -> str:
    return _caption(frame).strip()


def _caption(frame: Frame) -> str:
    scores, past = frame.scores, frame.past_events
    report = frame.report
    fresh = bool(report.text) and scores.batch - report.batch < _RECENT
    if past and scores.batch - past[-1].batch < _RECENT:
        since = fresh and report.batch > past[-1].batch
        after = f"Then {report.text}." if since else _node_status(frame)
        return f"At batch {past[-1].batch:,}: {past[-1].summary}. {after}"
    if fresh:
        return (
            f"At batch {report.batch:,}: {report.text}." + " The run has settled." * frame.settled
        )
    ahead = len(frame.events) - len(past)
    if scores.batch == 0 and frame.end:
        changes = f", with its {count(ahead, 'change')}" if ahead else ""
        return f"Back at the start. Play runs the same walks again{changes}."
    if frame.settings.walk_kind == "recorded":
        return _recorded(frame)
    if scores.batch == 0:
        return "Press Play: random walks excite the nodes, and each neuron tunes to a community."
    return f"{_progress(frame)} {_node_status(frame)}"


def _progress(frame: Frame) -> str:
    now, measure = frame.scores, frame.scores.measure.lower()
    if frame.batch == 1:
        return "Each neuron has been given one walk to start from. That is a guess, not learning."
    if frame.batch < _TREND:
        return _winners(frame)
    if frame.settled:
        return f"Settled, with {count(now.clusters, 'cluster')}. Now change the graph or a setting."
    place = bisect_left(frame.history, now.batch - _TREND, key=lambda point: point.batch)
    before = frame.history[min(place, len(frame.history) - 1)].above_chance
    if abs(now.above_chance - before) < _STEADY:
        return f"The fields hold steady, with {measure} near {now.above_chance:.2f}."
    trend = "sharpening" if now.above_chance > before else "blurring"
    return (
        f"The fields are {trend}: {measure} has gone from {before:.2f} to {now.above_chance:.2f}."
    )


def walk_caption(frame: Frame, batch: Batch, walk: int) -> str:
    nodes = len(np.unique(batch.walks[walk]))
    if batch.winners[walk] < 0:
        return f"Walk {walk + 1} of {frame.settings.batch_size:,} teaches no neuron."
    return (
        f"Walk {walk + 1} of {frame.settings.batch_size:,} excites {count(nodes, 'node')}, and "
        f"neuron {batch.winners[walk]} responds most. The winners learn when the batch ends."
    )


def count_mismatch(frame: Frame) -> str:
    """Say so if an edit has left more or fewer communities than clusters. The score may hide it."""
    graph, clusters = frame.graph, frame.scores.clusters
    actions = (event.command.action for event in frame.past_events)
    if graph.truth is None or not any(action in _EDITS_OF_COMMUNITIES for action in actions):
        return ""
    known = known_classes(graph)
    if known == clusters:
        return ""
    why = " The paper's rule fixes the number of neurons." if frame.settings.mode == "paper" else ""
    groups = "rooms" if is_arena(graph) else "communities"
    return f"There are now {known:,} {groups}, but {count(clusters, 'cluster')}.{why}"


def _recorded(frame: Frame) -> str:
    paths, size = frame.graph.recording, frame.settings.batch_size
    assert isinstance(paths, RecordedPaths)
    what = "the recorded paths" if paths.times is None else "the animal's own track"
    if not frame.batch:
        return f"Press Play: the walks are {what}, and each neuron tunes to a part of the graph."
    pieces = Pieces.of(paths, frame.settings.max_walk_length)
    lap = 1 + (frame.scores.walks - 1) // int(pieces.taken[-1])
    where = f"The walks are {what}" + f", in pass {lap:,}" * (lap > 1)
    if paths.times is not None:
        piece = pieces.of_walks(frame.scores.walks - 1, 1)[0]
        where += f", now at time {paths.times[pieces.stops[piece] - 1]:,.1f}"
    return f"{where}. {_winners(frame) if size == 1 else _node_status(frame)}"


def _winners(frame: Frame) -> str:
    size = frame.settings.batch_size
    if size == 1 and frame.last and (winner := frame.last.winners[0]) >= 0:
        return f"Neuron {winner} responded most to this walk, so its weights to these nodes grew."
    return f"{count(size, 'walk')} ran. The neuron that responds most to a walk learns from it."


def _node_status(frame: Frame) -> str:
    graph = frame.graph
    alone = np.count_nonzero(graph.present & (graph.degrees == 0) & (frame.read_out.labels < 0))
    if waiting := frame.scores.unassigned - int(alone):
        return f"No neuron yet for {count(waiting, 'node')}."
    if words := count_mismatch(frame):
        return words
    if deleted := int(np.count_nonzero(fading(graph, frame.table))):
        return f"The weights of {count(deleted, 'deleted node')} are still fading."
    return ""
