import pickle
from contextlib import suppress
from functools import partial
from itertools import pairwise

import networkx as nx
import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from hippoviz import Hippocluster, InputError, Run, generate
from hippoviz.graph.layout.positions import laid_out
from hippoviz.io.runs import run_file
from hippoviz.run.what_if.fork import Fork
from hippoviz.ui.state.caches.levels import LevelsCache
from tests.run.test_run import state

GRAPH = laid_out(generate("caves", caves=4, size=7))
FLOOR, DAY = generate("four-rooms", size=3), laid_out(generate("school-day", size=10))
PLACES = st.lists(st.integers(0, 999), min_size=1, max_size=8)
CHANGES = st.one_of(
    st.fixed_dictionaries({name: st.sampled_from(values)})
    for name, values in {
        "mode": ["paper", "extended"],
        "n_clusters": ["auto", 1, 6],
        "learning_rate": [None, 0.01, 1.0],
        "threshold": [None, 0.0, 0.3, 1.0],
        "max_walk_length": [1, 2, 40],
        "batch_size": [1, 50],
        "walk_kind": ["plain", "restrained", "diffusion"],
        "preset": ["graph", "authors"],
        "resolution": [0.1, 10],
        "without": [(), ("recruit",), ("vote", "retire"), ("merge", "rehearse")],
    }.items()
)


def assert_nested(levels):
    for finer, coarser in pairwise(levels):
        assert len(set(zip(finer, coarser, strict=True))) == len(set(finer))


class AnyOrder(RuleBasedStateMachine):
    @initialize(
        kind=st.sampled_from(["graph", "graph", "floor", "time"]),
        mode=st.sampled_from(["paper", "extended"]),
        seed=st.integers(0, 99),
    )
    def begin(self, kind, mode, seed):
        model = Hippocluster(3, mode=mode, random_state=seed)
        self.new_run = partial(Run, GRAPH if kind == "graph" else FLOOR, model)
        if kind == "time":
            self.new_run = partial(Run.following, DAY, Hippocluster(random_state=seed), every="1h")
        self.run, self.fork = self.new_run(), None
        # Beside the run, a fitted model is updated. `edges` are those that it should have.
        self.updated = Hippocluster(random_state=seed).fit(GRAPH)
        self.edges = {frozenset(map(GRAPH.label, e)) for e in zip(*GRAPH.edges()[:2], strict=True)}

    def give(self, action, **arguments):
        before = state(self.run)
        try:
            self.run.apply(action, **arguments)
        except InputError:
            assert state(self.run) == before

    def nodes(self, places):
        ids = list(self.run.assignments())
        return [ids[place % len(ids)] for place in places]

    @rule(batches=st.integers(1, 40))
    def step(self, batches):
        self.run.step(batches)

    @rule(places=PLACES, kind=st.integers(0, 5))
    def edit_nodes(self, places, kind):
        nodes = self.nodes(places)
        halves = {"first": nodes[::2], "second": nodes[1::2]}
        pairs = {"pairs": list(zip(*halves.values(), strict=False))}
        action, arguments = [
            ("remove_nodes", {"nodes": nodes}),
            ("add_node", {"node": str(places[0] % 30), "neighbors": nodes[1:]}),
            ("add_edges", pairs),
            ("remove_edges", pairs),
            ("merge_communities", halves),
            ("split_community", halves),
        ][kind]
        self.give(action, **arguments)

    @rule(
        action=st.sampled_from(["remove_share", "add_share", "rewire"]),
        share=st.sampled_from([0.1, 0.8]),
    )
    def edit_a_share(self, action, share):
        self.give(action, share=share)

    @rule(attached=st.booleans())
    def add_community(self, attached):
        self.give("add_community", size=5, attached=attached)

    @rule(action=st.sampled_from(["set", "set", "restart"]), changes=CHANGES)
    def change_a_setting(self, action, changes):
        self.give(action, **changes)

    @rule(share=st.floats(0, 1))
    def rewind(self, share):
        self.run.seek(round(share * self.run._timeline.end))

    @rule(action=st.sampled_from(["undo", "redo"]))
    def undo_or_redo(self, action):
        with suppress(InputError):
            getattr(self.run._timeline, action)()

    @rule(changes=CHANGES)
    def fork_off(self, changes):
        before = state(self.run)
        with suppress(InputError):
            self.fork = Fork.with_changes("fork", self.run._timeline, changes)
        assert state(self.run) == before

    @rule(places=PLACES, pickled=st.booleans())
    def update(self, places, pickled):
        model, ids = self.updated, self.updated.nodes_
        gone, *others = [ids[place % len(ids)] for place in places]
        added = [(f"new {places[0] % 9}", other) for other in {*others} - {gone}]
        with suppress(InputError):
            model.update(add_edges=added, remove_nodes=[gone])
            self.edges = {edge for edge in self.edges if gone not in edge}
            self.edges |= {frozenset(edge) for edge in added if edge[0] != edge[1]}
        self.updated = model = pickle.loads(pickle.dumps(model)) if pickled else model
        graph = nx.Graph(map(tuple, self.edges))
        graph.add_nodes_from(model.nodes_)
        assert model.to_frame().degree.tolist() == [graph.degree[node] for node in model.nodes_]
        assert all(nx.is_connected(graph.subgraph(nodes)) for nodes in model.communities_)
        assert_nested(model.levels_)

    @rule()
    def look_at_the_levels(self):
        before = state(self.run)
        levels = LevelsCache().of(self.run._timeline.frame(), playing=False)
        assert_nested(levels.leaders)
        assert state(self.run) == before

    @rule()
    def save_and_load(self):
        before = state(self.run)
        self.run._timeline, self.fork = run_file.load(run_file.dump(self.run._timeline)), None
        assert state(self.run) == before

    @invariant()
    def weights_are_finite_and_positive(self):
        timelines = [self.run._timeline]
        if self.fork:
            try:
                self.fork.follow(self.run._timeline)
                timelines.append(self.fork.timeline)
            except InputError:
                self.fork = None
        for timeline in timelines:
            values = timeline.frame().table.values
            assert (np.isfinite(values) & (values > 0) & (values < 1 + 1e-6)).all()
            assert timeline.frame().graph.ids == timelines[0].frame().graph.ids

    def teardown(self):
        """A replay from nothing equals the run, whatever way it came."""
        if hasattr(self, "run"):
            replay = self.new_run()
            for event in self.run._timeline.frame().past_events:
                replay.seek(event.batch)
                replay.apply(event.command.action, **event.command.arguments)
            replay.seek(self.run.batch)
            assert state(replay) == state(self.run)


TestAnyOrder = AnyOrder.TestCase
TestAnyOrder.settings = settings(max_examples=120, stateful_step_count=25)
