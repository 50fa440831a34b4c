"""GEXF 1.0 to 1.3, under any namespace. A dynamic graph is read as the sum of all its times."""

from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.source import limits
from hippoviz.io.source.xml_elements import Element, stream_elements

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def read_gexf(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    builder = DraftBuilder(notes)
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    directed = None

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
            builder.add_edge(*ends, values_of(element, "weight"), element.line, direction)
        elif element.tag == "node":
            values = values_of(element, "label", "pid")
            if (parent := element.ancestor("node")) is not None:
                values["pid"] = parent.get("id")
            at = element.find("position")
            point = (at.get("x"), at.get("y")) if at else None
            builder.add_node(element.get("id"), values, element.line, point)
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
            if element.get("mode").lower() == "dynamic":
                notes.append("The graph changes over time. Its edges of all times were read.")
    return builder.build(options, directed=directed)
