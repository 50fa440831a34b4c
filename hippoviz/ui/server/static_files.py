"""The stage's modules and style sheets, with vis-network and Plotly, served from this server."""

import hashlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response

PREFIX = "_hippoviz"  # of our routes, below the page's own address

_STAGE = Path(__file__).parents[1] / "stage"
# Stated here because Windows' registry may call a script plain text, which a browser will not run.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@cache
def folder_url() -> str:
    """Where the files are, relative to the page. It changes with them, so no cache goes stale."""
    stats = [(name, path.stat()) for name, path in _files().items()]
    stamps = [(name, stat.st_size, stat.st_mtime_ns) for name, stat in stats]
    return f"{PREFIX}/files/{hashlib.sha256(repr(stamps).encode()).hexdigest()[:10]}/"


async def static_file(request: Request) -> Response:
    if (path := _files().get(request.path_params["name"])) is None:
        return PlainTextResponse("There is no such file.", 404)
    lasting = {"Cache-Control": "public, max-age=31536000, immutable"}
    return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix], headers=lasting)


@cache
def _files() -> dict[str, Path]:
    """Every file that can be asked for, by name. No path is ever made from a request."""
    ours = sorted(path for path in _STAGE.rglob("*") if path.suffix in _MEDIA_TYPES)
    libraries = (
        _package_folder("pyvis") / "lib" / "vis-9.1.2" / "vis-network.min.js",
        _package_folder("plotly") / "package_data" / "plotly.min.js",
    )
    return {path.relative_to(_STAGE).as_posix(): path for path in ours} | {
        path.name: path for path in libraries
    }


def _package_folder(name: str) -> Path:
    """Found without importing the package, since pyvis alone would load IPython."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent
