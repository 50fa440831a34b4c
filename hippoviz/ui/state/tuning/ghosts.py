"""The curves of earlier runs on the same example, which stay in the chart after a restart."""

from typing import NamedTuple

from hippoviz.run.history import Scores
from hippoviz.run.timeline import Timeline
from hippoviz.ui.state.sources import GraphSource
from hippoviz.ui.state.tuning.knobs import described
from hippoviz.words import listed

_MOST = 3


class Ghost(NamedTuple):
    settings: dict[str, str]  # as `described` gives them
    history: tuple[Scores, ...]


def with_ghost(
    ghosts: tuple[Ghost, ...], timeline: Timeline, source: GraphSource
) -> tuple[Ghost, ...]:
    """The latest is first. A run that was never played leaves none."""
    if not timeline.end:
        return ghosts
    frame = timeline.frame()
    settings = described(frame, source)
    changes = [f"{event.batch:,}" for event in frame.events if not event.command.is_edit]
    if changes:  # its curve is that of more than one setting
        settings = {"changed": f"changed at batch {listed(dict.fromkeys(changes))}", **settings}
    others = (ghost for ghost in ghosts if ghost.settings != settings)
    return (Ghost(settings, frame.history), *others)[:_MOST]
