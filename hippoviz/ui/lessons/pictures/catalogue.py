"""The pictures that a step can ask for. stage/lessons/painters.js has a painter for each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.run.frame import Frame
from hippoviz.ui.lessons.pictures import day, rat, runs, walk_space
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.views.packing import Json
from hippoviz.words import count

_ILLUSTRATION = (
    "An illustration, not a recording: spikes fall by chance, at a rate set for each spot."
)
_REAL = "A computer model, running now: nothing here is drawn in advance."


@dataclass(frozen=True)
class PictureKind:
    data: Callable[[Situation], Json]
    parts: str  # that a phrase can point at
    words: str  # for a screen reader
    then: str = ""  # and once the step's action has begun
    tasks: str = ""  # of the challenges that are answered on it
    most_nodes: int = 1000
    needs_floor: bool = False
    real: bool = True

    def check(self, name: str, frame: Frame) -> None:
        """Raise an error if this picture cannot show the run."""
        if self.real and len(frame.graph.ids) > self.most_nodes:
            raise InputError(
                f"The picture {name!r} draws at most {self.most_nodes:,} nodes, and this graph has "
                f"{len(frame.graph.ids):,}. Use a smaller one, or leave the picture out."
            )
        if self.needs_floor and not is_arena(frame.graph):
            raise InputError(f"The picture {name!r} needs an arena, such as four-rooms.")

    def shown(self, now: Situation) -> Json:
        words = f"{self.words} {self.then}" if now.acted else self.words
        frame = now.explorer.frame
        if self.real and frame.batch:
            taken = frame.scores.nodes - frame.scores.unassigned
            words += f" The colours part {taken} of the {frame.scores.nodes} points into"
            words += f" {count(frame.scores.clusters, 'group')}."
        source = _REAL if self.real else _ILLUSTRATION
        return self.data(now) | {"words": words, "source": source}


def _drawn(
    data: Callable[[], Json], parts: str, words: str, then: str, task: str = ""
) -> PictureKind:
    return PictureKind(lambda now: data(), parts, words, then, task, real=False)


def _rows(data: Callable[[Situation], Json], words: str, then: str, tasks: str = "") -> PictureKind:
    parts = "graph walk other overlap weights responses winner"
    return PictureKind(data, parts, f"A small graph, with rows below it. {words}", then, tasks, 40)


def _layers(data: Callable[[Situation], Json], then: str, tasks: str = "") -> PictureKind:
    words = "Two layers: the place cells below, and above them a row of neurons with links to them."
    return PictureKind(
        data, "cells edges neurons links walk winner chosen walls", words, then, tasks
    )


_BOX = "A rat runs about a square box, seen from above."
_TRACK = "A long box with the fields of cells 1 to 8, from left to right. Each has a row below."
_TRACK_PARTS = "rat fields raster streak flash ghost"
_GRAPH_PARTS = "nodes node edges walk walker groups group colour walls"

# fmt: off
PICTURES = {
    "rat": _drawn(
        rat.one_cell, "rat cell path spikes", _BOX,
        "Dots land on its path, all in one patch towards the upper right."),
    "rate-map": _drawn(
        rat.rate_map, "rat cell path spikes field", _BOX,
        "Its path covers the box, but the dots stay in one patch, where the map is bright."),
    "hunt": _drawn(
        rat.hunt, "rat cell path spikes", "A rat in a square box. The arrow keys steer it.",
        "The field is towards the lower left.", "field"),
    "raster": _drawn(
        rat.several_cells, _TRACK_PARTS, _TRACK,
        "As the rat runs, cells 1 to 8 fire in turn, and their marks form a diagonal streak."),
    "hidden-rat": _drawn(
        rat.hidden_rat, _TRACK_PARTS,
        f"{_TRACK} Nearly all marks are in the row of cell {rat.RESTING_CELL + 1}.", "", "place"),
    "replay": _drawn(
        rat.several_cells, _TRACK_PARTS, f"{_TRACK} The rat rests after a run.",
        "All eight cells fire again, within a third of a second."),
    "slow-replay": _drawn(
        rat.several_cells, _TRACK_PARTS, f"{_TRACK} The rat rests after a run.",
        "Slowed down, the flash has the order 1 to 8, while a ghost runs the rat's route."),
    "hidden-replay": _drawn(
        rat.hidden_replay, _TRACK_PARTS,
        f"{_TRACK} The marks begin at cell {rat.RECALLED[0] + 1}, and move row by row to cell "
        f"{rat.RECALLED[1] + 1}.", "", "end"),
    "replays": PictureKind(
        runs.replays, "cells walk walls doors", "A floor of tiles, with walls and doors.",
        "Paths wander from tile to tile, mostly within one room.", needs_floor=True),
    "wall-test": PictureKind(
        runs.across_a_wall, "a b c walls doors walk",
        "A floor with three tiles marked. B and C both adjoin A, but C is behind a wall.",
        "Paths over A are drawn, and those that also touch B or C are counted.", needs_floor=True),
    "seeding": _layers(runs.two_layers, "Each neuron gets links to the few tiles of one path."),
    "contest": _layers(
        runs.one_replay, "A path lights its cells, and the neuron with most links to them wins.",
        "walk"),
    "strengthening": _layers(
        runs.one_replay, "The winner's links to the path thicken, and its others get thinner."),
    "layers": _layers(runs.two_layers, "With each path, the links of one neuron spread."),
    "evidence": _layers(
        runs.two_layers, "Both layers are labelled as measured, and the links as a hypothesis."),
    "fields": PictureKind(
        runs.with_a_walk, "maps rat walls doors first second last",
        "A map of the floor for each neuron, bright where its links are strong.", needs_floor=True),
    "floor": PictureKind(
        runs.side_by_side, "walls doors chosen colours first second last",
        "A floor, on which each tile has the colour of its neuron.",
        tasks="wall", needs_floor=True),
    "morph": PictureKind(
        runs.floor_and_graph, _GRAPH_PARTS, "A floor of coloured rooms.",
        "Tiles shrink to dots, lines join them, and the rooms drift apart.", needs_floor=True),
    "walker": PictureKind(
        runs.floor_and_graph, _GRAPH_PARTS, "The floor as a graph, with a clump for each room.",
        "A dot hops along the edges, as the rat ran over the tiles.", needs_floor=True),
    "analogy": PictureKind(
        runs.floor_and_graph, _GRAPH_PARTS, "A floor and its graph, with the same walk on both.",
        tasks="doorway", needs_floor=True),
    "network": PictureKind(
        runs.side_by_side, "nodes edges colours ghosts first second last",
        "A graph, in which each node has the colour of its neuron.", tasks="doorway"),
    "levels": PictureKind(
        runs.stacked, "nodes neurons top", "A graph, with a neuron above each small group.",
        "A higher layer gathers those neurons into a few large groups."),
    "day": PictureKind(
        day.through_time, "nodes edges classes ribbons",
        "A graph that changes with time, above ribbons that show its clusters so far.",
        "The ribbons merge where groups mix, and split where they part."),
    "overlap": _rows(
        partial(walk_space.two_walks, sharing=True), "Walks A and B have a row each.",
        "The entries that both have filled are lit.", "walk"),
    "no-overlap": _rows(
        partial(walk_space.two_walks, sharing=False), "Walks A and B have a row each.",
        "No entry is filled in both."),
    "responses": _rows(
        partial(walk_space.worked_step, before="before", after="before"),
        "One is the walk, and the others are the neurons' weights.",
        "Each neuron's response stands beside its row.", "walk"),
    "tuning": _rows(
        partial(walk_space.worked_step, before="before", after="tuned"),
        "The winner's row is marked.", "Its bars grow under the walk, and shrink elsewhere."),
    "rescaling": _rows(
        partial(walk_space.worked_step, before="tuned", after="pruned"),
        "The winner's row has just been tuned.", "Its bars all grow a little."),
    "weights": _rows(
        walk_space.live_weights, "Each neuron's weights are a row of bars.",
        "Each row settles on the nodes of one group."),
    "cloud": PictureKind(
        walk_space.cloud, "graph dots", "A graph, and a space with a dot for each walk.",
        "The dots gather in heaps."),
    "heaps": PictureKind(
        walk_space.cloud, "graph dots neurons", "Heaps of dots, with the neurons among them.",
        "The neurons move towards the middles of the heaps."),
}
# fmt: on
