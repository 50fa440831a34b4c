"""The plot of field size by layer, which the Compare panel shows while there are three layers."""

import math
from collections.abc import Sequence

from hippoviz.run.frame import Frame
from hippoviz.run.what_if.layers import FIELD_SHARE, field_sizes
from hippoviz.ui.views.tree import Tree, button, colour, h, message, row

_LEFT, _WIDTH, _ROW = 70, 520, 24


def field_size_plot(layers: Sequence[tuple[str, Frame]]) -> list[Tree]:
    """A dot for each neuron, on a logarithmic axis."""
    top, bottom = layers[0][1].graph.n_nodes, _ROW * len(layers)

    def x(size: float) -> float:
        return round(_LEFT + _WIDTH * math.log(max(size, 1)) / math.log(top), 1)

    parts = []
    for tick in (t for power in range(6) for t in (10**power, 3 * 10**power) if t <= top):
        parts.append(h("line", x1=x(tick), x2=x(tick), y1=0, y2=bottom))
        parts.append(h("text", f"{tick:,}", x=x(tick), y=bottom + 9))
    for place, (title, frame) in enumerate(layers):
        sizes, y = field_sizes(frame), _ROW * (place + 0.5)
        parts.append(h("text.hv-start", title.split(":")[0], x=0, y=y))
        for neuron, size in zip(frame.neurons.tolist(), sizes.tolist(), strict=True):
            if size:
                level = y + neuron * 3 % 7 * 2 - 6  # staggered, so that equal sizes stay apart
                parts.append(h("circle", cx=x(size), cy=level, r=4, fill=colour(frame, neuron)))
        mean = sizes.mean() if len(sizes) else 0
        parts.append(h("text.hv-start", f"mean {mean:.0f}", x=_LEFT + _WIDTH + 12, y=y))
    axis = f"field size: nodes with at least {FIELD_SHARE:.0%} of a neuron's strongest weight"
    parts.append(h("text", axis, x=_LEFT + _WIDTH / 2, y=bottom + 25))
    box = f"0 0 {_LEFT + _WIDTH + 80} {bottom + 34}"
    plot = h("svg.hv-strips", *parts, viewBox=box, role="img", aria_label="Field size by layer")
    return [row(plot, button("End layers", "Keep the dorsal layer", message("end forks")))]
