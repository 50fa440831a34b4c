"""The manual's examples run, and its lists are complete."""

import re
import shlex
import shutil

import pytest

from hippoviz.cli import main, parser
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.run.commands import EDITS
from hippoviz.ui.lessons.lesson import read_lesson
from hippoviz.ui.lessons.measures import NAMES
from hippoviz.ui.lessons.player import Player
from tests.browser.driver import ROOT

PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("hippoviz")]


@pytest.fixture
def beside_the_assets(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("beside_the_assets")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_the_python_examples_run(page):
    names = {}
    exec("".join(blocks(page, "python")), names)
    assert "hippoviz" in names


@pytest.mark.usefixtures("beside_the_assets")
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_the_commands_run_or_if_they_take_long_are_at_least_understood(page):
    for words in commands(page):
        arguments = parser().parse_args(words)
        if arguments.command in ("info", "cluster") or (
            arguments.command == "sweep" and not arguments.scheduler
        ):
            assert main(words) == 0


def test_the_example_lesson_does_what_it_claims():
    player = Player(read_lesson(blocks("teaching.md", "toml")[0].encode()))
    player.finish()
    assert player.outcome.as_expected


def test_every_page_is_listed_and_every_link_leads_somewhere():
    assert all(f"docs/{page}" in text("README.md") for page in PAGES if page != "README.md")
    for page, path in PAGES.items():
        prose = re.sub(r"```.*?```|`[^`]*`", "", text(page), flags=re.DOTALL)
        for target in re.findall(r"\]\((?!http)([^)#]+)", prose):
            assert (path.parent / target).exists(), (page, target)


def test_every_parameter_command_and_measure_is_documented():
    for page, names in (
        ("python.md", [*(p.name for p in PARAMETERS), *EDITS]),
        ("teaching.md", NAMES),
    ):
        assert [name for name in names if f"`{name}`" not in text(page)] == []
