"""The sliders beside Play, and the small pictures that answer "What if?"."""

from statistics import fmean

import numpy as np

from hippoviz.analysis.colours import colour_of, styles_by_size
from hippoviz.io.export.pictures.sheet import positions
from hippoviz.learn.parameters import BY_NAME
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.tuning.knobs import BESIDE_PLAY, KNOBS, steps_of
from hippoviz.ui.state.tuning.what_if import SEEDS, Attempt, WhatIf
from hippoviz.ui.views.packing import Json
from hippoviz.ui.views.tree import Tree, button, h, message, note

_MOST_DOTS, _WIDTH, _HEIGHT = 500, 200, 150
_SAME = 0.01  # scores that differ by less look the same on screen


def knobs(explorer: Explorer) -> list[Json]:
    return [] if explorer.is_timed else [_knob(explorer, name) for name in BESIDE_PLAY]


def _knob(explorer: Explorer, name: str) -> Json:
    frame, knob = explorer.frame, KNOBS[name]
    steps, value = steps_of(name, frame), knob.value(frame.settings)
    restarts = name == "n_clusters" and frame.settings.mode == "paper"
    follows = all(frame.options[option] is None for option in knob.options)
    return {
        "name": name,
        "label": knob.label,
        "help": BY_NAME[knob.options[-1]].help + " Changing it starts the run again." * restarts,
        "less": knob.less,
        "more": knob.more,
        "values": steps,
        "texts": [knob.text(step, frame.settings) for step in steps],
        "notch": steps.index(value),
        "follows": None if name == "n_clusters" or not value else follows,
    }


def what_if(explorer: Explorer) -> list[Tree]:
    if not (trial := explorer.what_if):
        return []
    measure = trial.frame.scores.measure.lower()
    title = h(
        "header",
        h("span.hv-title", f"What if? {trial.label}"),
        h("span.hv-hint", f"The same seed, run to the end, with its {measure}. Choose one."),
        button("Close", "Keep the settings as they are", message("what if", name=None)),
    )
    cards = (_card(index, attempt) for index, attempt in enumerate(trial.attempts))
    return [title, h("div.hv-attempts", *cards), h("p", _verdict(trial), role="status")]


def _card(index: int, attempt: Attempt) -> Tree:
    scores = attempt.scores
    spread = f"by seed: {min(scores):.2f}–{max(scores):.2f}" if len(scores) == SEEDS else "…"
    return h(
        "button",
        _thumbnail(attempt),
        h("b", attempt.text + " (now)" * attempt.is_own),
        h("span.hv-score", f"{scores[0]:.2f}" if scores else "…"),
        note(spread),
        title=f"Start again with this value. The last line is the range over {SEEDS} seeds.",
        data_send=message("adopt", index=index),
        aria_current=attempt.is_own and "true",
    )


def _verdict(trial: WhatIf) -> str:
    if not trial.is_done:
        return "Trying each value, and then other seeds…"
    own = next(attempt.scores for attempt in trial.attempts if attempt.is_own)
    others = [attempt for attempt in trial.attempts if not attempt.is_own]
    worse = [a.text for a in others if max(a.scores) < min(own) - _SAME]
    better = [a for a in others if min(a.scores) > max(own) + _SAME]
    within = [a.text for a in others if a.text not in worse and a not in better]
    if len(within) == len(others):
        return "All these differences are within what the seed alone causes."
    groups = {
        "Clearly better than now": [a.text for a in sorted(better, key=lambda a: -fmean(a.scores))],
        "Clearly worse than now": worse,
        "No more different than another seed would be": within,
    }
    return " ".join(f"{words}: {'; '.join(texts)}." for words, texts in groups.items() if texts)


def _thumbnail(attempt: Attempt) -> Tree:
    paths, graph, labels = [], attempt.graph, attempt.labels
    if graph is not None and labels is not None:
        nodes = np.flatnonzero(graph.present)[:: graph.n_nodes // _MOST_DOTS + 1]
        points, size = positions(graph)[nodes] * (1, -1), np.array([_WIDTH, _HEIGHT])
        span = np.maximum(np.ptp(points, axis=0), 1e-9)
        points = (points - points.min(axis=0) - span / 2) * ((size - 12) / span).min() + size / 2
        styles = styles_by_size(labels, int(labels.max()) + 1, graph.positions)
        dots: dict[str, list[str]] = {}
        for label, (x, y) in zip(labels[nodes].tolist(), points.tolist(), strict=True):
            colour = "var(--grey)" if label < 0 else colour_of(styles[label])
            dots.setdefault(colour, []).append(f"M{x:.0f} {y:.0f}h0")
        width = f"{min(100 / len(nodes) ** 0.5, 11):.1f}"
        paths = [h("path", d="".join(d), stroke=c, stroke_width=width) for c, d in dots.items()]
    box = {"viewBox": f"0 0 {_WIDTH} {_HEIGHT}"}
    return h("svg", *paths, role="img", aria_label="Its clusters", **box)
