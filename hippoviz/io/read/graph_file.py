"""`read_graph`: any usual graph file, told by its content. The rules are in docs/formats.md."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import IO

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.read.document import Document, find_format, open_document
from hippoviz.io.read.draft.draft import Choices, Draft, finish
from hippoviz.io.read.formats.edge_list import read_edge_list
from hippoviz.io.read.formats.gexf import read_gexf
from hippoviz.io.read.formats.gml import read_gml
from hippoviz.io.read.formats.graphml import read_graphml
from hippoviz.io.read.formats.konect import BANNER, read_konect
from hippoviz.io.read.formats.matrix import find_matrix, read_matrix
from hippoviz.io.read.formats.matrix_market import read_matrix_market
from hippoviz.io.read.formats.node_link import read_node_link
from hippoviz.io.read.formats.pajek import read_pajek
from hippoviz.io.read.formats.sif import is_sif, lists_neighbors, read_adjacency_list, read_sif
from hippoviz.io.read.node_sheets import add_node_sheet, open_about_nodes
from hippoviz.io.read.node_table import NoNodesError, add_node_table, node_index
from hippoviz.io.read.tables.columns import AmbiguousColumnsError
from hippoviz.io.read.tables.comments import without_comments
from hippoviz.io.read.tables.headers import find_table
from hippoviz.io.read.tables.notations import as_table, has_colons
from hippoviz.io.read.tables.rows import SPACES, Rows, split_rows
from hippoviz.io.read.tables.stacked import without_other_tables
from hippoviz.io.read.tables.table import Table
from hippoviz.io.read.truth import AmbiguousClassesError, truth_from_attribute, truth_from_file
from hippoviz.io.source.files import Source, Upload, is_run_file, naming, read_bytes
from hippoviz.io.source.phrases import quote

__all__ = [
    "AmbiguousClassesError",
    "AmbiguousColumnsError",
    "Preview",
    "Upload",
    "preview",
    "read_graph",
]

_READERS: dict[str, Callable[[str, Choices, list[str]], Draft]] = {
    "GEXF": read_gexf,
    "GML": read_gml,
    "GraphML": read_graphml,
    "JSON": read_node_link,
    "Matrix Market": read_matrix_market,
    "Pajek": read_pajek,
}
_PREVIEW_ROWS = 8


@dataclass(frozen=True)
class Preview:
    """The top of a table. Each of `columns` is valid as a source, target or weight."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]  # each as long as `columns`


def read_graph(
    path: Source | IO[str] | IO[bytes],
    *,
    truth: Source | None = None,
    truth_attribute: str | None = None,
    nodes: Source | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    header: bool | None = None,
    directed: bool = False,
    encoding: str | None = None,
) -> Graph:
    """Read an edge list, table, workbook, matrix, GML, GraphML, GEXF, Pajek or JSON file.

    Ids are text, in the order that they first appear. Repeated edges are summed, self-loops are
    dropped and declared isolated nodes are kept; `Graph.notes` says what was done.

    Args:
        path: The file, by name or open. It may be packed with gzip or zip, or be a saved run.
        truth: A label file, with a node and its class on each line.
        truth_attribute: The node attribute that is the ground truth; with `truth`, the column.
        nodes: A node table, with labels, attributes and coordinates.
        source: The column of sources, by name or by number from 1.
        target: The column of targets.
        weight: The column or edge attribute of weights, or False to ignore weights.
        header: Whether the table has a header. By default this is detected.
        directed: Keep the direction of the edges.
        encoding: The text encoding of the files. By default this is detected.

    Raises:
        InputError: A file cannot be read. The message names the cause and the line.
    """
    notes: list[str] = []
    path = _in_memory(path)
    with naming(path):
        if is_run_file(path.data):
            from hippoviz.io.runs.run_file import load_graph  # which loads the learner too

            return _with_truth(load_graph(path.data), truth, truth_attribute, encoding)
        document = open_document(path, encoding, notes)
        draft = _read(document, Choices(source, target, weight, header), notes)
        if nodes is None:
            _add_table_beside(draft, document, notes)
    if nodes is not None:
        with naming(nodes):
            add_node_table(
                draft, open_about_nodes(nodes, node_index(draft), encoding, notes), notes
            )
    name = re.sub(r"^out\.(?=\w{5})|(?<=.)\.\w{1,8}$", "", document.name, count=1) or "graph"
    del document
    with naming(path):
        graph = finish(draft, name, directed, notes)
        if truth is None:  # an error about a label file names that file instead
            return _with_truth(graph, None, truth_attribute, encoding)
    return _with_truth(graph, truth, truth_attribute, encoding)


def _add_table_beside(draft: Draft, document: Document, notes: list[str]) -> None:
    """Nobody asked for this table, and a template may have left it empty."""
    if table := document.nodes:
        try:
            with naming(table.name):
                add_node_table(draft, table, notes)
        except NoNodesError:
            notes.append(f"Did not use {quote(table.name)}, which names none of the nodes.")
        else:
            return
    if document.others:
        add_node_sheet(draft, document, notes)


def _with_truth(graph: Graph, file: Source | None, name: str | None, encoding: str | None) -> Graph:
    if file is not None:
        return truth_from_file(graph, file, column=name, encoding=encoding)
    return graph if name is None else truth_from_attribute(graph, name)


def preview(
    path: Source, *, header: bool | None = None, encoding: str | None = None
) -> Preview | None:
    """The columns and first rows of a file that is a table, or None for any other format."""
    with naming(path):
        document = open_document(path, encoding, [])
        if find_format(document) != "table":
            return None
        text = as_table(document.text, Choices())
        table = find_table(_rows(replace(document, text=text), []), header, [])
    width = len(table.names)
    rows = (tuple((row + [""] * width)[:width]) for row in table.rows.head(_PREVIEW_ROWS))
    return Preview(table.names, tuple(rows))


def _in_memory(file: Source | IO[str] | IO[bytes]) -> Upload:
    """Read once, since a pipe cannot be read twice."""
    if hasattr(file, "read"):
        data = file.read()
        name = str(getattr(file, "name", "graph"))
        return Upload(name, data.encode() if isinstance(data, str) else data)
    with naming(file):
        return file if isinstance(file, Upload) else Upload(os.fsdecode(file), read_bytes(file))


def _read(document: Document, choices: Choices, notes: list[str]) -> Draft:
    kind = find_format(document)
    if kind == "table":
        return _read_table(document, choices, notes)
    if choices.names_ends and kind != "JSON":
        notes.append(f"{kind} has no columns, so the chosen source and target were not used.")
    return _READERS[kind](document.text, choices, notes)


def _read_table(document: Document, choices: Choices, notes: list[str]) -> Draft:
    text = as_table(document.text, choices)
    if isinstance(choices.weight, str) and "{'" in document.text and "{'" not in text:
        choices = replace(choices, weight=None)  # the attribute is now the third column
    if has_colons(text):
        text = re.sub(r"(?m):(?=\s|$)|,", " ", text)
        return read_adjacency_list(without_comments(split_rows(text, SPACES), notes), notes)
    rows = _rows(replace(document, text=text), notes)
    if choices.names_ends:
        return read_edge_list(find_table(rows, choices.header, notes), choices, notes)
    if banner := BANNER.match(text):
        return read_konect(rows, banner[1].lower(), choices, notes)
    if document.suffix == ".adjlist":
        return read_adjacency_list(rows, notes)
    if not choices.names_weight and (matrix := find_matrix(rows, choices.header, notes)):
        return read_matrix(matrix, choices, notes)
    if not choices.header and is_sif(Table(None, rows), document.suffix):
        return read_sif(rows, notes)
    table = find_table(rows, choices.header, notes)
    if is_sif(table, document.suffix):  # under a title
        return read_sif(table.rows, notes)
    if not choices.names_weight and lists_neighbors(table):
        return read_adjacency_list(table.rows, notes)
    return read_edge_list(table, choices, notes)


def _rows(document: Document, notes: list[str]) -> Rows:
    rows = without_comments(document.rows(), notes)
    if not len(rows):
        raise InputError("The file has no edges, only comments or empty cells.")
    return without_other_tables(rows, notes)
