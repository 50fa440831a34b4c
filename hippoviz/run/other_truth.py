"""Giving a run another ground truth. The learner never sees one, so only the scores change."""

from dataclasses import replace
from functools import cache

import numpy as np

from hippoviz.graph.edit.difference import difference
from hippoviz.graph.graph import Graph
from hippoviz.run.commands import RecordedEdit, edit
from hippoviz.run.history import History
from hippoviz.run.state import Snapshot
from hippoviz.run.timeline import Timeline

# Earlier batches are scored again by replaying them, up to this many batches and walks. After
# that, only the moments that have a checkpoint are.
_MOST_BATCHES, _MOST_WALKS = 1_000, 500_000


def with_truth_of(timeline: Timeline, graph: Graph) -> Timeline:
    """A copy at the same moment. `graph` is its first graph, with another ground truth or none.

    Nodes that edits have added are in no class.
    """

    @cache  # so that snapshots which shared a graph still do
    def swapped(old: Graph) -> Graph:
        added = (0, len(old.ids) - len(graph.ids))
        truth = None if graph.truth is None else np.pad(graph.truth, added, constant_values=-1)
        return replace(old, truth=truth, truth_names=graph.truth_names, notes=graph.notes)

    def changed(snapshot: Snapshot) -> Snapshot:
        return replace(snapshot, graph=swapped(snapshot.graph))

    # A random edit draws on the known classes, so each is held to what it did.
    events, before = [], timeline.start.graph
    for event in timeline.events:
        command = event.command
        if command.is_edit:
            after = edit(before, command)[0]
            outcome = RecordedEdit(difference(swapped(before), swapped(after)), event.summary)
            command, before = replace(command, recorded=outcome), after
        events.append(replace(event, command=command))

    twin, now = timeline.copy(), changed(timeline.state.snapshot())
    twin.start, twin.checkpoints = changed(timeline.start), timeline.checkpoints.mapped(changed)
    twin.state.origin = twin.start.graph
    twin.undone = []
    twin.resume(twin.start, events, History(), twin.end)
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
