"""A file opened, unpacked and decoded, and its format as told by its content."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from hippoviz.errors import InputError
from hippoviz.io.decoding import decode
from hippoviz.io.files import NODE_TABLE, Source, is_zip, open_file
from hippoviz.io.formats.xlsx import read_sheets
from hippoviz.io.names import find_ends, find_twins, names_columns
from hippoviz.io.phrases import quote
from hippoviz.io.rows import Rows, split_rows
from hippoviz.io.separators import split_table

_SIGNS = {
    "Matrix Market": r"\A(?:.*\n){0,20}[ \t]*%+[ \t]*MatrixMarket",
    "Pajek": r"^[ \t]*\*(?:vertices[ \t]*(?:\d|$)|(?:edges|arcs)(?:list)?[ \t]*$)",
    "GML": r'^(?:[ \t]*(?:Creator|Version)[ \t]+(?:"[^"\n]*"|\S+))*[ \t]*graph\s*\[',
}
_NOT_READ = {
    "Graphviz DOT": r"^[ \t]*(?:strict +)?(?:di)?graph\b[^\n{,;]{0,80}\s?\{[^}']",
    "UCINET DL": r"\A\s*dl[\s,]+n\w? ?=",
    "GDF": r"\A\s*nodedef>",
    "DIMACS": r"\A(?:c\b.*\n)*p +[a-z]+ +\d+ +\d+ *$",
    "LEDA": r"\A\s*LEDA\.GRAPH",
    "Tulip": r"\A\s*\(tlp ",
    "a Git LFS pointer, not the file itself": r"\Aversion https://git-lfs",
}


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    is_sheet: bool = False
    nodes: "Document | None" = None  # a node table from the same archive or workbook

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def rows(self) -> Rows:
        if self.is_sheet and "\t" in self.text:
            return split_rows(self.text, "\t", is_sheet=True)
        return split_table(self.text)  # also a CSV that was pasted into one column


def open_document(
    source: Source, encoding: str | None, notes: list[str], *, about_nodes: bool = False
) -> Document:
    """`about_nodes` picks a workbook's sheet of nodes rather than its sheet of edges."""
    found = open_file(source)
    notes += found.notes
    name, data = found.file.name, found.file.data
    if not is_zip(data):
        table = found.nodes
        beside = Document(table.name, decode(table.data, encoding, notes)) if table else None
        return Document(name, decode(data, encoding, notes), nodes=beside)
    sheets = read_sheets(data)
    main = max(sheets, key=lambda title: _rank_sheet(title, sheets[title], about_nodes))
    if len(sheets) > 1:
        notes.append(f"Read the sheet {quote(main)}, of the {len(sheets)} in the workbook.")
    tables = (title for title in sheets if title != main and NODE_TABLE.search(title))
    beside = next((Document(title, sheets[title], is_sheet=True) for title in tables), None)
    return Document(name, sheets[main], is_sheet=True, nodes=beside)


def find_format(document: Document) -> str:
    """The name of the format, or "table" for those made of rows and columns."""
    start = document.text[: 2**16]
    if document.is_sheet:
        return "table"
    if re.match(r"(?i)\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|graph|svg)[\s>])", start):
        root = re.search(r"<(?:\w+:)?(\w+)", re.sub(r"(?s)<!--.*?(-->|$)", "", start))
        kind = root[1].lower() if root else ""
        if kind == "html":
            raise InputError("This is a web page. Download the graph file that it links to.")
        if kind not in ("graphml", "gexf", ""):
            raise InputError(f"This XML is not GraphML or GEXF: its root is {quote(kind)}.")
        return "GEXF" if kind == "gexf" else "GraphML"
    if re.match(
        r'\s*(?://.*\n\s*|/\*[^*]*\*/\s*)*(\{\s*(["\'}/]|\w+\s*:|$)|\[\s*([\[\]{"]|$))', start
    ):
        return "JSON"
    for kind, sign in (_SIGNS | _NOT_READ).items():
        if re.search(sign, start, re.IGNORECASE | re.MULTILINE):
            if kind in _NOT_READ:
                raise InputError(f"This is {kind}. Use GraphML, GEXF, GML or a list of edges.")
            return kind
    return "table"


def _rank_sheet(title: str, text: str, about_nodes: bool) -> tuple[bool, ...]:
    top = [line.split("\t") for line in text[: 2**16].split("\n")[:30]]
    has_ends, of_nodes = any(map(find_ends, top)), NODE_TABLE.search(title) is not None
    is_table = "\t" in text
    if about_nodes:
        return of_nodes, not has_ends, is_table
    headed = names_columns(top[0]) or find_twins(top[0]) is not None
    return re.search(r"(?i)edge|link", title) is not None, has_ends, not of_nodes, headed, is_table
