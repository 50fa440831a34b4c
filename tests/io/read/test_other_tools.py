import io
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Upload, likely_readings
from tests.io.read.test_properties import assert_graph_or_plain_error, damage, damages

CASES = Path(__file__).parent / "cases" / "tools"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
EXPECTED["matrix_misspelt_row.csv"] |= {"nodes": 6, "edges": 7}
EXPECTED["typed_attributes.graphml"] |= {"nodes": 8, "edges": 13}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_tools_file_gives_its_expected_result_with_no_option(name, read):
    expected, graph = EXPECTED[name], read((CASES / name).read_bytes(), name)
    found = {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "names": sorted(graph.ids),
        "labels": sorted(graph.labels or ()),
        "total_weight": pytest.approx(graph.edges()[2].sum()),
    }
    assert {key: found[key] for key in expected if key in found} == {
        key: value for key, value in expected.items() if key in found
    }
    assert all(word in " ".join(graph.notes) for word in expected.get("note_mentions", ()))


def node(id_, name):
    return {"identity": id_, "labels": ["Person"], "properties": {"name": name}}


def knows(id_, start, end, weight):
    return {"identity": id_, "start": start, "end": end, "properties": {"weight": weight}}


NODES = [node(0, "a"), node(1, "b"), node(2, "c")]
EDGES = [knows(0, 0, 1, 2), knows(1, 1, 2, 3)]
APOC = [
    *({"type": "node", "id": str(n), "properties": {"name": x}} for n, x in enumerate("abc")),
    *(
        {"type": "relationship", "id": str(n), "label": "KNOWS", "properties": {"weight": n + 2}}
        | {"start": {"id": str(n), "labels": ["P"]}, "end": {"id": str(n + 1), "labels": ["P"]}}
        for n in range(2)
    ),
]
# Each is the path a -2- b -3- c.
DUMPS = {
    "Cytoscape, with brackets in the interaction's place": (
        "SUID,interaction,name,weight\n7,interacts with,a (interacts with) b,2\n8,pp,b (pp) c,3\n"
    ),
    "Cytoscape, with tabs": "shared name\tWeight\na (pd) b\t2\nb (pd) c\t3\n",
    "Cytoscape, under a title": "My edges\n\nname,score\na (pp) b,2\nb (pp) c,3\nTotal,5\n",
    "CX": json.dumps([
        {"numberVerification": [{"longNumber": 281474976710655}]},
        {"nodes": [{"@id": n, "n": x} for n, x in enumerate("abc")]},
        {"edges": [{"@id": 5, "s": 0, "t": 1}, {"@id": 6, "s": 1, "t": 2}]},
        {"edgeAttributes": [{"po": 5, "n": "weight", "v": "2"}, {"po": 6, "n": "weight", "v": 3}]},
    ]),
    "CX2": json.dumps([
        {"CXVersion": "2.0"},
        {"attributeDeclarations": [{"edges": {"weight": {"a": "k", "d": "double"}}}]},
        {"nodes": [{"id": n, "v": {"name": x}} for n, x in enumerate("abc")]},
        {"edges": [{"id": n, "s": n, "t": n + 1, "v": {"k": n + 2}} for n in range(2)]},
    ]),
    "APOC's table, with the edges first": (
        "_id,_labels,name,_start,_end,_type,weight\n,,,0,1,K,2\n,,,1,2,K,3\n"
        "0,:P,a,,,,\n1,:P,b,,,,\n2,:P,c,,,,\n"
    ),
    "Neptune's table": "~id,~label,name,~from,~to,weight\n1,P,a,,,\n2,P,b,,,\n3,P,c,,,\n"
    "e1,K,,1,2,2\ne2,K,,2,3,3\n",
    "APOC's JSON Lines": "\n".join(map(json.dumps, APOC)),
    "APOC's JSON array": json.dumps(APOC),
    "the rows of a Neo4j query": json.dumps(
        [{"n": NODES[n], "r": EDGES[n], "m": NODES[n + 1]} for n in (0, 1, 0)]
    ),
    "Neo4j's import table": ":START_ID,:END_ID,:TYPE,weight:float\na,b,K,2\nb,c,K,3\n",
    "Kumu's project": json.dumps({
        "elements": [{"_id": f"elem-{x}", "attributes": {"label": x}} for x in "abc"],
        "connections": [
            {"_id": "conn-1", "from": "elem-a", "to": "elem-b", "attributes": {"strength": 2}},
            {"_id": "conn-2", "from": "elem-b", "to": "elem-c", "attributes": {"strength": 3}},
        ],
    }),
    "Infomap's links": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Links\n1 2 2\n2 3 3\n',
}  # fmt: skip


@pytest.mark.parametrize("kind", DUMPS)
def test_other_files_of_those_tools_keep_their_names_and_weights(kind, read):
    graph = read(DUMPS[kind])
    found = {
        "".join(sorted([graph.label(source), graph.label(target)])): weight
        for source, target, weight in zip(*graph.edges(), strict=True)
    }
    assert (graph.n_nodes, found) == (3, {"ab": 2, "bc": 3})


def test_a_name_with_brackets_in_cytoscapes_table_stays_whole(read):
    graph = read("interaction,name\npp,p53 (human) x (pp) b\npp,b (pp) c\n")
    assert graph.ids == ("p53 (human) x", "b", "c")
    with pytest.raises(InputError, match=r"Line 2 .* not clear"):
        read("name,score\np53 (human) x (pp) b,1\nb (pp) c,1\n")


def test_a_cypher_script_is_refused_by_name(read):
    with pytest.raises(InputError, match="Cypher"):
        read('CREATE (:Person {name:"a"});\nCREATE (:Person {name:"b"});\n')


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(3, 3),
        nx.grid_graph([2, 2, 2]),
        nx.cartesian_product(nx.grid_2d_graph(2, 2), nx.path_graph(2)),
        nx.cartesian_product(nx.path_graph("abc"), nx.path_graph(2)),
    ],
)
def test_ids_that_are_tuples_are_read_whole(graph, read):
    files = {"list.txt": str(list(graph.edges)), "g.adjlist": "\n".join(nx.generate_adjlist(graph))}
    for name, separator in (("g.edgelist", " "), ("g.csv", ","), ("g.tsv", "\t")):
        files[name] = "\n".join(nx.generate_edgelist(graph, separator, data=False))
        files[f"data-{name}"] = "\n".join(nx.generate_edgelist(graph, separator))
    for name, text in files.items():
        found = read(text, name)
        assert (set(found.ids), found.n_edges) == (set(map(str, graph)), len(graph.edges)), name


def test_two_numberings_get_a_note_that_names_the_option(read):
    text = "".join(f"{u} {f}\n" for u in range(1, 6) for f in range(1, 12) if (u + f) % 3 == 0)
    assert "--bipartite" in " ".join(read(text).notes)
    assert read(text, bipartite=True).n_nodes == 5 + 11


def test_a_matrix_of_two_numbered_sides_gets_that_note_too(read):
    text = "user,1,2,3,4\n1,5,0,3,0\n2,0,4,0,1\n3,2,0,0,5\n"
    assert "--bipartite" in " ".join(read(text).notes)
    graph = read(text, bipartite=True)
    assert (graph.n_nodes, graph.n_edges, graph.edges()[2].sum()) == (7, 6, 20)


def test_a_node_table_describes_only_its_own_side(read):
    graph = read("userId,movieId\n1,1\n1,2\n2,1\n", nodes="movieId,title\n1,Alien\n2,Heat\n")
    assert dict(zip(graph.ids, graph.attributes["title"], strict=True)) == {
        "user 1": None, "movie 1": "Alien", "user 2": None, "movie 2": "Heat",
    }  # fmt: skip


def test_names_with_commas_stay_whole_and_lists_can_be_split_on_request(read, edges):
    assert read('from,to\n"Lee, Ann","Lee, Bo"\n"Lee, Bo","Ng, Ann"\n').n_nodes == 3
    text = "from,to\na,b / c\nd,e\n"
    assert edges(read(text, split="/")) == {"a-b": 1, "a-c": 1, "d-e": 1}
    assert read((CASES / "several_targets_in_cell.csv").read_bytes(), split=False).n_nodes == 12


def test_rows_and_columns_that_may_be_different_nodes_stay_apart_with_a_note(read):
    graph = read(",Ann,Bo,Cy,Ward 1\nAnn,0,1,2,3\nBo,4,0,5,6\nCy,7,8,0,9\nWard 2,1,2,3,0\n")
    assert graph.n_nodes == 5
    assert any("'Ward 2'" in note and "'Ward 1'" in note for note in graph.notes)


def test_a_correlation_matrix_keeps_each_nodes_strongest_edges(read):
    rng = np.random.default_rng(0)
    signals = np.repeat(rng.normal(size=(3, 200)), 5, axis=0) + rng.normal(size=(15, 200))
    matrix, file = np.corrcoef(signals), io.StringIO()
    np.savetxt(file, matrix, delimiter=",")
    with pytest.raises(InputError, match="--strongest K"):
        read(file.getvalue())
    np.fill_diagonal(matrix, -1)
    kept = matrix >= np.sort(matrix, axis=1)[:, [-3]]
    graph = read(file.getvalue(), strongest=3)
    np.testing.assert_allclose(graph.adjacency().toarray(), np.where(kept | kept.T, matrix, 0))


def test_ignoring_weights_counts_an_edge_in_both_directions_once(read, edges):
    text = "a b\nb a\nb c\n"
    assert edges(read(text)) == {"a-b": 2, "b-c": 1}
    assert "--no-weights" in " ".join(read(text).notes)
    assert edges(read(text, weight=False)) == {"a-b": 1, "b-c": 1}


def test_a_no_break_space_is_a_space(read, edges):
    graph = read("from,to\nAnn\xa0Lee,Bo\nAnn Lee,Cy\n")
    assert edges(graph) == {"Ann Lee-Bo": 1, "Ann Lee-Cy": 1}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["张三", "李四", "王五"]),
        ("cp1254", ["Işıl", "Doğan", "Ayşe"]),
        ("cp1257", ["Jānis", "Rūta", "Šarūnas"]),
        ("cp1250", ["Paweł", "Jiří", "Bo"]),
    ],
)
def test_the_right_spelling_is_among_the_likely_readings(encoding, names, read):
    data = "from,to\n{0},{1}\n{1},{2}\n".format(*names).encode(encoding)
    readings = likely_readings(Upload("names.csv", data))
    assert len(set(readings.values())) == len(readings) > 1
    assert read(data).ids == read(data, encoding=next(iter(readings))).ids
    assert tuple(names) in [read(data, encoding=one).ids for one in readings]


def test_unicode_has_no_readings_to_choose_from():
    assert not likely_readings(Upload("names.csv", "Işıl,Doğan".encode()))


SAMPLES = [*((CASES / name).read_bytes() for name in EXPECTED), *map(str.encode, DUMPS.values())]


@settings(max_examples=600)
@given(
    sample=st.sampled_from(SAMPLES),
    cuts=damages,
    options=st.sampled_from([{}, {}, {"bipartite": True}, {"split": ";"}, {"strongest": 1}]),
)
def test_a_damaged_file_of_a_tool_gives_a_graph_or_our_error(read, sample, cuts, options):
    data = damage(sample, cuts)
    assert_graph_or_plain_error(lambda: read(data, **options))
    likely_readings(Upload("file", data))
