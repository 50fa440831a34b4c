"""The learner's controls."""

from functools import partial
from typing import Any

import streamlit as st

from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.pieces import PIECES
from hippoviz.ui.panels.widgets import (
    bound,
    error_slot,
    field,
    lazy_expander,
    note,
    segments,
    what_if_button,
)
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.new_run import ready_modes
from hippoviz.ui.state.tuning.knobs import steps_of
from hippoviz.ui.state.tuning.side_effects import FROM_PRESET

_PLACE = "learner"
_RESTARTS = " :gray[(restarts)]"
_MODES = {"paper": "Paper", "extended": "Extended (ours)"}
_OVER_TIME = "recall", "split", "merge", "vote"  # the pieces that matter most there
_PRESETS = {"graph": "From the graph", "authors": "The authors'"}


def learner_panel(explorer: Explorer) -> None:
    extended = explorer.options["mode"] == "extended"
    error_slot(_PLACE)
    if explorer.is_timed:
        note(
            "Clusters form and dissolve over time, so this is extended mode, which finds k itself."
        )
        _slider(explorer, "resolution")
        _pieces(explorer)
        return
    _mode(explorer)
    _preset(explorer)
    _slider(explorer, "threshold")
    if extended and (box := lazy_expander("Extensions")):
        with box:
            _slider(explorer, "resolution")
            _pieces(explorer)
    if box := lazy_expander("More settings"):
        with box:
            _neurons(explorer)
            for name in (*FROM_PRESET[:2], "walk_kind", "batch_size", "init", "random_state"):
                label = BY_NAME[name].label + ("" if BY_NAME[name].live else _RESTARTS)
                field(BY_NAME[name], label, **_binding(explorer, name))
    note(
        "The learning rate, the walks' length and the neurons have sliders beside Play.",
        "Settings marked “restarts” begin a new run on the graph as it is. The rest act at once.",
    )


def _value(explorer: Explorer, name: str) -> Any:
    return getattr(explorer.frame.settings, name, explorer.options[name])


def _binding(explorer: Explorer, name: str) -> dict[str, Any]:
    value = _value(explorer, name)
    return bound(name, value, lambda new: explorer.configure(**{name: new}), _PLACE)


def _mode(explorer: Explorer) -> None:
    def choose(mode: str) -> None:
        if mode not in ready_modes:
            st.toast("Getting this mode ready. The very first time, that takes some seconds.")
        explorer.switch_mode(mode)

    binding = bound("mode", explorer.options["mode"], choose, _PLACE)
    segments("Mode", _MODES, required=True, help=BY_NAME["mode"].help, **binding)


def _neurons(explorer: Explorer) -> None:
    parameter, frame = BY_NAME["n_clusters"], explorer.frame
    restarts = _RESTARTS if frame.settings.mode == "paper" else ""
    found = explorer.options["n_clusters"] == "auto"

    def find(on: bool) -> None:
        explorer.configure(n_clusters="auto" if on else len(explorer.frame.neurons) or 2)

    st.toggle("Find k itself" + restarts, help=parameter.help, **bound("auto", found, find, _PLACE))
    with st.container():
        if frame.settings.n_clusters:
            field(parameter, parameter.label + restarts, **_binding(explorer, "n_clusters"))


def _preset(explorer: Explorer) -> None:
    """Neither preset is selected once a setting has changed. Choosing one undoes such changes."""
    options = explorer.options
    changed = any(options[name] is not None for name in FROM_PRESET)

    def choose(preset: str | None) -> None:
        if preset:
            explorer.configure(preset=preset, **dict.fromkeys(FROM_PRESET))

    binding = bound("preset", None if changed else options["preset"], choose, _PLACE)
    segments("Settings", _PRESETS, help=BY_NAME["preset"].help, **binding)


def _slider(explorer: Explorer, name: str) -> None:
    value, follows = _value(explorer, name), explorer.options[name] is None
    st.select_slider(
        BY_NAME[name].label,
        steps_of(name, explorer.frame),
        format_func=lambda step: f"{step:g}",
        help=BY_NAME[name].help,
        **_binding(explorer, name),
    )
    if explorer.is_timed:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if name in FROM_PRESET:
            st.checkbox(
                "Follows the graph",
                help="It moves with the other settings. Untick this to pin it.",
                **bound(
                    f"{name} follows",
                    follows,
                    lambda on: explorer.configure(**{name: None if on else value}),
                    _PLACE,
                ),
            )
        what_if_button(explorer, name)


def _pieces(explorer: Explorer) -> None:
    off = explorer.frame.settings.without

    def switch(piece: str, on: bool) -> None:
        explorer.configure(without=tuple(set(off) - {piece}) if on else (*off, piece))

    for piece, help, *_ in PIECES:
        if piece in _OVER_TIME if explorer.is_timed else piece not in ("stop", "recall"):
            binding = bound(piece, piece not in off, partial(switch, piece), _PLACE)
            st.checkbox(piece.capitalize(), help=help, **binding)
