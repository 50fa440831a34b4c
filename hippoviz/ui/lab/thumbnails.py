"""Small pictures of partitions, all on one layout and in matching colours."""

import numpy as np
from PIL import Image, ImageDraw

from hippoviz.analysis.colours import colour_of, fill_styles
from hippoviz.analysis.metrics import Overlap
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures.sheet import positions
from hippoviz.run.frame import Frame

StyledClusters = tuple[Ints, Ints]  # each node's cluster or -1, and each cluster's style
OFTEN = 0.1  # a node gets a ring if at least this share of the runs put it in another cluster
_GREY = "#9aa1ab"  # shows on a light page and on a dark one
_PALEST = 0.3


def clusters_of(frame: Frame) -> StyledClusters:
    return frame.read_out.labels, frame.styles


def matching_styles(graph: Graph, labels: Ints, like: StyledClusters) -> StyledClusters:
    """Give each cluster the style of the one in `like` that it overlaps most, or a new style."""
    exists, members = np.unique(labels, return_index=True)
    styles, theirs = np.full(labels.max() + 2, -1), like[1].copy()
    if (both := (labels >= 0) & (like[0] >= 0)).any():
        table = Overlap.of(like[0][both], labels[both])
        for pair in np.argsort(-table.shared, kind="stable"):
            own, other = table.clusters[pair], table.classes[pair]
            if styles[own] < 0:
                styles[own], theirs[other] = theirs[other], -1
    return labels, fill_styles(styles, exists[exists >= 0], positions(graph)[members[exists >= 0]])


def thumbnail(
    graph: Graph, clusters: StyledClusters, width: int, shares: Floats | None = None
) -> Image.Image:
    """A picture of the nodes on a transparent ground. It is drawn at twice the size and reduced.

    `shares` has the share of runs that put each node elsewhere. A larger one makes the node paler.
    """
    labels, styles = clusters
    shares = np.zeros(len(labels)) if shares is None else shares
    nodes = np.flatnonzero(graph.present)
    nodes = nodes[np.argsort(shares[nodes], kind="stable")]  # the least stable are drawn on top
    points = positions(graph)[nodes] * (1, -1)
    span, size = np.maximum(np.ptp(points, axis=0), 1e-9), np.array([2 * width, 1.5 * width])
    scale = (0.9 * size / span).min()
    points = (points - points.min(axis=0) - span / 2) * scale + size / 2
    radius = min(max(0.5 * width / len(nodes) ** 0.5, 1.2), 0.03 * width)
    image = Image.new("RGBA", (int(size[0]), int(size[1])))
    pen = ImageDraw.Draw(image)
    for node, point in zip(nodes.tolist(), points.tolist(), strict=True):
        ringed = shares[node] >= OFTEN
        if ringed:  # in two tones, so that one shows on either page
            pen.circle(point, 1.25 * radius, "#ffffff")
            pen.circle(point, 1.05 * radius, "#14181f")
        colour = _GREY if labels[node] < 0 else colour_of(styles[labels[node]])
        opacity = round(255 * max(1 - shares[node] ** 0.5, _PALEST))
        pen.circle(point, 0.8 * radius if ringed else radius, f"{colour}{opacity:02x}")
    return image.reduce(2)
