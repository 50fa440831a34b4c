"""Starting a new run from a graph source and learner options."""

from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import arena_options, is_arena
from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths, TimedEdges
from hippoviz.io.runs import run_file
from hippoviz.io.source.files import is_run_file, naming_errors
from hippoviz.learn.fitting import sweeps, with_seed
from hippoviz.learn.follow.pace import paced
from hippoviz.learn.settings import Options, resolve
from hippoviz.run.timeline import Timeline
from hippoviz.ui.state.sources import GraphSource, Uploaded, drawable

_MOST_NODES_TO_SWEEP = 5_000
# One tab's batch must not hold the server up for long.
_MOST_STEPS_IN_A_BATCH = 1_000_000
_KEPT_OVER_TIME = "random_state", "resolution", "without"
# A track plays one short stretch at a time, from which a neuron must therefore learn much.
_FOR_A_TRACK = {"min_walk_length": 10, "max_walk_length": 10, "batch_size": 1}
_TRACK_RATE, _LONGEST_PATH = 0.15, 12

ready_modes: set[str] = set()  # those whose kernels have been compiled


def start_run(source: GraphSource, options: Options) -> Timeline:
    """Load the graph and start a run on it. A saved run keeps its own options instead."""
    if isinstance(source, Uploaded) and is_run_file(source.file.data):
        return _drawable_run(source)
    graph, mode = drawable(source.load()), str(options.get("mode", "paper"))
    if isinstance(graph.recording, TimedEdges) and source.timing.follow:
        graph = paced(graph, source.timing.every, source.timing.memory)
        kept = {name: options[name] for name in _KEPT_OVER_TIME if name in options}
        return Timeline(graph, checked_options(graph, {**kept, "mode": "extended"}))
    return Timeline(graph, checked_options(graph, {**first_options(graph, mode), **options}))


def checked_options(graph: Graph, options: Options) -> Options:
    """Check the options, and compile their mode's kernels now rather than in the middle of play."""
    options = with_seed(options)
    if sweeps(options) and graph.n_nodes > _MOST_NODES_TO_SWEEP:
        raise InputError(
            f"Paper mode finds k by trying many, which is too slow here above "
            f"{_MOST_NODES_TO_SWEEP:,} nodes. Give k, or switch to extended mode."
        )
    settings = resolve({**options, "n_clusters": 1} if sweeps(options) else options, graph)
    if settings.batch_size * settings.max_walk_length > _MOST_STEPS_IN_A_BATCH:
        raise InputError(
            f"The explorer takes at most {_MOST_STEPS_IN_A_BATCH:,} steps in a batch. Use fewer "
            "or shorter walks, or the command `hippoviz cluster`."
        )
    if settings.mode not in ready_modes:
        Timeline(generate("caves"), with_seed({"mode": settings.mode, "n_clusters": 2})).step(20)
        ready_modes.add(settings.mode)
    return options


def first_mode(source: GraphSource, before: GraphSource, mode: str) -> str:
    """A person's own file starts in extended mode, and an example after it in paper mode.

    `mode` is that of the run on `before`. It is kept among examples, and for the same file.
    """
    if isinstance(source, Uploaded):
        return mode if isinstance(before, Uploaded) and before.file is source.file else "extended"
    return "paper" if isinstance(before, Uploaded) else mode


def first_options(graph: Graph, mode: str) -> Options:
    """The options that a mode starts with on this graph."""
    suited: Options = arena_options(graph) if mode == "paper" and is_arena(graph) else {}
    if isinstance(paths := graph.recording, RecordedPaths):
        suited = {**suited, "walk_kind": "recorded", "max_walk_length": _LONGEST_PATH}
        if paths.times is not None:
            suited = {
                **suited,
                **_FOR_A_TRACK,
                "learning_rate": _TRACK_RATE if mode == "paper" else None,
            }
    return {"mode": mode, "n_clusters": _first_k(graph, mode), **suited}


def _first_k(graph: Graph, mode: str) -> int | str:
    """Paper mode is told the true k where there is one, as in the paper."""
    if mode == "paper" and 1 < len(graph.truth_names) <= graph.n_nodes // 2:
        return len(graph.truth_names)
    small = graph.n_nodes <= _MOST_NODES_TO_SWEEP
    return "auto" if mode == "extended" or small else round(graph.n_nodes**0.5)


def _drawable_run(source: Uploaded) -> Timeline:
    """A run saved by a program may have no layout. Then it is given one, and played again."""
    with naming_errors(source.file):
        saved = run_file.load(source.file.data)
    graph = drawable(saved.start.graph)
    if graph is saved.start.graph:
        return saved
    timeline = Timeline(graph, saved.start.options, saved.start.settings.n_clusters)
    timeline.adopt(saved.events, saved.end)
    timeline.go_to(saved.moment)
    return timeline
