"""Widgets that the panels share.

A widget that changes the run names a `place`. If the change raises `InputError`, the message is
shown by the `error_slot` of that place, and the widget goes back to the run's own value.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Upload
from hippoviz.parameters import Parameter
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views import tree
from hippoviz.ui.views.tree import h, to_html


def note(*paragraphs: str) -> None:
    """Small print. Unlike `st.caption` it takes no Markdown, so a person's names stay text."""
    st.html("".join(to_html(h("p.hv-note", text)) for text in paragraphs or [""]))


def table(header: Sequence[str], rows: Sequence[Sequence[str]], most_characters: int = 40) -> None:
    cut = [[cell[:most_characters] for cell in cells[:30]] for cells in (header, *rows)]
    st.html(to_html(h("div.hv-sample", tree.table(cut[0], cut[1:]))))


def error_box(text: str) -> None:
    st.html(to_html(h("div.hv-problem", text, role="alert")))


def startup_spinner() -> AbstractContextManager[None]:
    """A spinner, which Streamlit shows only if the wait is long."""
    return st.spinner("Getting ready. The very first start compiles the learner.", show_time=True)


@contextmanager
def attempt(place: str) -> Iterator[None]:
    """Hold the tab's lock while a widget changes the run, and keep any error to show at `place`."""
    st.session_state["problem"], tab = None, current_tab()
    with tab.lock:
        try:
            yield
        except InputError as error:
            st.session_state["problem"] = place, str(error)
        finally:
            tab.page_is_current()  # a rerun follows, so the stage need not ask for one


def error_slot(place: str) -> None:
    """Show the last error if it arose at `place`. An empty slot stops later widgets from moving."""
    kept = st.session_state.get("problem")
    if kept and kept[0] == place:
        with st.container():
            error_box(kept[1])
    else:
        st.empty()


def bound(name: str, value: object, change: Callable[[Any], object], place: str) -> dict[str, Any]:
    """Arguments for a widget that shows `value`, and goes back to it if `change` refuses.

    The run can change a setting behind a widget's back, as a rewind does. The widget is then
    replaced by a new one that has `value` as its default. Setting its state would not be safe: the
    browser may still send the old value, which Streamlit would take for a person's choice.
    """
    shown: dict[str, tuple[int, object]] = st.session_state.setdefault("shown", {})
    version, last = shown.get(name, (0, value))
    version += last != value
    shown[name], key = (version, value), f"{name}.{version}"

    def changed() -> None:
        new = st.session_state.get(key, value)
        if shown[name][0] == version and shown[name][1] != new:
            shown[name] = version, new
            with attempt(place):
                change(new)

    return {"key": key, "on_change": changed, "value": value}


def dropdown(label: str, options: Iterable[object], *, value: object, **more: Any) -> None:
    """A select box that shows `value`, or nothing if that is not among the options."""
    options = list(options)
    st.selectbox(label, options, options.index(value) if value in options else None, **more)


def segments(label: str, titles: Mapping[str, str], *, value: str | None, **more: Any) -> None:
    title = titles.__getitem__
    st.segmented_control(label, titles, default=value, format_func=title, width="stretch", **more)


def uploader(
    label: str,
    help: str,
    name: str,
    take: Callable[[Upload], object],
    place: str,
    wanted: Sequence[object] | None = None,
) -> Upload | None:
    """A file uploader that hands over each file once, however often the browser mentions it.

    It returns the file that it shows, and empties itself once that is not among the `wanted`.
    """
    state, taken = st.session_state, f"{name}.taken"
    version, _, upload = state.setdefault(taken, (0, None, None))
    if upload and wanted is not None and not any(upload is file for file in wanted):
        version, upload = version + 1, None  # only a new widget is empty
        state[taken] = version, None, None
    key = f"{name}.{version}"

    def changed() -> None:
        file = state.get(key)
        if file and state[taken][0] == version and state[taken][1] != file.file_id:
            new = Upload(file.name, file.getvalue())
            state[taken] = version, file.file_id, new
            with attempt(place):
                take(new)

    return upload if st.file_uploader(label, key=key, on_change=changed, help=help) else None


def on_click(action: Callable[[], object], place: str) -> dict[str, Any]:
    """Arguments for a button that changes the run."""

    def clicked() -> None:
        with attempt(place):
            action()

    return {"on_click": clicked, "width": "stretch"}


def what_if_button(explorer: Explorer, name: str) -> None:
    help = "See the result for five values, side by side."
    ask: dict[str, Any] = on_click(lambda: explorer.ask_what_if(name), "") | {"width": "content"}
    st.button("What if?", f"what-if-{name}", help, type="tertiary", **ask)


def field(parameter: Parameter, label: str = "", **binding: Any) -> None:
    """The plain widget for a parameter."""
    label, help = label or parameter.label, parameter.help
    if parameter.kind is bool:
        st.toggle(label, help=help, **binding)
    elif parameter.kind is str:
        dropdown(label, parameter.words, help=help, **binding)
    else:
        high = None if math.isinf(parameter.high) else parameter.kind(parameter.high)
        step = 1 if parameter.kind is int else 0.05 if parameter.high <= 1 else 0.5
        form = "%d" if parameter.kind is int else "%g"
        low = parameter.kind(parameter.low)
        st.number_input(label, low, high, step=step, format=form, help=help, **binding)


def lazy_expander(label: str) -> DeltaGenerator | None:
    """An expander to fill, if it is open. Widgets that nobody sees would slow each rerun."""
    expander = st.expander(label, key=label, on_change="rerun")
    return expander if expander.open else None


def lazy_tabs(
    panels: Mapping[str, Callable[[Explorer], None]], explorer: Explorer, key: str
) -> None:
    """A tab for each panel. Only the open one is built, which keeps each rerun short."""
    tabs = st.tabs(list(panels), key=key, on_change="rerun")
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab:
                panel(explorer)
