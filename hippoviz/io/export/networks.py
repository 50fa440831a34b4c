"""The clustered graph as GEXF and GraphML.

They are written line by line: networkx's writers need the whole graph twice over in memory, and
give node attributes such as `id`, `start` and `viz` a meaning of their own.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.analysis.colours import by_neuron
from hippoviz.arrays import Floats
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures.palette import RGB, fill, hexadecimal
from hippoviz.io.export.pictures.sheet import RADIUS, positions, usual_gap
from hippoviz.io.export.results import confidences, findings, true_classes
from hippoviz.io.export.text import XML_DECLARATION, distinct, legible, markup
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline


class NodeAttribute(NamedTuple):
    name: str
    kind: str  # a type name that the two formats share
    values: Sequence[object]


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
    yield '<attributes class="node" mode="static">'
    for key, (name, kind, _) in enumerate(columns):
        yield f'<attribute id="{key}" title="{markup(name)}" type="{kind}"/>'
    yield "</attributes>\n<nodes>"
    for node, id_ in ids.items():
        (red, green, blue), (x, y) = colours[node], points[node]
        label = id_ if graph.labels is None else markup(graph.labels[node])
        values = (f'<attvalue for="{key}" value="{text}"/>' for key, text in _cells(columns, node))
        yield (
            f'<node id="{id_}" label="{label}"><attvalues>{"".join(values)}</attvalues>'
            f'<viz:color r="{red}" g="{green}" b="{blue}"/><viz:position x="{x}" y="{y}" z="0.0"/>'
            f'<viz:size value="{size:.4g}"/></node>'
        )
    yield "</nodes>\n<edges>"
    for number, (source, target, weight) in enumerate(_edges(graph, ids)):
        weighing = "" if weight is None else f' weight="{weight}"'
        yield f'<edge id="{number}" source="{source}" target="{target}"{weighing}/>'
    yield "</edges>\n</graph>\n</gexf>"


def _graphml_lines(frame: Frame) -> Iterator[str]:
    graph, ids, colours = frame.graph, _ids(frame.graph), _colours(frame)
    # GraphML has no notation for a node's appearance. Gephi takes it from these attributes.
    looks = [NodeAttribute("label", "string", graph.labels)] if graph.labels else []
    for axis, name in enumerate("xy"):
        looks.append(NodeAttribute(name, "double", positions(graph)[:, axis].tolist()))
    for channel, name in enumerate("rgb"):
        looks.append(NodeAttribute(name, "int", [colour[channel] for colour in colours]))
    columns = _columns(frame, colours, looks)
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="name" for="graph" attr.name="name" attr.type="string"/>'
    for key, (name, kind, _) in enumerate(columns):
        yield f'<key id="d{key}" for="node" attr.name="{markup(name)}" attr.type="{kind}"/>'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
    yield f'<graph edgedefault="{_direction(graph)}">\n<data key="name">{markup(graph.name)}</data>'
    for node, id_ in ids.items():
        values = (f'<data key="d{key}">{text}</data>' for key, text in _cells(columns, node))
        yield f'<node id="{id_}">{"".join(values)}</node>'
    for source, target, weight in _edges(graph, ids):
        ending = "/>" if weight is None else f'><data key="weight">{weight}</data></edge>'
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


def _columns(frame: Frame, colours: list[RGB], looks: list[NodeAttribute]) -> list[NodeAttribute]:
    """The attributes that we add, and then the graph's own, renamed where a name is in use."""
    graph = frame.graph
    ours = [
        NodeAttribute("cluster", "long", frame.read_out.labels.tolist()),
        NodeAttribute("confidence", "double", confidences(frame)),
        NodeAttribute("color", "string", [hexadecimal(colour) for colour in colours]),
    ]
    if graph.truth is not None:
        ours.append(NodeAttribute("true_class", "string", true_classes(graph)))
    for name, values in findings(frame).items():
        ours.append(NodeAttribute(name, "double" if name == "steadiness" else "string", values))
    ours += looks
    theirs = {name: of for name, of in graph.attributes.items() if not _is_redundant(graph, name)}
    taken = ["id", "label", "pid", "viz", *(column.name for column in ours)]
    names = distinct(map(legible, theirs), taken, key=str.casefold)
    pairs = zip(names, theirs.values(), strict=True)
    return [*ours, *(NodeAttribute(name, "string", values) for name, values in pairs)]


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


def _cells(columns: list[NodeAttribute], node: int) -> Iterator[tuple[int, object]]:
    for key, column in enumerate(columns):
        if (value := column.values[node]) is not None:
            yield key, markup(value) if isinstance(value, str) else value
