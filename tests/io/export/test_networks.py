import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz import read_graph
from hippoviz.analysis.colours import colour_of
from hippoviz.graph.graph import build_graph
from hippoviz.io.export.catalogue import EXPORTS
from hippoviz.io.export.text import legible
from hippoviz.io.read.draft.headings import plain_spaces
from tests.io.export.runs import AWKWARD, awkward_run, edited_run, ring, run_on

NETWORKX = {"gexf": nx.read_gexf, "graphml": nx.read_graphml}
each_format = pytest.mark.parametrize("kind", NETWORKX)
# The readers trim text, drop byte order marks and make spaces plain. XML lacks control characters.
texts = (st.sampled_from(AWKWARD) | st.text(max_size=6)).map(
    lambda text: plain_spaces(legible(text)).replace("\ufeff", "").strip() or "a"
)


@st.composite
def graphs(draw):
    ids = draw(st.lists(texts, min_size=2, max_size=7, unique=True))
    size = len(ids)

    def each(values):
        return tuple(draw(st.lists(values, min_size=size, max_size=size)))

    node = st.integers(0, size - 1)
    edges = [(0, 1, 2.5), *draw(st.lists(st.tuples(node, node, st.floats(1e-6, 1e6)), max_size=9))]
    sources, targets, weights = zip(*edges, strict=True)
    return build_graph(
        ids,
        sources,
        targets,
        weights if draw(st.booleans()) else None,
        directed=draw(st.booleans()),
        labels=each(texts) if draw(st.booleans()) else None,
        attributes={f"a {name}": each(texts) for name in draw(st.lists(texts, max_size=2))},
        positions=np.column_stack([np.arange(size) / 3, each(st.floats(-1e6, 1e6))]),
    ).with_truth(["known", *each(st.none() | texts)[1:]])


@pytest.fixture(scope="module")
def read_back(tmp_path_factory):
    def read(kind, timeline, **options):
        path = tmp_path_factory.getbasetemp() / EXPORTS[kind].file_name
        path.write_bytes(EXPORTS[kind].make(timeline))
        return read_graph(path, **options)

    return read


def by_networkx(kind, timeline):
    return NETWORKX[kind](io.BytesIO(EXPORTS[kind].make(timeline)))


@each_format
@given(graph=graphs())
def test_written_then_read_is_the_same_graph(kind, read_back, graph):
    timeline = run_on(graph, 1)
    back = read_back(kind, timeline, directed=True, truth_attribute="true_class")
    nodes = range(len(graph.ids))
    assert back.ids == graph.ids
    assert [back.label(node) for node in nodes] == [graph.label(node) for node in nodes]
    assert (back.forward is None) == (graph.forward is None)
    assert all(map(np.array_equal, back.edges(), graph.edges()))
    assert np.array_equal(back.positions, graph.positions)
    assert np.array_equal(back.truth, graph.truth)
    assert {name: back.attributes[name] for name in graph.attributes} == graph.attributes
    other = by_networkx(kind, timeline)
    assert (tuple(other), other.is_directed()) == (graph.ids, graph.forward is not None)
    arcs = zip(*graph.edges(), strict=True)
    assert all(other[graph.ids[a]][graph.ids[b]].get("weight", 1) == w for a, b, w in arcs)


@each_format
def test_present_nodes_have_their_cluster_confidence_and_colour(kind):
    timeline = edited_run()
    frame, graph = timeline.frame(), by_networkx(kind, timeline)
    assert (len(graph), graph.number_of_edges()) == (22, frame.graph.n_edges)
    for node, (_, data) in enumerate(graph.nodes(data=True), 2):
        assert data["cluster"] == frame.read_out.labels[node]
        assert data["confidence"] == pytest.approx(frame.read_out.confidence[node], abs=1e-6)
        channels = data["viz"]["color"] if kind == "gexf" else data
        colour = "#{r:02x}{g:02x}{b:02x}".format_map(channels)
        assert colour == data["color"] == colour_of(frame.styles[data["cluster"]])


@each_format
def test_characters_that_xml_lacks_become_symbols(kind, read_back):
    ids = read_back(kind, awkward_run()).ids
    assert ids == (*AWKWARD[:-3], "bell␇", "nul␀", "half\ufffd")


@each_format
def test_ids_that_are_written_alike_stay_apart(kind, read_back):
    back = read_back(kind, run_on(ring([1, "1", "1 (2)", "", (2, 3)])))
    assert (back.ids, back.n_edges) == (("1", "1 (2)", "1 (2) (2)", "(2)", "(2, 3)"), 5)


@each_format
def test_an_attribute_named_like_one_of_ours_is_kept_beside_it(kind, read_back):
    back = read_back(kind, run_on(ring("abc", attributes={"Cluster": ("x", "y", None)})))
    assert back.attributes["cluster"] == ("-1", "-1", "-1")
    assert back.attributes["Cluster (2)"] == ("x", "y", None)


@each_format
def test_labels_and_positions_are_not_doubled_by_a_second_export(kind, read_back):
    first = read_back(kind, run_on(ring("abc", labels=("A", "B", "C"))))
    second = read_back(kind, run_on(first))
    assert second.labels == ("A", "B", "C")
    assert not {"label (2)", "x (2)", "y (2)"} & set(second.attributes)
