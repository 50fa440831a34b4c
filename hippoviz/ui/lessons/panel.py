"""The lesson's column beside the stage."""

import re
from string import ascii_uppercase

from hippoviz.ui.lessons.lesson import glossary
from hippoviz.ui.lessons.player import Player
from hippoviz.ui.views.tree import (
    Child,
    Tree,
    accent_button,
    button,
    h,
    heading,
    message,
    note,
    row,
)

_VECTORS, _ENTRIES = 4, 20


def lesson_panel(player: Player, following: str | None) -> list[Tree]:
    """`following` is the title of the lesson after this one."""
    steps, explained = len(player.lesson.steps), set[str]()
    body = [
        note(f"Step {player.index + 1} of {steps}"),
        heading(player.lesson.title),
        *(h("p", *_with_terms(text, explained)) for text in re.split(r"\n\s*\n", player.text)),
        *([_vectors(player)] if player.step.vectors else []),
        *_experiment(player),
    ]
    if player.outcome:  # a note might give the answer away
        body += [h("p.hv-aside", h("b", f"{kind}. "), text) for kind, text in player.notes]
    return [h("div.hv-lesson-body", *body, aria_live="polite"), _navigation(player, following)]


def _navigation(player: Player, following: str | None) -> Tree:
    if player.index + 1 < len(player.lesson.steps):
        onward = "Continue", "The next step", message("lesson next")
    elif following:
        onward = "Next lesson", following, message("lesson leave", to="next")
    else:
        onward = "All lessons", "The list of lessons", message("lesson leave", to="list")
    leave, help = message("lesson leave", to="explorer"), "Take this run there, with all controls"
    return row(
        button("Previous", "The step before", message("lesson back"), disabled=not player.index),
        accent_button(*onward) if player.outcome else button(*onward),
        h("button.hv-link", "Open in the explorer", data_send=leave, title=help),
    )


def _experiment(player: Player) -> list[Tree]:
    outcome, waiting = player.outcome, not (player.outcome or player.running)
    parts = [h("p", h("b", player.question))] if player.question else []
    for index, text in enumerate(player.choices):
        kind = ".hv-option.hv-right" if outcome and outcome.choice == index else ".hv-option"
        state = {"aria_pressed": str(player.prediction == index).lower(), "disabled": not waiting}
        sends = message("lesson run", prediction=index)
        parts.append(button(text, "Predict this", sends, kind=kind, **state))
    if waiting and not player.question:
        parts.append(row(accent_button("Run it", "Run this step", message("lesson run"))))
    if player.running:
        parts.append(note(f"Running, to batch {player.explorer.stop_at or 0:,}…"))
    if outcome and outcome.answer:
        verdict = ""
        if player.prediction is not None:
            right = player.prediction == outcome.choice
            verdict = "As you predicted. " if right else "Not as you predicted. "
        why = outcome.why if outcome.as_expected else "This run did not go as it usually does."
        parts += [h("p.hv-answer", h("b", verdict), outcome.answer), h("p", why)]
    return parts


def _with_terms(text: str, explained: set[str]) -> list[Child]:
    """Give each glossary term a tooltip where it is first used, and add it to `explained`."""
    terms = glossary()
    pattern = rf"\b({'|'.join(map(re.escape, terms))})(?=s?\b)"
    parts: list[Child] = []
    for piece in re.split(pattern, " ".join(text.split())):
        is_new_term = piece in terms and piece not in explained
        parts.append(h("abbr", piece, title=terms[piece]) if is_new_term else piece)
        explained.add(piece)
    return parts


def _vectors(player: Player) -> Tree:
    """The paper's figure 2, for the first walks of the next batch."""
    explorer = player.explorer
    x, graph = explorer.analyses.trace(explorer.timeline).x, explorer.frame.graph
    nodes, rows = range(min(len(graph.ids), _ENTRIES)), []
    for walk, name in zip(range(min(_VECTORS, len(x.sizes))), ascii_uppercase, strict=False):
        visited = x.nodes[walk, : x.sizes[walk]].tolist()
        cells = (h("td.hv-filled", "■") if node in visited else h("td", "0") for node in nodes)
        rows.append(h("tr", h("th", name), *cells, data_nodes=",".join(map(str, visited))))
    head = h("tr", h("th"), *(h("th", graph.label(node)[:3], data_node=node) for node in nodes))
    return h("table.hv-vectors", h("thead", head), h("tbody", *rows), aria_label="Walks as vectors")
