"""Nodes' attributes as categories or numbers, and the values that set a cluster apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.graph import Graph

_NOT_TELLING = "file id", "label", "name", "shared name", "suid", "x", "y", "z", "arena door"
# Numbers with few values, or whole ones of which each is shared by many nodes, are codes.
_MOST_CODES, _NODES_PER_CODE, _MOST_WHOLE_CODES = 12, 10, 50
# A trait must be both marked and too strong for chance, which is measured in standard errors.
_LEAST_GAP, _LEAST_EFFECT, _LEAST_ERRORS = 0.2, 0.8, 3.0


@dataclass(frozen=True, eq=False)
class Attribute:
    """`codes` has an index into `values` for each node, or -1. The commonest value is first."""

    name: str
    values: tuple[str, ...]
    codes: Ints
    numbers: Floats | None  # by node, with NaN for none, if the values are measurements

    @classmethod
    def of(cls, name: str, texts: Sequence[str | None]) -> "Attribute":
        column = pd.Series([text or None for text in texts], dtype=object)
        values = column.value_counts().index
        codes = np.asarray(values.get_indexer(pd.Index(column)), dtype=np.int64)
        parsed = np.asarray(pd.to_numeric(values, errors="coerce"), dtype=np.float64)
        is_number = np.isfinite(parsed)
        few = len(values) <= min(_MOST_WHOLE_CODES, len(texts) / _NODES_PER_CODE)
        coded = len(values) <= _MOST_CODES or (few and (parsed[is_number] % 1 == 0).all())
        measured = not coded and np.count_nonzero(~is_number) <= 1  # one word may stand for "none"
        numbers = np.append(np.where(is_number, parsed, np.nan), np.nan)[codes]
        return cls(name, tuple(values), codes, numbers if measured else None)


def telling(graph: Graph) -> list[str]:
    """The attributes that describe nodes, and do not just name or place them."""
    return [name for name in graph.attributes if name.lower() not in _NOT_TELLING]


class Trait(NamedTuple):
    """What a cluster has more or less of than the other nodes."""

    strength: float  # from 0 to 1
    attribute: str
    value: str | None  # None for a measurement, whose next two are means rather than shares
    inside: float
    elsewhere: float


def traits(attributes: Sequence[Attribute], members: Bools, present: Bools) -> list[Trait]:
    """For each attribute, what sets these nodes apart from the rest, with the strongest first."""
    found = (
        (_of_values if attribute.numbers is None else _of_numbers)(attribute, members, present)
        for attribute in attributes
    )
    return sorted((trait for some in found for trait in some), key=lambda trait: -trait.strength)


def _of_values(attribute: Attribute, members: Bools, present: Bools) -> list[Trait]:
    inside, outside = (
        np.bincount(attribute.codes[nodes] + 1, minlength=len(attribute.values) + 1)[1:]
        for nodes in (members, present & ~members)
    )
    n_inside, n_outside = inside.sum(), outside.sum()
    if not n_inside or not n_outside:
        return []
    overall, gaps = (inside + outside) / (n_inside + n_outside), inside / n_inside
    gaps = gaps - outside / n_outside
    errors = np.sqrt(overall * (1 - overall) * (1 / n_inside + 1 / n_outside))
    marked = (gaps >= _LEAST_GAP) & (gaps >= _LEAST_ERRORS * errors) & (inside >= 3)
    return [
        Trait(gaps[c], attribute.name, attribute.values[c], inside[c] / n_inside, share)
        for c, share in zip(np.flatnonzero(marked), outside[marked] / n_outside, strict=True)
    ]


def _of_numbers(attribute: Attribute, members: Bools, present: Bools) -> list[Trait]:
    assert attribute.numbers is not None
    known = present & ~np.isnan(attribute.numbers)
    inside, outside = attribute.numbers[known & members], attribute.numbers[known & ~members]
    if len(inside) < 3 or len(outside) < 3:
        return []
    with np.errstate(all="ignore"):
        effect = abs(inside.mean() - outside.mean()) / attribute.numbers[known].std()
    error = (1 / len(inside) + 1 / len(outside)) ** 0.5
    if not effect >= max(_LEAST_EFFECT, _LEAST_ERRORS * error):
        return []
    return [Trait(min(effect, 3) / 4, attribute.name, None, inside.mean(), outside.mean())]
