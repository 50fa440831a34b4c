"""Files and links that version 0.1.0 made. Every later version opens them. Never remake them."""

import json
import pickle
import runpy
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pytest

import hippoviz
from hippoviz.io.runs import run_file
from hippoviz.ui.lessons.lesson import built_in, read_lesson
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.state.address import explorer_at

FOLDER = Path(__file__).with_name("0.1.0")


def expected(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def unpickled(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


def assert_results(model, results):
    assert model.nodes_ == results["nodes"]
    assert model.labels_.tolist() == results["labels"]
    assert model.confidence_ == pytest.approx(results["confidence"])
    assert model.weights_.sum(axis=1) == pytest.approx(results["weights_by_cluster"])


@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_a_saved_run_opens_rewinds_and_goes_on_as_it_did(mode):
    run = hippoviz.Run.load(FOLDER / f"version-1-{mode}.hippo")
    for batch in ("47", "30", "80"):
        run.seek(int(batch))
        assert run.assignments() == expected("version-1")[mode][batch]


@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_a_saved_runs_chart_is_whole_and_close_to_that_of_its_replay(mode):
    saved = run_file.load((FOLDER / f"version-1-{mode}.hippo").read_bytes())
    for point in saved.frame().history:
        saved.go_to(point.moment)
        assert point.above_chance == pytest.approx(saved.frame().scores.above_chance, abs=0.02)


@pytest.mark.parametrize("name", expected("pickles"))
@pytest.mark.parametrize("saved_again", [False, True])
def test_a_pickled_model_has_its_results_and_learns_on_as_it_did(name, saved_again):
    model, then = unpickled(name), expected("pickles")[name]
    if saved_again:
        model = pickle.loads(pickle.dumps(model))
    now = model.get_params()
    assert set(then["params"].pop("without")) <= set(now["without"])
    assert then["params"].items() <= now.items()
    assert_results(model, then["saved"])
    assert_results(model.partial_fit(then["walks"]), then["after_walks"])


def test_a_pickled_graph_and_an_unfitted_model_give_the_fitted_ones_result():
    model = unpickled("unfitted").set_params(n_clusters=4).fit(unpickled("graph"))
    assert_results(model, expected("pickles")["paper"]["saved"])


def test_an_exported_script_prints_what_it_did(capsys):
    runpy.run_path(str(FOLDER / "repeat_run.py.txt"))
    assert capsys.readouterr().out == (FOLDER / "repeat_run.out").read_text(encoding="utf-8")


@pytest.mark.parametrize("link", expected("links"))
def test_a_link_gives_the_same_graph_and_settings(link):
    """An LFR graph keeps its nodes and communities. The other graphs keep their whole run."""
    query, then = dict(parse_qsl(link)), expected("links")[link]
    explorer = explorer_at(query)
    graph = explorer.frame.graph
    assert explorer.notice == ""
    assert (explorer.options["mode"], str(explorer.options["n_clusters"])) == (
        query["mode"],
        query["k"],
    )
    assert np.bincount(graph.truth + 1).tolist() == then["classes"]
    if query["graph"] != "lfr":
        explorer.timeline.step(25)
        assert explorer.frame.read_out.labels.tolist() == then["labels_at_batch_25"]


@pytest.mark.parametrize(("name", "steps"), expected("lesson-links").items())
def test_a_link_to_a_lessons_last_step_still_opens_a_lesson(name, steps):
    assert Player(built_in()[name], steps - 1).text


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.toml")), ids=lambda path: path.stem)
def test_a_lesson_file_plays_and_its_claims_hold(path):
    player = Player(read_lesson(path.read_bytes()))
    for _ in player.lesson.steps:
        player.finish()
        assert player.outcome.as_expected, player.outcome.answer
        player.next()
