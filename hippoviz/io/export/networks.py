"""The clustered graph as GEXF and GraphML.

They are written line by line: networkx's writers need the whole graph twice over in memory, and
give node attributes such as `id`, `start` and `viz` a meaning of their own.
"""

from collections.abc import Iterator

import numpy as np

from hippoviz.analysis.colours import by_neuron
from hippoviz.arrays import Floats
from hippoviz.graph.graph import Graph
from hippoviz.io.export.attributes import Attribute, edge_attributes, typed
from hippoviz.io.export.pictures.palette import RGB, fill, hexadecimal
from hippoviz.io.export.pictures.sheet import RADIUS, positions, usual_gap
from hippoviz.io.export.results import confidences, findings, true_classes
from hippoviz.io.export.text import XML_DECLARATION, distinct, legible, markup
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline


def gexf(timeline: Timeline) -> bytes:
    return _file(_gexf_lines(timeline.frame()))


def graphml(timeline: Timeline) -> bytes:
    return _file(_graphml_lines(timeline.frame()))


def _file(lines: Iterator[str]) -> bytes:
    return "\n".join([XML_DECLARATION, *lines, ""]).encode()


def _gexf_lines(frame: Frame) -> Iterator[str]:
    graph, ids = frame.graph, _ids(frame.graph)
    colours, points = _colours(frame), positions(graph).tolist()
    columns, size = _columns(frame, colours, []), RADIUS * usual_gap(positions(graph))
    # Version 1.2 is the newest that Gephi before 0.9.3 and older networkx read.
    home = "http://www.gexf.net/1.2draft"
    yield f'<gexf xmlns="{home}" xmlns:viz="{home}/viz" version="1.2">'
    yield f"<meta><creator>hippoviz</creator><description>{markup(graph.name)}</description></meta>"
    yield f'<graph mode="static" defaultedgetype="{_direction(graph)}">'
    edge_columns = _edge_columns(graph)
    for owner, declared in (("node", columns), ("edge", edge_columns)):
        if declared:
            yield f'<attributes class="{owner}" mode="static">'
            for key, (name, kind, _) in enumerate(declared):
                kind = "integer" if kind == "int" else kind
                yield f'<attribute id="{key}" title="{markup(name)}" type="{kind}"/>'
            yield "</attributes>"
    yield "<nodes>"
    for node, id_ in ids.items():
        (red, green, blue), (x, y) = colours[node], points[node]
        label = id_ if graph.labels is None else markup(graph.labels[node])
        yield (
            f'<node id="{id_}" label="{label}">{_attvalues(columns, node)}'
            f'<viz:color r="{red}" g="{green}" b="{blue}"/><viz:position x="{x}" y="{y}" z="0.0"/>'
            f'<viz:size value="{size:.4g}"/></node>'
        )
    yield "</nodes>\n<edges>"
    for number, (source, target, weight) in enumerate(_edges(graph, ids)):
        weighing = "" if weight is None else f' weight="{weight}"'
        ending = f">{values}</edge>" if (values := _attvalues(edge_columns, number)) else "/>"
        yield f'<edge id="{number}" source="{source}" target="{target}"{weighing}{ending}'
    yield "</edges>\n</graph>\n</gexf>"


def _attvalues(columns: list[Attribute], row: int) -> str:
    values = "".join(
        f'<attvalue for="{key}" value="{text}"/>' for key, text in _cells(columns, row)
    )
    return values and f"<attvalues>{values}</attvalues>"


def _graphml_lines(frame: Frame) -> Iterator[str]:
    graph, ids, colours = frame.graph, _ids(frame.graph), _colours(frame)
    # GraphML has no notation for a node's appearance. Gephi takes it from these attributes.
    looks = [Attribute("label", "string", graph.labels)] if graph.labels else []
    for axis, name in enumerate("xy"):
        looks.append(Attribute(name, "double", positions(graph)[:, axis].tolist()))
    for channel, name in enumerate("rgb"):
        looks.append(Attribute(name, "int", [colour[channel] for colour in colours]))
    columns = _columns(frame, colours, looks)
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="name" for="graph" attr.name="name" attr.type="string"/>'
    for key, (name, kind, _) in enumerate(columns):
        yield f'<key id="d{key}" for="node" attr.name="{markup(name)}" attr.type="{kind}"/>'
    edge_columns = _edge_columns(graph)
    for key, (name, kind, _) in enumerate(edge_columns):
        yield f'<key id="e{key}" for="edge" attr.name="{markup(name)}" attr.type="{kind}"/>'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
    yield f'<graph edgedefault="{_direction(graph)}">\n<data key="name">{markup(graph.name)}</data>'
    for node, id_ in ids.items():
        values = (f'<data key="d{key}">{text}</data>' for key, text in _cells(columns, node))
        yield f'<node id="{id_}">{"".join(values)}</node>'
    for number, (source, target, weight) in enumerate(_edges(graph, ids)):
        data = "" if weight is None else f'<data key="weight">{weight}</data>'
        data += "".join(
            f'<data key="e{k}">{text}</data>' for k, text in _cells(edge_columns, number)
        )
        ending = f">{data}</edge>" if data else "/>"
        yield f'<edge source="{source}" target="{target}"{ending}'
    yield "</graph>\n</graphml>"


def _ids(graph: Graph) -> dict[int, str]:
    """A distinct text for each present node. The ids 1 and "1" are two nodes, and must stay two."""
    nodes = np.flatnonzero(graph.present).tolist()
    names = distinct(legible(str(graph.ids[node])) for node in nodes)
    return dict(zip(nodes, map(markup, names), strict=True))


def _direction(graph: Graph) -> str:
    return "undirected" if graph.forward is None else "directed"


def _colours(frame: Frame) -> list[RGB]:
    """Colours at full strength, so that a cluster has one. Confidence is written separately."""
    return list(map(fill, by_neuron(frame.read_out, frame.styles).styles.tolist()))


def _edges(graph: Graph, ids: dict[int, str]) -> Iterator[tuple[str, str, float | None]]:
    sources, targets, weights = graph.edges()
    weighted = graph.weighted or bool(np.any(weights != 1))
    ends = zip(sources.tolist(), targets.tolist(), strict=True)
    for (source, target), weight in zip(ends, weights.tolist(), strict=True):
        yield ids[source], ids[target], weight if weighted else None


def _columns(frame: Frame, colours: list[RGB], looks: list[Attribute]) -> list[Attribute]:
    """The attributes that we add, and then the graph's own, renamed where a name is in use."""
    graph = frame.graph
    ours = [
        Attribute("cluster", "long", frame.read_out.labels.tolist()),
        Attribute("confidence", "double", confidences(frame)),
        Attribute("color", "string", [hexadecimal(colour) for colour in colours]),
    ]
    if graph.truth is not None:
        ours.append(Attribute("true_class", "string", true_classes(graph)))
    for name, values in findings(frame).items():
        ours.append(Attribute(name, "double" if name == "steadiness" else "string", values))
    ours += looks
    theirs = {name: of for name, of in graph.attributes.items() if not _is_redundant(graph, name)}
    taken = ["id", "label", "pid", "viz", *(column.name for column in ours)]
    names = distinct(map(legible, theirs), taken, key=str.casefold)
    types = graph.file_details.node_types if graph.file_details else {}
    pairs = zip(names, theirs, strict=True)
    return [*ours, *(typed(name, theirs[own], types.get(own)) for name, own in pairs)]


def _edge_columns(graph: Graph) -> list[Attribute]:
    columns = edge_attributes(graph)
    names = distinct((legible(column.name) for column in columns), ["weight"], key=str.casefold)
    return [column._replace(name=name) for column, name in zip(columns, names, strict=True)]


def _is_redundant(graph: Graph, name: str) -> bool:
    """Whether the labels or positions, which are written anyway, came from this attribute."""
    values = graph.attributes[name]
    if name.lower() == "label":
        return all(value in (None, graph.label(node)) for node, value in enumerate(values))
    if name.lower() not in ("x", "y"):
        return False
    axis: Floats = positions(graph)[:, "xy".index(name.lower())]
    try:
        return all(text is None or float(text) == at for text, at in zip(values, axis, strict=True))
    except ValueError:
        return False


def _cells(columns: list[Attribute], row: int) -> Iterator[tuple[int, object]]:
    for key, column in enumerate(columns):
        if (value := column.values[row]) is not None:
            yield key, markup(value) if isinstance(value, str) else value
