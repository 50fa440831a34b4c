"""Step 5: each neuron's response to a walk (equation 1), and the winner (equation 2)."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import THREADS, in_shares, inlined, kernel
from hippoviz.learn.matrix import Matrix
from hippoviz.learn.rows import Records, look_ahead
from hippoviz.learn.vectors import Vectors

# Responses this close are a tie: sums that are equal on paper differ in their last bits.
TIE = 1 - 1e-9
_SILENT, _TIED = -1, -2


class Contest:
    """Picks winners and counts their wins. A tie goes to the first neuron with the fewest wins."""

    def __init__(self, wins: Ints) -> None:
        self.wins = wins.astype(np.int64)
        # Scratch for each thread: the responses, zero between walks, and who has responded.
        self._sums = np.zeros((THREADS, len(wins) + 8))
        self._heard = np.empty((THREADS, len(wins) + 16), dtype=np.int32)
        # No neuron has fewer wins than `[0]`, and none before neuron `[1]` has that few.
        self._fewest = np.zeros(2, dtype=np.int64)

    def __reduce__(self) -> tuple[type["Contest"], tuple[Ints]]:
        """Pickle no scratch: the machine that loads this may have more threads."""
        return Contest, (self.wins,)

    def forget_fewest(self) -> None:
        """To be called when some neuron's wins have been lowered."""
        self._fewest[:] = 0

    def leaders(self, w: Matrix, x: Vectors) -> tuple[Ints, Floats]:
        """The strongest neuron for each walk (negative if there is a tie), and its response."""
        leaders, responses = np.empty(len(x.sizes), dtype=np.int32), np.empty(len(x.sizes))

        def lead(share: int, first: int, stop: int) -> None:
            _lead(w, x, self._sums[share], self._heard[share], leaders, responses, first, stop)

        in_shares(lead, len(leaders), x.nodes.size)
        return leaders, responses

    def winners(self, w: Matrix, x: Vectors) -> Ints:
        winners, _ = self.leaders(w, x)
        _settle(w, x, self._sums[0], self._heard[0], winners, self.wins, self._fewest)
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
    heard: Ints,
) -> int:
    """Add the raw responses to a walk into `sums`, list the neurons in `heard`, and count them."""
    count = 0
    for entry in range(size):
        head = heads[nodes[walk, entry]]
        for cell in range(head["start"], head["start"] + head["count"]):
            neuron = cells[cell]["other"]
            heard[count] = neuron
            count += sums[neuron] == 0
            sums[neuron] += cells[cell]["value"] * values[walk, entry]
    return count


@kernel
def _lead(
    w: Matrix,
    x: Vectors,
    sums: Floats,
    heard: Ints,
    leaders: Ints,
    responses: Floats,
    first: int,
    stop: int,
) -> None:
    (heads, cells, _), _, scale, _ = w
    nodes, values, sizes = x
    for walk in range(first, stop):
        look_ahead(heads, cells, nodes, sizes, walk)
        leader, best, second = _SILENT, 0.0, 0.0
        for rank in range(_respond(heads, cells, nodes, values, walk, sizes[walk], sums, heard)):
            neuron = heard[rank]
            response = sums[neuron] * scale[neuron]
            sums[neuron] = 0.0
            leader = neuron if response > best else leader
            second, best = max(second, min(best, response)), max(best, response)
        leaders[walk] = _TIED if second >= best * TIE > 0 else leader
        responses[walk] = best


@kernel
def _settle(
    w: Matrix, x: Vectors, sums: Floats, heard: Ints, winners: Ints, wins: Ints, fewest: Ints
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
            count = _respond(heads, cells, nodes, values, walk, sizes[walk], sums, heard)
            best = 0.0
            for rank in range(count):
                best = max(best, sums[heard[rank]] * scale[heard[rank]])
            for rank in range(count):
                neuron = heard[rank]
                if sums[neuron] * scale[neuron] >= best * TIE and (
                    winner < 0 or (wins[neuron], neuron) < (wins[winner], winner)
                ):
                    winner = neuron
                sums[neuron] = 0.0
        winners[walk] = winner
        wins[winner] += 1
