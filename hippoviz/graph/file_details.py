"""What a file said that only an export needs: the types of attributes, and the edges' values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hippoviz.arrays import Ints

TYPES = "boolean", "int", "long", "float", "double", "string"  # as GraphML names them


class EdgeValues(NamedTuple):
    """One attribute. Edge `i` has the value `texts[codes[i]]`, or none if that text is empty."""

    texts: Sequence[str]
    codes: Ints
    type: str | None = None  # one of `TYPES`, if the file declared it


@dataclass(frozen=True, eq=False)
class FileDetails:
    """The edges are as the file listed them, so a pair of nodes may come several times."""

    node_types: Mapping[str, str]  # only those that the file declared
    sources: Ints  # positions in the graph's `ids`; empty if the edges have no attributes
    targets: Ints
    edge_attributes: Mapping[str, EdgeValues]
