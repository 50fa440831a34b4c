"""The messages of the sliders beside Play, and of "What if?"."""

from hippoviz.ui.messages.fields import Handler, is_coordinate, is_flag, one_of, optional, whole
from hippoviz.ui.state import restarts
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.tuning.knobs import BESIDE_PLAY, KNOBS, steps_of


def _knob(explorer: Explorer, name: str, value: float) -> None:
    steps = steps_of(name, explorer.frame)
    explorer.configure(**KNOBS[name].changes(min(steps, key=lambda step: abs(step - value))))


def _pin(explorer: Explorer, name: str, pinned: bool) -> None:
    """Hold a setting at its value, or let it follow the graph again."""
    if name != "n_clusters":
        settings = explorer.frame.settings
        explorer.configure(
            **{n: getattr(settings, n) if pinned else None for n in KNOBS[name].options}
        )


def _moved(explorer: Explorer, put_back: bool) -> None:
    moved, explorer.side_effects = explorer.side_effects, None
    if moved and moved.before and put_back:
        explorer.configure(**moved.before)


def _what_if(explorer: Explorer, name: str | None) -> None:
    if not explorer.is_timed:
        explorer.ask_what_if(name)


HANDLERS = {
    "knob": Handler(_knob, name=one_of(BESIDE_PLAY), value=is_coordinate),
    "pin": Handler(_pin, name=one_of(BESIDE_PLAY), pinned=is_flag),
    "moved": Handler(_moved, put_back=is_flag),
    "what if": Handler(_what_if, name=optional(one_of(BESIDE_PLAY))),
    "adopt": Handler(restarts.adopt, index=whole(0)),
}
