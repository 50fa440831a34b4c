"""A file opened, unpacked and decoded, and its format as told by its content."""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from hippoviz.errors import InputError
from hippoviz.io.read.formats.xlsx import read_sheets
from hippoviz.io.read.tables.rows import Rows, split_rows
from hippoviz.io.read.tables.separators import split_table
from hippoviz.io.read.tables.sheets import find_edge_sheet
from hippoviz.io.source.decoding import decode
from hippoviz.io.source.files import NODE_TABLE, Source, is_zip, open_file
from hippoviz.io.source.phrases import quote, some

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
    title: str = ""  # of the sheet, where `name` is the workbook's
    nodes: "Document | None" = None  # a node table from the same archive or workbook
    others: "tuple[Document, ...]" = ()  # the workbook's other sheets

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def rows(self) -> Rows:
        if self.is_sheet and "\t" in self.text:
            return split_rows(self.text, "\t", is_sheet=True)
        return split_table(self.text)  # also a CSV that was pasted into one column


def open_document(
    source: Source, encoding: str | None, notes: list[str], *, about_edges: bool = True
) -> Document:
    """Of a workbook, the text is its sheet of edges, which a note names if `about_edges`."""
    found = open_file(source)
    notes += found.notes
    name, data = found.file.name, found.file.data
    if not is_zip(data):
        table = found.nodes
        beside = Document(table.name, decode(table.data, encoding, notes)) if table else None
        return Document(name, decode(data, encoding, notes), nodes=beside)
    sheets = read_sheets(data)
    main, rivals = find_edge_sheet(sheets)
    text = sheets.pop(main)
    others = tuple(Document(*sheet, is_sheet=True) for sheet in sheets.items())
    if others and about_edges:
        notes.append(f"Read the edges from the sheet {quote(main)}.")
        if rivals:
            notes.append(f"{some(rivals, 3)} may hold edges too. To read a sheet, name it 'Edges'.")
    beside = next((sheet for sheet in others if NODE_TABLE.search(sheet.name)), None)
    return Document(name, text, is_sheet=True, nodes=beside, others=others, title=main)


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
