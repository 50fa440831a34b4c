"""The Events panel, and the caption, of a run through time: what became of the clusters."""

import re
from itertools import groupby

from hippoviz.analysis.cluster_events import ClusterEvent, in_words
from hippoviz.learn.follow.pace import step_in_words
from hippoviz.run.frame import Frame
from hippoviz.ui.state.caches.over_time import TimeCache
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.tree import Tree, h, message, note
from hippoviz.words import count

_MOST_LISTED = 60  # steps
_RECENT = 6  # an event stays in the caption for this many steps
_NOTABLE = 0.02  # the share of the live nodes that an event must concern


def panel(explorer: Explorer) -> list[Tree]:
    if (cache := explorer.over_time) is None:
        return []
    told = _notable(cache, explorer.frame)
    items = (
        h(
            "li",
            h(
                "button.hv-link",
                cache.steps.label(step),
                data_send=message("seek", batch=step + 1),
                title="Go to this moment",
            ),
            f" {words[0].upper()}{words[1:]}.",
        )
        for step, words in told
    )
    if not told:
        return [note("When clusters form, grow, merge, split or dissolve, it is told here.")]
    return [h("ul.hv-events", *items), note("Export has every event, the smallest too.")]


def caption(cache: TimeCache, frame: Frame) -> str:
    steps, step = cache.steps, frame.batch - 1
    if step < 0:
        every = step_in_words(steps.pace.every, steps.edges)
        return (
            "These are the edges of all times together. Press Play to follow them from "
            f"{steps.edges.screen_text(steps.starts[0], whole=True)} on, in steps of {every}."
        )
    end = " The recording ends here." * (frame.batch == len(steps))
    for when, words in _notable(cache, frame)[:1]:
        if step - when < _RECENT:
            return f"{_at(steps.label(when))}, {words}.{end}"
    active, clusters = len(steps[step].nodes()), count(frame.scores.clusters, "cluster")
    return (
        f"{_at(steps.label(step))}, walks start at the {active:,} nodes that are active. "
        f"The {clusters} held." + end
    )


def _at(label: str) -> str:
    """A moment that begins with a time of day or is a number takes "At", and a day takes "On"."""
    return f"{'On' if re.match(r'[0-9]* ?[A-Za-z]', label) else 'At'} {label}"


def _notable(cache: TimeCache, frame: Frame) -> list[tuple[int, str]]:
    """The latest steps up to this frame in which much happened, each with that in words."""
    least = max(3, _NOTABLE * frame.scores.nodes)
    past: list[ClusterEvent] = [
        event for event in cache.lives.events if event.step < frame.batch and event.nodes >= least
    ]
    by_step = [(step, list(events)) for step, events in groupby(past, lambda event: event.step)]
    return [(step, in_words(events)) for step, events in by_step[: -_MOST_LISTED - 1 : -1]]
