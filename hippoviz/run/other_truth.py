"""Giving a run another ground truth. The learner never sees one, so only the scores change."""

from dataclasses import replace
from functools import cache

from hippoviz.graph.graph import Graph
from hippoviz.run.commands import edit
from hippoviz.run.history import History
from hippoviz.run.state import Snapshot
from hippoviz.run.timeline import Timeline

# Earlier batches are scored again by replaying them, up to this many batches and walks. After
# that, only the moments that have a checkpoint are.
_MOST_BATCHES, _MOST_WALKS = 1_000, 500_000


def with_truth_of(timeline: Timeline, graph: Graph) -> Timeline:
    """A copy at the same moment. `graph` is its first graph, with another ground truth or none."""
    first = timeline.start.graph
    edited = [replace(first, truth=graph.truth, truth_names=graph.truth_names)]
    for event in timeline.events:  # edits give classes to new nodes, and make new classes
        edited.append(edit(edited[-1], event.command)[0] if event.command.is_edit else edited[-1])

    @cache  # so that snapshots which shared a graph still do
    def swapped(old: Graph, new: Graph) -> Graph:
        return replace(old, truth=new.truth, truth_names=new.truth_names, notes=graph.notes)

    def changed(snapshot: Snapshot) -> Snapshot:
        return replace(snapshot, graph=swapped(snapshot.graph, edited[snapshot.moment.events]))

    twin, now = timeline.copy(), changed(timeline.state.snapshot())
    twin.start, twin.checkpoints = changed(timeline.start), timeline.checkpoints.mapped(changed)
    twin.state.origin = twin.start.graph
    twin.resume(twin.start, twin.events, History(), twin.end)
    twin.record_scores()
    replayed = min(_MOST_BATCHES, _MOST_WALKS // twin.start.settings.batch_size)
    observer, twin.observer = twin.observer, lambda *_: None  # so that no batch is skipped
    twin.seek(min(replayed, twin.end))
    twin.observer = observer
    for snapshot in sorted([*twin.checkpoints, now], key=lambda snapshot: snapshot.moment):
        if twin.history.lacks(snapshot.moment):
            twin.show(snapshot)
            twin.record_scores()
    twin.show(now)
    return twin
