"""Files that version 0.2.0 made. Every later version opens them. Never remake them."""

import json
import pickle
from pathlib import Path

import pytest

import hippoviz
from hippoviz.io.export.catalogue import EXPORTS
from hippoviz.ui.lessons.lesson import read_lesson
from hippoviz.ui.lessons.player import Player
from tests.ui.lessons.answers import answers, attempt

FOLDER = Path(__file__).with_name("0.2.0")
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED["runs"])
def test_a_saved_run_opens_rewinds_and_goes_on_as_it_did(name):
    run = hippoviz.Run.load(FOLDER / f"version-2-{name}.hippo")
    for batch, assignments in EXPECTED["runs"][name].items():
        run.seek(int(batch))
        assert run.assignments() == assignments


def test_a_saved_run_keeps_its_names_and_its_files_types():
    timeline = hippoviz.Run.load(FOLDER / "version-2-typed.hippo")._timeline
    details = timeline.frame().graph.file_details
    assert (details.node_types["age"], details.edge_attributes["since"].type) == ("long", "long")
    assert b"Ours" in EXPORTS["assignments"].make(timeline)


@pytest.mark.parametrize("name", EXPECTED["pickles"])
def test_a_pickled_model_has_its_results_and_learns_on_as_it_did(name):
    model = pickle.loads((FOLDER / f"{name}.pickle").read_bytes())
    for results in EXPECTED["pickles"][name].values():
        assert dict(zip(model.nodes_, model.labels_.tolist(), strict=True)) == results
        model.partial_fit([model.nodes_[:3]] * 5)


def test_a_lesson_file_with_pictures_plays_and_its_challenge_can_be_met():
    player = Player(read_lesson((FOLDER / "lesson-walls.toml").read_bytes()))
    for _ in player.lesson.steps[:-1]:
        player.finish()
        assert player.outcome.as_expected, player.outcome.answer
        player.next()
    assert any(attempt(player, picks) for picks in answers(player))
