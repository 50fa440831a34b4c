"""JSON that is a list of records, as graph databases and Cytoscape write it."""

from collections.abc import Iterator
from typing import Any

from hippoviz.io.source.json_text import as_text

Record = dict[str, Any]
_IDS = "elementId", "identity", "id"
_CX_ATTRIBUTES = {"nodes": "nodeAttributes", "edges": "edgeAttributes"}


def from_database(records: list[Any]) -> Record | None:
    """The nodes and relationships at any depth, each once. The rows of a query repeat them."""
    found: dict[str, dict[object, Record]] = {"nodes": {}, "edges": {}}
    for kind, item in _items(records):
        values = {"properties": item.get("properties", {}), "type": item.get("label", "")}
        if kind == "nodes":
            labels = item.get("labels")
            values["type"] = ":".join(map(as_text, labels)) if isinstance(labels, list) else ""
            found[kind][_id_of(item)] = values | {"id": _id_of(item)}
            continue
        if item.get("type") != "relationship":
            values["type"] = item.get("type", "")
        ends = [item.get(f"{end}NodeElementId") or item[end] for end in ("start", "end")]
        source, target = (_id_of(end) if isinstance(end, dict) else as_text(end) for end in ends)
        key = _id_of(item) or len(found[kind])
        found[kind][key] = values | {"source": source, "target": target}
    return {kind: list(found[kind].values()) for kind in found} if found["edges"] else None


def _items(value: Any) -> Iterator[tuple[str, Record]]:
    if isinstance(value, dict):
        kind = value.get("type")
        described = "properties" in value or kind == "relationship"
        if described and {"start", "end"} <= value.keys():
            yield "edges", value
            for end in ("start", "end"):  # an export of relationships alone has the nodes here
                if isinstance(value[end], dict) and value[end].get("properties"):
                    yield "nodes", value[end]
            return
        if (kind == "node" or {"labels", "properties"} <= value.keys()) and _id_of(value):
            yield "nodes", value
            return
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from _items(inner)


def _id_of(item: Record) -> str:
    return next((as_text(item[key]) for key in _IDS if key in item), "")


def from_cx(aspects: list[Any]) -> Record | None:
    """Cytoscape's exchange format, CX, in version 1 or 2: a list of named parts."""
    parts: dict[str, list[Record]] = {}
    for aspect in aspects:
        for name, part in aspect.items() if isinstance(aspect, dict) else ():
            if isinstance(part, list):
                parts.setdefault(name, []).extend(i for i in part if isinstance(i, dict))
    if not parts.get("edges") or not {"s", "t"} <= parts["edges"][0].keys():
        return None
    graph: Record = {}
    for kind, attributes in _CX_ATTRIBUTES.items():
        names = {"n": "name", "i": "interaction", "s": "source", "t": "target"} | _aliases(
            parts, kind
        )
        items: dict[str, Record] = {}
        for number, item in enumerate(parts.get(kind, [])):
            id_ = as_text(item.get("@id", item.get("id"))) or f"#{number}"
            values = item | (item["v"] if isinstance(item.get("v"), dict) else {})
            items[id_] = {names.get(k, k): v for k, v in values.items() if k not in ("@id", "v")}
            items[id_]["id"] = id_
        for given in parts.get(attributes, []):
            items.get(as_text(given.get("po")), {})[as_text(given.get("n"))] = given.get("v")
        graph[kind] = list(items.values())
    return graph | {"generated ids": True}


def _aliases(parts: dict[str, list[Record]], kind: str) -> dict[str, str]:
    """Version 2 may declare a short key for an attribute."""
    declared = next(iter(parts.get("attributeDeclarations", [])), {}).get(kind)
    pairs = declared.items() if isinstance(declared, dict) else ()
    return {as_text(of["a"]): name for name, of in pairs if isinstance(of, dict) and "a" in of}
