"""A search for the k with the best score, in few trials."""

from collections.abc import Callable

_GROWTH = 1.6
_PATIENCE = 2  # scores are noisy, so one fall does not end the climb


def best_k(score: Callable[[int], float], most: int) -> int:
    """Climb in growing steps until the score has clearly peaked, then halve the gaps around it."""
    scores = {1: score(1)}

    def best() -> int:
        return max(sorted(scores), key=scores.__getitem__)

    k = 1
    while k < most and sum(tried > best() for tried in scores) <= _PATIENCE:
        k = min(max(k + 1, round(k * _GROWTH)), most)
        scores[k] = score(k)
    while True:
        peak = best()
        beside = [max((k for k in scores if k < peak), default=peak)]
        beside.append(min((k for k in scores if k > peak), default=peak))
        # A difference of a few percent in k is lost in the noise.
        middles = [(k + peak) // 2 for k in beside if abs(k - peak) > max(1, peak // 16)]
        if not middles:
            return peak
        scores |= {k: score(k) for k in middles}
