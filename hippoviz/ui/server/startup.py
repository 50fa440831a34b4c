"""What the server does once it has started, and for as long as it runs."""

import asyncio
import gc
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st

from hippoviz.ui.server.routes import base_path
from hippoviz.ui.server.tab_session import TABS

PAGE_SCRIPT = Path(__file__).parents[1] / "script" / "page.py"


@asynccontextmanager
async def lifespan(app: object) -> AsyncIterator[None]:
    # The imported modules are never garbage. Searching them again would hold up a frame.
    gc.freeze()
    if not st.get_option("server.headless"):
        # Streamlit opens no browser for an `st.App`. A text browser would not return until it ends.
        threading.Thread(target=webbrowser.open, args=[own_url()], daemon=True).start()
    freeing = asyncio.create_task(_free_closed_tabs(st.get_option("server.disconnectedSessionTTL")))
    try:
        yield
    finally:
        freeing.cancel()


def own_url() -> str:
    """The address of the first page, for a browser on this machine."""
    host = st.get_option("server.address") or "localhost"
    host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    return f"{scheme}://{host}:{st.get_option('server.port')}{base_path()}"


async def _free_closed_tabs(seconds_kept: float) -> None:
    """A tab is kept a little longer than Streamlit would take its session back."""
    interval = max(seconds_kept / 30, 0.5)
    while True:
        await asyncio.sleep(interval)
        await asyncio.to_thread(TABS.free_those_away_for, seconds_kept + interval)
