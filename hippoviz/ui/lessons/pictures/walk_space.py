"""Walks and weights as vectors: written out in rows, or as points of a cloud."""

from functools import lru_cache

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.learn.walks.sampling import Walks
from hippoviz.ui.lessons.pictures import runs
from hippoviz.ui.lessons.pictures.situation import Situation
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json, pack

_CLOUD, _WALKS_DRAWN, _CANDIDATES = 300, 30, 60  # walks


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
    data = runs.one_replay(now, before, after)
    return data | {"vectors": pack(_vectors(now.opening, [data["walk"]]), "f4")}


def live_weights(now: Situation) -> Json:
    data = runs.two_layers(now)
    walk: list[int] = next((walk["nodes"] for walk in data["runs"][0]["walks"]), [])
    return data | {"walk": walk, "vectors": pack(_vectors(now.explorer, [walk]), "f4")}


def cloud(now: Situation) -> Json:
    """Walks and neurons on one page, along the two directions in which the walks differ most.

    Each vector is first scaled to a sum of 1, so that only its direction counts. A neuron whose
    weights are the mean of some walks then lies in their midst.
    """
    frame, sampled = now.seeded(now.explorer.frame), runs.next_walks(now.opening, _CLOUD)
    walks = [sampled[i].tolist() for i in range(len(sampled))]
    x = _vectors(now.opening, walks)
    weights, dots = runs.dense(frame, frame.table)[:, : x.shape[1]], _summing_to_1(x)
    axes = _axes(dots.tobytes(), x.shape[1])
    responses = np.column_stack([np.zeros(len(x)), x @ weights.T])
    return {
        "graph": runs.drawing(frame.graph),
        "runs": [runs.run(frame)],
        "walks": walks[:_WALKS_DRAWN],
        "dots": pack(dots @ axes, "f4"),
        "winners": pack(responses.argmax(axis=1) - 1, "i4"),
        "centres": pack(_summing_to_1(weights) @ axes, "f4"),
    }


def _summing_to_1(rows: Floats) -> Floats:
    return np.asarray(rows / np.maximum(rows.sum(axis=1, keepdims=True), 1e-12))


@lru_cache(maxsize=1)
def _axes(dots: bytes, nodes: int) -> Floats:
    """The first two principal components, of shape (nodes, 2)."""
    x = np.frombuffer(dots).reshape(-1, nodes)
    return np.asarray(np.linalg.svd(x - x.mean(axis=0), full_matrices=False)[2][:2].T)


def _vectors(explorer: Explorer, walks: list[list[int]]) -> Floats:
    """The learner's own vectors, of shape (walks, nodes). That of an empty walk is 0."""
    learner = explorer.timeline.state.learner
    dense = np.zeros((len(walks), len(learner.graph.ids)))
    if taken := [i for i, walk in enumerate(walks) if walk]:
        x = learner.vectors(Walks.of([walks[i] for i in taken], dense.shape[1]))
        rows, entries = np.nonzero(np.arange(x.nodes.shape[1]) < x.sizes[:, None])
        dense[np.array(taken)[rows], x.nodes[rows, entries]] = x.values[rows, entries]
    return dense
