"""Whatever a person hands to `fit` or `Run`, as a `Graph`.

graph/convert.py takes graphs, matrices and lists. This adds DataFrames, whose columns are told
apart by the same rules as a file's.
"""

from collections import Counter
from typing import Any

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.convert import (
    USUAL_WEIGHT,
    Weight,
    as_graph,
    from_matrix,
    is_instance,
    is_off,
    type_name,
)
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.io.read.draft import headings
from hippoviz.io.source.phrases import quote_few

_SAMPLE = 2_000  # rows, by which the columns are told apart


def graph_of(given: object, weight: Weight = USUAL_WEIGHT) -> Graph:
    if is_instance(given, "pandas", "DataFrame"):
        return _from_frame(given, weight)
    if hasattr(given, "to_pandas") and hasattr(given, "columns"):
        raise InputError(
            f"A table must be a pandas DataFrame, not {type_name(given)}. Use its to_pandas()."
        )
    return as_graph(given, weight)


def _from_frame(frame: Any, weight: Weight) -> Graph:
    if frame.empty:
        raise InputError("The DataFrame has no edges.")
    if (matrix := _as_matrix(frame)) is None:
        return _from_edge_table(frame, weight)
    # A pivot table has a missing value where two nodes have no edge.
    return from_matrix(matrix.to_numpy(np.float64, na_value=0), weight, matrix.index.tolist())


def _as_matrix(frame: Any) -> Any:
    """The frame with its columns in the order of its rows, or None if its rows are edges."""
    columns = _names(frame.columns)
    if len(columns) == len(frame) + 1 and set(_names(frame.iloc[:, 0])) == set(columns[1:]):
        frame, columns = frame.set_index(frame.columns[0]), columns[1:]  # read with no `index_col`
    if any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return None
    rows, square = _names(frame.index), frame.shape[0] == frame.shape[1]
    if rows == [str(number) for number in range(len(rows))] and not any(frame.index.names):
        if square and len(rows) <= 3 and not np.array_equal(frame, frame.T):
            return None  # two or three edges
        if set(rows) != set(columns):
            is_matrix = square and len(rows) > 3 and not headings.is_edge_header(columns)
            return frame.set_axis(frame.columns, axis=0) if is_matrix else None
    elif set(rows) != set(columns):
        if headings.is_edge_header(columns) or (len(columns) <= 3 and not square):
            return None
        only = [
            quote_few(sorted({*a} - {*b})) or "none" for a, b in ((rows, columns), (columns, rows))
        ]
        raise InputError(
            "The rows and the columns of an adjacency DataFrame must have the same labels. "
            f"Only in the rows: {only[0]}. Only in the columns: {only[1]}. If they are spelt "
            "right, use reindex to give both axes all the labels."
        )
    if repeated := [
        n for names in (rows, columns) for n, uses in Counter(names).items() if uses > 1
    ]:
        raise InputError(f"The adjacency DataFrame has the label {repeated[0]!r} more than once.")
    places = {name: place for place, name in enumerate(columns)}
    return frame.iloc[:, [places[name] for name in rows]]


def _names(labels: Any) -> list[str]:
    """As text, since `read_csv` makes numbers of a matrix's row labels and not of its header."""
    return [str(label) for label in labels.tolist()]


def _from_edge_table(frame: Any, weight: Weight) -> Graph:
    """Unlike a file's, the ids are the cells' own values: 7 stays a number, and "7" stays text."""
    if frame.index.nlevels == 2 or (frame.index.name and frame.shape[1] == 1):  # as after `groupby`
        frame = frame.reset_index(allow_duplicates=True)
    source, target, weights = _columns(frame, weight)
    ends = frame.iloc[:, [source, target]]
    if (missing := ends.isna().any(axis=1).to_numpy()).any():
        row = frame.index[[missing.argmax()]].tolist()[0]
        raise InputError(f"Row {row!r} of the DataFrame lacks an end of its edge. Use dropna.")
    try:
        nodes, ids = _factorized(ends.astype(object).to_numpy().ravel())
    except TypeError as error:
        raise InputError(f"The DataFrame has a cell that cannot be a node id: {error}.") from error
    values = None if weights is None else _weights(frame.iloc[:, weights])
    return build_graph(ids, nodes[::2], nodes[1::2], values)


def _columns(frame: Any, weight: Weight) -> tuple[int, int, int | None]:
    # These load the readers of tables, which a fit on any other kind of graph can do without.
    from hippoviz.io.read.data_frame import table_of
    from hippoviz.io.read.draft.draft import ReadOptions
    from hippoviz.io.read.tables.columns import AmbiguousColumnsError, choose_columns

    labels, chosen = frame.columns.tolist(), None
    if is_off(weight):
        chosen = False
    elif weight in labels:
        chosen = labels.index(weight) + 1
    elif weight != USUAL_WEIGHT:
        raise InputError(
            f"The DataFrame has no column {weight!r}, only {quote_few(_names(frame.columns), 20)}."
        )
    if len(labels) < 2:
        raise InputError("A DataFrame of edges needs two columns: the source and the target.")
    try:
        table = table_of(frame.head(_SAMPLE), headed=any(isinstance(name, str) for name in labels))[
            0
        ]
        return choose_columns(table, ReadOptions(weight=chosen), [])[:3]
    except AmbiguousColumnsError as error:
        raise InputError(
            f"It is not clear which of the columns {quote_few(_names(frame.columns), 20)} are the "
            'ends of the edges. Rename those two to "source" and "target".'
        ) from error


def _factorized(cells: Any) -> tuple[Any, list[Any]]:
    import pandas as pd

    nodes, ids = pd.factorize(cells)
    # A column of whole numbers becomes floats as soon as it has had a missing value.
    return nodes, [int(id_) if isinstance(id_, float) and id_.is_integer() else id_ for id_ in ids]


def _weights(column: Any) -> Any:
    """A missing weight counts as 1, as it does in a file."""
    try:
        return column.to_numpy(np.float64, na_value=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"The weights in the column {column.name!r} must be numbers.") from error
