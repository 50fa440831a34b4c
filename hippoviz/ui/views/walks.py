"""The walks to animate. The stage starts them when `key` changes."""

from collections.abc import Sequence
from typing import NamedTuple

from hippoviz.analysis.trace import Trace, responses, vector_of
from hippoviz.arrays import Floats, Ints
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.packing import Json

_SHOWN = 0, 4, 2, 2, 2  # of a frame's last batch, at each speed
_WINNER_STEP = 5  # of Algorithm 1


class FollowedWalk(NamedTuple):
    """The walk of the next batch that slow motion and the lowest speed show."""

    frame: Frame
    trace: Trace
    walk: int

    @classmethod
    def of(cls, explorer: Explorer) -> "FollowedWalk":
        walk = min(explorer.view.walk, explorer.walks_to_show - 1)
        return cls(explorer.frame, explorer.analyses.trace(explorer.timeline), walk)

    @property
    def winner(self) -> int:
        return int(self.trace.batch.winners[self.walk])

    @property
    def nodes(self) -> Ints:
        return self.trace.x.nodes[self.walk, : self.trace.x.sizes[self.walk]]


def own_walk(explorer: Explorer) -> tuple[list[int], Floats | None]:
    """The nodes that the person has clicked, and each neuron's response if there are any."""
    learner = explorer.timeline.state.learner
    nodes = [node for node in explorer.view.own_walk or () if node < len(learner.graph.ids)]
    return nodes, responses(explorer.frame.table, vector_of(learner, nodes), 0) if nodes else None


def last_batch(frame: Frame, speed: int, *, in_turn: bool = False) -> Json:
    """`in_turn` says that each batch's walk goes on from the one before, as in a track."""
    # Walks from before an edit might cross a new wall.
    edited = frame.past_events and frame.past_events[-1].batch == frame.batch
    batch = None if edited else frame.last
    count = min(_SHOWN[speed], len(batch.walks)) if batch else 0
    walks = [_walk(frame, batch.walks[i].tolist(), batch.winners[i]) for i in range(count) if batch]
    return _walks(frame, str(frame.scores.moment), walks, alone=False) | {"inTurn": in_turn}


def single_walk(explorer: Explorer) -> Json:
    frame, view = explorer.frame, explorer.view
    if view.panel == "slow" and view.own_walk is not None:
        nodes, y = own_walk(explorer)
        shown = [] if y is None else [_walk(frame, nodes, int(y.argmax()) if y.any() else -1)]
        return _walks(frame, f"{frame.batch}{tuple(nodes)}", shown, alone=True) | {"still": True}
    # In slow motion the walk has no colour until its winner has been found.
    decided, walk = view.panel != "slow" or view.step >= _WINNER_STEP, FollowedWalk.of(explorer)
    nodes = walk.trace.batch.walks[walk.walk].tolist()
    shown = [_walk(frame, nodes, walk.winner if decided else -1)]
    return _walks(frame, f"{frame.scores.moment}.{walk.walk}.{decided}", shown, alone=True)


def _walk(frame: Frame, nodes: Sequence[int], winner: int) -> Json:
    style = frame.styles[winner] if 0 <= winner < len(frame.styles) else -1
    return {"nodes": list(nodes), "neuron": int(winner), "style": int(style)}


def _walks(frame: Frame, key: str, walks: list[Json], *, alone: bool) -> Json:
    joined = frame.settings.walk_kind != "diffusion"
    return {"key": key, "alone": alone, "still": False, "joined": joined, "all": walks}
