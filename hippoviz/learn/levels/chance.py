"""The test of whether groups of cells stand out from chance.

In a flat graph, the edges that leave a cluster go anywhere. Groups of clusters count only if they
make those edges likelier by more than it takes to say which cluster is in which group.
"""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.learn.extended.evidence import Edges
from hippoviz.learn.levels.links import tails_of

_FITTING_ROUNDS = 60
_LEAST_DISPERSION = 0.01  # of what it would be if the graph were sparse


def surplus_of(links: Edges, groups: Ints, dispersion: float) -> float:
    """How much likelier the groups make the links, less what it takes to name each cell's group."""
    sizes = np.bincount(groups[links.volumes > 0])
    sizes = sizes[sizes > 0]
    if not 1 < len(sizes) < sizes.sum():
        return 0.0
    grouped, inside, outside = _likelihood(links, groups)
    gain = grouped - _likelihood(links, np.zeros_like(groups))[0] if inside > outside else 0.0
    return gain / dispersion + float(np.sum(sizes * np.log(sizes / sizes.sum())))


def _likelihood(links: Edges, groups: Ints) -> tuple[float, float, float]:
    """The log-likelihood of the links under the model that fits them best, and its a and b.

    The edges between cells i and j are a Poisson count with the mean a·θi·θj if the two share a
    group, and b·θi·θj if not. The edges inside a cell play no part: they made it a cluster, and
    would make any grouping look good. So θ is not simply a cell's degree, and has to be fitted.
    """
    tails = tails_of(links)
    shared = groups[tails] == groups[links.indices]
    within, across = links.weights[shared].sum(), links.weights[~shared].sum()
    theta: Floats = links.volumes / np.sqrt(links.volumes.sum())
    for _ in range(_FITTING_ROUNDS):
        own = np.bincount(groups, theta)[groups]
        near, far = own - theta, (theta.sum() - own).clip(0)
        a, b = within / max(theta @ near, 1e-12), across / max(theta @ far, 1e-12)
        theta = np.sqrt(theta * links.volumes / np.maximum(a * near + b * far, 1e-12))
    means = theta[tails] * theta[links.indices] * np.where(shared, a, b)
    return float(links.weights @ np.log(means.clip(1e-300))) / 2, a, b


def dispersion_of(edges: Edges, cells: Ints) -> float:
    """The variance of the weight between two nodes of different cells, over its mean."""
    own, other = cells[tails_of(edges)], cells[edges.indices]
    weights = edges.weights[(own != other) & (own >= 0) & (other >= 0)]
    if not len(weights):
        return 1.0
    sizes = np.bincount(cells[cells >= 0]).astype(np.float64)
    sparse = float(weights @ weights / weights.sum())
    mean = float(weights.sum() / (sizes.sum() ** 2 - sizes @ sizes))
    return max(sparse - mean, _LEAST_DISPERSION * sparse)
