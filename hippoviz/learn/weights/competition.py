"""Step 5: each neuron's response to a walk (equation 1), and the winner (equation 2)."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import THREADS, in_parallel, inlined, kernel
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.learn.weights.row_pool import Records, look_ahead
from hippoviz.learn.weights.updates import StoredWeights

# Responses this close are a tie: sums that are equal on paper differ in their last bits.
TIE = 1 - 1e-9
_SILENT, _TIED = -1, -2


class Competition:
    """Picks winners and counts their wins. A tie goes to the first neuron with the fewest wins."""

    def __init__(self, wins: Ints) -> None:
        self.wins = wins.astype(np.int64)
        # Scratch for each thread: the responses, which are zero between walks, and who responded.
        self._sums = np.zeros((THREADS, len(wins) + 8))
        self._responders = np.empty((THREADS, len(wins) + 16), dtype=np.int32)
        # Where the search for the neuron with the fewest wins goes on from. No neuron has fewer
        # wins than `_fewest[0]`, and none before neuron `_fewest[1]` has that few.
        self._fewest = np.zeros(2, dtype=np.int64)

    def wins_were_lowered(self) -> None:
        """Call this after lowering a neuron's wins, so that ties go to it again."""
        self._fewest[:] = 0

    def strongest_responses(self, w: StoredWeights, x: Vectors) -> tuple[Ints, Floats]:
        """For each walk, the neuron that responds most (negative in a tie), and its response."""
        leaders, responses = np.empty(len(x.sizes), dtype=np.int32), np.empty(len(x.sizes))

        def find(part: int, first: int, stop: int) -> None:
            _find_strongest(
                w, x, self._sums[part], self._responders[part], leaders, responses, first, stop
            )

        in_parallel(find, len(leaders), x.nodes.size)
        return leaders, responses

    def winners(self, w: StoredWeights, x: Vectors) -> Ints:
        """For each walk, the c with the largest (W·x)[c]. All use W as it was before the batch."""
        winners, _ = self.strongest_responses(w, x)
        _break_ties(w, x, self._sums[0], self._responders[0], winners, self.wins, self._fewest)
        return winners


@inlined
def _respond(
    heads: Records,
    cells: Records,
    nodes: Ints,
    values: Floats,
    walk: int,
    size: int,
    sums: Floats,
    responders: Ints,
) -> int:
    """Equation 1, y = W·x, before each row's scale. Returns how many neurons respond.

    x is zero except at the walk's nodes, so only the weights to those nodes are read. Each neuron
    that has one gets its sum in `sums`, and is listed in `responders`.
    """
    count = 0
    for entry in range(size):
        head = heads[nodes[walk, entry]]
        for cell in range(head["start"], head["start"] + head["count"]):
            neuron = cells[cell]["other"]
            responders[count] = neuron
            count += sums[neuron] == 0
            sums[neuron] += cells[cell]["value"] * values[walk, entry]
    return count


@kernel
def _find_strongest(
    w: StoredWeights,
    x: Vectors,
    sums: Floats,
    responders: Ints,
    leaders: Ints,
    responses: Floats,
    first: int,
    stop: int,
) -> None:
    """Equation 2: the largest response, or a mark that there is none or that two are equal."""
    (heads, cells, _), _, scale, _ = w
    nodes, values, sizes = x
    for walk in range(first, stop):
        look_ahead(heads, cells, nodes, sizes, walk)
        leader, best, second = _SILENT, 0.0, 0.0
        for rank in range(
            _respond(heads, cells, nodes, values, walk, sizes[walk], sums, responders)
        ):
            neuron = responders[rank]
            response = sums[neuron] * scale[neuron]
            sums[neuron] = 0.0
            leader = neuron if response > best else leader
            second, best = max(second, min(best, response)), max(best, response)
        leaders[walk] = _TIED if second >= best * TIE > 0 else leader
        responses[walk] = best


@kernel
def _break_ties(
    w: StoredWeights,
    x: Vectors,
    sums: Floats,
    responders: Ints,
    winners: Ints,
    wins: Ints,
    fewest: Ints,
) -> None:
    """Break the ties, in order, counting the wins along the way."""
    (heads, cells, _), _, scale, _ = w
    nodes, values, sizes = x
    for walk in range(len(winners)):
        winner = winners[walk]
        if winner == _SILENT:
            while wins[fewest[1]] != fewest[0]:
                fewest[1] += 1
                if fewest[1] == len(wins):
                    fewest[0], fewest[1] = wins[0], 0
                    for count in wins:
                        fewest[0] = min(fewest[0], count)
            winner = fewest[1]
        elif winner == _TIED:
            count = _respond(heads, cells, nodes, values, walk, sizes[walk], sums, responders)
            best = 0.0
            for rank in range(count):
                best = max(best, sums[responders[rank]] * scale[responders[rank]])
            for rank in range(count):
                neuron = responders[rank]
                if sums[neuron] * scale[neuron] >= best * TIE and (
                    winner < 0 or (wins[neuron], neuron) < (wins[winner], winner)
                ):
                    winner = neuron
                sums[neuron] = 0.0
        winners[walk] = winner
        wins[winner] += 1
