"""The key to a picture's colours: the largest clusters, with their names and sizes."""

import numpy as np

from hippoviz.io.export.text import one_line
from hippoviz.run.frame import Frame
from hippoviz.words import count

_LONGEST_NAME = 11  # in ems


def largest_clusters(frame: Frame, most: int) -> tuple[dict[int, str], str]:
    """The words for each of the largest clusters, by neuron, and for all the others if any."""
    sizes = np.bincount(frame.read_out.labels[frame.graph.degrees > 0] + 1)[1:]
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    words = {c: f"{one_line(frame.name(c), _LONGEST_NAME)} ({sizes[c]:,})" for c in order[:most]}
    rest = order[most:]
    return words, f"{len(rest):,} more, with {count(int(sizes[rest].sum()), 'node')}" * bool(rest)
