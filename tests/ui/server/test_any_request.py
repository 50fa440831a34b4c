"""Whatever comes over the socket is refused clearly or answered, and never raises."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz.ui.lessons import progress
from hippoviz.ui.lessons.lesson import built_in
from hippoviz.ui.messages.handlers import HANDLERS
from hippoviz.ui.server.protocol import MalformedRequestError, read_request, write_reply
from hippoviz.ui.server.tab_session import TabSession
from tests.io.read.test_properties import damage, damages

WORDS = [
    "",
    "\ud800",
    *["add", "merge", "walk_length", "n_clusters", "learner", "birth", "tables", "south"],
]
scalars = st.sampled_from([None, True, False, -1, 0, 1, 3, 40, 2**40, *WORDS]) | st.floats()
values = st.recursive(scalars, lambda inner: st.lists(inner, max_size=3), max_leaves=5)
messages = st.one_of(
    st.tuples(st.just(kind), st.fixed_dictionaries(dict.fromkeys(handler._checks, values)))
    for kind, handler in (HANDLERS | progress._HANDLERS).items()
)


def request(watching, subject, sent):
    listed = [
        {"number": number, "subject": subject, "kind": kind, "fields": fields}
        for number, (kind, fields) in enumerate(sent, 1)
    ]
    fixed = dict.fromkeys(("after", "previous", "scene"), "") | {"client": "c", "advance": True}
    return json.dumps(fixed | {"watching": watching, "messages": listed})


@settings(max_examples=50)
@given(
    subject=st.sampled_from(["two-rooms", "karate", "school-day", "replay", "walls"]),
    sent=st.lists(messages, min_size=15, max_size=30),
)
def test_any_fields_in_any_message_give_a_frame_and_no_fault(subject, sent):
    tab, watching, key = TabSession({}), "explorer", "explorer"
    if lesson := built_in().get(subject):
        tab.lesson = progress.LessonProgress(subject, lesson, 99, hide_unneeded=False)
        watching, key = "lesson", tab.lesson.key
    else:
        tab.explorer({"graph": subject, "size": "10"})
    for count in range(1, len(sent) + 1):
        reply = tab.answer(read_request(request(watching, key, sent[:count]), ""))
        assert write_reply(reply) and "fault in hippoviz" not in reply["frame"]["notice"]


@settings(max_examples=300)
@given(cuts=damages)
def test_a_damaged_request_is_read_or_refused_with_a_reason(cuts):
    text = damage(request("explorer", "explorer", [("seek", {"batch": 3})]).encode(), cuts)
    try:
        assert isinstance(read_request(text.decode(errors="replace"), "").messages, list)
    except MalformedRequestError as error:
        assert str(error).endswith(".")
