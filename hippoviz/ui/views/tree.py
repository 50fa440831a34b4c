"""Trees of HTML elements. stage/panels/tree.js draws them on the stage, and `to_html` elsewhere.

A string in a tree is always shown as text, so the name of a node can never become markup.
"""

import html
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hippoviz.analysis.colours import colour_of, shape_of
from hippoviz.arrays import Ints
from hippoviz.run.frame import Frame

Tree = list[Any]  # a tag with any classes after dots, its attributes, and then its children
Child = Tree | str | None


def h(tag: str, *children: Child, **attributes: object) -> Tree:
    """An element. Children that are None, and attributes that are None or False, are left out."""
    named = {
        name.rstrip("_").replace("_", "-"): "" if value is True else str(value)
        for name, value in attributes.items()
        if value is not None and value is not False
    }
    return [tag, named, *(child for child in children if child is not None)]


def to_html(tree: Tree | str) -> str:
    if isinstance(tree, str):
        return html.escape(tree)
    name, given, *children = tree
    tag, *classes = name.split(".")
    named = {"class": " ".join(classes), **given} if classes else given
    attributes = "".join(f' {key}="{html.escape(value)}"' for key, value in named.items())
    return f"<{tag}{attributes}>{''.join(map(to_html, children))}</{tag}>"


def message(kind: str, /, **fields: object) -> str:
    """The value of `data_send` for a control that sends this message to messages/handlers.py."""
    return json.dumps([kind, fields])


def button(label: str, help: str, sends: str, /, *, kind: str = "", **attributes: object) -> Tree:
    return h(f"button.hv-button{kind}", label, title=help, data_send=sends, **attributes)


def accent_button(label: str, help: str, sends: str) -> Tree:
    return button(label, help, sends, kind=".hv-accent")


def choice(label: str, options: Mapping[str, str], chosen: str, kind: str, help: str) -> Tree:
    items = (h("option", text, value=value) for value, text in options.items())
    select = h("select", *items, value=chosen, data_send=message(kind), aria_label=label)
    return h("label.hv-choice", label, select, title=help)


def heading(*text: Child) -> Tree:
    return h("div.hv-heading", *text, role="heading", aria_level=3)


def note(*text: Child) -> Tree:
    return h("p.hv-small", *text)


def row(*children: Child) -> Tree:
    return h("div.hv-row", *children)


def table(header: Iterable[Tree | str], rows: Iterable[Iterable[Child]], kind: str = "") -> Tree:
    """A table. A cell that needs attributes can be given as a whole `th` or `td` element."""

    def line(cells: Iterable[Child], tag: str) -> Tree:
        whole = (c if isinstance(c, list) and c[0] in ("th", "td") else h(tag, c) for c in cells)
        return h("tr", *whole)

    body = (line(cells, "td") for cells in rows)
    return h(f"table{kind}", h("thead", line(header, "th")), h("tbody", *body))


def paged(items: Ints, per_page: int, page: int) -> tuple[Ints, list[Tree]]:
    """One page of the items, and the buttons that turn the pages if there are several."""
    pages = max(1, -(-len(items) // per_page))
    page = min(page, pages - 1)
    earlier, later = (message("table page", value=page + turn) for turn in (-1, 1))
    pager = row(
        button("Earlier", "The page before", earlier, disabled=not page),
        note(f"Page {page + 1:,} of {pages:,}"),
        button("Later", "The next page", later, disabled=page + 1 == pages),
    )
    return items[page * per_page :][:per_page], [pager] * (pages > 1)


def colour(frame: Frame, neuron: int) -> str:
    styled = 0 <= neuron < len(frame.styles) and frame.styles[neuron] >= 0
    return colour_of(frame.styles[neuron]) if styled else "grey"


def neuron_chip(frame: Frame, neuron: int, prefix: str = "") -> Tree:
    neuron = int(neuron)
    if neuron < 0:
        return h("span.hv-small", "none")
    return h(
        *_marked_chip(frame, neuron),
        f"{prefix}{neuron}",
        data_neuron=neuron,
        data_send=message("neuron", neuron=neuron, inspect=True),
        aria_label=f"Inspect neuron {neuron}",
    )


def node_chip(frame: Frame, node: int, neuron: int = -1) -> Tree:
    tag, mark = _marked_chip(frame, neuron) if neuron >= 0 else ("button.hv-chip", None)
    return h(tag, mark, frame.graph.label(node), data_node=int(node), data_pick=True)


def _marked_chip(frame: Frame, neuron: int) -> tuple[str, Tree]:
    """The tag and the first child of a chip with a neuron's colour and shape."""
    known = neuron < len(frame.styles) and frame.styles[neuron] >= 0
    shape = shape_of(frame.styles[neuron]) if known else "dot"
    return f"button.hv-chip.hv-{shape}", h("i", style=f"--colour:{colour(frame, neuron)}")


def bars(rows: Iterable[tuple[Child, Sequence[float], str]], top: float | None = None) -> Tree:
    """A bar chart. A row has a label, values and a colour. Of two values, the first is paler."""
    rows = list(rows)
    top = top or max((max(values) for _, values, _ in rows), default=0) or 1
    cells: list[Child] = []
    for label, values, fill in rows:
        lengths = (h("i", style=f"width:{100 * v / top:.1f}%;background:{fill}") for v in values)
        figures = " → ".join(f"{v:.3f}" if v >= 0.001 or not v else f"{v:.0e}" for v in values)
        cells += [h("span", label), h("span.hv-bar", *lengths), h("span.hv-figure", figures)]
    return h("div.hv-bars", *cells)


def facts(pairs: Mapping[str, Child]) -> Tree:
    items = (h("div", h("dt", name), h("dd", value)) for name, value in pairs.items())
    return h("dl.hv-facts", *items)
