"""Numbers as people write them, and the checks on edge weights."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

TIME = re.compile(r"[1-9]\d{8,12}(\.\d*)?|\d{4}[-/]\d\d?[-/]\d.*|\d\d?[-/.]\d\d?[-/.]\d{4}.*")
YEAR = re.compile(r"(19|20)\d\d")
_GROUPED = r"[1-9]\d{{0,2}}(?:\{0}\d{{3}})+"
_PATTERNS = {
    decimal: re.compile(
        rf"[+-]?(?:(?:{_GROUPED.format(group)}|\d+)(?:\{decimal}\d*)?|\{decimal}\d+)"
        r"(?:[eE][+-]?\d+)?%?"
    )
    for decimal, group in (".,", ",.")
}


class NegativeWeightError(InputError):
    """The file has a negative weight, and could be read by keeping its strongest edges."""


def is_number(text: str) -> bool:
    tidy = _tidy(text)
    return any(pattern.fullmatch(tidy) for pattern in _PATTERNS.values())


def to_numbers(texts: Sequence[str], separator: str = "", notes: list[str] | None = None) -> Floats:
    """The values of one column, NaN where a text is not a number.

    The column as a whole decides whether a comma marks decimals or thousands. Where it cannot,
    the file's `separator` does, and failing that a value such as 1,234 is NaN.
    """
    try:
        return np.array(texts, dtype=np.float64)
    except ValueError:
        tidy = [_tidy(text) for text in texts]
    point, comma = ([bool(_PATTERNS[mark].fullmatch(text)) for text in tidy] for mark in ".,")
    balance = sum(point) - sum(comma)  # positive if more values fit a decimal point
    commas = [text for text in tidy if "," in text]
    # If every value has the comma, either reading gives the same proportions.
    decimal = "," if balance < 0 or (balance == 0 and commas and separator == ";") else "."
    ambiguous = balance == 0 and separator not in (",", ";") and len(commas) < len(tidy)
    if commas and notes is not None and not ambiguous:
        role = "decimals" if decimal == "," else "thousands"
        notes.append(f"A comma in a number, as in {quote(commas[0])}, was taken to mark {role}.")
    values = np.full(len(tidy), np.nan)
    for place, text in enumerate(tidy):
        if (comma if decimal == "," else point)[place] and not (ambiguous and "," in text):
            digits = text.replace("." if decimal == "," else ",", "").replace(",", ".")
            values[place] = float(digits.rstrip("%")) / (100 if text.endswith("%") else 1)
    return values


def to_weights(
    texts: Sequence[str],
    codes: Ints,
    location: Callable[[int], str],
    notes: list[str],
    separator: str = "",
    *,
    signed: bool = False,
) -> Floats:
    """The checked weight of each edge, whose text is `texts[codes[edge]]`. A blank weight is 1.

    `location` gives an edge's place in the file for error messages, such as "Line 3".
    """
    blank = texts.index("") if "" in texts else None
    if blank is None:
        weights = to_numbers(texts, separator, notes)[codes]
    else:
        given = to_numbers([*texts[:blank], *texts[blank + 1 :]], separator, notes)
        weights = np.insert(given, blank, 1.0)[codes]
        if missing := int(np.count_nonzero(codes == blank)):
            notes.append(f"Gave weight 1 to {count(missing, 'edge')} with none.")
    if not (valid := np.isfinite(weights) & ((weights >= 0) | signed)).all():
        edge = int(valid.argmin())
        text = texts[codes[edge]]
        problem = "which is not a finite number. Correct it, or ignore the weights."
        if -np.inf < weights[edge] < 0:
            raise NegativeWeightError(
                f"{location(edge)} has the negative weight {quote(text)}, and a walk cannot follow "
                "one. Keep only each node's K strongest positive edges (--strongest K, such as "
                "10), or ignore the weights."
            )
        if np.isnan(weights[edge]) and is_number(text):
            problem = (
                "and the other weights do not settle whether that marks decimals or thousands. "
                "Write them all as 1234.5."
            )
        raise InputError(f"{location(edge)} has the weight {quote(text)}, {problem}")
    return weights


def _tidy(text: str) -> str:
    """Remove currency signs, and spaces or apostrophes that mark thousands."""
    text = text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-")
    return re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d)|%)", "", text).strip("$€£ ")
