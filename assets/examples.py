"""Draw the pictures of the sidebar's examples: `python -m assets.examples`."""

from pathlib import Path

import numpy as np

import hippoviz
from hippoviz.analysis.colours import colour_of
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.layout.positions import laid_out
from hippoviz.io.export.pictures.sheet import edge_ends
from hippoviz.ui.panels.graph import PICTURED

FOLDER = Path(hippoviz.__file__).parent / "ui" / "stage" / "examples"
SIZE = np.array([240, 130])
GREY = "#8a919c"  # shows on a light page and on a dark one


def path(data, colour, width, cap="round"):
    return f'<path d="{data}" stroke="{colour}" stroke-width="{width:.2g}" stroke-linecap="{cap}"/>'


def drawing(graph):
    """Each node has the colour of its true class."""
    low, span = graph.positions.min(axis=0), np.ptp(graph.positions, axis=0)
    scale = ((SIZE - 14) / span).min()

    def placed(points):
        return (points - low - span / 2) * scale * (1, -1) + SIZE / 2

    def lines(ends):
        return "".join(f"M{a:.0f} {b:.0f} {c:.0f} {d:.0f}" for (a, b), (c, d) in placed(ends))

    arena, parts = is_arena(graph), []
    if graph.n_edges < 100:
        parts.append(path(lines(graph.positions[edge_ends(graph)]), GREY, 1))
    for label in range(len(graph.truth_names)):
        points = placed(graph.positions[graph.truth == label])
        dots = "".join(f"M{x:.1f} {y:.1f}h0" for x, y in points)
        width = scale if arena else min(75 / graph.n_nodes**0.5, 11)
        parts.append(path(dots, colour_of(label), width, "square" if arena else "round"))
    if arena:
        parts.append(path(lines(Floor(graph).walls()), "#59616e", 3))
    box = f"0 0 {SIZE[0]} {SIZE[1]}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{"".join(parts)}</svg>\n'


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in PICTURED:
        (FOLDER / f"{name}.svg").write_text(drawing(laid_out(hippoviz.generate(name))))
