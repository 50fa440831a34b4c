"""Matrix Market, also with the one-% banner and commented size line of Network Repository."""

import re

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.numbers import to_numbers, to_weights
from hippoviz.io.read.formats.matrix import fold_symmetric
from hippoviz.io.read.tables.rows import SPACES, FileRows
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote

SIGNATURE = r"\A(?:.*\n){0,20}[ \t]*%+[ \t]*MatrixMarket"


def read_mtx(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    rows = split_rows(text, SPACES)
    top = [" ".join(row).lower() for row in rows.head(30)]
    first = next((index for index, line in enumerate(top) if "matrixmarket" in line), 0)
    rows, banner = rows[first:], top[first]  # past any title
    symmetric = re.search("symmetric|hermitian", banner) is not None
    if "complex" in banner and options.weight is not False:
        raise InputError("The matrix is complex. Ignore the weights to read its pattern.")
    dense = re.search(r"\barray\b", banner) is not None
    (height, width, *declared), body = _split_size(rows, dense, "pattern" in banner, notes)
    if dense:
        sources, targets = _dense_indices(height, width, len(body), banner)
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
    draft = Draft(ids, sources - start, targets - start, directed=False, declares_nodes=True)
    if dense or (options.weight is not False and body.widths.max(initial=0) > 2):
        texts, codes = body.factorize(body.column(0 if dense else 2))
        if options.weight is False:  # the values then only tell which entries are zero
            texts = [text.lstrip("-") for text in texts]
        draft.weights = to_weights(texts, codes, body.location, notes, ";", signed=options.signed)
    if dense and draft.weights is not None:
        filled = draft.weights != 0
        draft.sources, draft.targets = draft.sources[filled], draft.targets[filled]
        draft.weights = None if options.weight is False else draft.weights[filled]
    if height != width or (options.bipartite and not symmetric):
        draft.ids = [f"R{id_}" for id_ in ids] + [f"C{n}" for n in range(start, start + width)]
        draft.targets = draft.targets + height
        reason = "has two kinds of node" if height == width else "is not square"
        notes.append(f"The matrix {reason}, so its rows (R) and columns (C) are all nodes.")
    elif not symmetric:
        return fold_symmetric(draft, options)
    return draft


def _split_size(
    rows: FileRows, dense: bool, pattern: bool, notes: list[str]
) -> tuple[list[int], FileRows]:
    """The declared rows, columns and entries, and the lines that hold the entries."""
    body = rows[~rows.commented]
    first = _integers(body.row(0)) if len(body) else []
    top = rows[: int(np.argmin(rows.commented)) if len(body) else len(rows)][-30:]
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


def _indices(body: FileRows, column: int, size: int) -> Ints:
    texts, codes = body.factorize(body.column(column))
    values = to_numbers(texts)
    good = (values >= 0) & (values <= size) & (values == np.floor(values))
    if bad := body[~good[codes]]:
        raise InputError(
            f"{bad.location(0)} has {quote(bad.column_texts(column)[0])} where a "
            f"{('row', 'column')[column]} number from 1 to {size:,} should be."
        )
    indices: Ints = values.astype(np.int32)[codes]
    return indices


def _dense_indices(height: int, width: int, found: int, banner: str) -> tuple[Ints, Ints]:
    """The row and column of each value of an array, which runs down the columns."""
    skew, half = "skew" in banner, "general" not in banner and height == width
    needed = height * (height + 1 - 2 * skew) // 2 if half else height * width
    if found != needed:
        raise InputError(f"The matrix needs {needed:,} values, one a line, and has {found:,}.")
    columns, rows = (
        np.triu_indices(height, skew) if half else np.divmod(np.arange(found), height or 1)
    )
    return rows + 1, columns + 1
