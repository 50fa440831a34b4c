import io

import numpy as np
import pytest

from hippoviz import InputError, read_graph, read_paths
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor


def run_about(seed, samples=6000, wall=False):
    """A smooth run in a unit box. The wall, at x = 0.5, has a door from y = 0.4 to 0.6."""
    rng, point, heading, points = np.random.default_rng(seed), np.array([0.3, 0.3]), 0.0, []
    while len(points) < samples:
        heading += rng.normal(0, 0.5)
        step = point + 0.02 * np.array([np.cos(heading), np.sin(heading)])
        blocked = wall and abs(step[0] - 0.5) < 0.022 and abs(step[1] - 0.5) > 0.1
        if 0 <= step.min() <= step.max() <= 1 and not blocked:
            points.append(point := step)
    return np.array(points)


def table(points, header="t,x,y\n"):
    return header + "".join(f"{n / 10},{x:.4f},{y:.4f}\n" for n, (x, y) in enumerate(points))


def inner_walls(graph):
    """The places of the sides between two tiles that are not linked."""
    floor = Floor(graph)
    return [
        ((x + other[0]) / 2, (y + other[1]) / 2)
        for (x, y), node in floor.tiles.items()
        for other in ((x + 1, y), (x, y + 1))
        if other in floor.tiles and not floor.linked((node, floor.tiles[other]))
    ]


def assert_paths_follow_edges(graph):
    paths, linked = graph.recording, graph.adjacency().toarray() > 0
    for first, last in zip(paths.indptr, paths.indptr[1:], strict=False):
        nodes = paths.nodes[first:last]
        assert linked[nodes[:-1], nodes[1:]].all() and np.all(np.diff(paths.times[first:last]) >= 0)
    assert not len(Floor(graph).shortcuts(np.column_stack(graph.edges()[:2])))


@pytest.mark.parametrize("seed", range(3))
def test_an_open_box_has_no_walls_and_its_path_goes_from_tile_to_tile(seed, read):
    graph = read(table(run_about(seed)[:: seed + 1]))
    assert is_arena(graph) and 15 <= graph.positions.max() + 1 <= 25
    assert (inner_walls(graph), len(graph.recording.counts)) == ([], 1)
    assert_paths_follow_edges(graph)


def test_a_wall_that_the_animal_keeps_going_round_is_kept(read):
    points = np.rint(run_about(0, 12_000, wall=True) * 19)  # whole coordinates are tiles already
    walls = inner_walls(read(table(points)))
    on_the_line = [y for x, y in walls if x == 9.5]
    assert len(on_the_line) >= 13 and not {9, 10} & set(on_the_line)
    assert len(walls) - len(on_the_line) <= 3


POINTS = run_about(9, 300)


@pytest.mark.parametrize(
    "header",
    ["", "Time (s),X center (cm),Y center (cm)\n", "frame,posX,posY\ns,m,m\n", "# t,xpos,ypos\n"],
)
def test_any_usual_headings_give_the_same_track(header, read):
    expected = read(table(POINTS))
    assert read(table(POINTS, header)).ids == expected.ids
    assert list(read_paths(io.StringIO(table(POINTS, header)))) == [
        [expected.ids[node] for node in expected.recording.nodes]
    ]


@pytest.mark.parametrize("gap", [[], ["10.5,,"], ["10.5,NaN,NaN"], ["10.5,9999,9999"]])
def test_a_gap_starts_a_new_path(gap, read):
    rows = table(POINTS).splitlines()
    graph = read("\n".join(rows[:106] + gap + rows[107 if gap else 130 :]))
    assert len(graph.recording.counts) == 2 and graph.positions.max() >= 14
    assert_paths_follow_edges(graph)


def test_rows_may_be_out_of_order_and_of_several_animals(read):
    header, *rows = table(POINTS).splitlines()
    expected = read(table(POINTS)).recording.nodes.tolist()
    mixed = [f"{row},{animal}" for row in rows for animal in "ab"]
    np.random.default_rng(0).shuffle(mixed)
    assert read("\n".join([f"{header},animal", *mixed])).recording.nodes.tolist() == expected * 2


def test_a_clock_that_starts_again_starts_a_new_path(read):
    assert len(read(table(POINTS) + table(run_about(8, 300), "")).recording.counts) == 2


def test_numbered_nodes_under_x_and_y_are_edges(read):
    graph = read("x,y,time\n1,20,1\n14,3,2\n20,9,3\n2,17,4")
    assert (graph.n_edges, is_arena(graph)) == (4, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t,x,y\n1,0.5,0.5\n2,0.5,0.5", "never moves"),
        ("t,x,y\n1,0.5,0.5\n2,lost,0.5\n3,0.6,0.5", "Line 3 has 'lost' as its 'x'"),
    ],
)
def test_a_bad_track_is_refused_with_its_cause(text, message, read):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_public_rat_ran_in_an_open_box(public_graphs):
    graph = read_graph(public_graphs.parent / "benchmarks" / "paths" / "rat-trajectory.csv.gz")
    assert 15 <= graph.positions.max() + 1 <= 25 and inner_walls(graph) == []
    assert_paths_follow_edges(graph)
