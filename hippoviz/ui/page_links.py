"""The pages, by name, so that a panel can link to one. Each is imported when it is first shown."""

from functools import partial
from importlib import import_module

import streamlit as st
from streamlit.navigation.page import Page

_TITLES = {"explore": "Explore", "lessons": "Lessons", "lab": "Lab"}


def pages() -> dict[str, Page]:
    return {
        name: st.Page(partial(_show, name), title=title, url_path=name, default=name == "explore")
        for name, title in _TITLES.items()
    }


def _show(name: str) -> None:
    import_module(f"hippoviz.ui.pages.{name}").page()
