import re
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz.errors import InputError
from hippoviz.graph.generate import paper
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.generators import GENERATORS, generate


def edge_set(graph):
    sources, targets, _ = graph.edges()
    return set(zip(sources.tolist(), targets.tolist(), strict=True))


def mixing(graph):
    return np.mean(graph.truth[graph.tails] != graph.truth[graph.indices])


@pytest.mark.parametrize("name", GENERATORS)
def test_defaults_give_a_connected_graph_with_text_ids_and_a_note(name):
    graph = generate(name)
    assert nx.is_connected(nx.from_scipy_sparse_array(graph.adjacency()))
    assert all(isinstance(node, str) for node in graph.ids)
    assert graph.notes
    if graph.truth is not None:
        doorways = {-1} if is_arena(graph) else set()
        assert set(graph.truth) == set(range(len(graph.truth_names))) | doorways


def test_unknown_names_and_settings_out_of_range_are_refused():
    with pytest.raises(InputError, match="Choose from lfr"):
        generate("maze")
    with pytest.raises(InputError, match=r"\(mu\)"):
        generate("lfr", mu=1.5)
    with pytest.raises(InputError, match="no setting called 'n'"):
        generate("karate", n=5)


def test_the_opening_graph_has_eight_to_ten_clear_communities():
    graph = generate("lfr")
    assert graph.n_nodes == 300
    assert 8 <= len(graph.truth_names) <= 10
    assert mixing(graph) < 0.15


@pytest.mark.parametrize("mu", [0, 0.1, 0.3, 0.6, 1])
def test_lfr_realises_and_reports_the_mixing_and_degree_asked_for(mu):
    graph = generate("lfr", n=3000, mu=mu, mean_degree=7.5)
    assert mixing(graph) == pytest.approx(mu, abs=0.02)
    assert graph.degrees.mean() == pytest.approx(7.5, rel=0.05)
    assert f"; {mixing(graph):.0%} of a node's edges lead outside its own (μ)" in graph.notes[0]
    assert f"The mean degree is {graph.degrees.mean():.1f}." in graph.notes[0]


@pytest.mark.parametrize(
    ("values", "checksum"),
    [
        ({}, 897785663),
        ({"seed": 4294967295}, 3799981760),
        ({"n": 2000, "mu": 0.4, "seed": 7}, 2682753610),
        (
            {
                "n": 500,
                "mean_degree": 30,
                "max_degree": 40,
                "min_community": 5,
                "beta": 3,
                "seed": 0,
            },
            3549074850,
        ),
    ],
)
def test_a_seed_gives_the_communities_that_it_gave_in_earlier_releases(values, checksum):
    graph = generate("lfr", **values)
    assert graph.ids == tuple(map(str, range(graph.n_nodes)))
    assert zlib.crc32(graph.truth.astype("<i4").tobytes()) == checksum


def test_higher_exponents_make_hubs_and_large_communities_rarer():
    wide = {"n": 4000, "max_degree": 60, "min_community": 20, "max_community": 200}
    flat, steep = (generate("lfr", gamma=x, beta=x, **wide) for x in (1.5, 4))
    assert (flat.degrees > 30).sum() > 3 * (steep.degrees > 30).sum()
    assert len(steep.truth_names) > 1.5 * len(flat.truth_names)


def test_lfr_says_when_the_communities_have_no_room_for_the_degree():
    graph = generate("lfr", mean_degree=30, max_degree=40, min_community=5, beta=3)
    assert graph.degrees.mean() < 27
    assert "no room" in graph.notes[1]


def test_the_same_seed_gives_the_same_graph_from_any_thread():
    seeds = [1, 2, 3] * 4
    alone = [edge_set(generate("lfr", n=1000, seed=seed)) for seed in seeds]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda seed: edge_set(generate("lfr", n=1000, seed=seed)), seeds))
    assert together == alone
    assert alone[0] != alone[1]


@pytest.mark.parametrize(
    ("values", "setting"),
    [
        ({"n": 40}, "min_community"),
        ({"max_community": 10}, "max_community"),
        ({"n": 100, "min_community": 40}, "max_community"),
        ({"max_degree": 200}, "max_degree"),
        ({"max_degree": 5}, "max_degree"),
        ({"mean_degree": 2, "gamma": 1}, "max_degree"),
        ({"mean_degree": 80}, "mean_degree"),
    ],
)
def test_impossible_settings_name_the_one_to_change_and_a_value_that_works(values, setting):
    with pytest.raises(InputError, match=rf"\({setting}\) to \d+\.$") as caught:
        generate("lfr", **values)
    advice = int(str(caught.value).split()[-1].rstrip("."))
    assert generate("lfr", **values | {setting: advice}).n_edges > 0


def any_value(parameter):
    if parameter.kind is float:
        return st.floats(parameter.low, parameter.high)
    return st.integers(parameter.low, min(parameter.high, 300))


@settings(max_examples=120)
@given(st.fixed_dictionaries({p.name: any_value(p) for p in GENERATORS["lfr"].parameters}))
def test_from_any_lfr_settings_the_advice_leads_to_a_graph_within_the_limits(values):
    for _ in range(5):
        try:
            graph = generate("lfr", **values)
            break
        except InputError as error:
            setting, advice = re.search(r"\((\w+)\) to (\d+)\.$", str(error)).groups()
            values = values | {setting: int(advice)}
    else:
        pytest.fail(f"the advice goes round in circles at {values}")
    sizes = np.bincount(graph.truth)
    assert values["min_community"] <= sizes.min() <= sizes.max() <= values["max_community"]
    assert 0 < graph.degrees.max() <= values["max_degree"]
    assert graph.n_nodes == values["n"]
    assert (graph.weights == 1).all()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_papers_graph_is_the_one_from_networkx_less_self_loops(seed):
    expected = nx.LFR_benchmark_graph(
        500, 2, 1.1, 0.1, min_degree=2, max_degree=30, min_community=20, max_community=50, seed=seed
    )
    graph = generate("paper", n=500, seed=seed)
    assert edge_set(graph) == {
        (min(edge), max(edge)) for edge in expected.edges if len(set(edge)) > 1
    }
    for node, community in expected.nodes(data="community"):
        assert set(np.flatnonzero(graph.truth == graph.truth[node])) == community


def test_the_papers_generator_gives_up_when_its_draws_run_out(monkeypatch):
    monkeypatch.setattr(paper, "_DRAWS_PER_NODE", 1)
    with pytest.raises(InputError, match="Change the seed"):
        generate("paper")


def test_the_papers_generator_draws_again_when_networkx_loops_for_ever(monkeypatch):
    real = nx.LFR_benchmark_graph

    def endless_once(*args, seed, **options):
        monkeypatch.setattr(nx, "LFR_benchmark_graph", real)
        while True:
            seed.choice(range(10))

    monkeypatch.setattr(nx, "LFR_benchmark_graph", endless_once)
    assert "drew again" in generate("paper", n=100).notes[-1]


def test_caves_are_cliques_in_a_ring():
    graph = generate("caves", caves=3, size=3)
    inside = {(a + cave, b + cave) for cave in (0, 3, 6) for a, b in [(0, 1), (0, 2), (1, 2)]}
    assert edge_set(graph) == inside | {(2, 3), (5, 6), (0, 8)}
    assert graph.truth.tolist() == [0, 0, 0, 1, 1, 1, 2, 2, 2]


def test_a_grid_links_the_nodes_that_are_one_step_apart():
    graph = generate("grid", columns=4, rows=3)
    steps = np.abs(graph.positions[graph.tails] - graph.positions[graph.indices]).sum(axis=1)
    assert graph.n_edges == 17
    assert (steps == 1).all()
    assert graph.positions.max(axis=0).tolist() == [3, 2]


def test_the_real_graphs_keep_their_names_weights_and_clubs():
    karate, novel = generate("karate"), generate("lesmis")
    assert karate.truth_names == ("Mr. Hi", "Officer")
    assert np.bincount(karate.truth).tolist() == [17, 17]
    valjean, cosette = novel.locate(["Valjean", "Cosette"])
    expected = nx.les_miserables_graph()["Valjean"]["Cosette"]["weight"]
    assert novel.adjacency()[valjean, cosette] == expected


def test_slow_libraries_are_imported_only_when_needed():
    script = (
        "import sys, hippoviz.graph.generate.generators\n"
        "import hippoviz.graph.edit.edits, hippoviz.graph.layout.positions\n"
        "assert not {'numba', 'networkx'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_graph_is_generated_and_laid_out_without_networkit():
    script = (
        "import sys; sys.modules['networkit'] = None\n"
        "from hippoviz import generate\n"
        "from hippoviz.graph.layout.positions import laid_out\n"
        "laid_out(generate('lfr'))"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
