"""The graph as one interactive HTML file, made with pyvis, that needs no network."""

from collections.abc import Iterable
from pathlib import Path

from hippoviz.io.export.catalogue import Export
from hippoviz.io.export.pictures.floor_plan import FloorPlan
from hippoviz.io.export.pictures.palette import INK, PAPER, hexadecimal
from hippoviz.io.export.pictures.picture import NAME_SIZE, Picture, picture
from hippoviz.io.export.pictures.shapes import RING, Box, corners
from hippoviz.io.export.pictures.sheet import sheet_for
from hippoviz.io.export.text import legible, one_line
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline
from hippoviz.ui.views.packing import Json

_ASSETS = Path(__file__).parent / "stage" / "offline"
_MOST_EDGES = 18_000  # vis-network redraws them all at each move
_MOST_ATTRIBUTES = 8  # in a tooltip
_ZOOM = 10  # vis-network rounds positions to whole numbers
_HAIRLINE = 0.3  # it draws the thinnest edge this many pixels wide, at any zoom
# vis-network's shapes are larger or smaller than the stage's for the same size.
_SIZES = {"square": 0.88, "diamond": 1.22, "triangle": 0.95, "triangleDown": 0.95, "hexagon": 1.08}
_CLEAR = {"background": "transparent", "border": "transparent"}
_UNSEEN = {**_CLEAR, "highlight": {**_CLEAR, "border": hexadecimal(PAPER)}}

# pyvis's own template loads Bootstrap from the web, and writes its heading unescaped.
_TEMPLATE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src data: 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{{ heading | e }}</title>
<style>{{ style }}</style>
<header>
  <div><h1>{{ heading | e }}</h1><p>{{ figures | e }}</p></div>
  <input id="find" type="search" placeholder="Find a node" aria-label="Find a node">
  <button id="fit">Fit</button>
</header>
<main id="graph"></main>
<footer>
  {% for shape, colour, meaning in legend %}
  <span>{% if shape %}<i class="{{ shape }}" style="color: {{ colour }}"></i>{% endif %}
  {{- meaning | e }}</span>
  {% endfor %}
  <span id="note">{{ note | e }}</span>
</footer>
<script id="data" type="application/json">
{"nodes": {{ nodes | tojson }}, "edges": {{ edges | tojson }}, "options": {{ options }}}
</script>
{% if floor %}<script id="floor" type="application/json">{{ floor | tojson }}</script>{% endif %}
<script>{% include "lib/vis-9.1.2/vis-network.min.js" %}</script>
<script type="module">{{ script }}</script>
</html>
"""


def offline_page(timeline: Timeline) -> bytes:
    from pyvis.network import Network  # slow to import: it loads IPython

    frame = timeline.frame()
    shown = picture(frame, sheet_for(frame.graph), _MOST_EDGES)
    network = Network(heading=one_line(shown.title, 120), cdn_resources="in_line")
    # `add_node` and `add_edge` search all that came before, which is quadratic.
    network.nodes, network.edges = _nodes(frame, shown), _edges(shown)
    network.options = _options(shown)
    network.templateEnv.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    parts = {
        "figures": shown.figures,
        "legend": [(s, hexadecimal(colour), text) for s, colour, text in shown.key + shown.legend],
        "note": shown.note,
        "floor": shown.floor and _floor(shown.floor),
        "style": (_ASSETS / "page.css").read_text(encoding="utf-8"),
        "script": (_ASSETS / "page.js").read_text(encoding="utf-8"),
    }
    network.template = network.templateEnv.from_string(_TEMPLATE, parts)
    html: str = network.generate_html(notebook=True)  # the one way to have `template` used
    return html.encode()


def _nodes(frame: Frame, shown: Picture) -> list[Json]:
    graph, nodes, tiles = frame.graph, [], shown.floor.tiles if shown.floor else {}
    for node, (x, y, radius, shape, colour) in shown.marks.items():
        item: Json = {
            "id": node,
            "x": round(_ZOOM * x),
            "y": round(_ZOOM * y),
            "shape": shape,
            "size": round(_ZOOM * radius * _SIZES.get(shape, 1), 1),
            "color": hexadecimal(colour),
            "name": legible(graph.label(node)),
            "title": tooltip(frame, node),
        }
        if shape == RING:
            hollow = {"background": "transparent", "border": item["color"]}
            item |= {"shape": "dot", "color": hollow, "borderWidth": min(1.5, radius / 4)}
        if node in tiles:
            # The page paints the floor, under the edges. This node is only for hover and search.
            item |= {"size": _ZOOM * radius, "color": _UNSEEN, "borderWidthSelected": 4}
        if node in shown.names:
            item["label"] = shown.names[node].text
        nodes.append(item)
    return nodes


def tooltip(frame: Frame, node: int) -> str:
    """vis-network shows a title that is a string as text, never as HTML."""
    graph, cluster = frame.graph, frame.read_out.labels[node]
    name = graph.label(node)
    if not graph.present[node]:
        state = "deleted"
    elif cluster < 0:
        state = "unassigned"
    else:
        state = f"{frame.name(cluster)} has {frame.read_out.confidence[node]:.0%} of it"
    attributes = [(key, values[node]) for key, values in graph.attributes.items()]
    facts = [("id", str(graph.ids[node])), *attributes]
    known = [f"{key}: {value}" for key, value in facts if value not in (None, name)]
    code = -1 if graph.truth is None else graph.truth[node]
    truth = [f"true class: {graph.truth_names[code]}"] if code >= 0 else []
    lines = [name, state, *truth, *known[:_MOST_ATTRIBUTES]]
    return "\n".join(one_line(line, 60) for line in lines)


def _edges(shown: Picture) -> list[Json]:
    edges = []
    for ends, opacity, width in shown.edges:
        look: Json = {"color": {"opacity": round(opacity, 2)}, "width": _ZOOM * width}
        if width == 1 and not shown.floor:
            look = {"color": {"opacity": round(min(1, opacity / _HAIRLINE), 2)}}
        edges += [{"from": source, "to": target, **look} for source, target in ends.tolist()]
    return edges


def _floor(plan: FloorPlan) -> Json:
    def boxes(some: Iterable[Box]) -> list[Json]:
        return [
            {"sides": [round(_ZOOM * side) for side in box[:4]], "colour": hexadecimal(box.colour)}
            for box in some
        ]

    return {
        "tiles": boxes(plan.tiles.values()),
        "walls": boxes([*plan.walls, *plan.doors]),
        "glyphs": [
            {
                "circle": [round(_ZOOM * length) for length in mark[:3]],
                "shape": mark.shape,
                "colour": hexadecimal(mark.colour),
            }
            for mark in plan.glyphs
        ],
        "corners": {mark.shape: corners(mark.shape) for mark in plan.glyphs},
    }


def _options(shown: Picture) -> Json:
    ink, size = hexadecimal(INK), _ZOOM * NAME_SIZE
    heavy = len(shown.nodes) > 2_000
    interaction = {"tooltipDelay": 80, "hideEdgesOnDrag": heavy, "hideEdgesOnZoom": heavy}
    if shown.floor:
        interaction["dragNodes"] = False  # tiles fill the view, and a drag must still move it
    return {
        "physics": {"enabled": False},
        "layout": {"improvedLayout": False, "randomSeed": 0},
        "interaction": interaction,
        "nodes": {
            "borderWidth": 0,
            "labelHighlightBold": False,
            "font": {"size": size, "color": ink, "strokeWidth": 3 * _ZOOM},
            "scaling": {"label": {"maxVisible": 13}},
        },
        "edges": {
            "smooth": False,
            "width": _ZOOM if shown.floor else 0.01,  # a hairline is lost on tiles
            "selectionWidth": _ZOOM * shown.sheet.radius / 6,
            "color": {"color": ink, "highlight": ink, "inherit": False},
        },
    }


OFFLINE_PAGE = Export(
    "Interactive page (HTML)",
    "One file to zoom, drag and search in any browser. It needs no network.",
    "clusters.html",
    "text/html",
    offline_page,
)
