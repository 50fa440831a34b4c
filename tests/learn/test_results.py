"""A fit's result in the forms that other libraries take, and how it shows its progress."""

import networkx as nx
import numpy as np
import pytest

from hippoviz import Hippocluster, InputError, Run, generate, read_graph
from tests.browser.driver import ROOT
from tests.io.export.runs import awkward_run


def test_networkx_takes_the_communities_and_agrees_with_the_score():
    graph = nx.les_miserables_graph()
    graph.add_nodes_from(["hermit", "recluse"])
    model = Hippocluster(random_state=0).fit(graph)
    assert model.communities_[-2:] == [{"hermit"}, {"recluse"}]
    assert nx.community.modularity(graph, model.communities_) == pytest.approx(model.score(graph))
    shuffled = nx.Graph(list(graph.edges(data=True))[::-1])
    assert model.score(shuffled) == pytest.approx(model.score(graph))

    gone = model.communities_[0]
    model.update(remove_nodes=gone, add_edges=[("new", "hermit")])
    graph.remove_nodes_from(gone)
    graph.add_edge("new", "hermit")
    assert all(model.communities_)
    assert nx.community.modularity(graph, model.communities_) == pytest.approx(model.score(graph))


def test_the_table_keeps_each_nodes_attributes_through_an_update():
    graph = read_graph(ROOT / "assets" / "three-rooms.gml")
    model = Hippocluster(random_state=0).fit(graph)
    model.update(remove_nodes=[graph.ids[0]], add_edges=[("new", graph.ids[-1])])
    table = model.to_frame()
    assert (table.node.tolist(), table.cluster.tolist()) == (model.nodes_, model.labels_.tolist())
    assert table.room[:-1].tolist() == list(graph.attributes["room"][1:])
    assert (table.room.isna().iloc[-1], table.degree.iloc[-1]) == (True, 1)


def test_the_table_has_tuples_as_ids_and_needs_no_graph():
    model = Hippocluster(random_state=0).partial_fit([[(0, 0), (0, 1)], [(5, 5), (5, 6)]])
    assert model.to_frame().node.tolist() == [(0, 0), (0, 1), (5, 5), (5, 6)]


@pytest.mark.parametrize("mu", [0.1, 0.6])
@pytest.mark.parametrize("options", [{}, {"without": ["stop"]}, {"mode": "paper"}])
def test_progress_rises_through_the_whole_range(mu, options):
    shares = []
    Hippocluster(random_state=0, **options).fit(
        generate("lfr", n=400, mu=mu), progress=shares.append
    )
    assert shares[0] == 0 < shares[-2] < shares[-1] == 1
    assert 0 <= np.diff(shares).min() <= np.diff(shares).max() < 0.4
    assert 0.2 < shares[len(shares) // 2] < 0.85


def test_progress_true_shows_a_bar_on_stderr(capsys):
    Hippocluster().fit(generate("karate"), progress=True)
    out, err = capsys.readouterr()
    assert (out, err[:6], err[-4:]) == ("", "\r  0% ", "##|\n")
    with pytest.raises(InputError, match="progress"):
        Hippocluster().fit(generate("karate"), progress="yes")


def test_a_graph_and_a_run_describe_themselves_and_names_stay_text():
    run = Run(generate("caves", caves=3, size=6), Hippocluster(random_state=0))
    run.step(40)
    assert "at batch 40: 18 nodes, 3 clusters" in repr(run)
    assert "3, of sizes 6, 6, 6" in run._repr_html_()
    graph = awkward_run().frame().graph
    for html in (graph._repr_html_(), Run(graph, Hippocluster())._repr_html_()):
        assert "&lt;script&gt;" in html
        assert "<script>" not in html
