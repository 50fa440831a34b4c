import csv
import gzip
import io
import json
import unicodedata
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import mmwrite

from hippoviz.errors import InputError
from hippoviz.graph.recording import TimedEdges

letters = st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from(' ,;"#%<&[0.')
names = st.text(letters, min_size=1, max_size=6).filter(
    lambda name: name == name.strip() and unicodedata.is_normalized("NFC", name)
)


@st.composite
def graphs(draw):
    """Connected, so that a list of edges holds every node."""
    ids = draw(st.lists(names, min_size=3, max_size=7, unique=True))
    graph = nx.Graph()
    for place, id_ in enumerate(ids[1:], 1):
        for other in draw(st.lists(st.sampled_from(ids[:place]), min_size=1, max_size=2)):
            graph.add_edge(other, id_, weight=draw(st.floats(1e-6, 1e6)))
    return graph


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode()


def edge_rows(graph):
    return [("source", "target", "weight"), *graph.edges(data="weight")]


def matrix_rows(graph):
    values = nx.to_numpy_array(graph).tolist()
    return [("", *graph), *((id_, *row) for id_, row in zip(graph, values, strict=True))]


def written_by(write):
    def written(graph):
        file = io.BytesIO()
        write(graph, file)
        return file.getvalue()

    return written


WRITERS = {
    "CSV": lambda graph: table(edge_rows(graph)),
    "quoted TSV": lambda graph: table(edge_rows(graph), delimiter="\t", quoting=csv.QUOTE_ALL),
    "gzip": lambda graph: gzip.compress(table(edge_rows(graph), delimiter=";"), mtime=0),
    "matrix": lambda graph: table(matrix_rows(graph), quoting=csv.QUOTE_NONNUMERIC),
    "GML": written_by(nx.write_gml),
    "GraphML": written_by(nx.write_graphml),
    "GEXF": written_by(nx.write_gexf),
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph)).encode(),
    "adjacency JSON": lambda graph: json.dumps(nx.adjacency_data(graph)).encode(),
    "Cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)).encode(),
}
# These formats, or their writers, cannot hold every name.
NUMBERED_WRITERS = {
    "edge list": written_by(nx.write_edgelist),
    "Pajek": written_by(nx.write_pajek),
    "Matrix Market": written_by(lambda g, file: mmwrite(file, nx.to_scipy_sparse_array(g))),
}


def assert_same(found, graph):
    assert set(found.ids) == set(graph)
    assert {
        frozenset((found.ids[a], found.ids[b])): weight
        for a, b, weight in zip(*found.edges(), strict=True)
    } == {frozenset((a, b)): weight for a, b, weight in graph.edges(data="weight")}


@pytest.mark.parametrize("kind", WRITERS)
@given(graph=graphs())
def test_writing_then_reading_keeps_names_edges_and_weights(kind, read, graph):
    assert_same(read(WRITERS[kind](graph)), graph)


@pytest.mark.parametrize("kind", NUMBERED_WRITERS)
@given(graph=graphs())
def test_writing_then_reading_keeps_numbered_nodes(kind, read, graph):
    graph = nx.relabel_nodes(graph, {id_: str(number) for number, id_ in enumerate(graph, 1)})
    assert_same(read(NUMBERED_WRITERS[kind](graph)), graph)


SMALL = nx.Graph(
    [("a", "é", {"weight": 2.5}), ("é", "c d", {"weight": 1}), ("a", "7", {"weight": 3})]
)
SAMPLES = [write(SMALL) for kind, write in (WRITERS | NUMBERED_WRITERS).items() if kind != "GEXF"]
SAMPLES += [path.read_bytes() for path in sorted((Path(__file__).parent / "cases").glob("*_*"))]
SAMPLES += [b"Id,Label,x,y\na,A,1,2\nb,B,3,4\n", b"% bip weighted\n1 1 2\n", b"a pp b c\nd\n"]
splices = st.binary(max_size=3) | st.sampled_from(
    [b"\n", b",", b" ", b'"', b"[", b"]", b"{}", b"-1", b"0", b"1e999", b"null", b"#", b"*", b"\t"]
)
damages = st.lists(
    st.tuples(st.integers(0, 999), st.integers(0, 12), splices), min_size=1, max_size=4
)


def damage(data, cuts):
    for place, length, splice in cuts:
        start = place * (len(data) + 1) // 1000
        data = data[:start] + splice + data[start + length :]
    return data


def assert_graph_or_plain_error(attempt):
    try:
        graph = attempt()
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert len(set(graph.ids)) == len(graph.ids) > 0 and all(graph.ids)
        assert (graph.weights > 0).all()


@settings(max_examples=600)
@given(sample=st.sampled_from(SAMPLES), cuts=damages, directed=st.booleans())
def test_a_damaged_file_gives_a_graph_or_our_error(read, sample, cuts, directed):
    data = damage(sample, cuts)
    assert_graph_or_plain_error(lambda: read(data, directed=directed))


@settings(max_examples=200)
@given(sample=st.sampled_from(SAMPLES), cuts=damages, role=st.sampled_from(["truth", "nodes"]))
def test_a_damaged_second_file_gives_a_graph_or_our_error(read, sample, cuts, role):
    text = damage(sample, cuts).decode(errors="replace")
    assert_graph_or_plain_error(lambda: read("a b\nb 7", **{role: text}))


@given(cuts=damages)
def test_a_damaged_workbook_gives_a_graph_or_our_error(read, workbook, cuts):
    data = damage(workbook(Sheet=edge_rows(SMALL)), cuts)
    assert_graph_or_plain_error(lambda: read(data))


RECORDINGS = [
    b"from,to,date,end\na,b,1/2/2024 10:00,2/2/2024 9:00\nb,c,3 Mar 2024,\n"
    b"c,a,2024-01-05T01:02+01:00,",
    b"20 1 2 A A\n20 2 3 A B\n40 1 3 A B\n60 3 4 B B\n60 4 1 B A\n80 1 2 A A\n",
    b"% asym positive\n1 2 1 1082040961\n2 3 2 1082040999\n",
    b'<gexf><graph><node id="a" start="1"/><edge source="a" target="b"><spell start="1" end="2"/>'
    b'</edge><edge source="a" target="c" intervals="[1, 2]"/></graph></gexf>',
    b"a,b,c,2\nb,c,1\n#x,a,b,c,d,7\n",
    b"path,count\na > b > c,2\nc > d,1.5\n",
    b"session,step,page\n1,2,b\n1,1,a\n2,1,a\n2,2,c\n",
    b'*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*paths\n1 2 3 2\n3 1 1\n',
    b"t,x,y\n0,0.1,0.2\n1,0.2,0.3\n2,,\n3,0.5,0.1\n4,0.9,0.4\n",
]


@settings(max_examples=600)
@given(
    sample=st.sampled_from(RECORDINGS),
    cuts=damages,
    options=st.sampled_from([{}, {}, {"paths": True}, {"time": 3}, {"time": False}]),
)
def test_a_damaged_recording_is_true_to_its_graph_or_gives_our_error(read, sample, cuts, options):
    try:
        graph = read(damage(sample, cuts), **options)
    except InputError as error:
        assert str(error).isprintable()
        return
    assert len(set(graph.ids)) == len(graph.ids) > 0 and all(graph.ids)
    if isinstance(recorded := graph.recording, TimedEdges):
        assert graph.adjacency().toarray()[recorded.sources, recorded.targets].all()
        assert sorted(recorded.times) == list(recorded.times)
        assert all(recorded.csv_text(time) and recorded.screen_text(time) for time in recorded.span)
    elif recorded:
        assert recorded.indptr[-1] == len(recorded.nodes) and recorded.counts.min() >= 1
        assert 0 <= recorded.nodes.min() <= recorded.nodes.max() < len(graph.ids)
