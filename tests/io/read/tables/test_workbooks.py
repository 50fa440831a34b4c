import pytest

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousClassesError, Upload, preview, read_graph

NAMES = ["Ann Lee", "Bo Li", "Cy Ray", "Di Fox", "Ed Poe", "Flo Orr"]
WORK = [["Date", "Task", "Wer", "Wen"]] + [
    ["2026-01-02", "Atlas", a, b] for a in NAMES for b in NAMES if a < b
]
PEOPLE = [["Name", "Team", "Title"]] + [
    [name, f"team {n // 3}", "clerk"] for n, name in enumerate([*NAMES, "Gus New"])
]
SUMMARY = [["Metric", "Value"], ["Busiest", "Ann Lee"], ["People", 7]]


@pytest.mark.parametrize("order", ["Work People Summary", "Summary People Work"])
def test_the_sheets_of_edges_and_of_nodes_are_told_by_their_contents(order, read, workbook):
    sheets = {"Work": WORK, "People": PEOPLE, "Summary": SUMMARY}
    graph = read(workbook(**{title: sheets[title] for title in order.split()}))
    assert (graph.ids, graph.n_edges) == ((*NAMES, "Gus New"), 15)
    assert (list(graph.attributes), graph.labels) == (["Team", "Title"], None)
    said = " ".join(graph.notes)
    assert "edges from the sheet 'Work'" in said
    assert "'People' describes 7 of 7 nodes" in said
    assert "edges too" not in said


@pytest.mark.parametrize("option", ["truth", "nodes"])
def test_a_workbook_that_is_to_describe_nodes_gives_its_sheet_of_them(option, workbook):
    edges = Upload("edges", workbook(Work=WORK))
    book = Upload("book", workbook(Summary=SUMMARY, Work=WORK, People=PEOPLE))
    graph = read_graph(edges, truth_attribute="Team", **{option: book})
    assert graph.truth_names[:2] == ("team 0", "team 1")
    assert "Read the sheet 'People' of 'book'." in graph.notes
    with pytest.raises(InputError, match="This lists edges, between 'Wer' and 'Wen'"):
        read_graph(edges, **{option: edges})


def test_merged_cells_above_the_header_are_not_taken_for_it(read, workbook):
    header, *work = WORK
    rows = [["Details", None, None, None, "Values"], [*header, "Hours"], *([*w, 2] for w in work)]
    graph = read(workbook(Work=rows))
    assert (graph.ids, graph.n_edges) == (tuple(NAMES), 15)


def test_a_label_file_in_doubt_offers_its_columns(workbook):
    people = [["No", "Name", "Site", "Team"], [7, "Ann Lee", "x", "y"], [9, "Bo Li", "x", "z"]]
    book = Upload("book", workbook(Work=WORK, People=people))
    with pytest.raises(AmbiguousClassesError) as refusal:
        read_graph(book, truth=book)
    assert refusal.value.columns == ("No", "Site", "Team")


def test_another_sheet_of_edges_is_reported_and_is_read_once_named_edges(read, workbook):
    ring = [WORK[0]] + [["2027-01-02", "Atlas", NAMES[n - 1], NAMES[n]] for n in range(6)]
    graph = read(workbook(Old=WORK, New=ring))
    assert (graph.n_edges, dict(graph.attributes)) == (15, {})
    assert "'New' may hold edges too" in graph.notes[1]
    assert read(workbook(Links=WORK, Edges=ring)).n_edges == 6


def test_a_matrix_is_preferred_to_the_people_before_it_and_they_to_a_template(read, workbook):
    matrix = [[None, *NAMES]] + [[a, *(int(a != b) for b in NAMES)] for a in NAMES]
    graph = read(workbook(Nodes=[["Id", "Label"]], People=PEOPLE, Ties=matrix))
    assert (graph.n_edges, list(graph.attributes)) == (15, ["Team", "Title"])


def test_a_directory_of_mostly_strangers_describes_the_nodes_and_adds_none(read, workbook):
    graph = read(workbook(Work=WORK, All=PEOPLE + [[f"P{n}", "x", "y"] for n in range(20)]))
    assert (graph.ids, graph.attributes["Team"][0]) == (tuple(NAMES), "team 0")
    assert "Left out 21 rows of 'All' that no edge names." in graph.notes


def test_a_faulty_sheet_that_nobody_asked_for_does_not_stop_the_edges(read, workbook):
    graph = read(workbook(Work=WORK, People=[*PEOPLE, [None, "x"], ["Hal", "x"]]))
    assert graph.ids == tuple(NAMES)
    assert "Did not use the sheet 'People'. Row 9 has an empty 'Name'." in graph.notes


def test_row_numbers_are_not_taken_for_numbered_nodes(read, workbook):
    ties = [["from", "to"], [1, 2], [2, 3]]
    costs = [[1, 80], [2, 90], [3, 70], [4, 60]]
    assert read(workbook(Ties=ties, Costs=[["Month", "Cost"], *costs])).n_nodes == 3
    assert read(workbook(Ties=ties, Costs=[["Person", "Cost"], *costs])).n_nodes == 4


def test_a_workbook_gives_its_edge_sheet_and_its_node_sheet(read, edges, workbook):
    data = workbook(
        About=[["Made in 2024"]],
        Nodes=[["Id", "Label"], [1, "Ann"], [2, "Bob"], ["007", "Lone"]],
        Ties=[[None, "Ties"], [], [None, "Source", "Target", "Weight"], [None, 1.0, 2, 0.5]],
    )
    graph = read(data)
    assert (edges(graph), graph.ids) == ({"1-2": 0.5}, ("1", "2", "007"))
    assert graph.labels == ("Ann", "Bob", "Lone")
    assert preview(Upload("book", data)).rows == (("1", "2", "0.5"),)


def test_an_error_in_a_workbook_names_the_row(read, workbook):
    with pytest.raises(InputError, match="Row 4 has the weight '#DIV/0!'"):
        read(workbook(A=[["from", "to", "weight"], ["a\nz", "b", 1], [], ["b", "c", "#DIV/0!"]]))


def test_a_name_beside_an_empty_cell_is_a_node_and_is_reported(read, edges, workbook):
    rows = [["Source", "Target", "Type"], ["d", "", "Directed"], ["a", "b", "Undirected"]]
    text = "\n".join(map(",".join, rows))
    for data, place in ((text, "line 2"), (workbook(Sheet=rows), "row 2")):
        graph = read(data, directed=True)
        assert (graph.ids, edges(graph)) == (("d", "a", "b"), {"a-b": 1})
        assert f"a node and no edge, first in {place}: 'd'" in graph.notes[1]


def test_an_unfilled_sheet_of_nodes_is_passed_over(read, workbook):
    graph = read(workbook(Edges=[["Vertex 1", "Vertex 2"], ["a", "b"]], Vertices=[["Id", "Label"]]))
    assert graph.ids == ("a", "b")
    assert "Did not use 'Vertices'" in graph.notes[-1]


def test_a_remark_beside_a_sheets_table_is_passed_over(read, edges, workbook):
    rows = [["from", "to", "calls"], ["a", "b", 2, None, "ask Ann"], ["b", "c", 3]]
    assert edges(read(workbook(Sheet=rows))) == {"a-b": 2, "b-c": 3}


def test_a_sheet_of_pairs_is_preferred_to_a_summary_before_it(read, workbook):
    data = workbook(Summary=[["Metric", "Value"], ["n", 3]], Data=[["Firm A", "Firm B"], [1, 2]])
    assert read(data).ids == ("1", "2")


def test_formulas_that_were_never_worked_out_are_reported_as_missing_weights(read, workbook):
    graph = read(workbook(Sheet=[["from", "to", "weight"], ["a", "b", "=1+1"]]))
    assert "Gave weight 1 to 1 edge with none." in graph.notes
