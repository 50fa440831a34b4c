import json
import shutil

import networkx as nx
import pytest

import hippoviz
from tests.browser.driver import ROOT


def keyed(figure):
    return {trace.name: len(trace.x) for trace in figure.data if trace.showlegend}


def test_every_node_is_drawn_once_under_its_cluster_and_hubs_are_larger():
    model = hippoviz.Hippocluster(random_state=0).fit(hippoviz.generate("lesmis"))
    figure = hippoviz.plot(model)
    sizes = model.to_frame().groupby("cluster").size()
    assert keyed(figure) == {f"Cluster {c} ({size})": size for c, size in sizes.items()}
    drawn = {
        text.partition("<")[0]: size
        for trace in figure.data
        if trace.showlegend
        for text, size in zip(trace.hovertext, trace.marker.size, strict=True)
    }
    assert drawn["Valjean"] > 1.5 * drawn["Napoleon"]
    assert figure.layout.annotations[0].text == "Valjean"
    assert len({trace.line.width for trace in figure.data if trace.mode == "lines"}) == 3


def test_a_run_a_floor_and_models_from_walks_and_updates_can_be_drawn():
    run = hippoviz.Run(nx.barbell_graph(8, 0), hippoviz.Hippocluster(2, mode="paper"))
    assert keyed(hippoviz.plot(run)) == {"Unassigned": 16}
    run.remove_nodes([0])
    run.step(30)
    floor = hippoviz.Hippocluster(4, mode="paper").fit(hippoviz.generate("four-rooms"))
    walked = hippoviz.Hippocluster().partial_fit([["a", "b", "c"], ["x", "y"]] * 5)
    updated = hippoviz.Hippocluster().fit(nx.barbell_graph(8, 0))
    updated.update(add_edges=[("new", 3)], remove_nodes=[0, 1])
    for thing, nodes in ((run, 15), (floor, 196), (walked, 5), (updated, 15)):
        assert sum(keyed(hippoviz.plot(thing)).values()) == nodes


def test_a_name_stays_text_and_another_kind_of_thing_is_refused():
    figure = hippoviz.plot(hippoviz.Hippocluster().fit([("<b>a</b>", "b"), ("b", "c")]))
    assert "<b>" not in json.dumps([figure.data[-1].hovertext, str(figure.layout.annotations)])
    with pytest.raises(hippoviz.InputError, match=r"networkx\.classes\.graph\.Graph"):
        hippoviz.plot(nx.Graph())


def test_the_notebook_goes_from_a_spreadsheet_to_a_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "assets", tmp_path / "assets"))
    notebook = json.loads((ROOT / "assets/spreadsheet-to-figure.ipynb").read_text(encoding="utf-8"))
    names = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert len(keyed(names["figure"])) == 2
    assert (tmp_path / "assets" / "clusters.html").stat().st_size
