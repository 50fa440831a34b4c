"""The stage, as a fragment: a frame reruns this and nothing else."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hippoviz.ui import component
from hippoviz.ui.explorer import Explorer
from hippoviz.ui.handlers import handle
from hippoviz.ui.messages import Inbox, Take
from hippoviz.ui.panels.touches import touches
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.payload import payload


def take_messages(explorer: Explorer, take: Take | None = None) -> Inbox:
    inbox: Inbox = st.session_state.setdefault("inbox", Inbox())
    with explorer.lock:
        inbox.receive(component.outbox(), take or partial(handle, explorer))
    return inbox


def change_panel(explorer: Explorer) -> None:
    component.show_part("change")


def stage(
    explorer: Explorer,
    on_page: Callable[[], object],
    take: Take | None = None,
    extras: Callable[[], Json] = dict,
) -> None:
    """`on_page` gives what the rest of the page shows; if that changes, the page is drawn again."""
    _frame(explorer, component.assets(), on_page, (touches(), on_page()), take, extras)


@st.fragment
def _frame(
    explorer: Explorer,
    assets: dict[str, str],
    on_page: Callable[[], object],
    drawn: object,
    take: Take | None,
    extras: Callable[[], Json],
) -> None:
    inbox = take_messages(explorer, take)
    if (touches(), on_page()) != drawn:
        st.rerun()
    with explorer.lock:
        data = payload(explorer, inbox.scene) | extras()
    component.show(data | {"assets": assets, "client": inbox.client, "taken": inbox.taken})
