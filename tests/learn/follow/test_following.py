"""Following timed edges: the steps, the fading, the clusters' numbers and their events."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz import Hippocluster, InputError, Run, follow, generate
from hippoviz.analysis.cluster_events import ClusterLives, in_words
from hippoviz.graph.graph import build_graph
from hippoviz.graph.recording import TimedEdges
from hippoviz.learn.follow.follower import Follower
from hippoviz.learn.follow.pace import paced
from hippoviz.learn.follow.steps import TimeSteps
from hippoviz.learn.settings import resolve


def timed(events, **more):
    times, sources, targets = np.array(sorted(events)).T
    ends = sources.astype(np.int32), targets.astype(np.int32)
    recording = TimedEdges(times.astype(float), *ends, **more)
    return build_graph(range(np.max(ends) + 1), *ends, recording=recording)


def meetings(*phases, steps=10, seed=0):
    """In each phase, for some steps, each member of each group meets four others of it."""
    rng, events = np.random.default_rng(seed), []
    for step in range(len(phases) * steps):
        for group in map(list, phases[step // steps]):
            events += [(step, a, b) for a in group for b in rng.choice(group, 4) if a != b]
    return timed(events)


def groups_at(table, time):
    rows = table[table.time == time]
    return {cluster: set(nodes) for cluster, nodes in rows.groupby("cluster").node}


A, B, C, D = (range(first, first + 20) for first in range(0, 80, 20))


@pytest.mark.parametrize("seed", range(3))
def test_a_birth_a_merge_a_split_and_a_death_are_each_followed_and_told(seed):
    phases = [A, B, C], [A, B, C, D], [[*A, *B], C, D], [A, B, C, D], [A, B, D]
    table, events = follow(
        meetings(*phases, seed=seed), every=1, memory=1, random_state=seed, return_events=True
    )
    for phase, groups in enumerate(phases):
        found = groups_at(table, 10 * phase + 9).values()
        assert sorted(map(sorted, found)) == sorted(map(sorted, groups))
    later = events[(events.time > 0) & ~events.event.isin(["growth", "shrinking"])]
    assert list(zip(later.event, later.time // 10, strict=True)) == [
        ("birth", 1), ("merge", 2), ("split", 3), ("death", 4),
    ]  # fmt: skip
    # Those that nothing happened to keep their numbers, and no number is given twice.
    assert (
        table[table.node.isin(C)].cluster.nunique()
        == table[table.node.isin(D)].cluster.nunique()
        == 1
    )
    assert table.cluster.nunique() == 5


def test_the_neurons_remember_a_class_that_meets_only_in_small_circles_for_a_while():
    circles = [range(first, first + 5) for first in range(0, 60, 5)]
    rng, events = np.random.default_rng(0), []
    for step in range(28):
        for group in map(list, [A, B, C] if step < 16 else circles):
            events += [(step, a, b) for a in group for b in rng.choice(group, 2) if a != b]

    def clusters(**options):
        run = Run.following(
            timed(events), Hippocluster(random_state=0, **options), every=1, memory=4
        )
        run.step(28)
        return run.scores()["clusters"]

    assert clusters() == 3 < clusters(without=["recall"])


def test_steps_count_from_the_first_time_and_empty_ones_are_skipped():
    table = follow(
        timed([(7, 0, 1), (16, 1, 2), (17, 2, 3), (1000, 0, 3)]), every=10, random_state=0
    )
    assert table.groupby("time").node.agg(list).to_dict() == {7: [0, 1, 2], 17: [2, 3], 997: [0, 3]}
    assert table.time.dtype == np.int64
    assert table.attrs["every"] == 10


def test_an_edge_halves_in_its_memory_and_a_silent_node_leaves():
    steps = TimeSteps(paced(timed([(0, 2, 3), *((t, 0, 1) for t in range(20))]), 1, 2).recording)
    follower, sums, left = Follower(), [], []
    for step in range(len(steps)):
        before, follower = follower, follower.after(steps[step], 2, resolve({}, None), 0)[0]
        sums.append(follower.edges.sums[-1])
        left += [(step, node) for node, to in follower.moves_since(before).T if to < 0]
    assert sums[:5:2] == pytest.approx([1, 0.5, 0.25])
    assert left == [(11, 2), (11, 3)]
    assert set(follower.weight_nodes) == {0, 1}


def test_an_edge_that_lasts_is_in_each_step_that_it_overlaps():
    graph = timed([(0, 0, 1), (1, 2, 3), (9, 4, 5)], ends=np.array([2.5, 1.0, 9.0]))
    table = follow(graph, every=1, random_state=0)
    assert table.groupby("time").node.agg(list).to_dict() == {
        0: [0, 1],
        1: [0, 1, 2, 3],
        2: [0, 1],
        9: [4, 5],
    }


@pytest.mark.parametrize(
    ("every", "seconds"),
    [
        ("30m", 1800),
        (" 2 hours", 7200),
        ("1.5h", 5400),
        ("1D", 86400),
        ("600", 600),
        (timedelta(minutes=5), 300),
        (np.timedelta64(1, "h"), 3600),
    ],
)
def test_a_step_may_be_a_duration(every, seconds):
    assert paced(generate("school-day"), every).recording.pace.every == seconds
    in_milliseconds = timed([(0, 0, 1), (10**9, 0, 1)], seconds_per_unit=0.001)
    assert paced(in_milliseconds, every).recording.pace.every == (
        600 if every == "600" else 1000 * seconds
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *(({"every": bad}, "every") for bad in (0, -1, "soon", "", "3M", float("nan"), True)),
        ({"every": 1e-30}, "too short"),
        ({"memory": 0}, "memory"),
        ({"time": "when"}, "read_graph"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        follow(generate("school-day"), **options)


def test_a_graph_with_no_times_is_refused():
    with pytest.raises(InputError, match="--time"):
        follow(generate("karate"))


def test_a_data_frame_keeps_its_ids_and_its_dates():
    when = pd.to_datetime(["2024-03-01 10:40", "2024-03-01 09:00", "2024-03-01 09:10"])
    table = follow(
        pd.DataFrame({"source": [5, 1, 2], "target": [6, 2, 3], "time": when}), every="1h"
    )
    assert table.node.tolist() in ([1, 2, 3, 5, 6], [1, 2, 3, 6, 5])
    assert (
        table.time.unique().tolist()
        == pd.to_datetime(["2024-03-01 09:00", "2024-03-01 10:00"]).tolist()
    )


def test_the_school_day_mixes_at_the_break_and_at_lunch_with_the_default_step():
    table = follow(generate("school-day", seed=3), random_state=3)
    counts = table.groupby(table.time.dt.strftime("%H:%M")).cluster.nunique()
    expected = {"09:55": 6, "10:40": 3, "11:55": 6, "12:55": 2, "14:25": 5, "15:55": 6}
    assert counts[list(expected)].to_dict() == expected


@given(
    st.lists(
        st.tuples(st.integers(0, 12), st.integers(0, 9), st.integers(1, 9)), min_size=1, max_size=60
    ),
    st.sampled_from([0.1, 1, 4]),
)
def test_any_stream_gives_each_active_node_a_cluster_as_a_run_does(events, memory):
    events = [(time, a, (a + offset) % 10) for time, a, offset in events]
    graph = timed(events)
    table = follow(graph, every=2, memory=memory, random_state=1)
    first = min(events)[0]
    active = {(first + (time - first) // 2 * 2, node) for time, *ends in events for node in ends}
    assert sorted(zip(table.time, table.node, strict=True)) == sorted(active)
    assert (table.cluster >= 0).all()
    run = Run.following(graph, Hippocluster(random_state=1), every=2, memory=memory)
    for _, rows in table.groupby("time"):
        run.step()
        assert dict(zip(rows.node, rows.cluster, strict=True)).items() <= run.assignments().items()


def test_events_in_words():
    lives = ClusterLives(30)
    for nodes, clusters in (
        (range(20), [2] * 10 + [5] * 10),
        (range(10, 20), [2] * 10),
        (range(20, 30), [2] * 10),
        (range(8), [6] * 8),
        (range(8), [-1] * 8),
    ):
        lives.add(np.array([nodes, clusters]))
    assert [in_words(e for e in lives.events if e.step == step) for step in range(5)] == [
        "clusters 2 and 5 formed",
        "clusters 2 and 5 merged",
        "cluster 2 grew to 30 nodes",
        "cluster 6 split off from cluster 2",
        "cluster 6 dissolved",
    ]
