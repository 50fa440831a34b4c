"""Rewriting edges given as arrows, tuples or dictionaries as the rows of a table."""

import re

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import ReadOptions
from hippoviz.io.source.phrases import quote

_ARROW = r"(?:<?--?>|→|↔|(?<= )(?:--?|–|—)(?= ))"


def as_table(text: str, options: ReadOptions) -> str:
    """Rewrite Python's tuples and dictionaries, and arrows. Other text comes back as it is."""
    return _without_arrows(_without_dictionaries(_without_tuples(text), options))


def first_lines(text: str) -> list[str]:
    """The lines near the start that are neither blank nor comments."""
    lines = text[:4000].split("\n")[: -1 if len(text) > 4000 else None]
    return [line.strip() for line in lines if line.strip() and line[0] not in "#%"]


def _without_tuples(text: str) -> str:
    first = next(iter(first_lines(text)), "")
    if re.match(r"\([^()]*\) \([^()]*\)", first):  # networkx's nodes of a grid
        return re.sub(r"(?m)^(\([^()\n]*\)) (\([^()\n]*\))", r'"\1" "\2"', text)
    item = r"""\(((?:'[^'\n]*'|"[^"\n]*"|[^()'"\n])*+)\)"""
    if first.startswith("(") and "," not in first:  # a title in brackets
        return text
    if not re.match(rf"\s*(\[\s*{item}\s*[,\]]|{item} *,? *(\n|$))", text):
        return text
    text = re.sub(rf"{item}[ ,]*\n?", "\\1\n", text.strip().removeprefix("[").removesuffix("]"))
    return re.sub(r"""(?m)(^ *|, *)'([^'"\n]*)'(?= *(,|$))""", r'\1"\2"', text)


def _without_dictionaries(text: str, options: ReadOptions) -> str:
    """Put the weight in place of networkx's `{'weight': 3, 'color': 'red'}`."""
    if not re.search(r"(?m)[ \t,;]\{(\} *$|'[^'\n]*': )", text[:4000]):
        return text
    key = re.escape(options.weight) if isinstance(options.weight, str) else "weight"
    value = re.compile(rf"(?i)'{key}': (?:np\.\w+\()?'?([^,')}}]*)")
    if isinstance(options.weight, str) and not value.search(text):
        raise InputError(f"There is no edge attribute {quote(options.weight)}.")
    text = text.replace("{}", "")
    only_weights = text.count("{'weight': ") == text.count("': ") == text.count("}")
    if key == "weight" and only_weights and "np." not in text:  # the usual case, made quick
        return text.replace("{'weight': ", "").replace("}", "")
    return re.sub(
        r"\{'[^\n]*", lambda data: found[1] if (found := value.search(data[0])) else "", text
    )


def _without_arrows(text: str) -> str:
    lines = first_lines(text)
    if not lines or not all(re.fullmatch(rf'[^\t,;"|]+{_ARROW}[^\t,;"|]+', x) for x in lines):
        return text
    if any(line.count("->") + line.count("→") > 1 for line in lines):
        return text  # these are paths
    if all(re.search(rf"{_ARROW} *\S+ +[\d.]+$", line) for line in lines):  # a -> b 0.5
        return re.sub(_ARROW, " ", text)
    return re.sub(rf"(?m)^(.*?){_ARROW}", "\\1\t", text)
