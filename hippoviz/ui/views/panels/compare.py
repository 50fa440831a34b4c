"""The Compare panel, which starts a second run beside the first."""

from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.settings import Options
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import Explorer, mode_defaults
from hippoviz.ui.state.tuning.knobs import described, differences
from hippoviz.ui.state.tuning.parameter_values import LENGTHS_TO_COMPARE, TO_COMPARE
from hippoviz.ui.state.view_state import ViewState
from hippoviz.ui.views.panels.layers import field_size_plot
from hippoviz.ui.views.tree import Tree, accent_button, button, choice, h, message, note, row

SETTINGS = {
    "mode": "Mode",
    "n_clusters": "Neurons k",
    "length": "Walk length",
    **{name: BY_NAME[name].label for name in TO_COMPARE},
}
_LAYERS = "The paper's figure 1: restart with three layers, of ever fewer neurons and longer walks."


def panel(explorer: Explorer) -> list[Tree]:
    if explorer.forks or explorer.title:
        return _status(explorer)
    frame, setting = explorer.frame, explorer.view.fork_setting
    settings = dict(SETTINGS)
    if frame.settings.mode != "extended":
        del settings["resolution"]
    values = {name: name for name in _alternatives(frame, setting)}
    value = _chosen_value(frame, explorer.view)
    question = "What if one setting were different?"
    fork = accent_button(f"Fork at batch {frame.batch:,}", "Start the second run", message("fork"))
    rewind = "Rewind first to fork from an earlier batch."
    return [
        h("p", f"{question} Both runs play side by side, from the same random draws."),
        choice("Change", settings, setting, "fork setting", "The setting that differs"),
        choice("To", values, value, "fork value", "Its value in the second run"),
        row(fork),
        note(f"{rewind} In paper mode another k is played from batch 0."),
        row(button("Layers, dorsal to ventral", _LAYERS, message("layers"))),
        note(_LAYERS),
    ]


def current_comparison(explorer: Explorer) -> list[Tree]:
    """The panel while runs are compared, and otherwise nothing."""
    return _status(explorer) if explorer.forks else []


def _status(explorer: Explorer) -> list[Tree]:
    if explorer.title:
        return field_size_plot([(explorer.title, explorer.frame), *explorer.compared_frames])
    since = explorer.forks[0].forked_at.batch
    text = f"The runs parted at batch {since:,}." if since else "The runs differ from the start."
    text += " They share their random draws and every edit;"
    text += " settings that you change apply to the first only."
    return [h("p", text), row(button("End comparison", "Keep the first run", message("end forks")))]


def _alternatives(frame: Frame, setting: str) -> dict[str, Options]:
    """The changes that give a setting each value other than the run's own, by that value's name."""
    settings = frame.settings
    if setting == "mode":
        other = "paper" if settings.mode == "extended" else "extended"
        return {other: {**mode_defaults(frame, other), "batch_size": settings.batch_size}}
    if setting == "length":
        own = settings.min_walk_length, settings.max_walk_length
        others = (lengths for lengths in LENGTHS_TO_COMPARE if lengths != own)
        return {f"{a} to {b}": {"min_walk_length": a, "max_walk_length": b} for a, b in others}
    if setting == "n_clusters":
        k = len(frame.neurons) or 8
        ks = dict.fromkeys((2 * k, max(k // 2, 1), max(k - 1, 1), k + 1, 4 * k))
        return {str(n): {setting: n} for n in ks if n != settings.n_clusters}
    return {str(v): {setting: v} for v in TO_COMPARE[setting] if v != getattr(settings, setting)}


def _chosen_value(frame: Frame, view: ViewState) -> str:
    values = _alternatives(frame, view.fork_setting)
    return view.fork_value if view.fork_value in values else next(iter(values))


def chosen_changes(frame: Frame, view: ViewState) -> tuple[str, Options]:
    """The second run's title, and the options in which it differs."""
    setting, value = view.fork_setting, _chosen_value(frame, view)
    return f"{SETTINGS[setting]}: {value}", _alternatives(frame, setting)[value]


def titles(explorer: Explorer) -> list[str]:
    """For each pane, from the first run's on: every setting in which it differs from the other."""
    forks = explorer.forks
    if explorer.title or not forks:
        return [explorer.title, *(fork.title for fork in forks)]
    ours, theirs = described(explorer.frame), described(forks[0].timeline.frame())
    first, second = differences(ours, theirs), differences(theirs, ours)
    if not forks[0].event.command.arguments:  # it started from scratch
        second = [forks[0].title, *second]
    texts = ", ".join(first) or "this run", ", ".join(second) or "the same settings now"
    return [text[0].upper() + text[1:] for text in texts]
