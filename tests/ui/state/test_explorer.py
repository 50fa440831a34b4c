import json

import pytest

from hippoviz import InputError
from hippoviz.io.read.graph_file import Upload
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.address import explorer_at
from hippoviz.ui.state.sources import Generated, Uploaded
from hippoviz.ui.views.payload import payload


@pytest.fixture
def explorer():
    played = explorer_at({"graph": "caves"})
    played.timeline.step(60)
    return played


def test_a_replaced_run_can_be_had_back_past_graphs_that_were_never_played(explorer):
    handle(explorer, "share", {"action": "remove_share"})
    scores = explorer.frame.scores
    explorer.load(Generated("karate"))
    with pytest.raises(InputError):
        explorer.load(Uploaded(Upload("empty.csv", b"")))
    explorer.load(Generated("lesmis"))
    explorer.reseed()
    explorer.restore_previous()
    assert (explorer.source, explorer.frame.scores) == (Generated("caves"), scores)
    assert explorer.previous_run is None


def test_going_back_keeps_the_run_that_it_leaves(explorer):
    explorer.configure(n_clusters=3)
    explorer.timeline.step(7)
    for batch in (60, 7):
        explorer.restore_previous()
        assert explorer.frame.batch == batch


def test_true_classes_are_named_and_take_their_neurons_colours(explorer):
    by_neuron = payload(explorer, "")["panes"][0]["nodes"]
    handle(explorer, "colour", {"value": "truth"})
    by_truth = payload(explorer, "")["panes"][0]["nodes"]
    assert explorer.frame.scores.nmi == pytest.approx(1)
    assert by_truth["styles"].tolist() == by_neuron["styles"].tolist()
    _, *names = (entry["text"] for entry in by_truth["legend"])
    assert tuple(names) == explorer.frame.graph.truth_names


def test_edits_at_one_batch_recover_as_one_and_a_community_with_no_neuron_is_pointed_out(explorer):
    for name in ("community", "remove"):
        handle(explorer, "change", {"name": name, "graph_key": "", "nodes": []})
    assert "2 edits. " in json.dumps(payload(explorer, "")["change"])
    explorer.timeline.step(40)
    shown = payload(explorer, "")
    assert "Quality held" not in json.dumps(shown["change"])
    assert "9 communities, but 8 clusters" in shown["caption"]
