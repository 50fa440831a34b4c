import os
import shutil

import pytest

from tests.browser.essentials import play_edit_upload_and_take_a_lesson
from tests.browser.webdriver import launch_firefox


@pytest.fixture
def firefox(tmp_path_factory):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        advice = "no Firefox on PATH; install it, as with `apt install firefox-esr`"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    with launch_firefox(program, tmp_path_factory.mktemp("firefox")) as running:
        yield running


def test_play_an_edit_an_upload_and_a_lesson_work_in_firefox(firefox, server, tmp_path):
    logged = len(server.log())
    play_edit_upload_and_take_a_lesson(firefox, server.url, tmp_path)
    assert firefox.errors == []
    assert "Traceback" not in server.log()[logged:]
