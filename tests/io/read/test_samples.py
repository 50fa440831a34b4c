import json
import subprocess
import sys
from pathlib import Path

import pytest

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousColumnsError, Upload, preview, read_graph

CASES = Path(__file__).parent / "cases"
ASSETS = Path(__file__).parents[3] / "assets"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
# The case's note allows this in place of a refusal.
EXPECTED["csv_blank_endpoint.csv"] = {"nodes": 4, "edges": 2}
REFUSALS = {
    "csv_negative_weight.csv": "Line 3 has the negative weight '-0.9'",
    "csv_all_zero_weights.csv": "Every weight is zero",
}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_its_expected_result_whatever_it_is_called(name, read):
    expected, data = EXPECTED[name], (CASES / name).read_bytes()
    for called in (name, "upload"):
        if "refuse" in expected:
            with pytest.raises(InputError, match=REFUSALS[name]):
                read(data, called)
        else:
            graph = read(data, called)
            assert (graph.n_nodes, graph.n_edges) == (expected["nodes"], expected["edges"])


def test_each_public_graph_gives_its_expected_result(public_graphs):
    listed = json.loads((public_graphs / "expected.json").read_text(encoding="utf-8"))
    for name, expected in listed.items():
        truth = expected.get("truth", {})
        graph = read_graph(
            public_graphs / name,
            truth=public_graphs / truth["file"] if "file" in truth else None,
            truth_attribute=truth.get("attribute"),
        )
        found = graph.n_nodes, graph.n_edges, graph.weighted, len(graph.truth_names)
        wanted = expected["nodes"], expected["edges"], expected["weighted"]
        assert found == (*wanted, expected.get("classes", 0)), name


def test_ambiguous_columns_can_be_previewed_and_chosen():
    lines = (CASES / "contacts_time_first.tsv").read_bytes().splitlines()
    path = Upload("unsorted", b"\n".join(lines[::2] + lines[1::2]))
    with pytest.raises(AmbiguousColumnsError):
        read_graph(path)
    shown = preview(path)
    assert shown.rows[0] == ("31200", "11", "12", "A", "B")
    for source, target in (shown.columns[1:3], (2, 3), ("2", "3")):
        graph = read_graph(path, source=source, target=target)
        assert (set(graph.ids), graph.n_edges, graph.weighted) == (
            {"11", "12", "13", "14"},
            4,
            False,
        )


def test_a_format_without_columns_has_no_preview():
    assert preview(CASES / "gml_utf8.gml") is None


def test_the_examples_have_their_ground_truth():
    labs = read_graph(ASSETS / "two-labs.csv", truth=ASSETS / "two-labs-truth.csv")
    rooms = read_graph(ASSETS / "three-rooms.gml", truth_attribute="room")
    assert (labs.name, labs.truth_names) == ("two-labs", ("memory", "vision"))
    assert (rooms.truth_names, rooms.positions.shape) == (("west", "middle", "east"), (27, 2))


def test_reading_a_table_imports_no_heavy_library():
    script = (
        "import sys; from hippoviz.io.read.graph_file import read_graph; read_graph(sys.argv[1]); "
        "print(*{'numba', 'sklearn', 'pandas', 'streamlit', 'openpyxl'} & sys.modules.keys())"
    )
    command = [sys.executable, "-c", script, ASSETS / "two-labs.csv"]
    assert subprocess.check_output(command, cwd=ASSETS.parent).strip() == b""
