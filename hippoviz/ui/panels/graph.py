"""Choosing the graph."""

from dataclasses import replace
from functools import partial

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
)
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.state.view_state import NORMAL
from hippoviz.words import count

_PLACE = "graph"


def graph_panel(explorer: Explorer) -> None:
    source = explorer.source
    generated = source if isinstance(source, Generated) else None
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
    upload_panel(explorer)
    with st.container():
        _shortcuts(explorer)
    graph = explorer.timeline.state.origin
    size = f"{count(graph.n_nodes, 'node')} and {count(graph.n_edges, 'edge')}"
    edited = "" if explorer.frame.graph is graph else ", before the edits"
    when = " in all" if explorer.is_timed else edited
    note(f"{graph.name}: {size}{when}.")
    note(*graph.notes)


def _shortcuts(explorer: Explorer) -> None:
    if isinstance(explorer.source, Generated) and explorer.source.name != "school-day":
        st.button(
            "Watch a school day",
            help="A minute in which classes mix at a break and at lunch, and part again.",
            **on_click(partial(_play_school_day, explorer), _PLACE),
        )
    if not isinstance(explorer.source, Generated) and explorer.options["mode"] == "paper":
        st.button(
            "Better clusters: extended mode",
            help="Paper mode shows the published algorithm. Our extended mode usually does better "
            "on real graphs, and finds their number of clusters itself.",
            **on_click(partial(explorer.switch_mode, "extended"), _PLACE),
        )
    if previous := explorer.previous_run:
        st.button(
            f"Back to the last run, batch {previous.timeline.moment.batch:,}",
            help="The run that this one replaced, with its graph and edits.",
            **on_click(partial(_restore_previous, explorer), _PLACE),
        )


def _play_school_day(explorer: Explorer) -> None:
    _choose(explorer, "school-day")
    explorer.set_view(playing=True, speed=NORMAL)


def _restore_previous(explorer: Explorer) -> None:
    explorer.restore_previous()
    forget_refused_file()


def _choose(explorer: Explorer, name: str | None) -> None:
    if name:
        explorer.load(Generated(name))
        forget_refused_file()


def _generator_settings(explorer: Explorer, source: Generated) -> None:
    """A form, since one change alone (fewer nodes, say) may be impossible without another."""
    parameters = GENERATORS[source.name].parameters
    keys = {p.name: f"{explorer.screen.graph_key}.{p.name}" for p in parameters}

    def generate() -> None:
        values: dict[str, Value] = {name: st.session_state[key] for name, key in keys.items()}
        explorer.load(replace(source, values=values))

    with st.form("shape", border=False):
        for pair in (parameters[first : first + 2] for first in range(0, len(parameters), 2)):
            columns = st.columns(min(len(parameters), 2), vertical_alignment="bottom")
            for column, p in zip(columns, pair, strict=False):
                with column:
                    field(p, key=keys[p.name], value=source.values.get(p.name, p.default))
        st.form_submit_button("Generate", **on_click(generate, "shape"))
        error_slot("shape")
