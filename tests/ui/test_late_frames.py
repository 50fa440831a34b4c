import pytest
from streamlit.runtime.scriptrunner_utils.script_requests import RerunData, ScriptRequests

from hippoviz.ui.late_frames import ignore_late_frames


def reruns_after(page, frame_of):
    """What Streamlit runs next, when a frame is asked for while it draws a page."""
    ignore_late_frames()
    queue = ScriptRequests()
    queue.request_rerun(RerunData(page_script_hash=page))
    queue.on_scriptrunner_ready()
    assert queue.request_rerun(RerunData(page_script_hash=frame_of, fragment_id="stage"))
    return queue.on_scriptrunner_ready().type.name == "RERUN"


def test_a_frame_of_the_page_that_was_left_is_not_run():
    assert not reruns_after("lessons", frame_of="explore")


@pytest.mark.parametrize("page", ["explore", ""], ids=["named", "first visit"])
def test_a_frame_of_the_open_page_is_run(page):
    assert reruns_after(page, frame_of="explore")
