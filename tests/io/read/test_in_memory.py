"""Each way of holding one graph in Python gives that graph."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from hippoviz import InputError, generate
from hippoviz.io.read.in_memory import graph_of

EDGES = [("a", "b", 2.0), ("b", "c", 3.0), ("c", "d", 1.0), ("d", "e", 5.0), ("a", "c", 4.0)]
WEIGHTED = {frozenset((u, v)): weight for u, v, weight in EDGES}
PLAIN = dict.fromkeys(WEIGHTED, 1)
TABLE = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
NETWORK = nx.from_pandas_edgelist(TABLE, edge_attr="weight")
MATRIX = nx.to_pandas_adjacency(NETWORK)
NAMED = TABLE.rename(columns={"weight": "calls"}).assign(year=2020)


def edges(graph):
    ends = zip(*graph.edges(), strict=True)
    return {frozenset((graph.ids[u], graph.ids[v])): weight for u, v, weight in ends}


def read_back(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


FORMS = {
    "triples": EDGES,
    "a generator": None,
    "networkx": NETWORK,
    "networkx's edges": NETWORK.edges(data=True),
    "a table": TABLE,
    "columns in another order": TABLE[["weight", "target", "source"]],
    "other headings": TABLE.set_axis(["Person A", "Person B", "Count"], axis=1),
    "no headings": pd.DataFrame(EDGES),
    "a table with its index saved": read_back(TABLE),
    "sorted rows": TABLE.sort_values("weight"),
    "grouped": TABLE.groupby(["source", "target"]).sum(),
    "categories": TABLE.astype({"source": "category", "weight": "Int64"}),
    "a matrix": MATRIX,
    "shuffled columns": MATRIX[list("dbeac")],
    "a matrix with gaps": MATRIX.where(MATRIX > 0),
    "labels in the first column": read_back(MATRIX),
    "labels only on top": MATRIX.reset_index(drop=True),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_edges_with_weights_or_without(form):
    for options, expected in (({}, WEIGHTED), ({"weight": None}, PLAIN)):
        given = iter(EDGES) if FORMS[form] is None else FORMS[form]
        assert edges(graph_of(given, **options)) == expected


def test_the_weight_can_be_named_and_a_wrong_name_is_told_the_right_ones():
    network = nx.from_pandas_edgelist(NAMED, edge_attr=True)
    for given in (NAMED, network):
        assert edges(graph_of(given, "calls")) == WEIGHTED
        with pytest.raises(InputError, match=r"'cals'.*'calls', 'year'"):
            graph_of(given, "cals")


def test_an_igraph_graph_goes_by_its_names_unless_they_repeat():
    igraph = pytest.importorskip("igraph")
    given = igraph.Graph.TupleList(EDGES, edge_attrs="calls")
    assert (edges(graph_of(given)), edges(graph_of(given, "calls"))) == (PLAIN, WEIGHTED)
    given.vs["name"] = list("aabcd")
    assert (graph_of(given).ids, graph_of(given).labels) == ((0, 1, 2, 3, 4), tuple("aabcd"))


def test_ids_stay_the_values_that_they_were():
    pairs = [(7, "7"), ("7", (1, 2)), ((1, 2), " x")]
    for given in (pairs, pd.DataFrame(pairs, columns=["from", "to"])):
        assert graph_of(given).ids == (7, "7", (1, 2), " x")
    numbered = read_back(nx.to_pandas_adjacency(nx.path_graph([5, 3, 9])), index_col=0)
    assert edges(graph_of(numbered)) == {frozenset((5, 3)): 1, frozenset((3, 9)): 1}


def test_three_rows_of_three_numbers_are_a_matrix_only_if_symmetric():
    for kind in (list, pd.DataFrame):
        assert graph_of(kind([[0, 1, 0], [1, 0, 1], [0, 1, 0]])).n_edges == 2
        assert graph_of(kind([[0, 1, 5], [1, 2, 5], [2, 3, 5]])).n_nodes == 4


def test_the_weights_of_a_graph_can_be_ignored():
    graph = graph_of(generate("lesmis"), None)
    assert (set(graph.weights), graph.weighted, graph.n_edges) == ({1}, False, 254)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (pa.table({"u": [1], "v": [2]}), r"not pyarrow\.lib\.Table"),
        (io.StringIO("a,b"), "Edge 0 is 'a,b'"),
        (nx.Graph, "not type"),
        (np.random.default_rng(0), r"not numpy\.random\._generator\.Generator"),
        ({"a": ["b"]}, "dict of neighbours"),
        (np.array([[0, 1], [1, 2], [2, 3]]), "tolist"),
        ([(0.5, 1.5), (2.5, 0.1), (1, 2)], r"Edge 0 is \(0.5, 1.5\)"),
        ([("a", "b"), ("a", None)], "Edge 1"),
        ([list("abcd")], "partial_fit"),
        ([("a", "b", "c")], "weight 'c'"),
        (MATRIX.rename(columns={"b": "B"}), "rows: 'b'.*columns: 'B'"),
        (MATRIX.rename(index={"b": "a"}, columns={"b": "a"}), "'a' more than once"),
        (-MATRIX, "from 'a' to 'b' has weight -2"),
        (TABLE.where(TABLE != "e"), "Row 3"),
        (TABLE.assign(weight="much"), "'weight' must be numbers"),
        (TABLE[["source"]], "two columns"),
        (TABLE[:0], "no edges"),
        (pd.DataFrame([list("abc"), list("def")], columns=list("xyz")), "Rename"),
    ],
)
def test_a_refusal_names_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        graph_of(given)
