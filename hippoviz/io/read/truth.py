"""Ground truth, from a node attribute or from a label file. It may be partial."""

import re
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from hippoviz.analysis.words import count
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import inert
from hippoviz.io.read.document import Document, find_format
from hippoviz.io.read.draft.draft import FILE_ID, note_lookalikes
from hippoviz.io.read.draft.names import CLASSES, LABELS, choose, find_name, spelling
from hippoviz.io.read.node_sheets import open_about_nodes
from hippoviz.io.read.node_table import check_not_edges, find_key, find_node_table, node_rows
from hippoviz.io.read.tables.rows import SPACES, Rows
from hippoviz.io.read.tables.table import Table, check_widths
from hippoviz.io.source.files import Source, naming
from hippoviz.io.source.json_text import as_text, parse_json
from hippoviz.io.source.phrases import quote, some

Pairs = list[tuple[str, str]]  # a node's name and its class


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
    graph: Graph, path: Source, *, column: str | None = None, encoding: str | None = None
) -> Graph:
    """The graph with the classes in a label file as its ground truth.

    The file may name nodes by id or by label. `column` picks the classes among several columns.
    """
    notes: list[str] = []
    with naming(path):
        indexes = _indexes(graph)
        known: set[str] = set().union(*indexes.values())
        document = open_about_nodes(path, known, encoding, notes)
        pairs = _read_pairs(document, graph, known, column, notes)
        pairs = [(spelling(name), class_) for name, class_ in pairs if class_]
        # One way of naming for the whole file: ids and labels may be the same numbers, shuffled.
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
            f"{some(unknown, 3)}."
        )
    if several:
        notes.append(f"Kept the first class of {count(len(several), 'node')} with several.")
    return _with_truth(graph, classes, quote(document.name), notes)


def _with_truth(
    graph: Graph, classes: Sequence[str | None], origin: str, notes: list[str]
) -> Graph:
    graph = graph.with_truth([class_ and spelling(class_) for class_ in classes])
    note_lookalikes(graph.truth_names, "classes", notes)
    known = sum(class_ is not None for class_ in classes)
    number = len(graph.truth_names)
    summary = (
        f"Ground truth from {origin}: {number:,} {'class' if number == 1 else 'classes'}, for "
        f"{known:,} of {count(len(classes), 'node')}."
    )
    earlier = [note for note in graph.notes if not note.startswith(("Ground truth", "The label"))]
    return replace(graph, notes=(*earlier, *notes, summary))


def _indexes(graph: Graph) -> dict[str, dict[str, list[int]]]:
    """For each way to name nodes, the nodes that have each name."""
    ways: dict[str, Sequence[object]] = {"id": graph.ids, "label": graph.labels or ()}
    ways[FILE_ID] = graph.attributes.get(FILE_ID, ())
    indexes: dict[str, dict[str, list[int]]] = {way: {} for way in ways}
    for way, names in ways.items():
        for node, name in enumerate(names):
            indexes[way].setdefault(spelling(str(name)), []).append(node)
    for index in indexes.values():
        for name in list(index):
            index.setdefault(inert(name), index[name])  # as our own CSV files write it
    return indexes


def _read_pairs(
    document: Document, graph: Graph, known: Container[str], column: str | None, notes: list[str]
) -> Pairs:
    kind = find_format(document)
    if kind == "JSON":
        return _json_pairs(parse_json(document.text))
    if kind == "Pajek":  # a partition: *Vertices, then a class a line
        document = replace(document, text=re.sub(r"(?m)^[ \t]*\*.*", "", document.text))
    elif kind != "table":
        raise InputError(f"This is {kind}, not a table of nodes and their classes.")
    rows = node_rows(document, known)
    if rows.widths.max() == 1:
        classes = rows.texts(rows.column(0))
        return _in_order(classes[len(classes) == len(graph.ids) + 1 :], graph, notes)
    if column is None and _lists_communities(rows, known):
        notes.append("The label file was read as one community a line.")
        row, _, codes = rows.cells()
        return list(zip(rows.texts(codes), map(str, (row + 1).tolist()), strict=True))
    table = find_node_table(rows, known)
    key, rows = find_key(table, known), table.rows
    check_not_edges(table, key, known)
    names = rows.texts(rows.column(key))
    uneven = rows.separator == SPACES and (np.ptp(rows.widths) or len(table.names) == 2)
    if column is None and key == 0 and uneven and len(table.header or "") <= 2:
        classes = [" ".join(row[1:]) for row in rows.head(len(rows))]
    else:
        check_widths(table)
        classes = rows.texts(rows.column(_class_column(table, key, column, notes)))
    # LFR lists every community of an overlapping node.
    return [
        (name, class_)
        for name, text in zip(names, classes, strict=True)
        for class_ in (text.split() if re.fullmatch(r"\d+( +\d+)+", text) else [text])
    ]


def _class_column(table: Table, key: int, column: str | None, notes: list[str]) -> int:
    if column is not None:
        return choose(table.names, column, "column")
    others = [index for index in range(len(table.names)) if index != key]
    if len(others) == 1:
        return others[0]
    found = find_name([table.names[index] for index in others], CLASSES)
    if found is None and table.header:
        rest = [
            i for i in others if table.header[i] and find_name([table.names[i]], LABELS) is None
        ]
        found = others.index(rest[0]) if len(rest) == 1 else None
    if found is None:
        names = [table.names[index] for index in others]
        error = AmbiguousClassesError(
            f"The classes could be in any of {some(names)}. Choose one.", names
        )
        error.add_note("Give its name as `truth_attribute`.")  # shown only in a traceback
        raise error
    notes.append(f"The label file's classes are in {quote(table.names[others[found]])}.")
    return others[found]


def _lists_communities(rows: Rows, known: Container[str]) -> bool:
    """Whether the rows are lists of nodes, as SNAP's are, rather than a node and its classes."""
    if rows.widths.max() < 3:
        return False
    names, _ = rows.number_words(rows.cells()[2])
    nodes = sum(spelling(name) in known for name in names)
    return nodes >= 2 * len(rows) and nodes >= 0.9 * len(names)


def _in_order(classes: list[str], graph: Graph, notes: list[str]) -> Pairs:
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


def _json_pairs(data: object) -> Pairs:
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
