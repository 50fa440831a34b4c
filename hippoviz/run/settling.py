"""When a run has settled, which is where a fit would stop. A run itself can always go on."""

from collections.abc import Iterator, Sequence

from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.settings import Settings
from hippoviz.run.frame import Event
from hippoviz.run.state import RunState

# A review is held after a walk for each node, and it takes two to see that nothing more changes.
_WALKS_PER_NODE_AFTER_A_CHANGE = 2


def is_settled(state: RunState, events: Sequence[Event]) -> bool:
    """`events` are those so far. Each step of a run through time settles within its one batch."""
    if state.steps is not None:
        return state.moment.batch > 0
    changes = (event.batch for event in reversed(events) if event.command.action != "move_node")
    last = next(changes, 0)
    return _is_done(state.learner, state.moment.batch - last, changed=last > 0)


def settled_labels(graph: Graph, settings: Settings, seed: int) -> Iterator[Ints | None]:
    """Run a new learner until it settles. This yields None after each batch, then the labels."""
    learner, batches = fitting.make(graph, settings, seed), 0
    while not _is_done(learner, batches, changed=False):
        learner.step()
        batches += 1
        yield None
    yield learner.read_out().labels


def _is_done(learner: Learner, batches: int, *, changed: bool) -> bool:
    walks, nodes = batches * learner.settings.batch_size, learner.graph.n_nodes
    if walks >= learner.settings.walks_per_node * nodes:
        return True
    waited = not changed or walks >= _WALKS_PER_NODE_AFTER_A_CHANGE * nodes
    return isinstance(learner, ExtendedLearner) and learner.converged and waited
