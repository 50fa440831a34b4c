"""`read_graph`, which reads any usual graph file. The rules are in docs/formats.md."""

import os
import re
from dataclasses import dataclass
from typing import IO

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.read.document import ReaderInput, open_document
from hippoviz.io.read.draft.draft import ReadOptions, to_graph
from hippoviz.io.read.formats.registry import find_format, read_draft
from hippoviz.io.read.node_table import add_bundled_nodes, add_node_file
from hippoviz.io.read.tables.columns import AmbiguousColumnsError
from hippoviz.io.read.truth import AmbiguousClassesError, truth_from_attribute, truth_from_file
from hippoviz.io.source.files import FileSource, Upload, is_run_file, naming_errors, read_bytes

__all__ = ["AmbiguousClassesError", "AmbiguousColumnsError", "Upload", "preview", "read_graph"]

_PREVIEW_ROWS = 8


def read_graph(
    path: FileSource | IO[str] | IO[bytes],
    *,
    truth: FileSource | None = None,
    truth_attribute: str | None = None,
    nodes: FileSource | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    header: bool | None = None,
    directed: bool = False,
    encoding: str | None = None,
    time: str | int | None = None,
    day_first: bool | None = None,
    paths: bool = False,
) -> Graph:
    """Read a graph from a file, whose format is recognised from its content.

    Parameters
    ----------
    path : str, path or open file
        An edge list, CSV table, .xlsx workbook or adjacency matrix, or a GML, GraphML, GEXF,
        Pajek, Matrix Market, SIF or JSON file, any of which may be compressed. Or a saved run.
    truth : str or path, optional
        A label file with the ground truth, such as a node and its class on each line.
    truth_attribute : str, optional
        The node attribute that is the ground truth. With `truth`, the label file's column.
    nodes : str or path, optional
        A table with a row for each node, which gives labels, attributes and coordinates.
    source, target : str or int, optional
        The columns of an edge's two ends, by name or by number from 1. Detected by default.
    weight : str, int or False, optional
        The column or edge attribute of weights, or False to ignore them. Detected by default.
    header : bool, optional
        Whether a table's first row names its columns. Detected by default.
    directed : bool, default=False
        Keep the direction of the edges, unless the file says that they have none.
    encoding : str, optional
        The text encoding of all the files. Detected by default.
    time : str, int or False, optional
        The column or edge attribute that says when each edge happened, or False to ignore times.
        Detected by default. The graph of a timed file is the sum of its events.
    day_first : bool, optional
        Whether 01/02/2024 is in February. By default it is told from the other dates.
    paths : bool, default=False
        Read the file as recorded paths, as `read_paths` does, and give the graph of their steps.
        A file that can only hold paths, or an animal's track, needs no option.

    Returns
    -------
    Graph
        Its `ids` are in the order in which the file first names them. Repeated edges are summed,
        and self-loops are dropped. Its `notes` say what was guessed, merged or dropped.

    Raises
    ------
    InputError
        If a file cannot be read. The message names the file, the cause and the line.

    Notes
    -----
    Ids are always text, so the node 7 is ``"7"``, and ``"007"`` is another node. A larger weight
    means a stronger tie, so convert distances before reading them.

    Examples
    --------
    >>> import io, hippoviz
    >>> graph = hippoviz.read_graph(io.StringIO("from,to,calls\\nAnn,Bob,3\\nBob,Cy,1"))
    >>> graph.ids, graph.n_edges
    (('Ann', 'Bob', 'Cy'), 2)
    >>> print(*graph.notes)
    Edges run from 'from' to 'to', weighted by 'calls'.
    """
    file = _in_memory(path)
    if is_run_file(file.data):
        from hippoviz.io.runs.run_file import load_graph  # imported late, as it loads the learner

        with naming_errors(file):
            graph = load_graph(file.data)
    else:
        options = ReadOptions(
            source, target, weight, header, directed, encoding, time, day_first, paths
        )
        graph, own_truth = _read(file, nodes, options)
        if truth is None and truth_attribute is None:
            truth_attribute = own_truth
    if truth is not None:
        return truth_from_file(graph, truth, column=truth_attribute, encoding=encoding)
    with naming_errors(file):
        return graph if truth_attribute is None else truth_from_attribute(graph, truth_attribute)


def _in_memory(file: FileSource | IO[str] | IO[bytes]) -> Upload:
    """Read the file once, since a pipe cannot be read twice."""
    if hasattr(file, "read"):
        data = file.read()
        name = str(getattr(file, "name", "graph"))
        return Upload(name, data.encode() if isinstance(data, str) else data)
    with naming_errors(file):
        return file if isinstance(file, Upload) else Upload(os.fsdecode(file), read_bytes(file))


def _read(file: Upload, nodes: FileSource | None, options: ReadOptions) -> tuple[Graph, str | None]:
    """The graph, and the attribute that the file itself offers as its ground truth."""
    notes: list[str] = []
    with naming_errors(file):
        document = open_document(file, options.encoding, notes)
        draft = read_draft(document, options, notes)
        if options.time_chosen and not (draft.times or draft.paths):
            raise InputError("This kind of file has no times to choose.")
        if nodes is None:
            add_bundled_nodes(draft, document, notes)
    if nodes is not None:
        add_node_file(draft, nodes, options.encoding, notes)
    name = re.sub(r"^out\.(?=\w{5})|(?<=.)\.\w{1,8}$", "", document.name, count=1) or "graph"
    del document  # frees the text before the graph is built
    with naming_errors(file):
        return to_graph(draft, name, options.directed, notes), draft.truth_attribute


@dataclass(frozen=True)
class Preview:
    """The top of a table. Each of `columns` is valid as a source, target, weight or time."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]  # each as long as `columns`


def preview(
    path: FileSource, *, header: bool | None = None, encoding: str | None = None
) -> Preview | None:
    """The columns and first rows of a file that is a table, or None for any other format."""
    with naming_errors(path):
        document = open_document(path, encoding, [])
        if find_format(document):
            return None
        table = ReaderInput.for_table(document, ReadOptions(header=header), []).table
    width = len(table.names)
    rows = (tuple((row + [""] * width)[:width]) for row in table.rows.head(_PREVIEW_ROWS))
    return Preview(table.names, tuple(rows))
