"""A file once it has been opened, unpacked and decoded, and its rows if it is a table."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import Self

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import ReadOptions
from hippoviz.io.read.tables.comments import without_comments
from hippoviz.io.read.tables.edge_table import find_table, without_node_tables
from hippoviz.io.read.tables.notations import as_table
from hippoviz.io.read.tables.rows import FileRows, FileTable
from hippoviz.io.read.tables.separators import split_table
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.read.tables.workbooks import find_edge_sheet, read_sheets
from hippoviz.io.source.decoding import decode
from hippoviz.io.source.files import NODE_TABLE_NAME, FileSource, is_zip, open_file
from hippoviz.io.source.phrases import quote, quote_few

_START = 2**16  # the characters from which a format is recognised
_XML = r"(?i)\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html|graph|svg)[\s>])"


@dataclass(frozen=True)
class Document:
    """The text of a file, or of one sheet of a workbook with tabs between its cells."""

    name: str
    text: str
    is_sheet: bool = False
    title: str = ""  # the sheet's title, if `name` is that of the workbook
    nodes: "Document | None" = None  # a node table from the same archive or workbook
    others: "tuple[Document, ...]" = ()  # the workbook's other sheets

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def named_for_nodes(self) -> bool:
        return NODE_TABLE_NAME.search(self.name) is not None

    @cached_property
    def xml_root(self) -> str | None:
        """The root tag in lower case. It is empty if none is found, and None if this is not XML."""
        if not re.match(_XML, start := self.text[:_START]):
            return None
        root = re.search(r"<(?:\w+:)?(\w+)", re.sub(r"(?s)<!--.*?(-->|$)", "", start))
        return root[1].lower() if root else ""

    def matches(self, signature: str) -> bool:
        """Whether a pattern, in any letter case, is found near the start. XML never matches."""
        return self.xml_root is None and bool(re.search(f"(?im){signature}", self.text[:_START]))

    def rows(self) -> FileRows:
        if self.is_sheet and "\t" in self.text:
            return split_rows(self.text, "\t", is_sheet=True)
        return split_table(self.text)  # a sheet of one column may hold pasted CSV


@dataclass(frozen=True)
class ReaderInput:
    """What a format is recognised from. `rows` and `table` are found once, when first needed."""

    document: Document
    options: ReadOptions = field(default_factory=ReadOptions)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def for_table(cls, document: Document, options: ReadOptions, notes: list[str]) -> Self:
        """The input with any arrows, tuples or dictionaries in its text rewritten as columns."""
        text = as_table(document.text, options)
        if isinstance(options.weight, str) and "{'" in document.text and "{'" not in text:
            options = replace(options, weight=None)  # the attribute is now the third column
        return cls(replace(document, text=text), options, notes)

    @cached_property
    def all_rows(self) -> FileRows:
        return self.document.rows()

    @cached_property
    def rows(self) -> FileRows:
        """The rows without comments and without any table of nodes. Titles and the header stay."""
        rows = without_comments(self.all_rows, self.notes)
        if not len(rows):
            raise InputError("The file has no edges, only comments or empty cells.")
        return without_node_tables(rows, self.notes)

    @cached_property
    def table(self) -> FileTable:
        return find_table(self.rows, self.options.header, self.notes)


def open_document(
    source: FileSource, encoding: str | None, notes: list[str], *, note_sheet: bool = True
) -> Document:
    """For a workbook this gives its sheet of edges, and with `note_sheet` a note says which."""
    file, table = open_file(source, notes)
    name, data = file.name, file.data
    if not is_zip(data):
        beside = Document(table.name, decode(table.data, encoding, notes)) if table else None
        return Document(name, decode(data, encoding, notes), nodes=beside)
    sheets = read_sheets(data)
    main, rivals = find_edge_sheet(sheets)
    text = sheets.pop(main)
    others = tuple(Document(*sheet, is_sheet=True) for sheet in sheets.items())
    if others and note_sheet:
        notes.append(f"Read the edges from the sheet {quote(main)}.")
        if rivals:
            names = quote_few(rivals, 3)
            notes.append(f"{names} may hold edges too. To read a sheet, name it 'Edges'.")
    beside = next((sheet for sheet in others if sheet.named_for_nodes), None)
    return Document(name, text, is_sheet=True, nodes=beside, others=others, title=main)
