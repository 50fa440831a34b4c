"""Mounting the stage: one component that stays in the page and is handed each frame."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from hippoviz.ui.views.packing import Json

KEY = "stage"
_STAGE = Path(__file__).with_name("stage")
# Inline code is sent again with every frame, so it only fetches the real modules. Frames share
# one import: separate ones may end in any order, and an old frame would be drawn last.
_LOADER = """
export default function (component) {
  const [data] = component.data;
  globalThis.hippoviz ??= import(new URL(data.assets.stage + "main.js", document.baseURI).href);
  globalThis.hippoviz.then((stage) => stage.show({ ...component, data }));
}
"""


def assets() -> dict[str, str]:
    """Serve our modules, vis-network and Plotly from this server. Call it on each full rerun."""
    return {
        name: f"component/{declare_component(f'{name}_{version}', path=folder).name}/"
        for name, (folder, version) in _folders().items()
    }


@cache
def script(name: str) -> str:
    """The text of one of our scripts that runs on pages with no stage too."""
    return (_STAGE / name).read_text(encoding="utf-8")


def outbox() -> Json | None:
    sent: Json | None = st.session_state.get(KEY, {}).get("outbox")
    return sent


def show(data: Json) -> None:
    _mount(KEY, data, default={"outbox": None}, on_outbox_change=lambda: None)


def show_part(part: str) -> None:
    """Put one of the stage's panels here, outside the stage."""
    _mount(part, {"assets": assets(), "part": part})


def preload() -> None:
    """Have the browser fetch the stage, before there is a frame to show."""
    show_part("waiting")


def _mount(key: str, data: Json, **options: Any) -> None:
    mount = st.components.v2.component("hippoviz_stage", js=_LOADER, isolate_styles=False)
    # Streamlit searches anything but a list for data frames, and imports pandas to do so.
    mount(key=key, data=[data], **options)


@cache
def _folders() -> dict[str, tuple[Path, str]]:
    """Each folder with a digest of its files, so that a browser's cached copy is never stale."""
    folders = {
        "stage": _STAGE,
        "vis": package_folder("pyvis") / "lib" / "vis-9.1.2",
        "plotly": package_folder("plotly") / "package_data",
    }
    return {name: (folder, _digest(folder)) for name, folder in folders.items()}


def package_folder(name: str) -> Path:
    """Found without importing the package: pyvis alone would load IPython."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def _digest(folder: Path) -> str:
    stats = [(file.name, file.stat()) for file in sorted(folder.rglob("*")) if file.is_file()]
    stamps = [(name, stat.st_size, stat.st_mtime_ns) for name, stat in stats]
    return hashlib.sha256(repr(stamps).encode()).hexdigest()[:10]
