"""Widgets that show the explorer's state, and report a change that it refuses."""

import html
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


def note(*paragraphs: str) -> None:
    """Small print. Unlike `st.caption` it takes no Markdown, so a person's names stay text."""
    st.html("".join(f'<p class="hv-note">{html.escape(text)}</p>' for text in paragraphs or [""]))


def table(header: Sequence[str], rows: Sequence[Sequence[str]], most_characters: int = 40) -> None:
    def row(cells: Sequence[str], tag: str) -> str:
        return (
            "<tr>"
            + "".join(f"<{tag}>{html.escape(c[:most_characters])}</{tag}>" for c in cells[:30])
            + "</tr>"
        )

    body = row(header, "th") + "".join(row(cells, "td") for cells in rows)
    st.html(f'<div class="hv-sample"><table>{body}</table></div>')


def problem(text: str) -> None:
    st.html(f'<div class="hv-problem" role="alert">{html.escape(text)}</div>')


def getting_ready() -> AbstractContextManager[None]:
    """A spinner, which Streamlit shows only if the wait is long."""
    return st.spinner("Getting ready. The very first start compiles the learner.", show_time=True)


@contextmanager
def attempt(place: str) -> Iterator[None]:
    """Change the tab's run from a widget. A refusal is kept to show at `place`, until the next."""
    st.session_state["problem"], tab = None, current_tab()
    with tab.lock:
        try:
            yield
        except InputError as error:
            st.session_state["problem"] = place, str(error)
        finally:
            tab.page_is_current()  # a rerun follows, so the stage need not ask for one


def refusal(place: str) -> None:
    """Show the kept refusal, if it was made at `place`. The slot is always there."""
    kept = st.session_state.get("problem")
    with st.container() if kept and kept[0] == place else st.empty():
        if kept and kept[0] == place:
            problem(kept[1])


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
    """With a `value` that is not among the options, nothing is chosen."""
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


def pressed(action: Callable[[], object], place: str) -> dict[str, Any]:
    """Arguments for a button."""

    def clicked() -> None:
        with attempt(place):
            action()

    return {"on_click": clicked, "width": "stretch"}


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


def unfolded(label: str) -> DeltaGenerator | None:
    """An expander to fill, if it is open. Widgets that nobody sees would slow each rerun."""
    expander = st.expander(label, key=label, on_change="rerun")
    return expander if expander.open else None


def with_value(steps: Sequence[float], *values: float) -> list[float]:
    """A slider's steps, with room for values that came from elsewhere."""
    return sorted({*steps, *values})
