"""Ignoring a frame that is asked for just after a change of page.

Until the browser hears of the new page, its reruns name the old one. Streamlit takes even a
fragment's rerun for a change back: it cancels the new page, or wipes it and draws nothing.
Only the server sees the two requests in their order, and it has no documented hook for them.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

_Request = Callable[[Any, Any], bool]


@cache
def ignore_late_frames() -> None:
    """If Streamlit's queue of reruns is not as expected, it is left alone."""
    try:
        from streamlit.runtime.scriptrunner_utils.script_requests import RerunData, ScriptRequests

        if {"fragment_id", "page_script_hash"} <= vars(RerunData()).keys():
            ScriptRequests.request_rerun = _guarded(ScriptRequests.request_rerun)  # type: ignore[assignment, method-assign]
    except (ImportError, AttributeError, TypeError):
        pass


def _guarded(request: _Request) -> _Request:
    def request_rerun(queue: Any, rerun: Any) -> bool:
        if not rerun.fragment_id:
            queue.hippoviz_page = rerun.page_script_hash
        elif getattr(queue, "hippoviz_page", "") not in ("", rerun.page_script_hash):
            return True  # "taken": a refused rerun would be given a runner of its own
        return request(queue, rerun)

    return request_rerun
