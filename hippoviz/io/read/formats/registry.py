"""The table of file formats: each one's name, how it is recognised, and its reader."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from hippoviz.errors import InputError
from hippoviz.io.read.document import Document, ReaderInput
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.formats import adjacency_list as lists
from hippoviz.io.read.formats import gexf, gml, graphml, konect, matrix_market, node_link, pajek
from hippoviz.io.read.formats.edge_list import read_edge_list, recognise_chosen_columns
from hippoviz.io.read.formats.matrix import read_matrix, recognise_matrix
from hippoviz.io.read.formats.paths import infomap, lines, tracks, visits
from hippoviz.io.source.phrases import quote

Content = TypeVar("Content")


class FileFormat(NamedTuple, Generic[Content]):
    """`recognise` returns what `read` takes, such as the text or its rows, or else None."""

    name: str
    recognise: Callable[[ReaderInput], Content | None]
    read: Callable[[Content, ReadOptions, list[str]], Draft]
    is_table: bool = False
    has_paths: bool = False


def _xml(*roots: str) -> Callable[[ReaderInput], str | None]:
    return lambda file: file.document.text if file.document.xml_root in roots else None


def _matching(signature: str) -> Callable[[ReaderInput], str | None]:
    return lambda file: file.document.text if file.document.matches(signature) else None


# The first entry that recognises a file reads it. The entries for tables are tried only if no
# other fits, and a table that none of them recognises is read as an edge list.
FORMATS: list[FileFormat[Any]] = [
    FileFormat("GEXF", _xml("gexf"), gexf.read_gexf),
    FileFormat("GraphML", _xml("graphml", ""), graphml.read_graphml),
    FileFormat("JSON", _matching(node_link.SIGNATURE), node_link.read_node_link),
    FileFormat("Matrix Market", _matching(matrix_market.SIGNATURE), matrix_market.read_mtx),
    FileFormat("Infomap's paths", infomap.recognise_infomap, infomap.read_infomap, has_paths=True),
    FileFormat("Pajek", _matching(pajek.SIGNATURE), pajek.read_pajek),
    FileFormat("GML", _matching(gml.SIGNATURE), gml.read_gml),
    FileFormat("adjacency list", lists.recognise_colons, lists.read_adjacency_list, is_table=True),
    FileFormat("track", tracks.recognise_track, tracks.read_track, is_table=True, has_paths=True),
    FileFormat(
        "visits", visits.recognise_visits, visits.read_visits, is_table=True, has_paths=True
    ),
    FileFormat("paths", lines.recognise_lines, lines.read_lines, is_table=True, has_paths=True),
    FileFormat("chosen columns", recognise_chosen_columns, read_edge_list, is_table=True),
    FileFormat("KONECT", konect.recognise_konect, konect.read_konect, is_table=True),
    FileFormat(".adjlist", lists.recognise_adjlist, lists.read_adjacency_list, is_table=True),
    FileFormat("adjacency matrix", recognise_matrix, read_matrix, is_table=True),
    FileFormat("SIF", lists.recognise_sif, lists.read_sif, is_table=True),
    FileFormat("survey", lists.recognise_survey, lists.read_adjacency_list, is_table=True),
]
# These have no reader. They are refused by name, so that they are not misread as tables.
_UNSUPPORTED = {
    "Graphviz DOT": r"^[ \t]*(?:strict +)?(?:di)?graph\b[^\n{,;]{0,80}\s?\{[^}']",
    "UCINET DL": r"\A\s*dl[\s,]+n\w? ?=",
    "GDF": r"\A\s*nodedef>",
    "DIMACS": r"\A(?:c\b.*\n)*p +[a-z]+ +\d+ +\d+ *$",
    "LEDA": r"\A\s*LEDA\.GRAPH",
    "Tulip": r"\A\s*\(tlp ",
    "a Git LFS pointer, not the file itself": r"\Aversion https://git-lfs",
}


def find_format(document: Document) -> FileFormat[Any] | None:
    """The format whose syntax the document has, or None if it is a table of any kind."""
    if document.is_sheet:
        return None
    for format_ in FORMATS:
        if not format_.is_table and format_.recognise(ReaderInput(document)) is not None:
            return format_
    if document.xml_root == "html":
        raise InputError("This is a web page. Download the graph file that it links to.")
    if root := document.xml_root:
        raise InputError(f"This XML is not GraphML or GEXF: its root is {quote(root)}.")
    for name, signature in _UNSUPPORTED.items():
        if document.matches(signature):
            raise InputError(f"This is {name}. Use GraphML, GEXF, GML or a list of edges.")
    return None


def read_draft(document: Document, options: ReadOptions, notes: list[str]) -> Draft:
    if format_ := find_format(document):
        if options.paths and format_.name == "JSON":
            return lines.read_json_paths(document.text, notes)
        if options.paths and not format_.has_paths:
            raise InputError(f"This is {format_.name}, which holds a graph and not paths.")
        if options.ends_chosen and format_.name != "JSON":  # where they choose keys
            notes.append(
                f"{format_.name} has no columns, so the chosen source and target were not used."
            )
        return format_.read(format_.recognise(ReaderInput(document)), options, notes)
    file = ReaderInput.for_table(document, options, notes)
    for format_ in FORMATS:
        tried = format_.is_table and (format_.has_paths or not options.paths)
        if tried and (content := format_.recognise(file)) is not None:
            return format_.read(content, file.options, notes)
    return read_edge_list(file.table, file.options, notes)
