"""The graph's geometry and the palette. They are sent only when the browser lacks them."""

import numpy as np

from hippoviz.analysis import colours
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures.sheet import edge_ends
from hippoviz.ui.state.screen_layout import ScreenLayout
from hippoviz.ui.views.packing import Json, pack

# Beyond these vis-network is too slow, and the canvas painter takes over.
_VIS_NODES, _VIS_EDGES = 2_400, 16_000
_DRIFTING_NODES, _DRIFTING_EDGES = 3_000, 1_200
_FAINTEST = 0.15  # the opacity of a node that is about to leave
_STYLES = [
    {"colour": colours.colour_of(style), "shape": colours.shape_of(style)}
    for style in range(colours.N_STYLES)
]
_PALETTE = {
    "shares": list(colours.SHARE_AT_STRENGTH),
    "strengths": {"faint": colours.FAINT, "pale": colours.PALE, "full": colours.FULL},
    "sizes": list(colours.SIZES),
    "edgeWidths": list(colours.EDGE_WIDTHS),
    "greys": colours.GREYS,
    "rateStops": list(map(list, colours.RATE_STOPS)),
}


def scene(
    screen: ScreenLayout, graph: Graph, drifting: bool = False, gliding: bool = False
) -> Json:
    """With each frame the graph changes if it is `drifting`, and its layout if `gliding`."""
    names = [graph.label(node) for node in range(len(graph.ids))]
    small = graph.n_nodes <= _VIS_NODES and graph.n_edges <= _VIS_EDGES
    return {
        "key": screen.scene_key(graph),
        "graphKey": screen.graph_key,
        "painter": "floor" if is_arena(graph) else "vis" if small else "canvas",
        "floor": _floor_plan(screen, graph) if is_arena(graph) else None,
        "points": pack(screen.points(graph), "f4"),
        "edges": pack(edge_ends(graph), "i4"),
        "edgeStrengths": pack(colours.edge_strengths(graph), "u1"),
        "sizes": pack(colours.node_sizes(graph), "u1"),
        "edgeOpacities": list(colours.edge_opacities(graph.n_edges)),
        "present": pack(graph.present, "u1"),
        "names": names,
        "named": not is_arena(graph) and not all(name.isdigit() for name in names[:20]),
        "classes": None if graph.truth is None else pack(graph.truth, "i4"),
        "classNames": list(graph.truth_names),
        "styles": _STYLES,
        "palette": _PALETTE,
    } | (_drifting(graph) if drifting else {"painter": "drift"} if gliding else {})


def _drifting(graph: Graph) -> Json:
    """Only the heaviest edges, each with a strength from 0 to 2. A node fades with its edges."""
    weights = graph.weights[graph.tails < graph.indices]
    shown = np.argsort(-weights, kind="stable")[:_DRIFTING_EDGES]
    strengths = np.digitize(weights[shown] / weights.max(), (0.25, 0.55))
    volumes = np.bincount(graph.tails, graph.weights, len(graph.ids))
    shares = volumes / np.median(volumes[graph.present])
    return {
        "painter": "drift" if len(graph.ids) <= _DRIFTING_NODES else "canvas",
        "edges": pack(edge_ends(graph)[shown], "i4"),
        "edgeStrengths": pack(strengths, "u1"),
        "sizes": pack(np.full(len(graph.ids), colours.SIZES.index(1)), "u1"),
        "nodeOpacities": pack(np.rint(255 * (_FAINTEST + 1.5 * shares).clip(max=1)), "u1"),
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
