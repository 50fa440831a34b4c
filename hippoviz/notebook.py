"""How an object shows itself in a notebook."""

from collections.abc import Iterable, Mapping
from html import escape


def summary_html(title: str, facts: Mapping[str, object], notes: Iterable[str] = ()) -> str:
    """A heading, a table of the facts that are not empty, and any notes. All text stays text."""
    left = 'style="text-align:left"'
    rows = "".join(
        f"<tr><th {left}>{escape(name)}</th><td {left}>{escape(str(value))}</td></tr>"
        for name, value in facts.items()
        if value != ""
    )
    said = "".join(f"<li>{escape(note)}</li>" for note in notes)
    # These classes keep MathJax from reading a name with dollar signs as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(title)}</b>'
        f"<table>{rows}</table>{said and f'<ul>{said}</ul>'}</div>"
    )


def few(values: Iterable[object], most: int = 6) -> str:
    shown = [str(value)[:40] for value, _ in zip(values, range(most + 1), strict=False)]
    return ", ".join(shown[:most]) + ", …" * (len(shown) > most)
