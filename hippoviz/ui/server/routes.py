"""The routes that the app adds to Streamlit's."""

import streamlit as st
from starlette.routing import BaseRoute, Route, WebSocketRoute

from hippoviz.ui.server.stage_socket import stage_socket
from hippoviz.ui.server.static_files import PREFIX, static_file


def base_path() -> str:
    """The path of the first page, with a slash at each end."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}/" if base else "/"


def routes() -> list[BaseRoute]:
    """Streamlit puts only its own routes under `server.baseUrlPath`, so ours are put there here."""
    root = base_path() + PREFIX
    return [
        WebSocketRoute(f"{root}/socket", stage_socket),
        Route(f"{root}/files/{{version}}/{{name:path}}", static_file),
    ]
