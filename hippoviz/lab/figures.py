"""Results as plain figures, for a chart or a table to show."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from scipy.special import stdtrit

LIMITS = {"nmi": (0.0, 1.0), "modularity": (-0.5, 1.0)}


@dataclass(frozen=True)
class Point:
    """A mean, and half the width of its 95% interval."""

    x: float
    mean: float
    margin: float
    runs: int


@dataclass(frozen=True)
class Curve:
    name: str
    points: tuple[Point, ...]

    def at(self, x: float) -> Point | None:
        return next((point for point in self.points if point.x == x), None)


@dataclass(frozen=True)
class ClaimVerdict:
    """One of the paper's claims, what we measured, and whether the claim held."""

    claim: str
    measured: str
    held: bool
    clear: bool = True  # if not, the measurement's interval allows either answer
    small_sample: bool = False

    @property
    def outcome(self) -> str:
        word = ("Held" if self.held else "Did not hold") if self.clear else "Too close to call"
        return word + " in this small sample" * self.small_sample


@dataclass(frozen=True)
class Figure:
    name: str  # of its file
    title: str
    x_label: str
    y_label: str
    curves: tuple[Curve, ...] = ()
    log_x: bool = False
    log_y: bool = False
    verdicts: tuple[ClaimVerdict, ...] = ()
    method: str = ""  # how it was measured, in sentences
    limits: tuple[float, float] = 0, math.inf  # of what is measured

    def interval(self, point: Point) -> tuple[float, float]:
        """The 95% interval, without any part that no run could reach."""
        least, most = self.limits
        return max(point.mean - point.margin, least), min(point.mean + point.margin, most)


def curves(
    samples: Iterable[tuple[str, float, float]], order: Sequence[str] = ()
) -> tuple[Curve, ...]:
    """Average samples of (curve name, x, value). Names in `order` come first, in that order."""
    grouped: dict[str, dict[float, list[float]]] = {name: {} for name in order}
    for name, x, value in sorted(samples):
        grouped.setdefault(name, {}).setdefault(x, []).append(value)
    return tuple(
        Curve(name, tuple(_point(x, values) for x, values in by_x.items()))
        for name, by_x in grouped.items()
        if by_x
    )


def _point(x: float, values: list[float]) -> Point:
    runs = len(values)
    margin = float(stdtrit(runs - 1, 0.975)) * stdev(values) / runs**0.5 if runs > 1 else 0.0
    return Point(x, fmean(values), margin, runs)
