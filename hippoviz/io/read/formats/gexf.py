"""GEXF 1.0 to 1.3, under any namespace. In a dynamic graph, each spell of an edge is an event."""

import re

from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.source import limits
from hippoviz.io.source.xml_elements import Element, stream_elements

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_ALWAYS = "", ""

Spell = tuple[str, str]  # a start and an end, either of which may be left open


def read_gexf(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    builder = DraftBuilder(notes)
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    directed = None
    lives: dict[str, Spell] = {}  # of the nodes that have just one
    spells: list[Spell] = []

    def values_of(element: Element, *own: str) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for given in element.find_all("attvalue"):
            key = given.get("for") or given.get("id")
            values[titles.get((element.tag, key), key)] = given.get("value")
        return values | {key: element.get(key) for key in own if key in element.attributes}

    for element in stream_elements(text, {"attributes", "graph", "edge"}):
        if element.tag == "edge":
            ends = element.get("source"), element.get("target")
            direction = _DIRECTIONS.get(element.get("type").lower())
            values = values_of(element, "weight")
            own = [] if options.time is False or options.time_chosen else _spells(element)
            both = _shared(*(lives.get(end, _ALWAYS) for end in ends)) if lives else _ALWAYS
            for spell in own or [both]:
                builder.add_edge(*ends, values, element.line, direction)
                spells.append(spell)
        elif element.tag == "node":
            values = values_of(element, "label", "pid")
            if (parent := element.ancestor("node")) is not None:
                values["pid"] = parent.get("id")
            at = element.find("position")
            point = (at.get("x"), at.get("y")) if at else None
            builder.add_node(element.get("id"), values, element.line, point)
            if len(own := _spells(element)) == 1:
                lives[element.get("id")] = own[0]
        elif element.tag == "attributes":
            kind = "edge" if element.get("class").lower() == "edge" else "node"
            for attribute in element.find_all("attribute"):
                key = attribute.get("id")
                title = titles[kind, key] = attribute.get("title") or key
                if (default := attribute.find("default")) is not None:
                    defaults[kind][title] = default.text
                    limits.check_defaults(len(defaults[kind]))
        else:
            directed = _DIRECTIONS.get(element.get("defaultedgetype").lower())
    if any(map(any, spells)):
        builder.spells = spells
    return builder.build(options, directed=directed)


def _spells(element: Element) -> list[Spell]:
    """When a node or an edge exists, in any of the ways that the versions of GEXF have."""
    parts = [*element.find_all("spell"), *element.find_all("slice")] or [element]
    spells = [
        (
            _bound(part, "timestamp", "start", "startopen"),
            _bound(part, "timestamp", "end", "endopen"),
        )
        for part in parts
    ]
    spells += [(time, time) for time in re.findall(r"[^<>\[\],\s]+", element.get("timestamps"))]
    spells += re.findall(r"[\[(]\s*([^\[(,\s]*)\s*,\s*([^\[(\])\s]*)", element.get("intervals"))
    return [spell for spell in spells if any(spell)]


def _bound(element: Element, *names: str) -> str:
    return next(filter(None, map(element.get, names)), "")


def _shared(first: Spell, second: Spell) -> Spell:
    """The time for which both of an edge's nodes exist."""

    def order(text: str) -> tuple[float, str]:  # ISO dates sort as text
        return float(text) if re.fullmatch(r"-?\d+(\.\d*)?([eE]-?\d+)?", text) else 0, text

    starts, ends = (list(filter(None, pair)) for pair in zip(first, second, strict=True))
    return max(starts, key=order, default=""), min(ends, key=order, default="")
