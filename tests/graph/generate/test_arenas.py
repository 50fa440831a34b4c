import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from hippoviz import Hippocluster, InputError, generate, read_graph
from hippoviz.analysis.metrics import overlap
from hippoviz.graph.generate.arenas import arena_options, is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.io.export.catalogue import EXPORTS
from hippoviz.io.read.graph_file import Upload
from hippoviz.io.runs import run_file
from hippoviz.learn.fitting import with_seed
from hippoviz.run.timeline import Timeline
from hippoviz.run.walls import door_command, wall_command
from hippoviz.run.what_if.layers import field_sizes, layer_options
from hippoviz.ui.lessons.measures import Measures

ARENAS = "open-field", "two-rooms", "four-rooms", "linear-track", "t-maze", "radial-maze"


def timeline(graph, seed=0, **options):
    return Timeline(
        graph,
        with_seed({"mode": "paper", "random_state": seed, **(options or arena_options(graph))}),
    )


def parts(run):
    return connected_components(run.frame().graph.adjacency())[0]


@pytest.mark.parametrize("name", ARENAS)
def test_an_arena_is_one_floor_that_its_settings_tile_with_compact_fields(name):
    run = timeline(generate(name))
    run.step(150)
    assert parts(run) == 1
    assert run.frame().scores.unassigned == 0
    assert Measures(run).field_in_one_piece() > 0.95


@pytest.mark.parametrize("name", ["two-rooms", "four-rooms", "t-maze", "radial-maze"])
def test_nine_seeds_in_ten_find_the_rooms(name):
    graph = generate(name)
    models = (
        Hippocluster(mode="paper", random_state=seed, **arena_options(graph)) for seed in range(20)
    )
    assert (
        np.mean([overlap(graph, model.fit_predict(graph)).nmi() >= 0.9 for model in models]) >= 0.9
    )


def test_walls_are_the_outline_and_the_missing_edges():
    assert len(Floor(generate("open-field", size=4)).walls()) == 16
    floor = Floor(generate("two-rooms", size=3))
    assert len(floor.walls()) == 18 + 2
    assert floor.gap(floor.doors()[0].pairs[0]).tolist() == [[2.5, 0.5], [2.5, 1.5]]


def test_a_door_shuts_and_opens():
    run = timeline(generate("two-rooms"))
    for expected in (2, 1):
        run.apply(door_command(run.frame().graph, "middle"))
        assert parts(run) == expected


def test_a_slanting_stroke_makes_a_wall_with_no_gap_and_erases_it_again():
    run, stroke = (
        timeline(generate("open-field", size=6)),
        np.array([[0.4, -3], [2.6, 2.2], [4.3, 9]]),
    )
    for erase, expected in ((False, 2), (True, 1)):
        run.apply(wall_command(run.frame().graph, stroke, erase=erase))
        assert parts(run) == expected
    with pytest.raises(InputError, match="erase"):
        run.apply(wall_command(run.frame().graph, stroke, erase=True))


@pytest.mark.parametrize("form", ["run", "gexf", "graphml"])
def test_an_arena_is_still_one_after_saving_or_export(form):
    run = timeline(generate("four-rooms"))
    run.apply(door_command(run.frame().graph, "east"))
    if form == "run":
        graph = run_file.load(run_file.dump(run)).frame().graph
    else:
        graph = read_graph(Upload("arena", EXPORTS[form].make(run)))
    assert is_arena(graph)
    assert [door.is_open for door in Floor(graph).doors()] == [False, True, True, True]
    assert len(Floor(graph).walls()) == len(Floor(run.frame().graph).walls())


@pytest.mark.parametrize("name", ["open-field", "radial-maze", "lfr", "karate"])
def test_fields_grow_from_the_dorsal_layer_to_the_ventral(name):
    graph, sizes = generate(name), []
    for options in layer_options(graph).values():
        run = timeline(graph, **options)
        run.step(150)
        sizes.append(field_sizes(run.frame()).mean())
    assert sizes[0] < sizes[1] < sizes[2]
