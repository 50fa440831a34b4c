"""The description of a setting, from which its validation, widget, URL key and docs follow."""

import inspect
import math
import textwrap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real

from hippoviz.errors import InputError
from hippoviz.words import listed

Value = int | float | str | bool | tuple[str, ...] | None


@dataclass(frozen=True)
class Parameter:
    """One setting.

    `kind` is int, float, bool, str or tuple. Numbers lie in `low..high`, ends included. `words`
    are the choices of a str or tuple setting, or words that a numeric one takes too ("auto"). A
    default of None means that the value follows from the graph. `live` ones may change mid-run.
    """

    name: str
    label: str
    help: str
    kind: type
    default: Value
    low: float = 0
    high: float = math.inf
    words: tuple[str, ...] = ()
    live: bool = False

    def check(self, value: object) -> Value:
        """Return `value` as a plain Python value, or raise an error that names the setting."""
        if value is None and self.default is None:
            return None
        if self.kind is tuple:
            chosen = value.replace(",", " ").split() if isinstance(value, str) else value
            if isinstance(chosen, Collection) and all(word in self.words for word in chosen):
                return tuple(word for word in self.words if word in chosen)
        elif isinstance(value, str):
            if value in self.words:
                return value
        elif isinstance(value, bool):
            if self.kind is bool:
                return value
        elif isinstance(value, Real):
            # A whole number may be too large for a float.
            number = int(value) if isinstance(value, Integral) else float(value)
            if self.low <= number <= self.high:
                if self.kind is int and isinstance(number, int):
                    return number
                if self.kind is float and number < math.inf:
                    return float(number)
        raise InputError(f"{self.label} ({self.name}) must be {self.allowed}, not {value!r}.")

    def parse(self, text: str) -> Value:
        """Read the value from a URL or a command line."""
        if self.kind is bool:
            return self.check({"true": True, "false": False}.get(text.lower(), text))
        try:
            value = text if self.kind is tuple else self.kind(text)
        except ValueError:
            value = text
        return self.check(value)

    @property
    def allowed(self) -> str:
        """The allowed values, in words."""
        if self.kind is bool:
            return "true or false"
        options = [repr(word) for word in self.words]
        if self.kind is tuple:
            return "any of " + ", ".join(options)
        if self.kind is not str:
            noun = "a whole number" if self.kind is int else "a number"
            if math.isinf(self.high):
                options.insert(0, f"{noun} of at least {self.low:,}")
            else:
                options.insert(0, f"{noun} from {self.low:,} to {self.high:,}")
        return listed(options, "or")


def check_all(table: Sequence[Parameter], values: Mapping[str, object]) -> dict[str, Value]:
    """Check `values` against `table`, and fill in the defaults of those left out."""
    unknown = sorted(set(values) - {parameter.name for parameter in table})
    if unknown:
        raise InputError(f"There is no setting called {unknown[0]!r}.")
    return {p.name: p.check(values.get(p.name, p.default)) for p in table}


def documented(docstring: str | None, table: Sequence[Parameter]) -> str:
    """`docstring`, with an entry for each of the table's settings in place of "{parameters}"."""
    entries = (
        textwrap.fill(f"{p.name} : {p.allowed}, default={p.default!r}", 96, subsequent_indent="  ")
        + "\n"
        + textwrap.indent(textwrap.fill(p.help, 92), "    ")
        for p in table
    )
    return inspect.cleandoc(docstring or "").replace("{parameters}", "\n".join(entries))
