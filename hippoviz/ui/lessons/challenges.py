"""A step's challenge: what the reader may pick, what that does to the run, and whether it is right.

An answer is a row of whole numbers, the picks. What they stand for depends on the task.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.parameters import Value
from hippoviz.run.walls import wall_command
from hippoviz.ui.lessons.pictures import rat
from hippoviz.ui.lessons.pictures.runs import corners
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.state.explorer import Explorer

# Each task, and what to say if the reader asks for a check with nothing picked.
TASKS = {
    "field": "Steer the rat first.",
    "place": "Choose one of the fields in the box first.",
    "end": "Choose one of the fields in the box first.",
    "doorway": "Choose a node in the picture first.",
    "walk": "Draw in the picture first: drag, or tap one spot after another.",
    "wall": "Draw a wall first: drag across the floor, or tap both of its ends.",
    "setting": "",
}
_MOST_PICKS = 60
_SPLIT = 0.25  # of a field must lie on each side of a wall that splits it


@dataclass(frozen=True)
class Challenge:
    task: str
    goal: tuple[str, ...]  # conditions that must hold too
    hint: str
    # For the task "setting": the slider's name, the learner's parameters that it sets, its notches.
    label: str
    settings: tuple[str, ...]
    values: tuple[Value, ...]

    @property
    def first_picks(self) -> tuple[int, ...]:
        return (0,) if self.values else ()

    def with_pick(self, picks: tuple[int, ...], pick: int, graph: Graph) -> tuple[int, ...]:
        """A walk or a wall is made longer by a pick. Any other answer is replaced."""
        if pick >= self._choices(graph):
            return picks
        if self.task not in ("walk", "wall") or not picks:
            return (pick,)
        way = _way(graph, picks[-1], pick) if self.task == "walk" else [pick] * (pick != picks[-1])
        return (*picks, *way)[:_MOST_PICKS]

    def carry_out(self, picks: tuple[int, ...], explorer: Explorer) -> None:
        """Make the change to the run that the answer stands for, if any."""
        if len(picks) < (2 if self.task == "wall" else 1):
            raise InputError(TASKS[self.task])
        if self.task == "wall":
            graph = explorer.frame.graph
            explorer.apply(wall_command(graph, corners(graph)[list(picks)], erase=False))
        elif self.task == "setting":
            explorer.configure(**dict.fromkeys(self.settings, self.values[picks[0]]))

    def is_met(self, now: Situation) -> bool:
        """The task's own test. The conditions of `goal` come on top of it."""
        pick, frame = now.picks[-1], now.explorer.frame
        labels = frame.read_out.labels
        if self.task == "field":
            spot = (np.array([divmod(pick, rat.HUNT_GRID)[::-1]]) + 0.5) / rat.HUNT_GRID
            return bool(rat.rates(spot, rat.HIDDEN_FIELD, rat.FIELD_WIDTH)[0] > rat.PEAK_RATE / 3)
        if self.task in ("place", "end"):
            return pick == (rat.RESTING_CELL if self.task == "place" else rat.RECALLED[1])
        if self.task == "doorway":
            return bool(np.any(labels[frame.graph.neighbors(pick)] != labels[pick]))
        return self.task != "wall" or _splits_the_field(now)

    def _choices(self, graph: Graph) -> int:
        if self.task == "wall":
            return len(corners(graph))
        fixed = {"field": rat.HUNT_GRID**2, "place": rat.CELLS, "end": rat.CELLS}
        return len(self.values) or fixed.get(self.task, len(graph.ids))


def _way(graph: Graph, start: int, goal: int) -> list[int]:
    """The shortest way, without its start. It is empty if there is none."""
    onward = breadth_first_order(graph.adjacency(), goal)[1]
    way = [start]
    while onward[way[-1]] >= 0:
        way.append(int(onward[way[-1]]))
    return way[1:]


def _splits_the_field(now: Situation) -> bool:
    """Whether the chosen neuron's former tiles now belong to two neurons that meet at the wall."""
    before, after = now.opening.frame, now.explorer.frame
    was, labels = before.read_out.labels == (now.opening.view.neuron or 0), after.read_out.labels
    cut = (before.graph.adjacency() - after.graph.adjacency()).nonzero()
    parted = was[cut[0]] & was[cut[1]] & (labels[cut[0]] != labels[cut[1]])
    largest = np.bincount(labels[was] + 1, minlength=1).max()
    return bool(parted.any() and largest <= (1 - _SPLIT) * was.sum())
