"""The lesson's column beside the picture."""

import re
from collections.abc import Callable
from string import ascii_uppercase

from hippoviz.ui.lessons.challenges import Challenge
from hippoviz.ui.lessons.lesson import SHORT_COURSE, built_in, glossary
from hippoviz.ui.lessons.player import Player, StepOutcome
from hippoviz.ui.lessons.wording import with_marks, with_terms
from hippoviz.ui.views.tree import Child, Tree, button, h, heading, message, note, row, table

_VECTORS, _ENTRIES = 4, 20

Phrasing = Callable[[str], list[Child]]


def lesson_panel(
    player: Player, name: str, following: str | None, *, meanwhile: bool = False
) -> list[Tree]:
    """`following` is the title of the next lesson. `meanwhile` holds back the step's outcome."""
    step, lesson, explained = player.step, player.lesson, set[str]()
    outcome = None if meanwhile else player.outcome
    running, last = player.running or meanwhile, player.index + 1 == len(lesson.steps)

    def phrased(text: str) -> list[Child]:
        parts = with_marks(text) if step.picture else [" ".join(text.split())]
        termed = (
            with_terms(p, glossary(), explained) if isinstance(p, str) else [p] for p in parts
        )
        return [part for group in termed for part in group]

    body = [heading(lesson.title)]
    if last and lesson.takeaway:
        body.append(h("p.hv-takeaway", h("b", "Takeaway. "), lesson.takeaway))
    for index, text in enumerate(re.split(r"\n\s*\n", player.text)):
        lead = h("b", "Challenge. ") if step.challenge and not index else None
        body.append(h("p", lead, *phrased(text)))
    if step.table:
        head, *rows = ([h("span", *phrased(cell)) for cell in cells] for cells in step.table)
        body.append(table(head, rows, ".hv-pairs"))
    if step.vectors:
        body.append(_vectors(player))
    if step.challenge and step.challenge.values:
        body.append(_slider(step.challenge, player.picks[0], disabled=running))
    body += _question(player, outcome, phrased, waiting=not (outcome or running))
    if running and not step.picture:
        body.append(note(f"Running, to batch {player.explorer.stop_at or 0:,}…"))
    if step.picture and player.explorer.notice:
        body.append(h("p.hv-answer.hv-missed", player.explorer.notice))
    if outcome:
        body += _answer(player, outcome, phrased)
    if outcome and not outcome.missed:  # a note might give the answer away
        body += [h("p.hv-aside", h("b", f"{k}. "), *phrased(text)) for k, text in player.notes]
    # The short course does not send its reader away before its end.
    if not step.picture or (last and name not in list(built_in())[: SHORT_COURSE - 1]):
        leave = message("lesson leave", to="explorer")
        help = "Take this run there, with all controls"
        body.append(h("button.hv-link", "Open in the explorer", data_send=leave, title=help))
    buttons = _buttons(player, outcome, _onward(name, following, last=last), running=running)
    return [_progress(player, name), h("div.hv-lesson-body", *body, aria_live="polite"), buttons]


def _progress(player: Player, name: str) -> Tree:
    steps = len(player.lesson.steps)
    marks = (h("i.hv-reached" if index <= player.index else "i") for index in range(steps))
    words = note(f"{_place(name)}Step {player.index + 1} of {steps}")
    return h("div.hv-progress", words, h("span", *marks, aria_hidden="true"))


def _place(name: str) -> str:
    names = list(built_in())
    if name not in names:
        return ""
    number = names.index(name) + 1
    return (
        f"Part {number} of {SHORT_COURSE} · " if number <= SHORT_COURSE else f"Lesson {number} · "
    )


def _onward(name: str, following: str | None, *, last: bool) -> tuple[str, str, str]:
    """The label, the help and the message of the button that leads on."""
    if not last:
        return "Continue", "The next step (Page Down)", message("lesson next")
    if following:
        within_course = name in list(built_in())[: SHORT_COURSE - 1]
        label = "Next part" if within_course else "Next lesson"
        return label, following, message("lesson leave", to="next")
    if name in built_in():
        return "On to the explorer", "With this run", message("lesson leave", to="explorer")
    return "All lessons", "The list of lessons", message("lesson leave", to="list")


def _buttons(
    player: Player, outcome: StepOutcome | None, onward: tuple[str, str, str], *, running: bool
) -> Tree:
    """The main button does whatever comes next. It keeps its place, and so the keyboard's focus."""
    step, again = player.step, message("lesson again")
    if running:
        main = "Skip ahead", "Show the result now", message("lesson hurry")
    elif outcome:
        main = ("Try again", "Start the challenge again", again) if outcome.missed else onward
    elif step.question:
        main = "Just show me", "Go on without a guess (Page Down)", message("lesson run")
    else:
        label = step.button or ("Check" if step.challenge else "Run it")
        main = label, "Do this step (Page Down)", message("lesson run")
    drawn = step.challenge and step.challenge.task in ("walk", "wall") and player.picks
    clears, back = bool(drawn and not (outcome or running)), message("lesson back")
    quiet = running or bool(step.question and not outcome)
    return row(
        button("Previous", "The step before", back, kind=".hv-back", hidden=not player.index),
        button("Clear", "Erase what you drew", again, hidden=not clears),
        button("Skip", *onward[1:], kind=".hv-skip", hidden=main == onward or running or clears),
        button(*main, kind=".hv-main" if quiet else ".hv-main.hv-accent"),
    )


def _slider(challenge: Challenge, notch: int, *, disabled: bool) -> Tree:
    value, sends = str(challenge.values[notch]), message("lesson pick")
    ends = {"min": 0, "max": len(challenge.values) - 1, "value": notch, "disabled": disabled}
    slider = h("input", type="range", aria_valuetext=value, data_send=sends, **ends)
    return h("label.hv-slider", h("span", f"{challenge.label}: ", h("b", value)), slider)


def _question(
    player: Player, outcome: StepOutcome | None, phrased: Phrasing, *, waiting: bool
) -> list[Tree]:
    options = []
    for index, text in enumerate(player.choices):
        kind = ".hv-option"
        if outcome and outcome.choice == index:
            kind += ".hv-right.hv-known" if player.step.choices[index].right else ".hv-right"
        state = {"aria_pressed": str(player.prediction == index).lower(), "disabled": not waiting}
        sends = message("lesson run", prediction=index)
        options.append(button(text, "Choose this answer", sends, kind=kind, **state))
    asked = h("p", h("b", *phrased(player.question)))
    return [asked, h("div.hv-options", *options)] if options else []


def _answer(player: Player, outcome: StepOutcome, phrased: Phrasing) -> list[Tree]:
    step, verdict = player.step, ""
    if step.challenge:
        verdict = "Not yet. " if outcome.missed else "Solved. "
    elif player.prediction is not None:
        right = player.prediction == outcome.choice
        verdict = "As you predicted. " if right else "Not as you predicted. "
        if any(choice.right for choice in step.choices):
            verdict = "Yes. " if right else "Not quite. "
    if not (outcome.answer or step.challenge):
        return []
    kind = "p.hv-answer.hv-missed" if outcome.missed else "p.hv-answer"
    why = outcome.why if outcome.as_expected else "This run did not go as it usually does."
    parts = [h(kind, h("b", verdict), *phrased(outcome.answer))]
    return [*parts, h("p", *phrased(why))] if why else parts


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
