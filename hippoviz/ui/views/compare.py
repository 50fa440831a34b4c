"""Choosing a second run to play beside the first."""

from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.settings import Options
from hippoviz.run.fork import Fork
from hippoviz.run.frame import Frame
from hippoviz.ui.state.explorer import mode_defaults
from hippoviz.ui.state.view_state import View
from hippoviz.ui.views.tree import Tree, button, choice, h, message, note, row

SETTINGS = {
    "mode": "Mode",
    "n_clusters": "Neurons k",
    "length": "Walk length",
    **{
        name: BY_NAME[name].label
        for name in ("learning_rate", "threshold", "walk_kind", "resolution")
    },
}
_LAYERS = "The paper's figure 1: restart with three layers, of ever fewer neurons and longer walks."
_VALUES = {
    "learning_rate": (0.2, 0.005, 0.01, 0.02, 0.05, 0.1, 0.5),
    "threshold": (0.02, 0.0, 0.001, 0.005, 0.05, 0.1),
    "resolution": (3.0, 0.3, 0.5, 1.0, 2.0, 5.0),
    "walk_kind": ("diffusion", "plain", "restrained", "directed"),
}


def alternatives(frame: Frame, setting: str) -> dict[str, Options]:
    """Values other than the run's own, by name; the first is one that makes a clear difference."""
    settings = frame.settings
    if setting == "mode":
        other = "paper" if settings.mode == "extended" else "extended"
        return {other: {**mode_defaults(frame, other), "batch_size": settings.batch_size}}
    if setting == "length":
        ranges = (20, 75), (2, 3), (3, 6), (6, 15), (12, 30), (75, 200)
        own = settings.min_walk_length, settings.max_walk_length
        return {
            f"{a} to {b}": {"min_walk_length": a, "max_walk_length": b}
            for a, b in ranges
            if (a, b) != own
        }
    if setting == "n_clusters":
        k = len(frame.neurons) or 8
        ks = dict.fromkeys((2 * k, max(k // 2, 1), max(k - 1, 1), k + 1, 4 * k))
        return {str(n): {setting: n} for n in ks if n != settings.n_clusters}
    return {str(v): {setting: v} for v in _VALUES[setting] if v != getattr(settings, setting)}


def chosen_changes(frame: Frame, view: View) -> tuple[str, Options]:
    options = alternatives(frame, view.fork_setting)
    value = view.fork_value if view.fork_value in options else next(iter(options))
    return f"{SETTINGS[view.fork_setting]}: {value}", options[value]


def own_title(frame: Frame, other: Frame) -> str:
    """The first run's title: its value of the setting in which the second differs."""
    ours, theirs = _values(frame), _values(other)
    differing = (f"{SETTINGS[n]}: {ours[n]}" for n in SETTINGS if ours[n] != theirs[n])
    return next(differing, "This run")


def _values(frame: Frame) -> dict[str, object]:
    settings = frame.settings
    return {name: getattr(settings, name, None) for name in SETTINGS} | {
        "n_clusters": settings.n_clusters or "auto",
        "length": f"{settings.min_walk_length} to {settings.max_walk_length}",
        "learning_rate": settings.learning_rate or "adaptive",
    }


def compare(frame: Frame, view: View, forks: list[Fork]) -> list[Tree]:
    if forks:
        since = forks[0].parting.batch
        parted = (
            f"The runs parted at batch {since:,}." if since else "The runs differ from the start."
        )
        return [
            h(
                "p",
                f"{parted} They share their random draws and every edit; settings that you change "
                "apply to the first only.",
            ),
            row(button("End comparison", "Keep the first run", message("end forks"))),
        ]
    options = alternatives(frame, view.fork_setting)
    value = view.fork_value if view.fork_value in options else next(iter(options))
    settings = {
        n: text
        for n, text in SETTINGS.items()
        if n != "resolution" or frame.settings.mode == "extended"
    }
    return [
        h(
            "p",
            "What if one setting were different? Both runs play side by side, from the same "
            "random draws.",
        ),
        choice("Change", settings, view.fork_setting, "fork setting", "The setting that differs"),
        choice(
            "To",
            {name: name for name in options},
            value,
            "fork value",
            "Its value in the second run",
        ),
        row(
            button(
                f"Fork at batch {frame.batch:,}",
                "Start the second run",
                message("fork"),
                kind=".hv-accent",
            )
        ),
        note(
            "Rewind first to fork from an earlier batch. In paper mode another k is played from "
            "batch 0."
        ),
        row(button("Layers, dorsal to ventral", _LAYERS, message("layers"))),
        note(_LAYERS),
    ]
