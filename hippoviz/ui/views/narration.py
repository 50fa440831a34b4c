"""What a scenario says as it plays: what will change, what to watch, and how it turned out."""

from hippoviz.analysis.metrics import known_classes
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.run.explain.recovery import Recovery
from hippoviz.run.frame import Frame
from hippoviz.run.what_if.scenarios import Playback
from hippoviz.ui.state.demo import Demo, Ending
from hippoviz.ui.views.caption import count_mismatch
from hippoviz.ui.views.tree import Tree, accent_button, button, h, message
from hippoviz.words import count

_WARNING = 35  # batches before an edit at which the talk of the last one ends


def narration(demo: Demo | None, frame: Frame) -> list[Tree]:
    if demo and demo.playback:
        stop = button("Stop", "End the scenario", message("end scenario"))
        return [h("span.hv-story", _meanwhile(demo.playback, frame)), stop]
    if not (demo and demo.ending and demo.ending.moment == frame.scores.moment):
        return []
    done = button("Done", "Close this", message("end scenario"))
    mismatch, scores = count_mismatch(frame), _scores(demo.ending.recovery, frame)
    if mismatch and is_arena(frame.graph) and frame.scores.clusters > known_classes(frame.graph):
        why = "Open floor has no borders, so in either mode two fields go on sharing the hall."
        return [h("span.hv-story", f"{scores} {mismatch} {why}"), done]
    if mismatch and frame.settings.mode == "paper":
        why = "Extended mode, our addition, can add and merge them."
        help = "Our mode recruits and merges neurons"
        again = accent_button("Again in extended mode", help, message("extended"))
        return [h("span.hv-story", f"{scores} {mismatch} {why}"), again, done]
    return [h("span.hv-story", f"{_outcome(demo.ending, frame)} {mismatch}".strip()), done]


def _meanwhile(playback: Playback, frame: Frame) -> str:
    arena, left = is_arena(frame.graph), playback.next_batch - frame.batch
    edits, coming = playback.scenario.edits, playback.coming
    if coming and coming.wait < _WARNING:  # too quick to read of each edit
        rounds = f"Round {(playback.done + 1) // 2} of {len(edits) // 2}"
        return f"{rounds}: a few leave, and as many come. Watch whether the colours hold."
    if coming and (left <= _WARNING or not playback.done):
        first = "The neurons learn the graph. " if frame.batch < coming.wait else ""
        return f"{first}In {count(left, 'batch')}, {coming.coming[arena]}."
    edit = next(event for event in reversed(frame.past_events) if event.command.is_edit)
    return f"We {edit.summary}. {edits[playback.done - 1].watch[arena]}"


def _scores(took: Recovery, frame: Frame) -> str:
    was, dipped = (
        f"{frame.scores.measure} was {took.before:.2f}",
        min(took.before, took.last) - 0.005,
    )
    fell = f", fell to {took.lowest:.2f}," if took.lowest < dipped else ""
    return f"{was} before the last change{fell} and is {took.last:.2f} now."


def _outcome(ending: Ending, frame: Frame) -> str:
    took, fresh = ending.recovery, count(ending.fresh_batches, "batch")
    if took.batches is None:
        verdict = "It has not recovered."
    elif took.batches:
        verdict = f"Adapting took {count(took.batches, 'batch')}."
    else:
        verdict = "It never lost its hold."
    if ending.fresh_arrived:
        return f"{_scores(took, frame)} {verdict} Starting again takes {fresh} to do as well."
    return f"{_scores(took, frame)} {verdict} Starting again does not do as well in {fresh}."
