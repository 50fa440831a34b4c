"""Starting the server, for the `hippoviz` command."""

from pathlib import Path

from streamlit.web.cli import main as streamlit


def serve(port: int | None, *, browser: bool) -> None:
    flags = [] if browser else ["--server.headless=true"]
    if port is not None:
        flags.append(f"--server.port={port}")
    streamlit(["run", str(Path(__file__).parents[1] / "script" / "app.py"), *flags], "streamlit")
