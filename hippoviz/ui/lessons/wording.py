"""The marks in the text of a step that has a picture: `*a new word*` and `[a phrase](part)`."""

import re

from hippoviz.ui.views.tree import Child, h

POINTER = re.compile(r"\[([^\[\]]+)\]\(([a-z]+)\)")
NEW_WORD = re.compile(r"\*(\w[^*]*)\*")


def marked_up(text: str) -> list[Child]:
    pieces = POINTER.split(" ".join(text.split()))
    parts = _with_new_words(pieces[0])
    for phrase, part, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        parts.append(h("span.hv-points", *_with_new_words(phrase), data_part=part, tabindex=0))
        parts += _with_new_words(rest)
    return parts


def _with_new_words(text: str) -> list[Child]:
    pieces = enumerate(NEW_WORD.split(text))
    return [h("dfn", piece) if index % 2 else piece for index, piece in pieces if piece]
