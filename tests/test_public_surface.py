"""What is pinned here is kept working in every later release. Add to it; never take away."""

import inspect

import hippoviz
from hippoviz.cli import parser
from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.run.commands import EDITS
from hippoviz.ui.lessons.challenges import TASKS
from hippoviz.ui.lessons.lesson import built_in
from hippoviz.ui.lessons.measures import NAMES
from hippoviz.ui.lessons.pictures.catalogue import PICTURES
from hippoviz.ui.state.address import explorer_at, query_of

LEARNER = (
    "n_clusters mode preset walk_kind min_walk_length max_walk_length learning_rate threshold "
    "batch_size init init_size resolution without walks_per_node random_state"
)
READING = (
    "--truth --truth-attribute --nodes --source --target --encoding --weight --no-weights "
    "--header --no-header --directed --time --no-time --day-first --month-first --paths "
    "--bipartite --no-bipartite --split --strongest"
)
LEARNING = (
    "--mode -k --preset --walk-kind --min-walk-length --max-walk-length --learning-rate "
    "--threshold "
    "--batch-size --init --init-size --resolution --without --walks-per-node --seed"
)


def arguments(function):
    return " ".join(name for name in inspect.signature(function).parameters if name != "self")


def members(kind):
    return " ".join(sorted(name for name in vars(kind) if not name.startswith(("_", "set_"))))


def test_the_python_interface():
    assert hippoviz.__all__ == [
        "Graph",
        "Hippocluster",
        "InputError",
        "Run",
        "follow",
        "generate",
        "plot",
        "read_graph",
        "read_paths",
    ]
    assert arguments(hippoviz.Hippocluster) == LEARNER
    assert members(hippoviz.Hippocluster) == (
        "communities_ confidence_ fit fit_predict labels_ levels_ memberships_ n_clusters_ "
        "n_features_in_ nodes_ partial_fit score to_frame update weights_"
    )
    assert arguments(hippoviz.Hippocluster.fit) == "graph y weight progress"
    assert arguments(hippoviz.Hippocluster.fit_predict) == "graph y weight progress"
    assert arguments(hippoviz.Hippocluster.score) == "graph y weight"
    assert arguments(hippoviz.Run) == "graph model weight"
    table = hippoviz.Hippocluster().fit([(1, 2)]).to_frame()
    assert " ".join(table.columns) == "node cluster confidence degree"
    assert (
        members(hippoviz.Run)
        == "add_node apply assignments batch following load remove_nodes save scores seek step"
    )
    assert arguments(hippoviz.read_graph) == (
        "path truth truth_attribute nodes source target weight header directed encoding time "
        "day_first paths bipartite split strongest"
    )
    assert arguments(hippoviz.read_paths) == "source session order item weight header encoding"
    assert arguments(hippoviz.follow) == (
        "source every memory time resolution random_state progress return_events"
    )
    assert arguments(hippoviz.plot) == "model"
    assert arguments(hippoviz.Hippocluster.update) == "add_edges remove_edges remove_nodes"
    assert arguments(hippoviz.Run.following) == "graph model every memory"
    graph = hippoviz.generate("karate")
    for name in [
        "ids",
        "n_nodes",
        "n_edges",
        "weighted",
        "labels",
        "attributes",
        "truth",
        "truth_names",
        "positions",
        "notes",
        "adjacency",
    ]:
        assert hasattr(graph, name)
    assert " ".join(hippoviz.Run(graph, hippoviz.Hippocluster()).scores()) == (
        "nmi modularity clusters unassigned stored_weights walks"
    )


def test_the_commands_of_a_run():
    assert {name: arguments(edit).removeprefix("graph ") for name, edit in EDITS.items()} == {
        "remove_nodes": "nodes",
        "add_node": "node neighbors",
        "remove_share": "share seed",
        "add_share": "share seed",
        "add_nodes": "count seed",
        "add_edges": "pairs",
        "remove_edges": "pairs",
        "move_node": "node to",
        "add_community": "size seed attached",
        "merge_communities": "first second seed",
        "split_community": "first second seed",
        "rewire": "share seed",
    }


def test_the_flags():
    def flags(command):
        return " ".join(flag for action in command._actions[1:] for flag in action.option_strings)

    running, commands = "-o --output --jobs --scheduler", parser()._actions[-1].choices
    assert flags(parser()) == "--version --port --no-browser"
    assert {name: flags(command) for name, command in commands.items()} == {
        "info": f"--json {READING}",
        "cluster": f"-o --output --export --level {READING} {LEARNING}",
        "follow": f"-o --output --events --every --memory {READING} --resolution --seed",
        "reproduce": f"--quick {running}",
        "sweep": f"--vary --stability --seeds --score {running} {READING} {LEARNING}",
    }


def test_the_keys_of_a_link():
    assert {name: " ".join(p.name for p in g.parameters) for name, g in GENERATORS.items()} == {
        "lfr": "n mu mean_degree max_degree gamma beta min_community max_community seed",
        "paper": "n seed",
        "two-levels": "groups subgroups size inside near far seed",
        "school-day": "size seed",
        "caves": "caves size",
        "grid": "columns rows",
        **dict.fromkeys(("open-field", "two-rooms", "four-rooms"), "size"),
        **dict.fromkeys(("linear-track", "t-maze", "radial-maze"), "length"),
        **dict.fromkeys(("karate", "lesmis"), ""),
    }
    query = {
        "graph": "lfr",
        "graph_seed": "2",
        "mode": "paper",
        "k": "4",
        "seed": "3",
        "init": "random",
    }
    assert query_of(explorer_at(query)) == query
    assert " ".join(built_in()) == (
        "place-cells replay second-layer floor-graph walk-vector winner walls scale forgetting "
        "change limits"
    )


def test_the_measures_of_a_lesson_file():
    assert " ".join(NAMES) == (
        "batch nodes neurons clusters quality unassigned ghosts field_size field_share "
        "field_in_one_piece same_across_floor same_across_wall own_neuron flicker centroid_cosine "
        "node_distance_spread cosine_overlapping cosine_apart learning_rate walk_nodes walk_entry "
        "winner response runner_up weight tuned_weight neurons_tuned top_clusters placed_right "
        "walks_seen shared_nodes with_neighbour with_walled_off"
    )


def test_the_pictures_and_tasks_of_a_lesson_file():
    assert " ".join(PICTURES) == (
        "rat rate-map hunt raster hidden-rat replay slow-replay hidden-replay replays wall-test "
        "seeding contest strengthening layers evidence fields floor morph walker analogy "
        "network levels day overlap no-overlap responses tuning rescaling weights cloud heaps"
    )
    assert " ".join(TASKS) == "field place end doorway walk wall setting"
