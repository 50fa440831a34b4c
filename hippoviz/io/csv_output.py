"""Results as CSV."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def assignments_csv(graph: Graph, labels: Ints) -> str:
    nodes = np.flatnonzero(graph.present)
    names = [escape_formula(str(graph.ids[node])) for node in nodes.tolist()]
    return to_csv(("node", "cluster"), zip(names, labels[nodes].tolist(), strict=True))


def escape_formula(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if formula else text


def to_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    # The writer quotes only the characters of its own line end, and a bare CR needs quotes too.
    writer = csv.writer(_Lines(), lineterminator="\r\n")
    return "".join(map(writer.writerow, chain([header], rows)))


def encode_for_excel(text: str) -> bytes:
    """Encode as UTF-8 with a byte-order mark, without which Excel garbles accents."""
    return text.encode("utf-8-sig", errors="backslashreplace")


class _Lines:
    """Stands in for a file, so that `writerow` returns its line, with LF in place of CRLF."""

    def write(self, line: str) -> str:
        return line[:-2] + "\n"
