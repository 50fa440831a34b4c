"""Reading a `Hippocluster` that version 0.1.0 pickled.

Those pickles hold the learner's own objects, under the names that they had then. Importing this
gives each name that has since gone a stand-in, which only holds what the pickle gives it. Later
pickles hold plain data, so nothing is ever added to this list.
"""

import sys
from dataclasses import asdict
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

_OLD_NAMES = {
    "contest": ["Contest"],
    "heard": ["Heard"],
    "matrix": ["Matrix", "NewWeights"],
    "rows": ["Rows"],
    "table": ["Table", "ReadOut"],
    "walks": ["Walker", "Place"],
    "weights": ["Weights"],
}


class _StandIn:
    arguments: tuple[Any, ...]

    def __new__(cls, *arguments: Any) -> "_StandIn":
        made = super().__new__(cls)
        made.arguments = arguments
        return made


def _provide_old_names() -> None:
    for short, names in _OLD_NAMES.items():
        full = f"hippoviz.learn.{short}"
        try:
            module = import_module(full)
        except ModuleNotFoundError:
            module = sys.modules[full] = ModuleType(full)
        vars(module).update(dict.fromkeys(names, _StandIn))


def upgraded(old: dict[str, Any]) -> dict[str, Any]:
    """A model's attributes as 0.1.0 pickled them, in the form that `__getstate__` gives now."""
    private = "_learner", "_options", "_origin", "_heard", "_result"
    state = {name: value for name, value in old.items() if name not in private} | {"_format": 1}
    if "_learner" not in old:
        return state
    learner, observed = vars(old["_learner"]), old["_heard"]
    state["_fitted"] = {
        "graph": learner["walker"].graph,
        "settings": asdict(learner["settings"]),
        "seed": learner["seed"],
        "arrays": _arrays(learner),
        "options": old["_options"],
        "origin": old["_origin"],
        "observed": observed and (list(observed.index), observed._graph, observed._steps),
    }
    return state


def _arrays(learner: dict[str, Any]) -> dict[str, Any]:
    """What `Learner.state` gives."""
    by_node, _, scale, squares = learner["weights"].matrix.arguments
    heads, cells = by_node.arguments[0][: learner["weights"].width], by_node.arguments[1]
    counts = heads["count"].copy()
    offsets = np.repeat(heads["start"] - (np.cumsum(counts) - counts), counts)
    cells = cells[offsets + np.arange(counts.sum())]
    cells = cells[np.lexsort((cells["other"], np.repeat(np.arange(len(counts)), counts)))]
    cursor, anchors = learner["walker"].place, learner["anchors"]
    arrays = {
        "counts": counts,
        "neurons": cells["other"].copy(),
        "raw": cells["value"].copy(),
        "scale": scale,
        "squares": squares,
        "wins": learner["contest"].arguments[0],
        "anchors": anchors,
        "place": np.array([cursor.drawn, cursor.lap, cursor.cursor]),
    }
    if "reviews" in learner:
        arrays["reviewed_wins"] = learner["reviewed_wins"]
        arrays["reviews"] = np.array([learner[n] for n in ("since_review", "reviews", "calm")])
        arrays["evidence"] = np.array([learner["evidence"]])
    return arrays


_provide_old_names()
