"""A run as the pictures draw it: the graph, and the learner's real weights, walks and winners."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from hippoviz.analysis.colours import colour_of, fading
from hippoviz.analysis.trace import responses, vector_of
from hippoviz.arrays import Floats, Ints
from hippoviz.graph.generate.arenas import ROOM, is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph
from hippoviz.io.export.pictures.sheet import edge_ends, positions
from hippoviz.learn.walks.sampling import Walks
from hippoviz.learn.weights.table import WeightTable
from hippoviz.run.frame import Frame
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.lessons.pictures.wall_pairs import wall_pairs
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json, pack
from hippoviz.words import count

_DOWN = 1, -1  # on screen, y points down
_WALKS_SHOWN, _LONG_WALK = 2, 200


def side_by_side(now: Situation) -> Json:
    """The run, and any that are compared with it."""
    explorer = now.explorer
    frames = [explorer.frame, *(frame for _, frame in explorer.compared_frames)]
    runs = [
        run(frame) | {"title": title, "note": _note(frame)}
        for frame, title in zip(frames, _titles(explorer, frames), strict=True)
    ]
    data = {"graph": drawing(explorer.frame.graph), "runs": runs, "chosen": _chosen_row(explorer)}
    if now.task == "wall":
        data["corners"] = pack(corners(explorer.frame.graph) * _DOWN, "f4")
    return data


def two_layers(now: Situation) -> Json:
    """Until the first batch, the links are those that the neurons start with."""
    return _alone(now.seeded(now.explorer.frame))


def one_replay(now: Situation, before: str = "before", after: str = "pruned") -> Json:
    """The next walk or the reader's own, the responses to it, and W before and after it."""
    frame, trace = now.seeded(now.opening.frame), now.trace
    walk = list(now.picks) if now.task == "walk" else trace.batch.walks[0].tolist()
    y, winner = np.zeros(len(frame.neurons)), -1
    if walk:
        x = vector_of(now.opening.timeline.state.learner, walk)
        y = responses(trace.before, x, 0)[frame.neurons]
        winner = int(_rows(frame, trace.batch.winners[:1])[0])
    if now.task == "walk":
        winner = int(y.argmax()) if y.any() else -1
    return _alone(replace(frame, table=getattr(trace, before), last=None)) | {
        "chosen": _chosen_row(now.explorer),
        "walk": walk,
        "responses": y.tolist(),
        "winner": winner,
        "after": pack(dense(frame, getattr(trace, after)), "f4"),
    }


def replays(now: Situation) -> Json:
    walks = next_walks(now.opening, 12)
    return side_by_side(now) | {"walks": [walks[i].tolist() for i in range(len(walks))]}


def across_a_wall(now: Situation) -> Json:
    *tiles, walks = wall_pairs(now.opening.timeline.state.learner)
    return side_by_side(now) | {"tiles": tiles, "walks": walks}


def with_a_walk(now: Situation) -> Json:
    """The run, and a long walk for the rat to follow."""
    return side_by_side(now) | {"walk": next_walks(now.explorer, 1, length=_LONG_WALK)[0].tolist()}


def floor_and_graph(now: Situation) -> Json:
    """The same nodes in two places: where the run has them, and where their edges pull them."""
    rooms = np.unique(
        list(map(str, now.explorer.frame.graph.attributes[ROOM])), return_inverse=True
    )[1]
    return (
        {"rooms": pack(rooms, "i4")}
        | with_a_walk(now)
        | {"relaxed": pack(_relaxed(now.explorer.frame.graph) * _DOWN, "f4")}
    )


def stacked(now: Situation) -> Json:
    """Each neuron's group at the coarsest level, named by the row of one of its neurons."""
    frame = now.explorer.frame
    leaders = now.explorer.analyses.levels.of(frame, playing=now.explorer.view.playing).leaders
    return side_by_side(now) | {"leaders": _rows(frame, leaders[-1][frame.neurons]).tolist()}


def drawing(graph: Graph) -> Json:
    floor = Floor(graph) if is_arena(graph) else None
    doors = [door for door in floor.doors() if door.is_open] if floor else []
    gaps = [floor.gap(pair) * _DOWN for door in doors for pair in door.pairs if floor]
    return {
        "points": pack(positions(graph) * _DOWN, "f4"),
        "edges": pack(edge_ends(graph), "i4"),
        "present": pack(graph.present, "u1"),
        "walls": pack(floor.walls() * _DOWN, "f4") if floor else None,
        "doors": pack(gaps, "f4"),
    }


def run(frame: Frame) -> Json:
    """Here a neuron goes by its row: its place among those that exist."""
    last = frame.last
    winners = _rows(frame, last.winners[:_WALKS_SHOWN]).tolist() if last else []
    return {
        "neurons": frame.neurons.tolist(),
        "colours": [colour_of(style) for style in frame.styles[frame.neurons].tolist()],
        "anchors": frame.anchors[frame.neurons].tolist(),
        "weights": pack(dense(frame, frame.table), "f4"),
        "owners": pack(_rows(frame, frame.read_out.labels), "i4"),
        "walks": [
            {"nodes": last.walks[i].tolist(), "row": row} for i, row in enumerate(winners) if last
        ],
        "batch": frame.batch,
        "seen": int(frame.wins.sum()),
    }


def dense(frame: Frame, table: WeightTable) -> Floats:
    """W, of shape (the frame's neurons, nodes)."""
    weights = np.zeros((max(table.n_neurons, len(frame.styles)), len(frame.graph.ids)))
    weights[table.neurons, table.nodes] = table.values
    return weights[frame.neurons]


def next_walks(explorer: Explorer, number: int, length: int | None = None) -> Walks:
    learner = explorer.timeline.state.learner
    settings = learner.settings
    if length:
        settings = replace(settings, min_walk_length=length, max_walk_length=length)
    return learner.walker.sample(settings, number)[0]


def corners(graph: Graph) -> Floats:
    """The corners of an arena's tiles, between which a wall can be built."""
    tiles = np.array(list(Floor(graph).tiles))
    offsets = np.array([(-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)])
    return np.unique((tiles[:, None] + offsets).reshape(-1, 2), axis=0)


def _alone(frame: Frame) -> Json:
    return {"graph": drawing(frame.graph), "runs": [run(frame)]}


def _rows(frame: Frame, neurons: Ints) -> Ints:
    return np.where(np.isin(neurons, frame.neurons), np.searchsorted(frame.neurons, neurons), -1)


def _chosen_row(explorer: Explorer) -> int:
    chosen = explorer.view.chosen_neuron(explorer.frame)
    return -1 if chosen is None else int(_rows(explorer.frame, np.array([chosen]))[0])


def _titles(explorer: Explorer, frames: list[Frame]) -> list[str]:
    """What sets each run apart from the others, in words and with no symbols."""
    if explorer.title:
        titles = explorer.title, *(fork.title for fork in explorer.forks)
        return [title.partition(":")[0] for title in titles]
    traits = [
        (
            "The paper's rule" if settings.mode == "paper" else "Extended mode",
            count(settings.n_clusters, "neuron"),
            f"Walks of {settings.min_walk_length} to {settings.max_walk_length} steps",
            f"Learning rate {settings.learning_rate}",
        )
        for settings in (frame.settings for frame in frames)
    ]
    differing = (list(trait) for trait in zip(*traits, strict=True) if len(set(trait)) > 1)
    return next(differing, [""] * len(frames))


def _note(frame: Frame) -> str:
    if frame.graph.present.all():
        return ""
    ghosts = int(np.count_nonzero(fading(frame.graph, frame.table)))
    return f"{count(ghosts, 'deleted node')} remembered"


@lru_cache(maxsize=4)
def _relaxed(graph: Graph) -> Floats:
    """Where the nodes go if edges pull like springs and all nodes push each other away."""
    import networkx as nx

    network: nx.Graph[int] = nx.Graph(edge_ends(graph).tolist())
    network.add_nodes_from(range(len(graph.ids)))
    start = positions(graph) - positions(graph).mean(axis=0)
    start = dict(enumerate(start / np.ptp(start)))
    spots = nx.spring_layout(network, k=0.05, pos=start, iterations=200, seed=0)
    return np.array([spots[node] for node in range(len(graph.ids))])
