"""Everything that the stage draws for one frame. It is whole, since the stage may skip frames."""

from hippoviz.run.frame import Frame
from hippoviz.ui.state.caches.levels import CoarseLevel
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.view_state import ONE_WALK, PANELS, SPEEDS
from hippoviz.ui.views import (
    advice,
    caption,
    colourings,
    knobs,
    neurons,
    nodes,
    quality,
    walks,
)
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.panels import alluvial, change, compare, events, inspect, slow_motion, tables
from hippoviz.ui.views.scene import scene
from hippoviz.ui.views.tree import Tree, h, message
from hippoviz.words import count

_SLOW_MOTION_SECONDS = 2.5
# What each tab of `PANELS` shows. The Neurons tab has only charts, unless runs are compared.
_PANEL_BODIES = {
    "neurons": compare.current_comparison,
    "inspect": inspect.panel,
    "slow": slow_motion.panel,
    "tables": tables.panel,
    "compare": compare.panel,
    "events": events.panel,
}


def payload(explorer: Explorer, scene_held: str) -> Json:
    """Describe the current frame. `scene_held` is the key of the geometry that the browser has."""
    explorer.update_forks()
    frame, view, screen = explorer.frame, explorer.view, explorer.screen
    following, forks = explorer.follows_learner, explorer.compared_frames
    shown = explorer.analyses.following_the_learner(frame) if following else frame.graph
    key, titles = screen.scene_key(shown), compare.titles(explorer)
    levels, level = explorer.levels, explorer.level
    coarse = levels.coarse(level) if levels and level else None
    main = _pane(explorer, frame, titles[0], coarse)
    if explorer.walk_by_walk:
        main["walks"] = walks.single_walk(explorer)
    others = [(title, other) for title, (_, other) in zip(titles[1:], forks, strict=True)]
    has_heatmap = not forks and view.panel in ("neurons", "inspect")
    return {
        "sceneKey": key,
        "scene": None if scene_held == key else scene(screen, shown, explorer.is_timed, following),
        "batch": frame.batch,
        "end": explorer.furthest,
        "timed": explorer.is_timed,
        "time": frame.time,
        "strip": alluvial.strip(explorer),
        "nodeCount": frame.graph.n_nodes,
        "playing": view.playing,
        "working": explorer.is_working,
        "settled": explorer.timeline.is_over if explorer.is_timed else frame.settled,
        "speed": view.speed,
        "speeds": [speed.name for speed in SPEEDS],
        "seconds": _seconds(explorer),
        "figures": quality.figures(frame, coarse),
        "colourBy": nodes.chosen(frame, view),
        "colourings": colourings.choices(frame),
        "layout": "learner" if following else "edges" if len(explorer.layouts) > 1 else "",
        "level": level,
        "levels": _level_names(explorer),
        "panes": [main, *(_pane(explorer, other, title) for title, other in others)],
        "heatmap": neurons.heatmap(frame, screen) if has_heatmap else None,
        "quality": quality.quality(explorer, titles[0], others),
        "knobs": knobs.knobs(explorer),
        "whatIf": knobs.what_if(explorer),
        "demo": change.demo_bar(explorer),
        "caption": _caption(explorer),
        "notice": explorer.notice,
        "advice": advice.advice(explorer),
        "panel": view.panel,
        "layered": bool(explorer.title),
        "tabs": [_tab(panel, chosen=panel == view.panel) for panel in explorer.panels],
        "panelBody": _PANEL_BODIES[view.panel](explorer),
        "change": change.panel(explorer),
        "canUndo": frame.scores.events > 0,
        "canRedo": bool(explorer.timeline.undone),
    }


def _pane(explorer: Explorer, frame: Frame, title: str, coarse: CoarseLevel | None = None) -> Json:
    """One run's graph and neurons. There are several panes while runs are compared."""
    view, (measure, value) = explorer.view, quality.measure(frame)
    return {
        "title": title,
        "score": f"{measure} {value:.2f}, {frame.scores.clusters:,} clusters",
        "nodes": nodes.nodes(frame, explorer, coarse),
        "neurons": neurons.neurons(frame, view.page, view.chosen_neuron(frame)),
        "walks": walks.last_batch(frame, view.speed, in_turn=bool(explorer.track)),
    }


def _seconds(explorer: Explorer) -> float:
    """From one frame to the next."""
    if explorer.view.finishing or (explorer.is_working and not explorer.view.playing):
        return 0
    if explorer.view.panel == "slow":
        return _SLOW_MOTION_SECONDS
    speed = SPEEDS[explorer.view.speed]
    return speed.recorded_seconds if explorer.is_timed or explorer.track else speed.seconds


def _level_names(explorer: Explorer) -> list[str]:
    """The choices of the Level menu, which is hidden while there are none."""
    levels = explorer.levels
    if levels is None or len(levels.leaders) == 1:
        return []
    sizes = (len(levels.clusters(level)) for level in range(len(levels.leaders)))
    return [f"{level}: {count(size, 'cluster')}" for level, size in enumerate(sizes)]


def _tab(panel: str, *, chosen: bool) -> Tree:
    sends, selected = message("panel", value=panel), str(chosen).lower()
    return h("button", PANELS[panel], role="tab", aria_selected=selected, data_send=sends)


def _caption(explorer: Explorer) -> str:
    frame = explorer.frame
    if over_time := explorer.over_time:
        return events.caption(over_time, frame)
    if explorer.view.panel == "slow":
        return f"Slow motion: a look inside batch {frame.batch + 1:,}, before it is learned."
    if explorer.view.speed == ONE_WALK:
        followed = walks.FollowedWalk.of(explorer)
        return caption.walk_caption(frame, followed.trace.batch, followed.walk)
    return caption.caption(frame)
