"""The explorer's levels: when they are worked out, and their colours."""

import numpy as np
import pytest

from hippoviz.analysis.colours import colour_of
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.caches import levels
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.views.payload import payload


def played(name, batches=80):
    explorer = Explorer(Generated(name), {"mode": "extended", "random_state": 0})
    explorer.timeline.step(batches)
    return explorer


@pytest.fixture
def stackings(monkeypatch):
    calls, stack = [], levels.stack_levels
    monkeypatch.setattr(levels, "stack_levels", lambda *given: calls.append(1) or stack(*given))
    return calls


def test_levels_are_stacked_only_when_looked_at_and_seldom_during_play(stackings, monkeypatch):
    monkeypatch.setattr(levels, "_SECONDS_BETWEEN", 1e6)
    explorer = played("two-levels", batches=8)
    assert payload(explorer, "")["levels"] == stackings == []
    explorer.set_view(panel="tables", playing=True)
    for _ in range(60):
        explorer.step()
        assert payload(explorer, "")["panelBody"]
    assert len(stackings) == 1
    explorer.set_view(playing=False)
    assert payload(explorer, "")["levels"] == ["0: 16 clusters", "1: 4 clusters"]


def test_a_coarse_cluster_keeps_the_colour_of_one_of_its_children():
    explorer = played("two-levels")
    handle(explorer, "level", {"value": 1})
    leaders = explorer.levels.clusters(1)
    assert explorer.levels.leaders[1][leaders].tolist() == leaders.tolist()
    assert len({colour_of(style) for style in explorer.frame.styles[leaders]}) == 4
    for _ in range(40):
        explorer.step()
        assert np.array_equal(explorer.levels.clusters(1), leaders)


def test_a_flat_graph_says_so_and_shows_its_one_level():
    explorer = played("lfr")
    explorer.set_view(panel="tables", level=2)
    frame = payload(explorer, "")
    assert (frame["level"], frame["levels"]) == (0, [])
    assert "one level" in str(frame["panelBody"])
