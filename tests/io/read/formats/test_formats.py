import json

import pytest

from hippoviz.errors import InputError

MTX = "%%MatrixMarket matrix "
NODES = [{"id": "a"}, {"id": "b"}, {"id": "c"}]
LINKS = [{"source": "a", "target": "b", "weight": 2}, {"source": "b", "target": "c"}]
SAME_EDGES = {
    "GML in capitals": 'Creator Me on Monday\nGRAPH [ NODE [ ID 1 LABEL "a" ] # one\n'
    'node [ id 2 label "b" ] node [ id 3 label "c" graphics [ fill "#fff" ] ]\n'
    "edge [ source 1 target 2 value 2.0 ] edge [ source 2 target 3 ] ]",
    "GraphML with a default": '\n<?xml version="1.0"?><graphml><key id="d" for="edge" '
    'attr.name="Weight"><default>2</default></key><graph><edge source="a" target="b"/>'
    '<edge source="b" target="c"><data key="d"> 1 </data></edge></graph></graphml>',
    "GEXF 1.1 with an unbound prefix": '<gexf><graph><attributes class="edge"><attribute id="0" '
    'title="weight"/></attributes><nodes><node id="a" label="A & B"><viz:size value="1"/></node>'
    '</nodes><edges><edge source="a" target="b"><attvalues><attvalue id="0" value="2"/>'
    '</attvalues></edge><edge source="b" target="c"/></edges></graph></gexf>',
    "Pajek": '% c\n*Network x\n*vertices 3\n1 "a"\n2 b\n3 "c"\n*Edges\n1 2 2 c Blue\n2 3 c Red',
    "Pajek lists": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcslist\n2 1 3\n*Edgeslist\n1 2',
    "Pajek matrix": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n0 2 0\n2 0 1\n0 1 0',
    "node-link": json.dumps({"graph": {}, "nodes": NODES, "links": LINKS}),
    "edges alone": json.dumps(LINKS),
    "JSON Lines": "\n".join(map(json.dumps, LINKS)),
    "JSON by hand": '// mine\n{"edges": [["a", "b", 2], ["b", "c"],],}',
    "vis": '{"edges": [{"from": "a", "to": "b", "value": 2}, {"from": "b", "to": "c"}]}',
    "d3 by position": '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": '
    '[{"source": 0, "target": 1, "value": 2}, {"source": 1, "target": 2}]}',
    "d3 by name": json.dumps(
        {"nodes": [{"id": n, "name": name} for n, name in enumerate("abc")], "links": LINKS}
    ),
    "JGF": json.dumps({"graph": {"nodes": {"a": {}, "b": {}, "c": {}}, "edges": LINKS}}),
    "Cytoscape": json.dumps({"elements": {"edges": [{"data": link} for link in LINKS]}}),
    "Cytoscape, flat": json.dumps([{"data": item} for item in LINKS + NODES]),
    "neighbours": '{"a": {"b": {"weight": 2}}, "b": {"c": {}}}',
}


@pytest.mark.parametrize("text", SAME_EDGES.values(), ids=SAME_EDGES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_dialect_gives_the_same_graph(text, encoding, read, edges):
    graph = read(text.replace("\n", "\r").encode(encoding), "misnamed.csv")
    assert (edges(graph), graph.ids) == ({"a-b": 2, "b-c": 1}, ("a", "b", "c"))


@pytest.mark.parametrize(
    ("text", "size", "expected"),
    [
        ("coordinate real symmetric\n4 4 2\n2 1 2\n3 2 1", 4, {"1-2": 2, "2-3": 1}),
        ("coordinate real general\n3 3 2\n2 1 2\n1 2 2", 3, {"1-2": 2}),
        ("coordinate real general\n% 3 3 2\n2 1 5\n3 2 4", 3, {"1-2": 5, "2-3": 4}),
        ("coordinate pattern symmetric\n2 1\n3 2", 3, {"1-2": 1, "2-3": 1}),
        ("coordinate pattern general\n3 3 1\n0 2", 3, {"0-2": 1}),
        ("coordinate pattern general\n1 2 2\n1 1\n1 2", 3, {"C1-R1": 1, "C2-R1": 1}),
        ("array real general\n2 2\n0\n3\n3\n0", 2, {"1-2": 3}),
        ("array real symmetric\n3 3\n0\n2\n0\n0\n5\n0", 3, {"1-2": 2, "2-3": 5}),
    ],
)
def test_matrix_market_in_all_its_layouts(text, size, expected, read, edges):
    graph = read(MTX + text)
    assert (graph.n_nodes, edges(graph)) == (size, expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [\nnode [ id 1 ]\nedge [ source 1", "cut short: the list on line 3"),
        ("graph [\nedge [ source 1 ] ]", "Line 2 has an edge with no target"),
        ("graph [\n\nedge [ source 1 target 2 weight -1 ] ]", "Line 3 has the negative"),
        ("graph [ ]", "no nodes"),
        ("<graphml>\n<graph>\n</graphml>", "Line 3 is not valid XML: mismatched tag"),
        ("<gexf><graph>\n<node/></graph></gexf>", "Line 2 has a node with no id"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ('{"links": [\n{"source": "a" "target": "b"}]}', "Line 2 is not valid JSON"),
        ('{"title": "x"}', "no list called 'edges' or 'links'"),
        ('*Vertices 2\n1 "a"\n*Edges\n1 x', "Line 4 names 'x'"),
        ("*Vertices 2\n*Matrix\n0 1 1", "has 3 cells"),
        (MTX + "coordinate pattern general\n3 3 5\n1 2", "cut short"),
        (MTX + "coordinate pattern general\n3 3 1\n1 7", "Line 3 has '7'"),
        ("<!DOCTYPE html><html></html>", "web page"),
        ("digraph G {\n a -> b\n}", "DOT"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause_and_line(text, message, read):
    with pytest.raises(InputError, match=message):
        read(text)


def test_names_replace_ids_that_a_program_made_up(read):
    graph = read('graph [ node [ id 7 label "A &amp; B" ] node [ id 8 label "Z&#252;rich" ] ]')
    assert (graph.ids, graph.attributes["file id"]) == (("A & B", "Zürich"), ("7", "8"))
    cytoscape = {"nodes": [{"data": {"id": "61", "SUID": 61, "name": "TP53"}}], "edges": []}
    assert read(json.dumps({"elements": cytoscape})).ids == ("TP53",)


def test_ids_stay_where_labels_repeat_or_the_author_chose_them(read):
    repeated = read('*Vertices 3\n1 "x"\n2 "x"\n*Edges\n1 2')
    assert (repeated.ids, repeated.labels) == (("1", "2", "3"), ("x", "x", "3"))
    chosen = read('<gexf><graph><nodes><node id="11" label="Valjean"/></nodes></graph></gexf>')
    assert (chosen.ids, chosen.labels) == (("11",), ("Valjean",))


def test_yed_gives_labels_centres_and_groups(read):
    def shape(label, y):
        geometry = f'<y:Geometry x="0" y="{y}" width="2" height="2"/>'
        return (
            f'<data key="g"><y:Shape>{geometry}<y:NodeLabel>{label}</y:NodeLabel></y:Shape></data>'
        )

    graph = read(
        f'<graphml><graph><node id="n0" yfiles.foldertype="group">{shape("trees", 0)}<graph>'
        f'<node id="n0::n0">{shape("oak", 10)}</node></graph></node></graph></graphml>'
    )
    assert (graph.ids, graph.attributes["group"]) == (("trees", "oak"), (None, "n0"))
    assert graph.positions.tolist() == [[1, -1], [1, -11]]


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 1 graphics [ x 1 y 2 ] ] node [ id 2 graphics [ x 3 y 4 ] ] ]",
        '<gexf><graph><node id="1"><viz:position x="1" y="2"/></node>'
        '<node id="2"><viz:position x="3" y="4"/></node></graph></gexf>',
        '*Vertices 2\n1 "a" 1 -2 0.5\n2 "b" 3 -4 0.5',
        '{"nodes": [{"id": 1, "x": 1, "y": 2}, {"id": 2, "x": 3, "y": 4}], "links": []}',
        '[{"data": {"id": 1}, "position": {"x": 1, "y": -2}},'
        ' {"data": {"id": 2}, "position": {"x": 3, "y": -4}}]',
    ],
)
def test_coordinates_are_kept_with_y_up(text, read):
    assert read(text).positions.tolist() == [[1, 2], [3, 4]]


def test_a_pajek_partition_is_an_attribute(read):
    text = "*Network n\n*Vertices 2\n*Edges\n1 2\n*Partition side\n*Vertices 2\n4\n5"
    assert read(text, truth_attribute="side").truth_names == ("4", "5")


def test_any_edge_attribute_can_be_the_weight(read, edges):
    text = "graph [ edge [ source 1 target 2 calls 7 ] ]"
    assert not read(text).weighted and "'calls'" in read(text).notes[0]
    assert edges(read(text, weight="calls")) == {"1-2": 7}


def test_direction_is_kept_only_where_the_file_has_one(read, edges):
    text = "graph [ directed {} edge [ source 2 target 1 ] ]"
    assert edges(read(text.format(1), directed=True)) == {"2-1": 1}
    assert read(text.format(0), directed=True).forward is None
    assert "direction, which was ignored" in read(text.format(1)).notes[0]
