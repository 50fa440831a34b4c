"""Answers that a reader might give to a challenge, found from what its picture shows."""

import numpy as np

from hippoviz.ui.lessons.pictures import rat, runs


def answers(player):
    """Rows of picks to try, one after another."""
    challenge, frame = player.step.challenge, player.explorer.frame
    nodes = range(len(frame.graph.ids))
    if challenge.task == "field":
        return [[pick] for pick in range(0, rat.HUNT_GRID**2, 7)]
    if challenge.task == "walk":
        starts = nodes[:: 1 + len(nodes) // 30]
        return [[(start + i) % len(nodes) for i in range(n)] for n in (4, 3) for start in starts]
    if challenge.task == "wall":
        return _walls_through_the_field(frame)
    few = len(challenge.values) or (len(nodes) if challenge.task == "doorway" else rat.CELLS)
    return [[pick] for pick in range(few)]


def attempt(player, picks):
    """Give this answer, and return whether it solved the challenge."""
    player.try_again()
    for pick in picks:
        player.pick(pick)
    player.finish()
    return not player.outcome.missed


def _walls_through_the_field(frame):
    corners = runs.corners(frame.graph)
    middle = np.floor(frame.graph.positions[frame.read_out.labels == 0].mean(axis=0)) + 0.5
    lines = (corners[:, axis] == middle[axis] + by for by in (0, 1, -1) for axis in (0, 1))
    across = [np.flatnonzero(line) for line in lines if line.any()]
    return [line[[0, end]].tolist() for end in (-1, 1) for line in across]  # whole, then stubs
