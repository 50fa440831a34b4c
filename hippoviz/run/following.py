"""The state of a run whose graph follows timed edges. Each batch is one step of time."""

from dataclasses import replace

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.drift import Drift
from hippoviz.graph.recording import TimedEdges
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Batch, Learner
from hippoviz.learn.follow.learner import TimedLearner
from hippoviz.learn.follow.steps import TimeSteps
from hippoviz.learn.settings import Options, Settings, resolve
from hippoviz.run.commands import SET, Command
from hippoviz.run.state import Moment, RunState, changes_in_words, check_changeable


def first_state(graph: Graph, options: Options, k: int | None) -> RunState:
    if isinstance(graph.recording, TimedEdges) and graph.recording.pace:
        return FollowingState(graph, options, TimeSteps(graph.recording))
    return RunState(graph, options, k)


class FollowingState(RunState):
    """Before the first step its graph is the sum of all the edges."""

    def __init__(self, origin: Graph, options: Options, steps: TimeSteps) -> None:
        self.origin, self.moment, self.steps = origin, Moment(0, 0), steps
        self._drift = Drift.of(origin)
        self.moves: Ints = np.empty((2, 0), dtype=np.int32)  # of the last step that was taken
        self._begin(self._make(origin, self._settings(options), fitting.seed_of(options)), options)

    def step(self) -> Batch:
        learner = self.learner
        assert isinstance(learner, TimedLearner)
        before, batch = learner.follower, super().step()
        self.moves = learner.follower.moves_since(before)
        if self._drift:
            learner.use(replace(learner.graph, positions=self._drift.after(learner.graph)))
        return batch

    def _carry_out(self, command: Command) -> str:
        if command.action != SET:
            raise InputError(
                "A graph that is followed through time comes from its file, and cannot be edited. "
                "The sum of its edges can."
            )
        options = fitting.with_seed({**self.options, **command.arguments})
        check_changeable(self.options, options)
        learner = self._make(self.learner.graph, self._settings(options), self.learner.seed)
        learner.restore(self.learner.state())
        self.learner, self.options = learner, options
        return changes_in_words(command.arguments, options)

    def _make(self, graph: Graph, settings: Settings, seed: int) -> Learner:
        assert self.steps is not None
        return TimedLearner(graph, settings, seed, self.steps)

    def _settings(self, options: Options) -> Settings:
        if options["mode"] != "extended" or options["n_clusters"] != "auto":
            raise InputError(
                "Clusters form and dissolve over time, so following needs extended mode with "
                "n_clusters left at auto."
            )
        fixed = {"learning_rate": None, "threshold": None, "batch_size": None}
        for name, value in (fixed | {"walk_kind": "plain", "preset": "graph"}).items():
            if options[name] != value:
                raise InputError(f"Following through time has no use for {name}. Leave it alone.")
        return resolve(options, self.origin)
