"""A lesson, read from its TOML file. docs/teaching.md has the format."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.learn.fitting import with_seed
from hippoviz.parameters import Parameter, check_all
from hippoviz.ui.lessons.challenges import TASKS, Challenge
from hippoviz.ui.lessons.measures import PLACEHOLDER, check_name, did_you_mean, parse_condition
from hippoviz.ui.lessons.pictures.catalogue import PICTURES
from hippoviz.ui.lessons.wording import POINTER
from hippoviz.ui.state.address import GRAPH
from hippoviz.ui.state.view_state import PANELS, SPEEDS
from hippoviz.ui.views.nodes import COLOURINGS

T = TypeVar("T")
TomlTable = Mapping[str, Any]

FOLDER = Path(__file__).with_name("files")
SHORT_COURSE = 4  # the first lessons, which stand alone
CONTROLS = "speed", "timeline", "tools", "tabs"
NOTES = {"finding": "Finding", "hypothesis": "Hypothesis", "choice": "Engineering choice"}
SPEED_NAMES = tuple(speed.name.lower() for speed in SPEEDS)
_PARTS = "", "graph", "neurons", "fields", "weights", "quality", "panel"
_WATCH = Parameter("watch", "What to watch", "", str, "", words=_PARTS)
_PICTURE = Parameter("picture", "The picture", "", str, "", words=("", *PICTURES))
_TASK = Parameter("task", "The task", "", str, "", words=tuple(TASKS))
_SHOW = (
    Parameter("panel", "The panel", "", str, None, words=tuple(PANELS)),
    Parameter("line", "The line of slow motion", "", int, None, 1, 9),
    Parameter("neuron", "The neuron", "", int, None, -1),
    Parameter("speed", "The speed", "", str, None, words=SPEED_NAMES),
    Parameter("colour_by", "The colouring", "", str, None, words=tuple(COLOURINGS)),
)
_PLAY = Parameter("play", "The number of batches", "", int, 1, 1, 2000)
_ACTIONS = {
    "play": int,
    "show": dict,
    "set": dict,
    "edit": dict,
    "fork": dict,
    "layers": bool,
    "door": str,
    "wall": list,
}
_KEYS = (
    "title", "summary", "needs", "step", "scene", "graph", "settings", "learner", "setup", "text",
    "watch", "vectors", "question", "choices", "when", "run", "answer", "why", "expect", *NOTES,
    "takeaway", "picture", "button", "table", "right", "challenge", "task", "goal", "hint", "label",
    "values",
)  # fmt: skip
_POINTS = re.compile(r"\[(\[-?[\d.]+, -?[\d.]+\](, )?){2,}\]")
_MOST_BYTES, _MOST_ITEMS = 200_000, 40


@dataclass(frozen=True)
class Choice:
    text: str
    when: tuple[str, ...]
    right: bool  # for a question that no measure decides


@dataclass(frozen=True)
class Step:
    text: str
    scene: TomlTable | None
    setup: tuple[TomlTable, ...]
    watch: str
    vectors: bool
    notes: tuple[tuple[str, str], ...]
    question: str
    choices: tuple[Choice, ...]
    run: tuple[TomlTable, ...]
    answer: str
    why: str
    expect: tuple[str, ...]
    picture: str  # empty for the stage's own
    button: str
    table: tuple[tuple[str, ...], ...]
    challenge: Challenge | None

    @property
    def texts(self) -> list[str]:
        """All that the step can say, in the order in which it is read."""
        return [
            self.text,
            *(cell for cells in self.table for cell in cells),
            self.question,
            *(choice.text for choice in self.choices),
            self.button,
            *([self.challenge.label, self.challenge.hint] if self.challenge else []),
            self.answer,
            self.why,
            *(text for _, text in self.notes),
        ]


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    needs: tuple[str, ...]
    steps: tuple[Step, ...]
    takeaway: str


@cache
def built_in() -> dict[str, Lesson]:
    """Our own lessons, by the name that a link uses: the file's name without its number."""
    return {name: read_lesson(path.read_bytes()) for name, path in lesson_files().items()}


def lesson_files() -> dict[str, Path]:
    paths = sorted(FOLDER.glob("[0-9]*-*.toml"), key=lambda path: (path.stem.index("-"), path))
    return {path.stem.partition("-")[2]: path for path in paths}


@cache
def glossary() -> dict[str, str]:
    return tomllib.loads((FOLDER / "glossary.toml").read_text(encoding="utf-8"))


def read_lesson(data: bytes) -> Lesson:
    if len(data) > _MOST_BYTES:
        raise InputError(f"A lesson file may have at most {_MOST_BYTES:,} bytes.")
    place = "The lesson"
    try:
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        top = tomllib.loads(data.decode(encoding))
        steps = []
        for number, step in enumerate(_items(top, "step", dict), 1):
            place = f"Step {number}"
            steps.append(_step(step))
        place = "The lesson"
        needs = tuple(_items(top, "needs", str))
        Parameter("needs", "The controls", "", tuple, (), words=CONTROLS).check(needs)
        title, summary, takeaway = (_take(top, key, "") for key in ("title", "summary", "takeaway"))
        lesson = Lesson(title, summary, needs, tuple(steps), takeaway)
        _refuse_unknown_keys(top)
        if not (lesson.title and steps and steps[0].scene):
            raise InputError("it needs a title, and a first [[step]] with a scene")
    except tomllib.TOMLDecodeError as error:
        raise InputError(_syntax_error_message(error, data.decode(encoding))) from error
    except (UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"The lesson is not TOML text in UTF-8: {error}.") from error
    except InputError as error:
        stop = "" if str(error).endswith((".", "?")) else "."
        raise InputError(f"{place}: {error}{stop}") from error
    return lesson


def _syntax_error_message(error: tomllib.TOMLDecodeError, text: str) -> str:
    number = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1].strip() if number else ""
    advice = ' Use straight quotes ("), not curly ones.' if re.search("[“”‘’]", line) else ""
    where = f" The line reads: {line[:80]}" if line else ""
    return f"The lesson is not valid TOML: {error}.{advice}{where}"


def _step(table: dict[str, Any]) -> Step:
    step = Step(
        text=_text(table, "text"),
        scene=_scene(_take(table, "scene", {})) if "scene" in table else None,
        setup=tuple(map(_action, _items(table, "setup", dict))),
        watch=str(_WATCH.check(_take(table, "watch", ""))),
        vectors=_take(table, "vectors", False),
        notes=tuple((label, _text(table, key)) for key, label in NOTES.items() if key in table),
        question=_text(table, "question"),
        choices=tuple(map(_choice, _items(table, "choices", dict))),
        run=tuple(map(_action, _items(table, "run", dict))),
        answer=_text(table, "answer"),
        why=_text(table, "why"),
        expect=_conditions(table, "expect"),
        picture=str(_PICTURE.check(_take(table, "picture", ""))),
        button=_take(table, "button", ""),
        table=tuple(map(_cells, _items(table, "table", list))),
        challenge=_challenge(_take(table, "challenge", {})) if "challenge" in table else None,
    )
    _refuse_unknown_keys(table)
    if bool(step.question) != bool(step.choices):
        raise InputError("a question and its choices go together")
    if step.challenge and step.question:
        raise InputError("a step has a question or a challenge, not both")
    _check_picture(step)
    return step


def _check_picture(step: Step) -> None:
    """The picture must have the parts that the text points at, and suit the challenge."""
    if step.challenge and (task := step.challenge.task) != "setting":
        suited = [name for name, picture in PICTURES.items() if task in picture.tasks.split()]
        if step.picture not in suited:
            raise InputError(f"the task {task!r} needs the picture {' or '.join(suited)}")
    if step.picture:
        parts = PICTURES[step.picture].parts.split()
        for _, part in POINTER.findall(" ".join(step.texts)):
            if part not in parts:
                known = ", ".join(parts)
                raise InputError(f"the picture has no part called {part!r}; it has {known}")


def _challenge(table: dict[str, Any]) -> Challenge:
    challenge = Challenge(
        task=str(_TASK.check(_take(table, "task", ""))),
        goal=_conditions(table, "goal"),
        hint=_text(table, "hint"),
        label=_take(table, "label", ""),
        settings=tuple(_items(table, "settings", str)),
        values=tuple(_take(table, "values", list[Any]())[:_MOST_ITEMS]),
    )
    _refuse_unknown_keys(table)
    slider = challenge.label, challenge.settings, challenge.values
    if not all(slider) if challenge.task == "setting" else any(slider):
        raise InputError("the task 'setting', and no other, has a label, settings and values")
    for value in challenge.values:
        with_seed(dict.fromkeys(challenge.settings, value))
    return challenge


def _cells(cells: list[Any]) -> tuple[str, ...]:
    return tuple(_items({"a row of the table": cells}, "a row of the table", str))


def _scene(table: dict[str, Any]) -> TomlTable:
    name = str(GRAPH.check(_take(table, "graph", "")))
    scene: TomlTable = {
        "graph": name,
        "settings": _take(table, "settings", {}),
        "learner": _take(table, "learner", {}),
    }
    check_all(GENERATORS[name].parameters, scene["settings"])
    with_seed(scene["learner"])
    _refuse_unknown_keys(table)
    return scene


def _choice(table: dict[str, Any]) -> Choice:
    choice = Choice(_text(table, "text"), _conditions(table, "when"), _take(table, "right", False))
    _refuse_unknown_keys(table)
    return choice


def _action(table: dict[str, Any]) -> TomlTable:
    kind = next(iter(table), "")
    if len(table) != 1 or not isinstance(table[kind], _ACTIONS.get(kind, type(None))):
        kinds = ", ".join(_ACTIONS)
        raise InputError(f"an action has one of {kinds}, with a value to suit; not {table!r}")
    if kind == "play":
        _PLAY.check(table[kind])
    elif kind == "show":
        check_all(_SHOW, table[kind])
    elif kind in ("set", "fork"):
        with_seed(table[kind])
    elif kind == "edit" and not isinstance(table[kind].get("action"), str):
        raise InputError("an edit needs an action, such as remove_share")
    elif kind == "wall" and not _POINTS.fullmatch(str(table[kind])):
        raise InputError("a wall is a list of two or more [x, y] points")
    return table


def _conditions(table: dict[str, Any], key: str) -> tuple[str, ...]:
    conditions = tuple(_items(table, key, str))
    for condition in conditions:
        parse_condition(condition)
    return conditions


def _text(table: dict[str, Any], key: str) -> str:
    text = _take(table, key, "").strip()
    for match in PLACEHOLDER.finditer(text):
        check_name(match[1])
    return text


def _take(table: dict[str, Any], key: str, default: T) -> T:
    """Remove a key and check its value's type. The keys that are left at the end are unknown."""
    value: T = table.pop(key, default)
    if not isinstance(value, type(default)):
        kind = {str: "text", bool: "true or false", dict: "a table", list: "a list"}[type(default)]
        raise InputError(f"{key} must be {kind}")
    return value


def _items(table: dict[str, Any], key: str, kind: type[T]) -> list[T]:
    items: list[T] = _take(table, key, [])
    if len(items) > _MOST_ITEMS or not all(isinstance(item, kind) for item in items):
        noun = "texts" if kind is str else "lists" if kind is list else "tables"
        raise InputError(f"{key} must be a list of up to {_MOST_ITEMS} {noun}")
    return items


def _refuse_unknown_keys(table: TomlTable) -> None:
    for key in table:
        raise InputError(f"there is no key called {key!r}{did_you_mean(key, _KEYS)}")
