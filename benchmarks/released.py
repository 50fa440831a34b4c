"""The first release, to measure against in the same run. It needs the peers extra."""

import io
import subprocess
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.browser.driver import ROOT

COMMIT = "425c0b8"  # version 0.1.0


@contextmanager
def released_app():
    """That release's app.py, in a temporary folder with its own package beside it."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        yield Path(folder, "app.py")
