"""The walks to animate. The stage starts them when `key` changes."""

from collections.abc import Sequence

from hippoviz.analysis.trace import responses
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.run.frame import Frame
from hippoviz.ui.state.view_state import View
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.slow_motion import Followed

_SHOWN = 0, 4, 2, 2, 2  # of a frame's last batch, at each speed
_WINNER_STEP = 5


def last_batch(frame: Frame, speed: int) -> Json:
    batch = frame.last
    count = min(_SHOWN[speed], len(batch.walks)) if batch else 0
    walks = [_walk(frame, batch.walks[i].tolist(), batch.winners[i]) for i in range(count) if batch]
    return _walks(frame, str(frame.batch), walks, alone=False)


def followed(
    walk: Followed, view: View, own: tuple[tuple[int, ...], Vectors | None] | None
) -> Json:
    frame = walk.frame
    if own:
        nodes, x = own
        y = None if x is None else responses(frame.table, x, 0)
        shown = [] if y is None else [_walk(frame, nodes, int(y.argmax()) if y.any() else -1)]
        return _walks(frame, f"{frame.batch}{nodes}", shown, alone=True) | {"still": True}
    # In slow motion the walk has no colour until its winner has been found.
    decided = view.panel != "slow" or view.step >= _WINNER_STEP
    shown = [
        _walk(frame, walk.trace.batch.walks[walk.walk].tolist(), walk.winner if decided else -1)
    ]
    return _walks(frame, f"{frame.scores.moment}.{walk.walk}.{decided}", shown, alone=True)


def _walk(frame: Frame, nodes: Sequence[int], winner: int) -> Json:
    style = frame.styles[winner] if 0 <= winner < len(frame.styles) else -1
    return {"nodes": list(nodes), "neuron": int(winner), "style": int(style)}


def _walks(frame: Frame, key: str, walks: list[Json], *, alone: bool) -> Json:
    joined = frame.settings.walk_kind != "diffusion"
    return {"key": key, "alone": alone, "still": False, "joined": joined, "all": walks}
