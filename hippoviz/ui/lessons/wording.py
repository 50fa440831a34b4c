"""A step's text as a tree: the glossary's tooltips, and the marks for a step with a picture."""

import re

from hippoviz.ui.views.tree import Child, h

POINTER = re.compile(r"\[([^\[\]]+)\]\(([a-z]+)\)")  # [a phrase](part)
NEW_WORD = re.compile(r"\*(\w[^*]*)\*")  # *a new word*


def with_marks(text: str) -> list[Child]:
    pieces = POINTER.split(" ".join(text.split()))
    parts = _with_new_words(pieces[0])
    for phrase, part, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        parts.append(h("span.hv-points", *_with_new_words(phrase), data_part=part, tabindex=0))
        parts += _with_new_words(rest)
    return parts


def with_terms(text: str, terms: dict[str, str], explained: set[str]) -> list[Child]:
    """Give each term a tooltip where it is first used, and add it to `explained`."""
    pattern = rf"\b({'|'.join(map(re.escape, terms))})(?=s?\b)"
    parts: list[Child] = []
    for piece in re.split(pattern, text):
        is_new_term = piece in terms and piece not in explained
        parts.append(h("abbr", piece, title=terms[piece]) if is_new_term else piece)
        explained.add(piece)
    return parts


def _with_new_words(text: str) -> list[Child]:
    pieces = enumerate(NEW_WORD.split(text))
    return [h("dfn", piece) if index % 2 else piece for index, piece in pieces if piece]
