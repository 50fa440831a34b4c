"""Compiled code follows its sources. The tests change a small package and import it again."""

import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from hippoviz.kernel_cache import versioned_name

SOURCES = {
    "__init__.py": "",
    "constants.py": "FACTOR = 2\n",
    "page.py": "from sample.work import result\n",
    "pair.py": "from collections import namedtuple\nPair = namedtuple('Pair', 'a b')\n",
    "piece.py": """
from hippoviz.compiled import inlined
from sample.constants import FACTOR

@inlined
def scaled(x):
    return FACTOR * x
""",
    "work.py": """
from hippoviz.compiled import kernel
from sample.pair import Pair
from sample.piece import scaled

@kernel
def total(pair):
    return scaled(pair.a) + pair.b

def result():
    return total(Pair(10, 1)), "loaded" if total.stats.cache_hits else "compiled"
""",
}


def forget_sample():
    for name in [name for name in sys.modules if name.partition(".")[0] == "sample"]:
        del sys.modules[name]
    importlib.invalidate_caches()


@pytest.fixture
def package(tmp_path, monkeypatch):
    folder = tmp_path / "a checkout" / "sample"
    folder.mkdir(parents=True)
    for name, text in SOURCES.items():
        (folder / name).write_text(text)
    monkeypatch.syspath_prepend(folder.parent)
    # Python's own cache would miss an edit of the same length within a second.
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    yield folder
    forget_sample()


def result():
    forget_sample()
    return importlib.import_module("sample.page").result()


def in_new_process(package, code="from sample.page import result; print(*result())", **variables):
    paths = os.pathsep.join([str(package.parent), str(Path(__file__).parents[1])])
    environment = os.environ | {"PYTHONPATH": paths, "NUMBA_CACHE_DIR": ""} | variables
    command = [sys.executable, "-B", "-c", code]
    return subprocess.check_output(command, env=environment, text=True).strip()


def edit(file, old, new):
    file.write_text(file.read_text().replace(old, new))


def indexes(folder):
    return list(folder.rglob("*.nbi"))


def test_a_new_process_loads_the_code_until_an_inlined_function_changes(package):
    assert result() == (21, "compiled")
    assert in_new_process(package) == "21 loaded"
    edit(package / "piece.py", "FACTOR * x", "FACTOR + x")
    assert in_new_process(package) == "13 compiled"


def test_a_constant_that_is_imported_indirectly_counts(package):
    result()
    edit(package / "constants.py", "2", "3")
    assert result() == (31, "compiled")


def test_a_module_that_only_calls_kernels_does_not_count(package):
    result()
    edit(package / "page.py", "\n", "\nTITLE = 'Sample'\n")
    assert result() == (21, "loaded")


def test_the_class_of_an_argument_can_move_to_another_folder(package):
    result()
    (package / "shapes").mkdir()
    (package / "pair.py").rename(package / "shapes" / "pair.py")
    edit(package / "work.py", "sample.pair", "sample.shapes.pair")
    assert result() == (21, "compiled")


def test_a_folder_that_git_left_behind_does_not_hide_the_module_of_its_name(package):
    (package / "constants" / "__pycache__").mkdir(parents=True)
    result()
    edit(package / "constants.py", "2", "3")
    assert result() == (31, "compiled")


def test_an_edit_between_two_imports_does_not_store_old_code_as_the_new(package):
    importlib.import_module("sample.piece")
    edit(package / "constants.py", "2", "3")
    assert importlib.import_module("sample.work").result()[0] == 21
    assert result() == (31, "compiled")


@pytest.mark.parametrize(
    "statement",
    [
        "import sample.constants",
        "import os, sample.constants as constants",
        "from sample import constants",
        "from sample import (  # (both)\n    pair,\n    constants,\n)",
        "from sample import pair, \\\n    constants",
        "from . import constants",
        "from ..constants import FACTOR",
        "if True:\n    from sample.constants import FACTOR",
    ],
)
def test_every_form_of_import_is_followed(package, statement):
    module = "sample.inner.user" if ".." in statement else "sample.user"
    file = package.parent.joinpath(*module.split(".")).with_suffix(".py")
    file.parent.mkdir(exist_ok=True)
    file.write_text(statement)
    names = set()
    for factor in (2, 3):
        (package / "constants.py").write_text(f"FACTOR = {factor}")
        forget_sample()
        importlib.import_module(module)
        names.add(versioned_name("kernel", module, file))
    assert len(names) == 2


def test_only_the_latest_versions_are_kept_and_other_files_are_left_alone(package):
    foreign = package / "__pycache__" / "work.other-1.py311.nbi"
    foreign.parent.mkdir()
    foreign.touch()
    for factor in range(7):
        (package / "constants.py").write_text(f"FACTOR = {factor}")
        result()
    assert len(list(package.rglob("*.nbc"))) == 4
    assert len(indexes(package)) == 5 and foreign.exists()
    (package / "constants.py").write_text("FACTOR = 3")
    assert result() == (31, "loaded")


def test_the_code_of_a_renamed_module_is_deleted(package):
    result()
    (package / "work.py").rename(package / "task.py")
    edit(package / "page.py", "work", "task")
    assert result() == (21, "compiled")
    assert [path.name.partition(".")[0] for path in indexes(package)] == ["task"]


def test_two_checkouts_share_a_chosen_cache_folder(package, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    result()
    with monkeypatch.context() as other_checkout:
        other = shutil.copytree(package, tmp_path / "another" / "sample")
        other_checkout.syspath_prepend(other.parent)
        for factor in range(3, 8):
            (other / "constants.py").write_text(f"FACTOR = {factor}")
            assert result() == (10 * factor + 1, "compiled")
    assert result() == (21, "loaded")
    assert not indexes(package)
    assert str(tmp_path / "cache") == numba.config.CACHE_DIR


@pytest.mark.skipif(sys.platform != "linux", reason="XDG_CACHE_HOME is read only on Linux")
def test_a_read_only_install_uses_the_users_folder_or_else_no_cache(package, tmp_path, monkeypatch):
    # A file in a folder's place blocks even the root user, whom permissions do not.
    (package / "__pycache__").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    assert [result(), result()] == [(21, "compiled"), (21, "loaded")]
    assert indexes(tmp_path / "home")
    monkeypatch.setenv("XDG_CACHE_HOME", str(package / "__pycache__"))
    assert [result(), result()] == [(21, "compiled"), (21, "compiled")]


def test_kernels_run_as_plain_python_when_numba_is_switched_off(package):
    code = "from sample.work import Pair, total; print(total(Pair(10, 1)))"
    assert in_new_process(package, code, NUMBA_DISABLE_JIT="1") == "21"
