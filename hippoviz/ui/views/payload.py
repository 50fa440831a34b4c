"""Everything that the stage draws for one frame. It is whole, since the stage may skip frames."""

from hippoviz.analysis.trace import vector_of
from hippoviz.learn.walks.vectors import Vectors
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.view_state import ONE_WALK, PANELS, SPEEDS
from hippoviz.ui.views import caption, inspect, neurons, nodes, quality, slow_motion, walks
from hippoviz.ui.views.change import change
from hippoviz.ui.views.compare import compare, own_title
from hippoviz.ui.views.layers import field_size_plot
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.scene import scene
from hippoviz.ui.views.slow_motion import Followed
from hippoviz.ui.views.tables import tables
from hippoviz.ui.views.tree import Tree, button, h, message

_SLOW_MOTION_SECONDS = 2.5


def payload(explorer: Explorer, scene_held: str) -> Json:
    explorer.bring_forks_along()
    frame, view, atlas = explorer.frame, explorer.view, explorer.atlas
    key, followed = atlas.scene_key(frame.graph), _followed(explorer)
    forks = [(fork.title, fork.timeline.frame()) for fork in explorer.forks]
    main = _pane(
        explorer, frame, explorer.title or (own_title(frame, forks[0][1]) if forks else "")
    )
    if followed:
        main["walks"] = walks.followed(followed, view, _own_walk(explorer))
    return {
        "sceneKey": key,
        "scene": None if scene_held == key else scene(atlas, frame.graph),
        "batch": frame.batch,
        "end": frame.end,
        "nodeCount": frame.graph.n_nodes,
        "playing": view.playing,
        "speed": view.speed,
        "speeds": [speed.name for speed in SPEEDS],
        "seconds": _SLOW_MOTION_SECONDS if view.panel == "slow" else SPEEDS[view.speed].seconds,
        "figures": quality.figures(frame),
        "colourBy": view.colour_by,
        "colourings": {} if frame.graph.truth is None else nodes.COLOURINGS,
        "panes": [main, *(_pane(explorer, other, title) for title, other in forks)],
        "heatmap": None
        if forks or view.panel not in ("neurons", "inspect")
        else neurons.heatmap(frame, atlas),
        "quality": quality.quality(frame, forks),
        "caption": _caption(explorer, followed),
        "notice": explorer.notice,
        "advice": _advice(explorer),
        "panel": view.panel,
        "layered": bool(explorer.title),
        "tabs": [
            h(
                "button",
                name,
                role="tab",
                aria_selected=str(panel == view.panel).lower(),
                data_send=message("panel", value=panel),
            )
            for panel, name in PANELS.items()
        ],
        "depth": _depth(explorer, followed),
        "change": change(frame, view.percent, explorer.playback, atlas.doors(frame.graph)),
        "canUndo": frame.scores.events > 0,
        "canRedo": bool(explorer.timeline.undone),
    }


def _pane(explorer: Explorer, frame: Frame, title: str) -> Json:
    chosen = _chosen(explorer, frame)
    view, (measure, value) = explorer.view, quality.measure(frame)
    return {
        "title": title,
        "score": f"{measure} {value:.2f}, {frame.scores.clusters:,} clusters",
        "nodes": nodes.nodes(frame, nodes.looks(frame, explorer.atlas, view.colour_by, chosen)),
        "neurons": neurons.neurons(frame, view.page, chosen),
        "walks": walks.last_batch(frame, view.speed),
    }


def _chosen(explorer: Explorer, frame: Frame) -> int | None:
    neuron = explorer.view.neuron
    return neuron if neuron is not None and neuron in frame.neurons else None


def _followed(explorer: Explorer) -> Followed | None:
    if not explorer.walk_by_walk:
        return None
    walk = min(explorer.view.walk, explorer.walks_to_show - 1)
    return Followed(explorer.frame, explorer.insights.trace(explorer.timeline), walk)


def _own_walk(explorer: Explorer) -> tuple[tuple[int, ...], Vectors | None] | None:
    walk, learner = explorer.view.own_walk, explorer.timeline.state.learner
    if walk is None or explorer.view.panel != "slow":
        return None
    walk = tuple(node for node in walk if node < len(learner.graph.ids))
    return walk, vector_of(learner, list(walk)) if walk else None


def _depth(explorer: Explorer, followed: Followed | None) -> list[Tree]:
    frame, view, chosen = explorer.frame, explorer.view, _chosen(explorer, explorer.frame)
    if view.panel == "slow" and followed:
        own = _own_walk(explorer)
        if own:
            return slow_motion.own_walk(frame, *own)
        return slow_motion.slow_motion(followed, view.step, explorer.walks_to_show)
    if view.panel == "tables":
        return tables(frame, explorer.atlas, view)
    if view.panel == "compare" or (explorer.forks and view.panel == "neurons"):
        if explorer.title:
            others = [(fork.title, fork.timeline.frame()) for fork in explorer.forks]
            return field_size_plot([(explorer.title, frame), *others])
        return compare(frame, view, explorer.forks)
    if view.panel != "inspect":
        return []
    if chosen is not None:
        return inspect.neuron_story(frame, chosen)
    if view.node is None or view.node >= len(frame.graph.ids):
        return inspect.nothing()
    return inspect.node_story(frame, explorer.insights.biography(explorer.timeline, view.node))


def _caption(explorer: Explorer, followed: Followed | None) -> str:
    frame, playback = explorer.frame, explorer.playback
    if explorer.view.panel == "slow":
        return f"Slow motion: a look inside batch {frame.batch + 1:,}, before it is learned."
    if followed and explorer.view.speed == ONE_WALK:
        return caption.walk_caption(frame, followed.trace.batch, followed.walk)
    ahead = f" {playback.scenario.label}: on to batch {playback.next_batch:,}." if playback else ""
    return caption.caption(frame) + ahead


def _advice(explorer: Explorer) -> list[Tree]:
    if explorer.forks:  # runs that are compared are often at fault on purpose
        return []
    found = explorer.insights.diagnoses(explorer.frame, playing=explorer.view.playing)
    for diagnosis in found:
        if diagnosis.kind not in explorer.view.dismissed:
            return [
                h("span", diagnosis.sentence),
                button(
                    diagnosis.fix,
                    "Make this change",
                    message("fix", kind=diagnosis.kind),
                    kind=".hv-accent",
                ),
                button(
                    "Ignore",
                    "Do not mention this again in this run",
                    message("ignore", kind=diagnosis.kind),
                ),
            ]
    return []
