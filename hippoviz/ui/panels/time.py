"""How a graph with timed edges is followed."""

from dataclasses import replace

import streamlit as st

from hippoviz.graph.recording import TimedEdges
from hippoviz.learn.follow.pace import MEMORY, round_steps, step_in_words
from hippoviz.ui.panels.widgets import bound, error_slot
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Timing

_PLACE = "time"
_MEMORIES = 0.5, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 32.0, 64.0


def time_panel(explorer: Explorer) -> None:
    edges = explorer.timeline.start.graph.recording
    if not isinstance(edges, TimedEdges):
        return

    def change(timing: Timing) -> None:
        explorer.load(replace(explorer.source, timing=timing))

    st.toggle(
        "Follow it through time",
        help="Switch this off to cluster and edit the sum of all the edges, in either mode.",
        **bound("follow", bool(edges.pace), lambda on: change(Timing(on)), _PLACE),
    )
    if edges.pace:
        every, memory = edges.pace
        st.select_slider(
            "Step",
            sorted({*round_steps(edges), every}),
            format_func=lambda length: step_in_words(length, edges),
            help="Short steps show quick changes. Long ones have more edges to go by.",
            **bound("every", every, lambda new: change(Timing(True, new, memory)), _PLACE),
        )
        st.select_slider(
            "Memory, in steps",
            sorted({*_MEMORIES, memory}),
            format_func="{:g}".format,
            help=f"{MEMORY.help} A long memory gives steadier clusters, which react later.",
            **bound("memory", memory, lambda new: change(Timing(True, every, new)), _PLACE),
        )
    error_slot(_PLACE)
