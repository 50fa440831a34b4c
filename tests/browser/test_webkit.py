"""WebKitGTK has Safari's engine. It is a large install, so not even CI requires it."""

import shutil

import pytest

from tests.browser.essentials import play_edit_upload_and_take_a_lesson
from tests.browser.webdriver import WEBKIT_PROGRAMS, launch_webkit

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, WEBKIT_PROGRAMS)),
    reason="no WebKitWebDriver or no Xvfb on PATH; try `apt install webkit2gtk-driver xvfb`",
)


def test_play_an_edit_an_upload_and_a_lesson_work_in_webkit(server, tmp_path):
    logged = len(server.log())
    with launch_webkit(tmp_path) as webkit:
        play_edit_upload_and_take_a_lesson(webkit, server.url, tmp_path)
    assert "Traceback" not in server.log()[logged:]
