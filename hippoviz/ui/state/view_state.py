"""How a run is being watched. Nothing here changes the run."""

from dataclasses import dataclass

from hippoviz.run.frame import Frame


@dataclass(frozen=True)
class Speed:
    name: str
    seconds: float  # between frames
    batches: int  # in a frame, at most
    recorded_seconds: float  # between frames of timed edges or a track, which have more to watch


SPEEDS = (
    Speed("One walk", 1.5, 0, 2.4),
    Speed("Slow", 1.0, 1, 1.2),
    Speed("Normal", 0.25, 1, 0.6),
    Speed("Fast", 0.1, 2, 0.25),
    Speed("Fastest", 0.0, 200, 0.0),
)
ONE_WALK, NORMAL, FAST = 0, 2, 3
# The tabs beside the graph. views/payload.py has the function that draws each.
PANELS = {
    "neurons": "Neurons",
    "inspect": "Inspect",
    "slow": "Slow motion",
    "tables": "Clusters",
    "compare": "Compare",
    "events": "Events",
}
PANELS_OVER_TIME = "neurons", "inspect", "tables", "events"


@dataclass(frozen=True)
class ViewState:
    playing: bool = False
    finishing: bool = False  # playing at top speed until the run has settled
    speed: int = NORMAL
    colour_by: str = "neuron"
    layout: str = "edges"  # or "learner"
    level: int = 0  # of the stacked levels, where 0 is the neurons' own
    panel: str = "neurons"
    neuron: int | None = None  # the one whose weights are shown
    page: int = 0  # of neurons
    node: int | None = None  # the one being inspected
    # Slow motion: the walk of the next batch that is followed, and the step of Algorithm 1.
    walk: int = 0
    step: int = 1
    own_walk: tuple[int, ...] | None = None  # a walk that the person builds by clicking nodes
    table: str = "clusters"
    sort_by: str = ""
    descending: bool = False
    table_page: int = 0
    percent: int = 10  # of the graph, for an edit
    fork_setting: str = "mode"
    fork_value: str = ""
    dismissed: frozenset[str] = frozenset()  # kinds of diagnosis

    def chosen_neuron(self, frame: Frame) -> int | None:
        """The chosen neuron, if it exists in this frame."""
        return self.neuron if self.neuron is not None and self.neuron in frame.neurons else None
