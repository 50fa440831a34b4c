"""A path on each line, perhaps with its count: `a,b,c`, `a b c 12`, or `a > b > c` in one cell."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.read.formats.edge_list import number_nodes
from hippoviz.io.read.formats.paths.steps import path_draft, table_under, to_counts
from hippoviz.io.read.tables.notations import first_lines
from hippoviz.io.read.tables.rows import (
    SAMPLE_ROWS,
    SPACES,
    TOP_ROWS,
    FileRows,
    FileTable,
    mostly_distinct,
)
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.source.json_text import as_text, parse_json
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

_ARROW = re.compile(r" *(?:[-=]{1,2}>|→|(?<= )>(?= )) *")
_PATHS = headings.words_of(
    "path paths route journey sequence walk itinerary trajectory clickstream stops"
)
_COUNTS = [*headings.WEIGHTS, "times", "trips", "passengers", "sessions", "users", "conversions"]
_LAST = "last"  # as the chosen weight, the last cell of each line
_ENOUGH_LINES, _ENOUGH_LENGTHS = 10, 5  # to take lines for paths with no option


class PathLines(NamedTuple):
    """Each row is a path. If the counts had a column of their own, they are taken out already."""

    rows: FileRows
    counts: Floats | None = None
    may_end_in_count: bool = True


def recognise_lines(file: ReaderInput) -> PathLines | None:
    options, text = file.options, file.document.text
    if not options.paths and (options.ends_chosen or file.document.suffix in (".adjlist", ".sif")):
        return None
    lines = first_lines(text)
    arrows = [len(_ARROW.findall(line)) for line in lines]
    chained = 2 * sum(map(bool, arrows)) > len(lines) and (options.paths or max(arrows) > 1)
    if chained and not any(re.search(r'[\t,;|"]', line) for line in lines):
        counted = re.sub(r"(?m)(?<=[^\s>→]):? +(?=[\d.]+ *$)", "\t", text)  # "a > b 12"
        ends_in_count = all(re.search(r"[^\s>→] +[\d.]+$", line) for line in lines)
        # The names may end in numbers instead, as "Room 1 > Room 2" do.
        if ends_in_count and not any(re.search(r" [\d.]+ *[-=>→]", line) for line in lines):
            text = counted
        rows = _uncommented(split_rows(_ARROW.sub("\t", text), "\t"), file.notes)
        return PathLines(_without_header(rows, options, file.notes))
    if found := _paths_in_cells(file, chained=chained):
        return found
    if not options.paths and not _can_only_be_paths(file.all_rows, options):
        return None
    if not options.paths:
        file.notes.append(
            "The lines differ in length and share their names, so each was read as a path. To "
            "read edges, choose the source and target columns."
        )
    return PathLines(_without_header(_uncommented(file.all_rows, file.notes), options, file.notes))


def read_lines(lines: PathLines, options: ReadOptions, notes: list[str]) -> Draft:
    rows, counts = lines.rows, lines.counts
    if lines.may_end_in_count and len(rows) and _ends_in_count(rows, options, notes):
        counts = to_counts(rows, rows.codes[rows.starts + rows.widths - 1], notes)
        rows = replace(rows, widths=rows.widths - 1)
    row, _, codes = rows.cells()
    if gaps := int(rows.widths.sum()) - len(codes):
        notes.append(f"Passed over {count(gaps, 'empty cell')} inside the paths.")
    ids, nodes = number_nodes(rows, codes, notes)
    lengths = np.bincount(row, minlength=len(rows))
    return path_draft(ids, nodes, lengths, None if options.weight is False else counts, notes)


def read_json_paths(text: str, notes: list[str]) -> Draft:
    paths = parse_json(text)
    if not isinstance(paths, list) or not all(isinstance(path, list) for path in paths):
        raise InputError("Paths in JSON must be a list of lists of names.")
    index: dict[str, int] = {}
    nodes = []
    for number, path in enumerate(paths, 1):
        for stop in path:
            if isinstance(stop, list | dict) or not (name := as_text(stop).strip()):
                raise InputError(f"Path {number} has a stop that is not a name or a number.")
            nodes.append(index.setdefault(name, len(index)))
    lengths = np.array([len(path) for path in paths], dtype=np.int64)
    return path_draft(list(index), np.array(nodes, dtype=np.int32), lengths, None, notes)


def _can_only_be_paths(rows: FileRows, options: ReadOptions) -> bool:
    """Lines of many lengths, whose second names turn up further along in other lines.

    An adjacency list is like that too, but each of its lines starts with another node.
    """
    lengths = np.bincount(rows.widths[~rows.commented], minlength=1)
    if options.header or len(rows) < _ENOUGH_LINES or np.count_nonzero(lengths) < _ENOUGH_LENGTHS:
        return False
    rows = rows[~rows.commented]
    if 2 * lengths.max() > len(rows) or any(map(headings.find_ends, rows.head(TOP_ROWS))):
        return False
    if mostly_distinct(len(np.unique(rows.column(0))), len(rows)):
        return False
    further = rows.cells(2)[2]
    has_gaps = len(further) < np.maximum(rows.widths - 2, 0).sum()
    return not has_gaps and bool(np.isin(rows.column(1), further).mean() > 0.5)


def _uncommented(rows: FileRows, notes: list[str]) -> FileRows:
    """A line such as `#ai,#ml` or `%C3%85land,Sweden` is a path, and `# by Ann` is not."""
    if not rows.commented.any():
        return rows
    marked, keep = rows[rows.commented], ~rows.commented
    row, _, codes = marked.cells()
    known = np.bincount(row, np.isin(codes, rows[keep].cells()[2]), len(marked))
    starts = [re.match(r"[#%]\w|//\w", word) is not None for word in marked.column_texts(0)]
    tags = np.bincount(row, [text[0] in "#%" for text in rows.texts(codes)], len(marked))
    keep[rows.commented] = starts & ((3 * known >= marked.widths) | (tags > 1))
    if inside := int(np.count_nonzero(~keep[keep.argmax() :])):
        notes.append(f"Skipped {count(inside, 'comment line')} among the paths.")
    return rows[keep]


def _without_header(rows: FileRows, options: ReadOptions, notes: list[str]) -> FileRows:
    """Drop a first line of headings, such as `step1,step2` or `path count`."""
    if options.header is False or len(rows) < 2:
        return rows
    row = rows.row(0)
    recurs = np.isin(rows[:1].cells()[2], rows[1:].cells()[2]).any()
    numbered = len(row) > 2 and headings.count_numbered(["", *row]) >= min(len(row) - 1, 100)
    numbered = (
        numbered
        and re.match(r"(?i)(step|stop|page|node|item|pos|state|v|x)[a-z]*[ _.]?1", row[0])
        is not None
    )
    named = headings.find_name(row, _PATHS + _COUNTS) is not None or headings.find_ends(row)
    over_numbers = not any(map(is_number, row)) and all(
        map(is_number, rows.texts(rows[1:20].cells()[2]))
    )
    if options.header or (not recurs and (numbered or named or over_numbers)):
        notes.append(f"Skipped {rows.location(0).lower()} ({quote(' '.join(row))}), the header.")
        return rows[1:]
    return rows


def _paths_in_cells(file: ReaderInput, *, chained: bool) -> PathLines | None:
    """A table in which one column holds whole paths, which have a separator of their own."""
    options = file.options
    if not options.paths and not chained:
        return None
    table = table_under(file, lambda row: headings.find_name(row, _PATHS) is not None)
    if table and not options.paths and headings.find_ends(table.names):
        return None
    column = headings.find_name(table.names if table else (), _PATHS)
    weight = headings.find_name(table.names if table else (), _COUNTS)
    if table is None or column is None:
        rows = file.all_rows[~file.all_rows.commented][int(bool(options.header)) :]
        if not len(rows) or rows.widths.max() > 2 or rows.separator == SPACES:
            return None
        table, column, weight = FileTable(None, rows), 0, None
        if rows.widths.max() == 2:
            column = int(table.is_numeric(0))
            weight = 1 - column
            if not table.is_numeric(weight) or (column and not options.paths):
                return None
            if options.header is None and not is_number(rows[:1].column_texts(weight)[0] or "1"):
                table = FileTable.under_header(rows)
    cells = table.sample(column)
    marks = [_ARROW, *(re.compile(mark) for mark in (";", r"\|", ",", ">", "\t", " +"))]
    mark = next((m for m in marks if 2 * sum(bool(m.search(c)) for c in cells) > len(cells)), None)
    if mark is None or table.rows.widths.max() > len(table.names):
        return None
    if options.weight is not None and options.weight_chosen and options.weight != _LAST:
        weight = headings.choose(table.names, options.weight)
    rows = table.rows[table.rows.column(column) != 0]
    counts = None if weight is None else to_counts(rows, rows.column(weight), file.notes)
    file.notes.append(
        f"The paths are in {quote(table.names[column])}"
        + ("." if weight is None else f", and their counts in {quote(table.names[weight])}.")
    )
    return PathLines(_split_cells(rows, column, mark), counts, may_end_in_count=False)


def _split_cells(rows: FileRows, column: int, mark: re.Pattern[str]) -> FileRows:
    words = {"": 0}
    paths = [mark.split(cell) for cell in rows.column_texts(column)]
    codes = [words.setdefault(stop.strip(), len(words)) for path in paths for stop in path]
    widths = np.array([len(path) for path in paths], dtype=np.int32)
    starts = np.cumsum(widths) - widths
    return replace(rows, words=list(words), codes=np.array(codes), starts=starts, widths=widths)


def _ends_in_count(rows: FileRows, options: ReadOptions, notes: list[str]) -> bool:
    if options.weight_chosen:
        if str(options.weight).lower() != _LAST:
            raise InputError(
                f"A count can only be a line's last cell, so choose {_LAST!r} or none."
            )
        return True
    rows = rows[:: len(rows) // (20 * SAMPLE_ROWS) + 1]
    last = rows.codes[rows.starts + rows.widths - 1]
    texts, places = rows.factorize(last)
    if np.array([is_number(text) for text in texts])[places].mean() <= 0.9 or rows.widths.max() < 2:
        return False
    stops = replace(rows, widths=rows.widths - 1)
    row, _, codes = stops.cells()
    names = rows.factorize(codes)[0][:SAMPLE_ROWS]
    if 2 * sum(map(is_number, names)) < len(names):
        notes.append("The number at the end of each line was taken for the path's count.")
        return True
    if options.weight is False:
        return False
    if rows.widths.min() > 1 and _last_is_unlike_stops(row, codes, last):
        notes.append(
            "The last number of each line is unlike the others, so it was taken for the path's "
            "count. If it is a stop, ignore the weights (--no-weights)."
        )
        return True
    notes.append(
        "The last number of each line was taken for a stop. If it is the path's count, choose "
        f"{_LAST!r} as the weight (--weight {_LAST})."
    )
    return False


def _last_is_unlike_stops(row: Ints, codes: Ints, last: Ints) -> bool:
    """Whether the steps to the last cells are new far more often than the steps before them."""
    size = int(max(codes.max(initial=0), last.max())) + 1

    def keys(first: Ints, second: Ints) -> Ints:
        return np.minimum(first, second).astype(np.int64) * size + np.maximum(first, second)

    within = row[1:] == row[:-1]
    steps = keys(codes[:-1], codes[1:])[within]
    if len(steps) < _ENOUGH_LINES:
        return False
    ends = np.flatnonzero(np.append(~within, True))
    _, places, times = np.unique(steps, return_inverse=True, return_counts=True)
    familiar = np.mean(times[places] > 1)
    familiar_last = np.isin(keys(codes[ends], last[row[ends]]), steps).mean()
    # Paths that all end at a goal are unlike that, as their last steps leave from few stops.
    goal = len(np.unique(last)) == 1 or len(np.unique(codes[ends])) < 0.2 * len(np.unique(codes))
    unnamed = np.isin(last, codes).mean() < 0.1 and len(codes) > 2 * len(np.unique(codes))
    return bool(not goal and (unnamed or (familiar > 0.3 and familiar_last < 0.6 * familiar)))
