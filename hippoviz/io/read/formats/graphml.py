"""GraphML, with yEd's labels, geometry and groups."""

import re

from hippoviz.errors import InputError
from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.source import limits
from hippoviz.io.source.xml_elements import Element, stream_elements

_DIRECTIONS = {"directed": True, "true": True, "undirected": False, "false": False}


def read_graphml(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    builder = DraftBuilder(notes)
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    graphs = groups = 0

    def values_of(element: Element) -> dict[str, str]:
        values = dict(defaults[element.tag])
        for data in element.children:
            if data.tag == "data" and data.pieces:
                values[names.get(data.get("key"), data.get("key"))] = data.text
        return values

    def add_node(node: Element) -> None:
        values = values_of(node)
        if label := _yed_label(node):
            values.setdefault("label", label)
        if (group := node.ancestor("node")) is not None:
            values.setdefault("group", group.get("id"))
        builder.add_node(node.get("id"), values, node.line, _centre(node))

    for element in stream_elements(text, {"key", "graph", "edge", "hyperedge"}):
        if element.tag == "graph":
            graphs += element.ancestor("graph") is None
        elif graphs:
            continue
        elif element.tag == "key":
            name = names[element.get("id")] = element.get("attr.name") or element.get("id")
            default = element.find("default")
            for kind, values in defaults.items():
                if element.get("for") not in (kind, "all", ""):
                    continue
                builder.declare_type(kind, name, element.get("attr.type"))
                if default and default.text:
                    values[name] = default.text
                    limits.check_defaults(len(values))
        elif element.tag == "hyperedge":
            raise InputError(f"Line {element.line} has a hyperedge. Only pairs can be edges.")
        elif element.tag == "edge":
            graph = element.ancestor("graph")
            way = element.get("directed") or (graph.get("edgedefault") if graph else "")
            ends = element.get("source"), element.get("target")
            builder.add_edge(*ends, values_of(element), element.line, _DIRECTIONS.get(way.lower()))
        else:
            groups += bool(element.get("yfiles.foldertype"))
            add_node(element)
    if groups:
        notes.append(f"The file's group boxes ({groups}) are nodes too.")
    if graphs > 1:
        notes.append(f"Read the first of the file's {graphs} graphs.")
    generated = "SUID" in builder.node_values or all(
        re.fullmatch(r"n\d+(::n\d+)*", id_) for id_ in builder.nodes
    )
    return builder.build(options, directed=None, generated_ids=generated, y_down=True)


def _yed_label(node: Element) -> str:
    if not any(data.children for data in node.children):
        return ""
    labels = [*node.find_all("nodelabel"), *node.find_all("label.text"), *node.find_all("label")]
    return next(filter(None, (label.text or label.get("text") for label in labels)), "")


def _centre(node: Element) -> tuple[str, str] | None:
    box = node.find("geometry") or node.find("rectd")
    if box is None:
        return None
    try:
        x, y, width, height = (float(box.get(key) or 0) for key in ("x", "y", "width", "height"))
    except ValueError:
        return None
    return str(x + width / 2), str(y + height / 2)
