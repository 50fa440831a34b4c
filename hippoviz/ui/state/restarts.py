"""The ways in which the explorer starts its run again."""

from dataclasses import replace

from hippoviz.run.commands import SET, Command
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.scenarios import Playback, Scenario
from hippoviz.ui.state.demo import Demo
from hippoviz.ui.state.explorer import Explorer, mode_defaults
from hippoviz.ui.state.new_run import first_options
from hippoviz.ui.state.sources import GraphSource
from hippoviz.ui.state.tuning.side_effects import side_effects
from hippoviz.ui.state.view_state import FAST, NORMAL


def reset(explorer: Explorer) -> None:
    """Go to batch 0. Settings that were changed on the way now hold from the start."""
    timeline = explorer.timeline
    if any(not event.command.is_edit for event in explorer.frame.past_events):
        fresh = Timeline(timeline.start.graph, explorer.options)
        fresh.annotate(names=timeline.annotations.names)
        fresh.adopt([event for event in timeline.events if event.command.is_edit], 0)
        explorer.restart(fresh)
    explorer.seek(0)


def reshape(explorer: Explorer, source: GraphSource) -> None:
    """Start on the same example with other settings. Pinned settings of the learner stay."""
    before, layout, mode = explorer.frame, explorer.view.layout, str(explorer.options["mode"])
    suited = first_options(explorer.timeline.start.graph, mode)
    own = {name: value for name, value in explorer.options.items() if value != suited.get(name)}
    explorer.load(source, {**own, "mode": mode})
    explorer.set_view(layout=layout)
    explorer.side_effects = side_effects(before, explorer.frame, {})


def adopt(explorer: Explorer, index: int) -> None:
    """Start again with one of the values that "What if?" has tried."""
    if not (trial := explorer.what_if) or index >= len(trial.attempts):
        return
    attempt, before = trial.attempts[index], explorer.frame
    if (source := trial.source_for(attempt)) is not explorer.source:
        reshape(explorer, source)
    else:
        changes = trial.changes_for(attempt)
        explorer.restart(explorer.timeline.restarted(explorer.options_with(changes)))
        explorer.side_effects = side_effects(before, explorer.frame, changes)
    explorer.set_view(playing=True, speed=max(explorer.view.speed, FAST))


def start_scenario(explorer: Explorer, scenario: Scenario) -> None:
    if scenario.from_start:
        explorer.restart(Timeline(explorer.timeline.start.graph, explorer.options))
        explorer.ghosts = ()
    moment = explorer.timeline.moment
    _play(explorer, Demo(scenario, moment, Playback(scenario, moment.batch)))


def repeat_in_extended_mode(explorer: Explorer) -> None:
    """Play the last scenario again from shortly before its edit, with the same neurons."""
    if not (demo := explorer.demo):
        return
    changes, earlier = mode_defaults(explorer.frame, "extended"), explorer.timeline.copy()
    explorer.options_with(changes)
    earlier.seek(min(demo.began.batch + demo.scenario.edits[0].wait // 2, earlier.moment.batch))
    earlier.apply(Command.of(SET, **changes))
    explorer.restart(earlier)
    _play(explorer, replace(demo, playback=Playback(demo.scenario, demo.began.batch), ending=None))


def _play(explorer: Explorer, demo: Demo) -> None:
    explorer.demo, explorer.what_if, explorer.side_effects = demo, None, None
    explorer.set_view(playing=True, finishing=False, speed=NORMAL, panel="neurons")
