"""Figure 7's statistic: the walks a node that a method needs to come near its best NMI."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from hippoviz.lab.figures import curves

_NEAR = 0.95


@dataclass(frozen=True)
class WalksNeeded:
    """Walks a node, with a 95% interval. None of the three lies outside the budgets tried."""

    walks: float
    low: float
    high: float


def walks_needed(runs: Sequence[Mapping[float, float]]) -> WalksNeeded:
    """Where the mean NMI reaches 95% of its best. Each run is one graph's NMI by budget.

    The curve is nearly flat there, so a little noise moves the crossing a long way. The interval
    runs from where the mean may have crossed to where it surely has. Each run is compared with
    itself at the best budget, since graphs differ more than budgets do.
    """
    budgets = sorted({budget for run in runs for budget in run})
    whole = [run for run in runs if len(run) == len(budgets)]
    best = max(budgets, key=lambda budget: fmean(run[budget] for run in whole))
    (lead,) = curves(("", x, nmi - _NEAR * run[best]) for run in whole for x, nmi in run.items())
    lines = ([(p.x, p.mean + side * p.margin) for p in lead.points] for side in (0, 1, -1))
    return WalksNeeded(*map(_crossing, lines))


def _crossing(points: Sequence[tuple[float, float]]) -> float:
    """Where the line through the points first reaches 0, on figure 7's logarithmic axis."""
    if points[0][1] >= 0:
        return points[0][0]
    for (left, below), (right, above) in pairwise(points):
        if above >= 0:
            return float(left * (right / left) ** (below / (below - above)))
    return points[-1][0]
