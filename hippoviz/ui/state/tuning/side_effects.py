"""What a change of settings did that may surprise: others moved with it, or the run went on."""

from typing import NamedTuple

from hippoviz.learn.settings import Options
from hippoviz.run.frame import Frame
from hippoviz.run.state import Moment
from hippoviz.ui.state.tuning.knobs import described

FROM_PRESET = "min_walk_length", "max_walk_length", "learning_rate", "threshold", "batch_size"


class SideEffects(NamedTuple):
    moment: Moment
    moved: list[str]  # words for the new values of the settings that follow the graph
    before: Options  # their old values, where those still make sense


def side_effects(before: Frame, after: Frame, asked: Options) -> SideEffects | None:
    old, new = described(before), described(after)
    chosen = {name for name, value in asked.items() if value is not None}
    names = (name for name in ("n_clusters", *FROM_PRESET[1:]) if name not in chosen)
    moved = [new[name] for name in names if old[name] != new[name]]
    if not moved and (not after.batch or after.time or old == new):
        return None
    kept = FROM_PRESET if before.settings.mode == after.settings.mode else ()
    values = {name: getattr(before.settings, name) for name in kept if name not in asked}
    values = {n: value for n, value in values.items() if value != getattr(after.settings, n)}
    return SideEffects(after.scores.moment, moved, values)
