"""A tile beside a wall, its neighbours on either side, and the walks that pass over it."""

from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.generate.floor import Floor
from hippoviz.learn.algorithm import Learner

_WALKS, _SAMPLED = 40, 3000


class WallPairs(NamedTuple):
    tile: int
    neighbour: int  # over open floor
    walled_off: int  # just as near, but behind the wall
    walks: list[list[int]]  # the learner's next ones that pass over `tile`

    def share_with(self, other: int) -> float:
        return sum(other in walk for walk in self.walks) / max(len(self.walks), 1)


def wall_pairs(learner: Learner) -> WallPairs:
    """Of the tiles that have a wall to their right, this takes the topmost."""
    floor = Floor(learner.graph)
    for (x, y), tile in sorted(floor.tiles.items(), key=lambda item: -item[0][1]):
        left, right = floor.tiles.get((x - 1, y)), floor.tiles.get((x + 1, y))
        if left is None or right is None or floor.linked((tile, right)):
            continue
        walks = learner.walker.sample(learner.settings, _SAMPLED)[0]
        over = (walks[i].tolist() for i in range(len(walks)) if np.any(walks[i] == tile))
        return WallPairs(tile, left, right, list(over)[:_WALKS])
    raise InputError("The floor needs an inner wall, running from top to bottom.")
