"""Choosing the graph."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.parameters import Value
from hippoviz.ui.panels.time import time_panel
from hippoviz.ui.panels.upload import forget_refused_file, upload_panel
from hippoviz.ui.panels.widgets import (
    bound,
    dropdown,
    error_slot,
    field,
    lazy_expander,
    note,
    on_click,
    what_if_button,
)
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.restarts import reshape
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.state.tuning.what_if import MIXING
from hippoviz.words import count

_PLACE = "graph"
_SIZES = 100, 200, 300, 500, 1000, 2000, 5000, 10_000
PICTURED = {
    "lfr": ("Communities", "Made-up groups"),
    "four-rooms": ("Four rooms", "Walls stop fields"),
    "school-day": ("A school day", "Groups that change"),
    "karate": ("Karate club", "A real club splits"),
}


def graph_panel(explorer: Explorer) -> None:
    generated = explorer.source if isinstance(explorer.source, Generated) else None
    _pictures(explorer, generated)
    with st.container():
        if generated and generated.name == "lfr":
            _size_and_mixing(explorer, generated)
    dropdown(
        "Example graph",
        GENERATORS,
        format_func=lambda name: GENERATORS[name].label,
        placeholder="Choose one",
        help=GENERATORS[generated.name].help if generated else "Graphs that need no file.",
        **bound("generator", generated and generated.name, partial(_choose, explorer), _PLACE),
    )
    error_slot(_PLACE)
    with st.container():
        has_settings = generated and GENERATORS[generated.name].parameters
        if generated and has_settings and (box := lazy_expander("Its settings")):
            with box:
                _generator_settings(explorer, generated)
    with st.container():
        time_panel(explorer)
        _other_mode(explorer)
    upload_panel(explorer)
    with st.container():
        _way_back(explorer)
    graph = explorer.timeline.state.origin
    size = f"{count(graph.n_nodes, 'node')} and {count(graph.n_edges, 'edge')}"
    edited = "" if explorer.frame.graph is graph else ", before the edits"
    when = " in all" if explorer.is_timed else edited
    note(f"{graph.name}: {size}{when}.")
    note(*graph.notes)


def _pictures(explorer: Explorer, chosen: Generated | None) -> None:
    """Their pictures are in stage/examples/, and stage/styles/examples.css puts them on."""
    with st.container(key="examples", horizontal=True, gap="xsmall"):
        for name, (title, shows) in PICTURED.items():
            st.button(
                f"**{title}** {shows}",
                f"example-{name}",
                type="primary" if chosen and chosen.name == name else "secondary",
                **on_click(partial(_choose, explorer, name), _PLACE),
            )


def _size_and_mixing(explorer: Explorer, source: Generated) -> None:
    def slider(name: str, label: str, steps: Iterable[float], help: str) -> None:
        def change(new: float) -> None:
            reshape(explorer, replace(source, values={**source.values, name: new}))

        value: Any = source.setting(name)
        binding = bound(f"lfr {name}", value, change, _PLACE)
        notches = sorted({*steps, value})
        st.select_slider(label, notches, format_func="{:,g}".format, help=help, **binding)

    slider("n", "Size, in nodes", _SIZES, "Its settings, below, take any number.")
    help = "The share of a node's edges that lead out of its community. Above 0.5 they are faint."
    with st.container(key="mixing"):
        slider(MIXING, "Mixing μ", (twentieths / 20 for twentieths in range(17)), help)
        what_if_button(explorer, MIXING)


def _other_mode(explorer: Explorer) -> None:
    if not isinstance(explorer.source, Generated) and not explorer.is_timed:
        other = "extended" if explorer.options["mode"] == "paper" else "paper"
        st.button(
            f"Switch to {other} mode",
            help="Paper mode shows the published algorithm. Our extended mode usually does better "
            "on real graphs, and finds their number of clusters itself.",
            **on_click(partial(explorer.switch_mode, other), _PLACE),
        )


def _way_back(explorer: Explorer) -> None:
    if previous := explorer.previous_run:
        st.button(
            f"Back to the last run, batch {previous.timeline.moment.batch:,}",
            help="The run that this one replaced, with its graph and edits.",
            **on_click(partial(_restore_previous, explorer), _PLACE),
        )


def _restore_previous(explorer: Explorer) -> None:
    explorer.restore_previous()
    forget_refused_file()


def _choose(explorer: Explorer, name: str | None) -> None:
    if name:
        explorer.load(Generated(name))
        explorer.set_view(playing=explorer.is_timed)  # which has little to show until it plays
        forget_refused_file()


def _generator_settings(explorer: Explorer, source: Generated) -> None:
    """A form, since one change alone (fewer nodes, say) may be impossible without another."""
    parameters = GENERATORS[source.name].parameters
    keys = {p.name: f"{explorer.screen.graph_key}.{p.name}" for p in parameters}

    def generate() -> None:
        values: dict[str, Value] = {name: st.session_state[key] for name, key in keys.items()}
        reshape(explorer, replace(source, values=values))

    with st.form("shape", border=False):
        for pair in (parameters[first : first + 2] for first in range(0, len(parameters), 2)):
            columns = st.columns(min(len(parameters), 2), vertical_alignment="bottom")
            for column, p in zip(columns, pair, strict=False):
                with column:
                    field(p, key=keys[p.name], value=source.values.get(p.name, p.default))
        st.form_submit_button("Generate", **on_click(generate, "shape"))
        error_slot("shape")
