"""Walks and weights as vectors: written out in rows, or as points of a cloud."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.learn.walks.sampling import Walks
from hippoviz.ui.lessons.pictures import runs
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json, pack

_CLOUD, _CANDIDATES = 240, 60  # walks


class Cloud(NamedTuple):
    walks: Walks
    vectors: Floats  # shape (walks, nodes)
    axes: Floats  # shape (nodes, 2): the two directions in which the walks differ most


def two_walks(now: Situation, *, sharing: bool) -> Json:
    """The next walk, and the reader's own or else a later one that shares half of it, or none."""
    graph, walks = now.opening.frame.graph, runs.next_walks(now.opening, _CANDIDATES)
    paths = [walks[i].tolist() for i in range(len(walks))]
    if now.task == "walk":
        paths[1:] = [list(now.picks)]
    x = _vectors(now.opening, paths)
    cosines, nearness = x[1:] @ x[0], x[1:] @ (graph.adjacency() @ x[0])
    fitness = -abs(cosines - 0.5) if sharing else np.where(cosines > 0, -cosines, nearness)
    other = 1 + int(np.argmax(fitness + 1e-3 * np.count_nonzero(x[1:], axis=1)))
    return {
        "graph": runs.drawing(graph),
        "walks": [paths[0], paths[other]],
        "vectors": pack(x[[0, other]], "f4"),
        "cosine": float(cosines[other - 1]),
    }


def worked_step(now: Situation, before: str, after: str) -> Json:
    """One walk's work on W, from one of the trace's tables to another."""
    data, frame = runs.one_replay(now), now.opening.frame
    return data | {
        "runs": [runs.run(frame, getattr(now.trace, before))],
        "after": pack(runs.dense(frame, getattr(now.trace, after)), "f4"),
        "vectors": pack(_vectors(now.opening, [data["walk"]]), "f4"),
    }


def live_weights(now: Situation) -> Json:
    data = runs.two_layers(now)
    walk = next((walk["nodes"] for walk in data["runs"][0]["walks"]), [])
    return data | {"walk": walk, "vectors": pack(_vectors(now.explorer, [walk]), "f4")}


def cloud(now: Situation) -> Json:
    """The walks and the neurons' weights, both flattened to the page by the same projection."""
    frame, (walks, vectors, axes) = now.explorer.frame, _cloud(now.opening)
    weights = runs.dense(frame, frame.table if frame.batch else now.trace.before)
    weights = weights[:, : len(axes)]
    responses = np.column_stack([np.zeros(len(vectors)), vectors @ weights.T])
    return runs.two_layers(now) | {
        "walks": [walks[i].tolist() for i in range(6)],
        "dots": pack(vectors @ axes, "f4"),
        "winners": pack(responses.argmax(axis=1) - 1, "i4"),
        "centres": pack(weights @ axes, "f4"),
    }


@lru_cache(maxsize=1)
def _axes(vectors: bytes, nodes: int) -> Floats:
    x = np.frombuffer(vectors).reshape(-1, nodes)
    return np.asarray(np.linalg.svd(x - x.mean(axis=0), full_matrices=False)[2][:2].T)


def _cloud(explorer: Explorer) -> Cloud:
    walks = runs.next_walks(explorer, _CLOUD)
    vectors = _vectors(explorer, [walks[i].tolist() for i in range(len(walks))])
    return Cloud(walks, vectors, _axes(vectors.tobytes(), vectors.shape[1]))


def _vectors(explorer: Explorer, walks: list[list[int]]) -> Floats:
    """The learner's own vectors, of shape (walks, nodes). That of an empty walk is 0."""
    learner = explorer.timeline.state.learner
    dense = np.zeros((len(walks), len(learner.graph.ids)))
    if taken := [i for i, walk in enumerate(walks) if walk]:
        x = learner.vectors(Walks.of([walks[i] for i in taken], dense.shape[1]))
        rows, entries = np.nonzero(np.arange(x.nodes.shape[1]) < x.sizes[:, None])
        dense[np.array(taken)[rows], x.nodes[rows, entries]] = x.values[rows, entries]
    return dense
