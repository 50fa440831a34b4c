"""The graph's geometry and the palette. They are sent only when the browser lacks them."""

from hippoviz.analysis import colours
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures.sheet import edge_ends
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.views.packing import Json, pack

# Beyond these vis-network is too slow, and the canvas painter takes over.
_VIS_NODES, _VIS_EDGES = 2_400, 16_000
_STYLES = [
    {"colour": colours.colour_of(style), "shape": colours.shape_of(style)}
    for style in range(colours.N_STYLES)
]
_PALETTE = {
    "shares": list(colours.SHARE_AT_STRENGTH),
    "strengths": {"faint": colours.FAINT, "pale": colours.PALE, "full": colours.FULL},
    "greys": colours.GREYS,
    "rateStops": list(map(list, colours.RATE_STOPS)),
}


def scene(screen: ScreenLayout, graph: Graph) -> Json:
    names = [graph.label(node) for node in range(len(graph.ids))]
    small = graph.n_nodes <= _VIS_NODES and graph.n_edges <= _VIS_EDGES
    return {
        "key": screen.scene_key(graph),
        "graphKey": screen.graph_key,
        "painter": "floor" if is_arena(graph) else "vis" if small else "canvas",
        "floor": _floor_plan(screen, graph) if is_arena(graph) else None,
        "points": pack(screen.points(graph), "f4"),
        "edges": pack(edge_ends(graph), "i4"),
        "edgeOpacities": list(colours.edge_opacities(graph.n_edges)),
        "present": pack(graph.present, "u1"),
        "names": names,
        "named": not is_arena(graph) and not all(name.isdigit() for name in names[:20]),
        "classes": None if graph.truth is None else pack(graph.truth, "i4"),
        "classNames": list(graph.truth_names),
        "styles": _STYLES,
        "palette": _PALETTE,
    }


def _floor_plan(screen: ScreenLayout, graph: Graph) -> Json:
    floor = Floor(graph)
    return {
        "tiles": pack(floor.is_tile, "u1"),
        "walls": pack(screen.to_screen(floor.walls()), "f4"),
        "shortcuts": floor.shortcuts(edge_ends(graph)).tolist(),
        "doors": [
            {
                "name": door.name,
                "open": door.is_open,
                "ends": [screen.to_screen(floor.gap(pair)).tolist() for pair in door.pairs],
            }
            for door in screen.doors(graph)
        ],
    }
