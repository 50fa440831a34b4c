"""Matrix Market, also with the one-% banner and commented size line of Network Repository."""

import re

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Choices, Draft
from hippoviz.io.read.draft.numbers import to_numbers, to_weights
from hippoviz.io.read.formats.matrix import fold_symmetric
from hippoviz.io.read.tables.rows import SPACES, Rows, split_rows
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote


def read_matrix_market(text: str, choices: Choices, notes: list[str]) -> Draft:
    rows = split_rows(text, SPACES)
    top = [" ".join(row).lower() for row in rows.head(30)]
    start = next((index for index, line in enumerate(top) if "matrixmarket" in line), 0)
    rows, banner = rows[start:], top[start]  # past any title
    symmetric = re.search("symmetric|hermitian", banner) is not None
    if "complex" in banner and choices.weight is not False:
        raise InputError("The matrix is complex. Ignore the weights to read its pattern.")
    dense = re.search(r"\barray\b", banner) is not None
    (height, width, *declared), body = _split_size(rows, dense, "pattern" in banner, notes)
    if dense:
        sources, targets = _dense_places(height, width, len(body), banner)
    else:
        if declared and declared[0] > len(body):
            raise InputError(
                f"The file is cut short: it declares {declared[0]:,} entries and has {len(body):,}."
            )
        if declared and declared[0] < len(body):
            notes.append(f"The file declares {declared[0]:,} entries; all {len(body):,} were read.")
        sources, targets = _indices(body, 0, height), _indices(body, 1, width)
    start = 1
    if min(sources.min(initial=1), targets.min(initial=1)) == 0:
        start = 0
        height, width = (
            size + int(max(sources.max(), targets.max()) == size) for size in (height, width)
        )
        notes.append("The file numbers its nodes from 0.")
    ids = [str(number) for number in range(start, start + height)]
    draft = Draft(ids, sources - start, targets - start, one_way=False)
    if dense or (choices.weight is not False and body.widths.max(initial=0) > 2):
        draft.weights = _values(body, 0 if dense else 2, choices, notes)
    if dense and draft.weights is not None:
        filled = draft.weights != 0
        draft.sources, draft.targets = draft.sources[filled], draft.targets[filled]
        draft.weights = None if choices.weight is False else draft.weights[filled]
    if height != width:
        draft.ids = [f"R{id_}" for id_ in ids] + [f"C{n}" for n in range(start, start + width)]
        draft.targets = draft.targets + height
        notes.append("The matrix is not square, so its rows (R) and columns (C) are all nodes.")
    elif not symmetric:
        return fold_symmetric(draft, choices)
    return draft


def _split_size(rows: Rows, dense: bool, pattern: bool, notes: list[str]) -> tuple[list[int], Rows]:
    """The declared rows, columns and entries, and the lines that hold the entries."""
    body = rows[~rows.marked]
    first = _integers(body.row(0)) if len(body) else []
    top = rows[: int(np.argmin(rows.marked)) if len(body) else len(rows)][-30:]
    for index, row in reversed(list(enumerate(top.head(30)))):
        sizes = _integers(" ".join(row).lstrip("% ").split())
        if len(sizes) == 3 and sizes[2] == len(body) and first[2:] != [len(body) - 1] and not dense:
            limits.check_declared(max(sizes[:2]), top.lines[index])
            return sizes, body
    if len(first) == (2 if dense else 3):
        limits.check_declared(max(first[:2]), body.lines[0])
        return first, body[1:]
    if not len(body) or dense or not (pattern or len(first) == 2):
        raise InputError("The line that gives the size of the matrix is missing.")
    limit = limits.MAX_DECLARED_NODES
    size = max(int(_indices(body, column, limit).max()) for column in (0, 1))
    notes.append("No size line fits the entries, so the largest index gave the number of nodes.")
    return [size, size], body


def _integers(words: list[str]) -> list[int]:
    whole = all(word.isdecimal() and len(word) < 100 for word in words)
    return [int(word) for word in words] if whole else []


def _indices(body: Rows, column: int, size: int) -> Ints:
    texts, codes = body.number_words(body.column(column))
    values = to_numbers(texts)
    good = (values >= 0) & (values <= size) & (values == np.floor(values))
    for index in np.flatnonzero(~good[codes])[:1]:
        raise InputError(
            f"Line {body.lines[index]} has {quote(texts[codes[index]])} where a "
            f"{('row', 'column')[column]} number from 1 to {size:,} should be."
        )
    indices: Ints = values.astype(np.int32)[codes]
    return indices


def _dense_places(height: int, width: int, found: int, banner: str) -> tuple[Ints, Ints]:
    """The row and column of each value of an array, which runs down the columns."""
    skew, half = "skew" in banner, "general" not in banner and height == width
    needed = height * (height + 1 - 2 * skew) // 2 if half else height * width
    if found != needed:
        raise InputError(f"The matrix needs {needed:,} values, one a line, and has {found:,}.")
    columns, rows = (
        np.triu_indices(height, skew) if half else np.divmod(np.arange(found), height or 1)
    )
    return rows + 1, columns + 1


def _values(body: Rows, column: int, choices: Choices, notes: list[str]) -> Floats:
    texts, codes = body.number_words(body.column(column))
    if choices.weight is False:
        texts = [text.lstrip("-") for text in texts]
    return to_weights(texts, codes, lambda entry: f"Line {body.lines[entry]}", notes, ";")
