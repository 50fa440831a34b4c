"""Ground truth, from a node attribute or from a label file. It may be partial."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import escape_formula
from hippoviz.io.read import node_table
from hippoviz.io.read.document import Document
from hippoviz.io.read.draft.draft import FILE_ID, note_similar_names
from hippoviz.io.read.draft.headings import CLASSES, LABELS, canonical, choose, find_name
from hippoviz.io.read.formats.registry import find_format
from hippoviz.io.read.reshape.sides import SIDE, names_on_side, side_of_table
from hippoviz.io.read.tables.rows import SPACES, FileRows, FileTable
from hippoviz.io.source.files import FileSource, naming_errors
from hippoviz.io.source.json_text import as_text, parse_json
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count

NodeClasses = list[tuple[str, str]]  # a node's name and its class


class AmbiguousClassesError(InputError):
    """A label file in which any of `columns` could hold the classes."""

    def __init__(self, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.columns = tuple(columns)


def truth_from_attribute(graph: Graph, name: str) -> Graph:
    """The graph with a node attribute as its ground truth."""
    names = list(graph.attributes)
    if not names:
        raise InputError(f"There is no node attribute {quote(name)}. The graph has none.")
    name = names[choose(names, name, "node attribute")]
    return _with_truth(graph, graph.attributes[name], f"the attribute {quote(name)}", [])


def truth_from_file(
    graph: Graph, path: FileSource, *, column: str | None = None, encoding: str | None = None
) -> Graph:
    """The graph with the classes in a label file as its ground truth.

    The file may name nodes by id or by label. `column` picks the classes among several columns.
    """
    notes: list[str] = []
    with naming_errors(path):
        indexes = _indexes(graph)
        known: set[str] = set().union(*indexes.values())
        document = node_table.open_node_file(path, known, encoding, notes)
        if side := side_of_table(document.text, graph.attributes):
            on_side = names_on_side(graph.ids, graph.attributes[SIDE], side)
            indexes[side] = {canonical(name): [node] for name, node in on_side.items()}
            known.update(indexes[side])
        pairs = _read_pairs(document, graph, known, column, notes)
        pairs = [(canonical(name), class_) for name, class_ in pairs if class_]
        # Match by ids or by labels, never both: they may be the same numbers in another order.
        way = max(indexes, key=lambda way: sum(name in indexes[way] for name, _ in pairs))
        index = indexes[way]
        classes: list[str | None] = [None] * len(graph.ids)
        several = set()
        for name, class_ in pairs:
            for node in index.get(name, ()):
                classes[node] = classes[node] or class_
                if classes[node] != class_:
                    several.add(node)
        if not any(classes):
            raise InputError("The file gives a class to none of the graph's nodes.")
    if way != "id":
        notes.append(f"The label file was matched to the nodes by {way}.")
    if unknown := list(dict.fromkeys(name for name, _ in pairs if name not in index)):
        notes.append(
            f"The label file has {count(len(unknown), 'node')} that the graph has not: "
            f"{quote_few(unknown, 3)}."
        )
    if several:
        notes.append(f"Kept the first class of {count(len(several), 'node')} with several.")
    return _with_truth(graph, classes, quote(document.name), notes)


def _with_truth(
    graph: Graph, classes: Sequence[str | None], origin: str, notes: list[str]
) -> Graph:
    graph = graph.with_truth([class_ and canonical(class_) for class_ in classes])
    note_similar_names(graph.truth_names, "classes", notes)
    known = sum(class_ is not None for class_ in classes)
    n_classes, n_nodes = count(len(graph.truth_names), "class"), count(len(classes), "node")
    summary = f"Ground truth from {origin}: {n_classes}, for {known:,} of {n_nodes}."
    earlier = [note for note in graph.notes if not note.startswith(("Ground truth", "The label"))]
    return replace(graph, notes=(*earlier, *notes, summary))


def _indexes(graph: Graph) -> dict[str, dict[str, list[int]]]:
    """For each way to name nodes, the nodes that have each name."""
    ways: dict[str, Sequence[object]] = {"id": graph.ids, "label": graph.labels or ()}
    ways[FILE_ID] = graph.attributes.get(FILE_ID, ())
    indexes: dict[str, dict[str, list[int]]] = {way: {} for way in ways}
    for way, names in ways.items():
        for node, name in enumerate(names):
            indexes[way].setdefault(canonical(str(name)), []).append(node)
        for name, nodes in list(indexes[way].items()):
            indexes[way].setdefault(escape_formula(name), nodes)  # as our own CSV files write it
    return indexes


def _read_pairs(
    document: Document, graph: Graph, known: Container[str], column: str | None, notes: list[str]
) -> NodeClasses:
    kind = format_.name if (format_ := find_format(document)) else None
    if kind == "JSON":
        return _json_pairs(parse_json(document.text))
    if kind == "Pajek":  # a partition: *Vertices, then one class on each line
        document = replace(document, text=re.sub(r"(?m)^[ \t]*\*.*", "", document.text))
    elif kind:
        raise InputError(f"This is {kind}, not a table of nodes and their classes.")
    rows = node_table.node_rows(document, known)
    if rows.widths.max() == 1:
        first = 1 if len(rows) == len(graph.ids) + 1 else 0  # skip a header
        return _in_order(rows.column_texts(0)[first:], graph, notes)
    if column is None and _lists_communities(rows, known):
        notes.append("The label file was read as one community a line.")
        row, _, codes = rows.cells()
        return list(zip(rows.texts(codes), map(str, (row + 1).tolist()), strict=True))
    table = node_table.find_node_table(rows, known)
    key, rows = node_table.find_key(table, known), table.rows
    node_table.check_not_edges(table, key, known)
    names = rows.column_texts(key)
    uneven = rows.separator == SPACES and (np.ptp(rows.widths) or len(table.names) == 2)
    if column is None and key == 0 and uneven and len(table.header or "") <= 2:
        classes = [" ".join(row[1:]) for row in rows.head(len(rows))]
    else:
        table.check_widths()
        classes = rows.texts(rows.column(_class_column(table, key, column, notes)))
    # LFR lists every community of an overlapping node.
    return [
        (name, class_)
        for name, text in zip(names, classes, strict=True)
        for class_ in (text.split() if re.fullmatch(r"\d+( +\d+)+", text) else [text])
    ]


def _class_column(table: FileTable, key: int, column: str | None, notes: list[str]) -> int:
    if column is not None:
        return choose(table.names, column)
    others = [index for index in range(len(table.names)) if index != key]
    if len(others) == 1:
        return others[0]
    names = [table.names[index] for index in others]
    found = find_name(names, CLASSES)
    if found is None and table.header:  # perhaps only one named column is not a label
        named = [n for n, index in enumerate(others) if table.header[index]]
        rest = [n for n in named if find_name([names[n]], LABELS) is None]
        found = rest[0] if len(rest) == 1 else None
    if found is None:
        message = f"The classes could be in any of {quote_few(names)}. Choose one."
        error = AmbiguousClassesError(message, names)
        error.add_note("Give its name as `truth_attribute`.")  # shown only in a traceback
        raise error
    notes.append(f"The label file's classes are in {quote(names[found])}.")
    return others[found]


def _lists_communities(rows: FileRows, known: Container[str]) -> bool:
    """Whether the rows are lists of nodes, as SNAP's are, rather than a node and its classes."""
    if rows.widths.max() < 3:
        return False
    names, _ = rows.factorize(rows.cells()[2])
    nodes = sum(canonical(name) in known for name in names)
    return nodes >= 2 * len(rows) and nodes >= 0.9 * len(names)


def _in_order(classes: list[str], graph: Graph, notes: list[str]) -> NodeClasses:
    """Pair a bare list of classes with the nodes: by number if they are numbered, else in order."""
    ids = [str(id_) for id_ in graph.ids]
    if len(classes) != len(ids):
        raise InputError(
            f"The file lists {len(classes):,} classes and no nodes, and the graph has "
            f"{count(len(ids), 'node')}. Give each line a node and its class."
        )
    numbers = [str(number) for number in graph.attributes.get(FILE_ID, ids)]
    numbered = all(number.isdecimal() for number in numbers)
    if numbered:
        order = sorted(range(len(ids)), key=lambda node: (len(numbers[node]), numbers[node]))
        ids = [ids[node] for node in order]
    notes.append(
        "The label file names no nodes, so its classes follow "
        + ("the nodes' numbers." if numbered else "the order of the nodes in the graph file.")
    )
    return list(zip(ids, classes, strict=True))


def _json_pairs(data: object) -> NodeClasses:
    """From `{node: class}`, `{class: [nodes]}` or `[[nodes], ...]`."""
    if isinstance(data, list) and all(isinstance(item, list) for item in data):
        data = {str(number): members for number, members in enumerate(data, 1)}
    if not isinstance(data, dict):
        raise InputError("A JSON label file must map each node to its class.")
    if all(isinstance(members, list) for members in data.values()):
        return [
            (as_text(node), as_text(class_)) for class_, nodes in data.items() for node in nodes
        ]
    return [(as_text(node), as_text(class_)) for node, class_ in data.items()]
