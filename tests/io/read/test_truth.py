import pytest

from hippoviz.errors import InputError
from hippoviz.graph.graph import build_graph
from hippoviz.io.read.graph_file import Upload
from hippoviz.io.read.truth import truth_from_attribute, truth_from_file

PATH = "3 1\n1 2\n2 4"
LABELLED = '<gexf><node id="0" label="Ann"/><node id="1" label="Bob"/></gexf>'


def classes(graph):
    return {
        id_: graph.truth_names[code]
        for id_, code in zip(graph.ids, graph.truth, strict=True)
        if code >= 0
    }


@pytest.mark.parametrize(
    "labels",
    [
        "1\t1 \n2\t1 \n3\t2 \n4\t2 \n",
        "1\t1 2 \n2\t1 \n3\t2 \n4\t2 1 \n",
        "Communities\n\nNode;Cluster\n1;1\n2;1\n3;2\n4;2\n9;3",
        "dept,person\n1,1\n1,2\n2,3\n2,4",
        "Id,Label,community,age\n1,A,1,30\n2,B,1,31\n3,C,2,32\n4,D,2,33",
        "# one class a line\n1\n1\n2\n2",
        "*Vertices 4\n1\n1\n2\n2",
        "1 2 2\n3 4 4",
        '{"1": 1, "2": 1, "3": 2, "4": 2}',
        "[[1, 2], [3, 4]]",
    ],
)
def test_every_kind_of_label_file_gives_the_same_truth(labels, read):
    assert classes(read(PATH, truth=labels)) == {"1": "1", "2": "1", "3": "2", "4": "2"}


def test_partial_truth_leaves_the_other_nodes_unknown_and_says_so(read):
    graph = read(PATH, truth="1 Mr Hi\n2 Officer\n8 Officer\n4")
    assert classes(graph) == {"1": "Mr Hi", "2": "Officer"}
    assert "1 node that the graph has not: '8'" in graph.notes[-2]
    assert "2 classes, for 2 of 4 nodes" in graph.notes[-1]


def test_a_label_file_matches_by_id_by_label_or_by_the_id_in_the_file(read):
    for labels in ("0,x\n1,y", "Ann,x\nBob,y"):
        assert classes(read(LABELLED, truth=labels)) == {"0": "x", "1": "y"}
    renamed = 'graph [ node [ id 7 label "Ann" ] node [ id 8 label "Bob" ] ]'
    assert classes(read(renamed, truth="8 y\n7 x")) == {"Ann": "x", "Bob": "y"}


def test_a_label_file_matches_a_graph_whose_ids_are_numbers():
    graph = truth_from_file(build_graph([0, 1], [0], [1]), Upload("labels", b"1 y"))
    assert classes(graph) == {1: "y"}


def test_the_truth_attribute_picks_a_column_of_a_label_file(read):
    labels = "id,dept,site\n1,a,north\n2,b,south"
    with pytest.raises(InputError, match="any of 'dept', 'site'"):
        read(PATH, truth=labels)
    assert read(PATH, truth=labels, truth_attribute="site").truth_names == ("north", "south")


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("x a\ny b", r"None of its nodes \('x', 'y'\)"),
        ("a\nb", "lists 2 classes and no nodes"),
        (LABELLED, "This is GEXF"),
    ],
)
def test_a_label_file_that_does_not_fit_is_refused_by_name(labels, message, read):
    with pytest.raises(InputError, match=f"^truth: .*{message}"):
        read(PATH, truth=labels)


def test_a_node_table_adds_labels_attributes_coordinates_and_isolated_nodes(read):
    table = "Label;Id;Team;X;Y\nBob;b;red;1,5;2\nAnn;a;;3;4\nCy;c;blue;5;6\n;Total;;9,5;12"
    graph = read("Source,Target\na,b", nodes=table, truth_attribute="team")
    assert (graph.ids, graph.labels) == (("a", "b", "c"), ("Ann", "Bob", "Cy"))
    assert graph.positions.tolist() == [[3, 4], [1.5, 2], [5, 6]]
    assert classes(graph) == {"b": "red", "c": "blue"}


def test_another_attribute_replaces_the_truth_and_its_note(read):
    graph = read("a b", nodes="id,team,site\na,red,x\nb,blue,x", truth_attribute="team")
    graph = truth_from_attribute(graph, "site")
    assert graph.truth_names == ("x",)
    assert sum(note.startswith("Ground truth") for note in graph.notes) == 1
    with pytest.raises(InputError, match=r"no node attribute 'club'\. Choose from 'team', 'site'"):
        truth_from_attribute(graph, "club")


@pytest.mark.parametrize("option", ["truth", "nodes"])
def test_a_header_is_found_though_the_first_node_has_no_edges(option, read):
    table = "Exported,today\nPerson,Team,2024\nZed,red,x\nAnn,red,y\nBob,blue,x"
    graph = read("Ann,Bob", truth_attribute="Team", **{option: table})
    assert classes(graph).items() >= {"Ann": "red", "Bob": "blue"}.items()
    assert "Person" not in graph.ids


def test_our_own_result_is_a_label_file_despite_its_apostrophes(read):
    graph = read("@ann,@bob", truth="node,cluster\n'@ann,0\n'@bob,1")
    assert classes(graph) == {"@ann": "0", "@bob": "1"}


def test_a_pajek_partition_follows_the_vertices_numbers_not_their_lines(read):
    text = '*Vertices 3\n3 "c"\n*Edges\n1 2\n*Partition side\n*Vertices 3\n7\n8\n9'
    assert classes(read(text, truth_attribute="side")) == {"1": "7", "2": "8", "3": "9"}
