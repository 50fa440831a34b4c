"""A file's attributes of nodes and edges, with their types, for the formats that have types."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.graph.graph import Graph

_WHOLE = re.compile(r"0|-?[1-9]\d{0,17}")  # "007" is a name, and more digits would overflow
_DECIMAL = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d{1,2})?", re.ASCII)
_TRUTHS = {"true": "true", "false": "false", "1": "true", "0": "false"}


class Attribute(NamedTuple):
    name: str
    kind: str  # one of the `TYPES` in graph/file_details.py
    values: Sequence[object]  # for each node or edge; None where it has none


def typed(name: str, texts: Sequence[str | None], declared: str | None) -> Attribute:
    """The declared type is kept if every value fits it. Otherwise the values show their type."""
    given = {text.strip() for text in texts if text is not None}
    if declared is None:
        words = {text.lower() for text in given}
        declared = (
            "boolean" if words <= {"true", "false"}
            else "long" if all(text.isascii() and _WHOLE.fullmatch(text) for text in given)
            else "double" if all(map(_DECIMAL.fullmatch, given))
            else "string"
        )  # fmt: skip
    spelled = {text: _spelled(text, declared) for text in given}
    if declared == "string" or None in spelled.values():
        return Attribute(name, "string", texts)
    return Attribute(name, declared, [text and spelled[text.strip()] for text in texts])


def _spelled(text: str, kind: str) -> str | None:
    """The value as both GraphML and GEXF write it, or None if it is not of this type."""
    if kind == "boolean":
        return _TRUTHS.get(text.lower())
    try:
        if kind in ("int", "long"):
            return str(int(text)) if abs(int(text)) < 2 ** (31 if kind == "int" else 63) else None
        number = float(text)
    except ValueError:
        return None
    return "NaN" if math.isnan(number) else repr(number).replace("inf", "Infinity")


def edge_attributes(graph: Graph) -> list[Attribute]:
    """In the order of `graph.edges()`. An edge that the file repeats has its first values."""
    details = graph.file_details
    if details is None or not len(details.sources):
        return []
    sources, targets = details.sources, details.targets
    if graph.forward is None:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    else:  # an edge that the file left undirected is two arcs here
        sources, targets = np.append(sources, targets), np.append(targets, sources)
    size, ours = len(graph.ids), graph.edges()
    keys, first = np.unique(sources.astype(np.int64) * size + targets, return_index=True)
    wanted = ours[0].astype(np.int64) * size + ours[1]
    places = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    listed, known = first[places] % len(details.sources), keys[places] == wanted
    attributes = []
    for name, (texts, codes, declared) in details.edge_attributes.items():
        _, kind, values = typed(name, [*(text or None for text in texts), None], declared)
        chosen = np.where(known, codes[listed], -1).tolist()
        attributes.append(Attribute(name, kind, [values[code] for code in chosen]))
    return attributes
