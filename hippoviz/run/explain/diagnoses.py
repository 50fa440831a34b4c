"""Why a run is going wrong, in a sentence, and the change of settings that mends it.

Time is counted in laps: in one lap a walk starts at every node. Each function in `_CHECKS` takes
a frame and a `scale`, by which it multiplies the evidence that it needs. See docs/diagnoses.md.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from statistics import median_low

import numpy as np

from hippoviz.analysis.fields import crossing_share, overlapping_pairs, spill
from hippoviz.analysis.metrics import NO_GROUPS, is_chance, known_classes
from hippoviz.learn.settings import Settings, resolve
from hippoviz.parameters import Value
from hippoviz.run.frame import Frame
from hippoviz.run.history import Scores
from hippoviz.words import count

_LAPS_TO_COVER = 4  # by then every node should have a cluster; counts are judged over this long
_LAPS_TO_SETTLE = 8
_BATCHES_TO_COVER = 50  # a lap takes at most about 20 by default
# A neuron keeps e^(-wins · η) of its first walk. Once that product is this large, little is left.
_PULL_TO_SETTLE = 4
_SCALE_IF_SHOWN = 0.7

_UNASSIGNED_SHARE = 0.01
_LAPS_TO_SEARCH = 4
_POOR, _FAINT_MIXING = 0.6, 0.3  # a score; the share of the edges that leave their class
_SPILL, _CROSSINGS = 0.55, 14  # a share of the weight; borders crossed by one walk
_LIKENESS, _MIXING, _MIXING_ALONE = 0.4, 0.6, 0.8  # see `NeuronPairs`


@dataclass(frozen=True)
class Diagnosis:
    """`fix` is the label of a button that applies `changes`, and restarts learning if `restart`.

    It is empty where no setting would help.
    """

    kind: str
    sentence: str
    fix: str
    changes: Mapping[str, Value]
    restart: bool


def diagnose(frame: Frame, shown: Collection[str] = ()) -> list[Diagnosis]:
    """What is wrong with the run, the most basic cause first.

    The kinds in `shown` need less evidence, so that a borderline case does not come and go.
    """
    if not frame.graph.n_edges:
        return []
    found = (check(frame, _SCALE_IF_SHOWN if k in shown else 1) for k, check in _CHECKS.items())
    return [diagnosis for diagnosis in found if diagnosis]


def _single_node_walks(frame: Frame, _: float) -> Diagnosis | None:
    if frame.settings.max_walk_length > 1 or _laps(frame, edits=False) < 1:
        return None
    sentence = (
        f"None of the {frame.graph.n_edges:,} edges is ever walked: a walk of 1 node never "
        "visits a neighbour, so it cannot show which nodes belong together."
    )
    return _with_usual_walks(frame, "standstill", sentence)


def _unvisited(frame: Frame, _: float) -> Diagnosis | None:
    size, usual = frame.settings.batch_size, _usual(frame).batch_size
    waited = frame.batch - _last_change(frame, edits=True)
    if waited < _BATCHES_TO_COVER or size >= usual or _laps(frame, edits=True) >= 1:
        return None
    # Nodes that were visited and then pruned are another fault.
    unassigned = _unassigned(frame)
    if unassigned < 0.1 * frame.graph.n_nodes or frame.settings.threshold > _gain_of_one_win(frame):
        return None
    sentence = (
        f"Walks have yet to reach {count(unassigned, 'node')}: at {count(size, 'walk')} a batch, "
        f"it takes {math.ceil(frame.graph.n_nodes / size):,} batches to start one at every node."
    )
    fix = f"Use {usual:,} walks a batch"
    return Diagnosis("unvisited", sentence, fix, {"batch_size": usual}, restart=False)


def _pruned(frame: Frame, scale: float) -> Diagnosis | None:
    settings = frame.settings
    threshold, rate, gain = settings.threshold, settings.learning_rate, _gain_of_one_win(frame)
    if _laps(frame, edits=False) < _LAPS_TO_COVER:
        return None
    isolated = frame.scores.unassigned - _unassigned(frame)
    typical = median_low(point.unassigned for point in _recent(frame)) - isolated
    if typical < scale * max(_UNASSIGNED_SHARE * frame.graph.n_nodes, 2):
        return None
    lost = f"About {count(typical, 'node')} have no cluster"
    usual = _usual(frame, mode="paper").learning_rate
    if rate and usual and threshold <= gain and rate > 2 * usual:
        cause = f"at a learning rate of {rate:g} a neuron forgets them before a walk comes back"
        lower = min(threshold, _usual(frame, mode="paper").threshold)
        changes = {"learning_rate": usual, "threshold": lower}
        fix = f"Lower the learning rate to {usual:g}"
        return Diagnosis("pruned", f"{lost}: {cause}.", fix, changes, restart=False)
    lower = _usual(frame, learning_rate=rate, max_walk_length=settings.max_walk_length).threshold
    if lower >= threshold:
        return None
    if rate is None:
        cause = f"as a neuron learns, its new weights fall below the threshold of {threshold:g}"
    elif threshold > gain:
        cause = f"one win adds about {gain:.2g} to a weight, and the threshold of {threshold:g} "
        cause += "prunes that at once"
    else:
        cause = f"their weights fade below the threshold of {threshold:g} before a walk comes back"
    fix = f"Lower the threshold to {lower:g}"
    return Diagnosis("pruned", f"{lost}: {cause}.", fix, {"threshold": lower}, restart=False)


def _long_walks(frame: Frame, scale: float) -> Diagnosis | None:
    # The vote goes by the edges, so it finds the borders that long walks blur.
    if frame.settings.uses("vote") or not _settled(frame, edits=False):
        return None
    length, labels = _length(frame), frame.read_out.labels
    # With walks of the usual length, blurred fields are due to the graph itself.
    if length < scale * 2 * _mean_length(_usual(frame)):
        return None
    spilt = spill(frame.table, labels)
    crossings = (length - 1) * crossing_share(frame.graph, labels)
    if spilt < scale * _SPILL and crossings < scale * _CROSSINGS:
        return None
    sentence = (
        f"Walks of about {length:.0f} nodes are too long for these communities: they stray, "
        f"so {spilt:.0%} of the neurons' weight lies outside their own clusters."
    )
    return _with_usual_walks(frame, "long_walks", sentence)


def _silent(frame: Frame, scale: float) -> Diagnosis | None:
    if frame.settings.uses("retire") or not _settled(frame, edits=True):
        return None
    k = len(frame.neurons)
    empty = sorted(k - point.clusters for point in _recent(frame))
    # A neuron that now and then holds a node is not silent.
    silent = empty[len(empty) // 10 if scale == 1 else len(empty) // 2]
    if silent < 1:
        return None
    verb, them = ("is", "it") if silent == 1 else ("are", "them")
    sentence = (
        f"{silent:,} of the {k:,} neurons {verb} silent: others are stronger at every node, "
        f"so no cluster is left for {them}, and nothing retires {them}."
    )
    return _with_reviews(frame, "silent", sentence, "retire")


def _shared_community(frame: Frame, scale: float) -> Diagnosis | None:
    settings = frame.settings
    # If reviews may merge freely, they have already judged every pair of neurons.
    if (settings.uses("merge") and not settings.n_clusters) or not _settled(frame, edits=True):
        return None
    # Rehearsal pulls the two fields apart, so with it only the edges can show the problem.
    rehearsed = settings.uses("rehearse")
    least = 0 if rehearsed else scale * _LIKENESS
    pairs = overlapping_pairs(frame.graph, frame.table, frame.read_out.labels, least)
    likeness = pairs.overlap * np.minimum(pairs.mixing, 1)
    least_mixing = scale * (_MIXING_ALONE if rehearsed else _MIXING)
    alike = (likeness >= least) & (pairs.mixing >= least_mixing)
    if not alike.any():
        return None
    best = np.argmax(np.where(alike, likeness, -1))
    first, second = pairs.first[best], pairs.second[best]
    nodes = np.count_nonzero(np.isin(frame.read_out.labels, (first, second)))
    sentence = (
        f"Neurons {first} and {second} share one community of {nodes:,} nodes: each wins some "
        "of its walks, so neither gives way."
    )
    return _with_reviews(frame, "twins", sentence, "merge")


def _no_groups(frame: Frame, _: float) -> Diagnosis | None:
    """Only extended mode searches well enough for its finding nothing to mean something."""
    if not frame.settings.uses("faint") or _laps(frame, edits=True) < _LAPS_TO_SEARCH:
        return None
    if not is_chance(frame.graph, frame.read_out.labels):
        return None
    return Diagnosis("no_groups", NO_GROUPS, "", {}, restart=False)


def _few_neurons(frame: Frame, scale: float) -> Diagnosis | None:
    """Only known classes can show this. Otherwise how finely to divide a graph is a choice."""
    k, groups = frame.settings.n_clusters, known_classes(frame.graph)
    if not 0 < k < groups or _laps(frame, edits=True) < scale * _LAPS_TO_COVER:
        return None
    sentence = (
        f"There are {groups:,} communities but only {count(k, 'neuron')}, so some must share one."
    )
    if frame.settings.mode == "paper":
        sentence += " Paper mode cannot add a neuron."
    return _with_reviews(frame, "few_neurons", sentence, "recruit")


def _faint_groups(frame: Frame, scale: float) -> Diagnosis | None:
    graph, scores = frame.graph, frame.scores
    if scores.above_chance > _POOR / scale or not _settled(frame, edits=True):
        return None
    if graph.truth is None:
        if not is_chance(graph, frame.read_out.labels):
            return None
        sentence = "These clusters are no better than chance: the groups, if any, are too faint."
    elif (mixing := crossing_share(graph, graph.truth)) >= _FAINT_MIXING:
        sentence = (
            f"The groups are faint: {mixing:.0%} of a node's edges lead out of its own, so a walk "
            "leaves it within a step or two and says little about it."
        )
    else:
        return None
    if frame.settings.mode == "extended":
        return Diagnosis("faint", sentence, "", {}, restart=False)
    unset = dict.fromkeys(("min_walk_length", "max_walk_length", "learning_rate", "threshold"))
    changes = {"mode": "extended", "n_clusters": "auto", **unset}
    return Diagnosis("faint", sentence, "Restart in extended mode", changes, restart=True)


_CHECKS: dict[str, Callable[[Frame, float], Diagnosis | None]] = {
    "standstill": _single_node_walks,
    "unvisited": _unvisited,
    "pruned": _pruned,
    "long_walks": _long_walks,
    "few_neurons": _few_neurons,
    "no_groups": _no_groups,
    "faint": _faint_groups,
    "silent": _silent,
    "twins": _shared_community,
}
KINDS = tuple(_CHECKS)


def _with_usual_walks(frame: Frame, kind: str, sentence: str) -> Diagnosis:
    """The fix restarts, since fields that the wrong walks have shaped are a bad place to start."""
    usual = _usual(frame)
    shortest, longest = usual.min_walk_length, usual.max_walk_length
    changes: dict[str, Value] = {"min_walk_length": shortest, "max_walk_length": longest}
    if frame.options["preset"] != "graph":
        changes["preset"] = "graph"
    if frame.settings.n_clusters > frame.graph.n_nodes:
        changes["n_clusters"] = "auto"
    fix = f"Restart with walks of {shortest} to {longest}"
    return Diagnosis(kind, sentence, fix, changes, restart=True)


def _with_reviews(frame: Frame, kind: str, sentence: str, piece: str) -> Diagnosis:
    """The fix needs extended mode. In paper mode, another seed or k may just fail elsewhere."""
    changes: dict[str, Value] = {"n_clusters": "auto"}
    if piece in frame.settings.without:
        changes["without"] = tuple(name for name in frame.settings.without if name != piece)
    if frame.settings.mode == "paper":
        changes["mode"], fix = "extended", f"Switch to extended mode to {piece} neurons"
    else:
        fix = f"Let neurons {piece}"
    return Diagnosis(kind, sentence, fix, changes, restart=False)


def _usual(frame: Frame, **given: Value) -> Settings:
    """The defaults for this graph, mode and number of neurons."""
    k = min(max(len(frame.neurons), 1), frame.graph.n_nodes)
    return resolve({"mode": frame.settings.mode, "n_clusters": k, **given}, frame.graph)


def _last_change(frame: Frame, *, edits: bool) -> int:
    """The batch of the last change to the settings or, with `edits`, to the graph too."""
    for event in reversed(frame.past_events):
        if not event.command.is_edit or (edits and event.command.action != "move_node"):
            return event.batch
    return 0


def _laps(frame: Frame, *, edits: bool) -> float:
    batches = frame.batch - _last_change(frame, edits=edits)
    return batches * frame.settings.batch_size / frame.graph.n_nodes


def _settled(frame: Frame, *, edits: bool) -> bool:
    laps, rate = _laps(frame, edits=edits), frame.settings.learning_rate
    wins = laps * frame.graph.n_nodes / max(len(frame.neurons), 1)
    return laps >= _LAPS_TO_SETTLE and (rate is None or wins * rate >= _PULL_TO_SETTLE)


def _recent(frame: Frame) -> list[Scores]:
    """The scores of the last few laps, up to now: after a rewind the history goes further."""
    history, now = frame.history, frame.scores
    since = now.walks - _LAPS_TO_COVER * now.nodes
    stop = bisect_right(history, now.moment, key=lambda point: point.moment)
    return [*history[bisect_left(history, since, hi=stop, key=lambda p: p.walks) : stop], now]


def _unassigned(frame: Frame) -> int:
    """The number of nodes that have edges but no cluster. No setting would help isolated ones."""
    return int(np.count_nonzero((frame.read_out.labels < 0) & (frame.graph.degrees > 0)))


def _mean_length(settings: Settings) -> float:
    return (settings.min_walk_length + settings.max_walk_length) / 2


def _length(frame: Frame) -> float:
    if frame.last and frame.settings.walk_kind in (
        "restrained",
        "directed",
        "recorded",
    ):  # may end early
        return float(frame.last.walks.lengths.mean())
    return _mean_length(frame.settings)


def _gain_of_one_win(frame: Frame) -> float:
    """What a win adds to a weight. A neuron with a rate of its own begins at about a half."""
    return (frame.settings.learning_rate or 0.5) / math.sqrt(_mean_length(frame.settings))
