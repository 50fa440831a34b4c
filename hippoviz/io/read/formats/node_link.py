"""JSON: node-link (networkx, d3, vis, sigma, graphology, JGF), Cytoscape, Kumu and edge lists."""

from typing import Any

from hippoviz.errors import InputError
from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.headings import NODE_IDS, choose, find_ends, find_name, find_pair
from hippoviz.io.read.formats.json_records import from_cx, from_database
from hippoviz.io.read.formats.matrix import find_matrix, read_matrix
from hippoviz.io.read.tables.columns import AmbiguousColumnsError
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.source.json_text import JsonNumber, as_text, parse_json
from hippoviz.io.source.phrases import quote_few

SIGNATURE = r'\A\s*(?://.*\n\s*|/\*[^*]*\*/\s*)*(\{\s*(["\'}/]|\w+\s*:|\Z)|\[\s*([\[\]{"]|\Z))'
_EDGE_LISTS = "edges", "links", "relationships", "connections", "rels"
_WRAPPERS = ("data", "attributes", "properties", "metadata")


def read_node_link(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    data = parse_json(text)
    if _is_square(data):
        rows = split_rows("\n".join(map(",".join, data)), ",")
        if matrix := find_matrix(rows, False, notes):
            return read_matrix(matrix, options, notes)
    graph = _find_graph(data, notes)
    nodes, edges = _nodes_and_edges(graph)
    builder = DraftBuilder(notes, unit="Entry")
    node_values = [
        _values(node) if isinstance(node, dict) else {"id": as_text(node)} for node in nodes
    ]
    keys = list(dict.fromkeys(key for values in node_values for key in values))
    links = _links(edges, options)
    ends = {end for link in links for end in link[:2]}
    named = (find_name(keys, [name]) for name in NODE_IDS)
    found = max(  # the ids are under the key whose values the edges use most
        (place for place in named if place is not None),
        key=lambda place: len(ends & {values.get(keys[place]) for values in node_values}),
        default=None,
    )
    ids = [values.pop(keys[found], None) for values in node_values] if found is not None else []
    ids = ids or [str(position) for position in range(len(nodes))]
    # d3 and old networkx refer to a node by its place in the list.
    places = {str(position): id_ for position, id_ in enumerate(ids)}
    by_place = bool(ends) and not ends <= set(ids) and ends <= places.keys()
    by_place = by_place and (not ends & set(ids) or "0" in ends)
    if by_place and len(set(ids) - {None, ""}) < len(ids):
        for values, id_ in zip(node_values, ids, strict=True):
            values.setdefault("label", id_ or "")
        ids, by_place = list(places), False
    for number, (node, id_, values) in enumerate(zip(nodes, ids, node_values, strict=True), 1):
        at = node.get("position") if isinstance(node, dict) else None
        point = (as_text(at.get("x")), as_text(at.get("y"))) if isinstance(at, dict) else None
        builder.add_node(id_ and id_.strip(), values, number, point)
    for number, (source, target, values) in enumerate(links, 1):
        pair = (places[source], places[target]) if by_place else (source, target)
        builder.add_edge(*pair, values, number)
    directed = graph.get("directed")
    return builder.build(
        options,
        directed=directed if isinstance(directed, bool) else None,
        generated_ids="SUID" in keys or "generated ids" in graph or "connections" in graph,
        y_down=True,
    )


def _is_square(data: Any) -> bool:
    """Whether the JSON is a list of n lists of n numbers, with n at least 3."""
    if not isinstance(data, list) or len(data) < 3:
        return False
    square = all(isinstance(row, list) and len(row) == len(data) for row in data)
    return square and all(isinstance(cell, JsonNumber) for row in data for cell in row)


def _find_graph(data: Any, notes: list[str]) -> dict[str, Any]:
    """The object that holds the nodes and edges, with its keys in lower case."""
    if isinstance(data, list):  # Cytoscape's flat list of elements, or edges alone
        if data and all(isinstance(item, dict) and "data" in item for item in data):
            edge = [{"source", "target"} <= _values(item).keys() for item in data]
            return {
                "nodes": [item for item, is_edge in zip(data, edge, strict=True) if not is_edge],
                "edges": [item for item, is_edge in zip(data, edge, strict=True) if is_edge],
            }
        return from_cx(data) or from_database(data) or {"edges": data}
    graph = {key.lower(): value for key, value in data.items()} if isinstance(data, dict) else {}
    if graph.keys() & {"adjacency", *_EDGE_LISTS}:
        return graph
    if isinstance(graphs := graph.get("graphs"), list) and graphs:
        if len(graphs) > 1:
            notes.append(f"Read the first of the file's {len(graphs)} graphs.")
        return _find_graph(graphs[0], notes)
    for key in ("elements", "graph", "network", "data"):
        if graph.get(key) and isinstance(graph[key], dict | list):
            return graph | _find_graph(graph[key], notes)
    if graph and "nodes" not in graph and all(map(_is_neighbors, graph.values())):
        return {"nodes": list(data), "adjacency": list(data.values())}
    if graph.keys() == {"nodes"}:
        return graph
    if found := from_database([data]):
        return found
    raise InputError(
        "The JSON has no list called 'edges' or 'links'."
        + (f" Its keys are {quote_few(map(as_text, graph))}." if graph else "")
    )


def _is_neighbors(value: Any) -> bool:
    if isinstance(value, dict):
        return all(isinstance(inner, dict | JsonNumber) for inner in value.values())
    return isinstance(value, list) and all(isinstance(inner, str) for inner in value)


def _nodes_and_edges(graph: dict[str, Any]) -> tuple[list[Any], list[Any]]:
    node_lists = "nodes", "elements" if "connections" in graph else "vertices"  # Kumu's, or others'
    nodes: Any = next(filter(None, map(graph.get, node_lists)), [])
    edges: Any = next(filter(None, map(graph.get, _EDGE_LISTS)), [])
    if isinstance(nodes, dict):
        nodes = [
            (node if isinstance(node, dict) else {}) | {"id": key} for key, node in nodes.items()
        ]
    if isinstance(edges, dict):
        edges = list(edges.values())
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("The JSON's nodes and edges must be lists.")
    if isinstance(adjacency := graph.get("adjacency"), list) and not edges:
        for node, neighbors in zip(nodes, adjacency, strict=False):
            source = node.get("id") if isinstance(node, dict) else node
            if isinstance(neighbors, dict):
                neighbors = [
                    (data if isinstance(data, dict) else {"weight": data}) | {"id": key}
                    for key, data in neighbors.items()
                ]
            for other in neighbors if isinstance(neighbors, list) else []:
                data = other if isinstance(other, dict) else {"id": other}
                edges.append(data | {"source": source, "target": data.get("id")})
        if graph.get("directed") is False:  # each edge is listed from both of its ends
            edges = [edge for edge in edges if as_text(edge["source"]) <= as_text(edge["target"])]
    return nodes, edges


def _values(item: dict[str, Any]) -> dict[str, str]:
    """A node's or an edge's values as text, with those under a key such as "data" moved up."""
    values: dict[str, str] = {}
    for key, value in item.items():
        if not isinstance(value, dict):
            values[as_text(key)] = as_text(value)
        elif key in _WRAPPERS:
            values = _values(value) | values
        elif key in ("source", "target", "start", "end"):  # some programs put the node itself here
            values[key] = as_text(value.get("id", value.get("index")))
    return values


def _links(edges: list[Any], options: ReadOptions) -> list[tuple[str, str, dict[str, str]]]:
    links = []
    known: dict[tuple[str, ...], tuple[str, str]] = {}
    for number, edge in enumerate(edges, 1):
        if isinstance(edge, list) and 2 <= len(edge) <= 3:
            data = edge[2] if len(edge) == 3 else {}
            values = _values(data if isinstance(data, dict) else {"weight": data})
            links.append((as_text(edge[0]).strip(), as_text(edge[1]).strip(), values))
        elif isinstance(edge, dict):
            values = _values(edge)
            if (keys := tuple(values)) not in known:
                known[keys] = _end_keys(keys, options, number)
            source, target = known[keys]
            links.append((values.pop(source, "").strip(), values.pop(target, "").strip(), values))
        else:
            raise InputError(f"Entry {number} of the edges is not an object or a pair of nodes.")
    return links


def _end_keys(keys: tuple[str, ...], options: ReadOptions, number: int) -> tuple[str, str]:
    found = find_ends(keys) or find_pair(keys) or (None, None)
    source, target = (
        default if choice is None else choose(keys, choice, "edge attribute")
        for choice, default in zip((options.source, options.target), found, strict=True)
    )
    if source is None or target is None:
        only = quote_few(keys) or "nothing"
        problem = f"Entry {number} of the edges has no source and target, only {only}."
        if number > 1:
            raise InputError(problem)
        advice = "Choose the keys that hold the source and the target."
        raise AmbiguousColumnsError(f"{problem} {advice}")
    return keys[source], keys[target]
