"""The mutual information that two partitions share by chance. AMI subtracts it."""

import math

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.compiled import kernel

_NEGLIGIBLE = 1e-13  # a probability, as a share of the greatest


def chance_information(first: Floats, second: Floats) -> float:
    """The expected MI of two random partitions of the same nodes, with groups of these sizes."""
    return _expected(*_distinct(first), *_distinct(second), first.sum())


def _distinct(sizes: Floats) -> tuple[Floats, Floats]:
    values, repeats = np.unique(sizes[sizes > 0], return_counts=True)
    return values.astype(np.float64), repeats.astype(np.float64)


@kernel
def _expected(
    sizes: Floats, repeats: Floats, other_sizes: Floats, other_repeats: Floats, n: float
) -> float:
    """The overlap of two groups is hypergeometric. Its terms are summed outwards from the mode."""
    total = 0.0
    for i in range(len(sizes)):
        for j in range(len(other_sizes)):
            a, b = sizes[i], other_sizes[j]
            mean, rest, mode = a * b / n, n - a - b, (a + 1) * (b + 1) // (n + 2)
            mass = information = 0.0
            both, weight = mode, 1.0
            while weight > _NEGLIGIBLE:
                mass += weight
                information += weight * both * math.log(max(both, 1.0) / mean)
                weight *= (a - both) * (b - both) / ((both + 1) * (rest + both + 1))
                both += 1
            both, weight = mode, 1.0
            while weight > _NEGLIGIBLE:
                weight *= both * (rest + both) / ((a - both + 1) * (b - both + 1))
                both -= 1
                mass += weight
                information += weight * both * math.log(max(both, 1.0) / mean)
            total += repeats[i] * other_repeats[j] * information / mass
    return total / n
