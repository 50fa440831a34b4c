"""Check that installing hippoviz needs no compiler on the common systems. Run by `make wheels`.

pip takes the newest release that the bounds allow, and compiles it if it has no wheel, even when
an older release has one. So it is not enough that some set of wheels would do. The dependencies
are resolved twice for each system, once freely and once from wheels alone, and the two results
must be the same.

uv does the resolving, because `pip --platform` evaluates markers for the system that runs it.
"""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

SYSTEMS = {
    "Windows x64": "x86_64-pc-windows-msvc",
    "Apple silicon": "aarch64-apple-darwin",
    "Intel Mac": "x86_64-apple-darwin",
    "Linux arm64": "aarch64-manylinux_2_28",
}
PYTHONS = ("3.11", "3.13")


class UnresolvedError(Exception):
    """uv found no set of releases. The message is its explanation."""


@dataclass(frozen=True)
class Target:
    """An install to check: a project and its extras, on one system and one Python."""

    project: Path
    extras: tuple[str, ...]
    macos: str
    system: str
    python: str


def releases(target: Target, *options: str) -> set[str]:
    """Return every release that would be installed, as `name==version`."""
    command = [
        *(sys.executable, "-m", "uv", "pip", "compile", str(target.project)),
        *("--python", sys.executable, "--python-version", target.python),
        *("--python-platform", SYSTEMS[target.system], "--no-header", "--no-annotate"),
        *(f"--extra={extra}" for extra in target.extras),
        *options,
    ]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": target.macos}
    result = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    if result.returncode:
        raise UnresolvedError(result.stderr.strip())
    return set(result.stdout.splitlines())


def check(target: Target) -> tuple[bool, str]:
    """Return whether pip would install only wheels, and a sentence that says so or says why not."""
    try:
        wheels = releases(target, "--only-binary=:all:")
        newest = releases(target)
    except UnresolvedError as error:
        return False, f"no set of wheels was found.\n{error}"
    if newest != wheels:
        return False, (
            f"pip would choose {', '.join(sorted(newest - wheels))}, and compile at least one. "
            f"With wheels alone the choice is {', '.join(sorted(wheels - newest))}. "
            "Give this system an upper bound in pyproject.toml."
        )
    return True, f"all {len(wheels)} packages have wheels."


def main() -> int:
    parser = argparse.ArgumentParser(description="Check that an install needs no compiler.")
    parser.add_argument(
        "project",
        nargs="?",
        type=Path,
        default=Path(__file__).resolve().parents[1] / "pyproject.toml",
        help="a pyproject.toml (default: this project's)",
    )
    parser.add_argument("--extra", action="append", default=[], help="check this extra too")
    parser.add_argument("--macos", default="13.0", help="the Macs' version (default: %(default)s)")
    arguments = parser.parse_args()
    targets = [
        Target(arguments.project, tuple(arguments.extra), arguments.macos, system, python)
        for system in SYSTEMS
        for python in PYTHONS
    ]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(check, targets))
    for target, (passed, sentence) in zip(targets, results, strict=True):
        print(f"{'ok    ' if passed else 'FAILED'} {target.system}, {target.python}: {sentence}")
    return 0 if all(passed for passed, _ in results) else 1


if __name__ == "__main__":
    sys.exit(main())
