import json
import re

import pytest

from hippoviz import InputError
from hippoviz.ui.lessons.lesson import SHORT_COURSE, built_in, read_lesson
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.lessons.progress import LessonProgress
from hippoviz.ui.server.protocol import write_reply
from hippoviz.ui.views.payload import payload
from tests.ui.lessons.answers import answers, attempt

OWN = """
title = "<b>Mine</b>"
[[step]]
scene = { graph = "caves" }
text = "There are {nodes} nodes."
question = "Any good?"
choices = [{ text = "No", when = ["quality < 0.9"] }, { text = "Yes", when = ["quality >= 0.9"] }]
run = [{ play = 30 }]
answer = "Now {unassigned} of {before.unassigned} are unassigned."
why = "It never works."
expect = ["quality < 0.9"]
"""


@pytest.mark.parametrize("name", built_in())
def test_what_a_lesson_claims_does_happen_when_it_is_played(name):
    progress = LessonProgress(name, built_in()[name], 0, hide_unneeded=False)
    player = progress.player
    assert any(step.question for step in player.lesson.steps)
    assert player.lesson.takeaway and player.lesson.steps[-1].challenge
    for step in player.lesson.steps:
        assert step.picture and write_reply(progress.extras())
        if step.challenge:
            tried = [(picks, attempt(player, picks)) for picks in answers(player)]
            assert {solved for _, solved in tried} == {True, False}, tried
            attempt(player, next(picks for picks, solved in tried if solved))
        progress.take("lesson run", {"prediction": 0} if step.choices else {})
        while player.running:
            progress.take("advance", {})
        assert player.outcome.as_expected, player.outcome.answer
        assert (player.outcome.choice is not None) == bool(step.choices)
        shown = json.dumps(progress.extras()["lesson"], allow_nan=False)
        assert write_reply(payload(player.explorer, "") | progress.extras())
        assert player.explorer.notice == ""
        assert "nan" not in player.text + player.outcome.answer
        assert "did not go as" not in shown
        progress.take("lesson next", {})
    assert progress.done == {name}


def test_no_word_is_used_before_the_step_that_gives_its_meaning():
    texts = [text for lesson in built_in().values() for step in lesson.steps for text in step.texts]
    story = re.sub(r"\{[^}]*\}|\]\(\w+\)", "", " ".join(texts)).replace("\n", " ")
    for word in ("spike", "place cell", "replay", "neuron", "winner", "node", "edge", "walker",
                 "communit", "cluster", "weight", "vector", "learning rate", "batch"):  # fmt: skip
        first = re.search(rf"(?i)\b{word}", story)
        assert story[first.start() - 1] == "*", story[first.start() - 60 : first.end() + 30]
    assert not re.search(r"NMI|\bk\b(?!-means)|η", story)


def test_the_short_course_can_be_read_in_ten_minutes():
    course = list(built_in().values())[:SHORT_COURSE]
    words = sum(len(" ".join(step.texts).split()) for one in course for step in one.steps)
    assert words < 10 * 180


def test_the_answer_is_what_was_measured_even_against_the_authors_expectation():
    progress = LessonProgress("own", read_lesson(OWN.encode()), 0, hide_unneeded=False)
    progress.player.start(0)
    progress.player.finish()
    assert progress.player.text == "There are 96 nodes."
    assert progress.player.outcome.choice == 1
    shown = json.dumps(progress.extras())
    assert "Not as you predicted" in shown
    assert "Now 0 of 96 are unassigned." in shown
    assert "It never works" not in shown


def test_opening_a_later_step_gives_the_run_that_stepping_there_does():
    stepped, opened = Player(built_in()["forgetting"]), Player(built_in()["forgetting"], 2)
    stepped.next()
    stepped.next()
    assert stepped.explorer.frame.scores == opened.explorer.frame.scores


def test_play_runs_the_step_and_playing_on_does_not_spoil_the_next():
    lesson = read_lesson(f"{OWN}[[step]]\ntext = 'More.'\nrun = [{{ play = 5 }}]".encode())
    progress = LessonProgress("own", lesson, 0, hide_unneeded=False)
    for goal in (30, 50):
        progress.take("play", {"playing": True})
        while progress.player.explorer.frame.batch < goal:
            progress.take("advance", {})
    progress.take("lesson next", {})
    assert progress.player.explorer.frame.batch == 30
    progress.take("play", {"playing": True})
    for _ in range(20):
        progress.take("advance", {})
    assert progress.player.explorer.frame.batch == 35


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_lesson_saved_on_windows_is_read(encoding):
    assert read_lesson(OWN.replace("\n", "\r\n").encode(encoding)) == read_lesson(OWN.encode())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"caves"', '"cavern"', "Step 1: The graph"),
        ("{nodes}", "{nodules}", "nodules"),
        ("{nodes}", "{before.nodes.real}", "no measure"),
        ("why =", "whey =", "'whey'; did you mean 'why'"),
        ('"Any good?"', "“Any good?”", "straight quotes.*question = “Any"),
        ("play = 30", "play = 30000", "30000"),
        ("play = 30", "dance = 3", "an action has one of"),
        ("quality >= 0.9", "quality is fine", "not of the form"),
        ("[[step]]", "[[step]", "line 3"),
        ('scene = { graph = "caves" }', "", "with a scene"),
        ('text = "There', 'picture = "rat"\ntext = "[A cat](cat). There', "no part called 'cat'"),
        ('"Any good?"', "3", "question must be text"),
    ],
)
def test_a_fault_in_a_lesson_file_is_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_lesson(OWN.replace(old, new).encode())
