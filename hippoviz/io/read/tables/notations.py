"""Rewriting edges given as arrows, tuples or dictionaries as the rows of a table."""

import re

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import ReadOptions
from hippoviz.io.source.phrases import quote

_ARROW = r"(?:<?--?>|→|↔|(?<= )(?:--?|–|—)(?= ))"


# A tuple that is the id of a node, as in networkx's grids. It may hold tuples itself.
_TUPLE = r"\((?=[^\n]{0,200},)(?:[^()\n]|\((?:[^()\n]|\([^()\n]{0,200}\)){0,200}+\)){1,200}+\)"


def as_table(text: str, options: ReadOptions) -> str:
    """Rewrite Python's tuples and dictionaries, and arrows. Other text comes back as it is."""
    return _without_arrows(_without_dictionaries(_without_tuples(text), options))


def first_lines(text: str) -> list[str]:
    """The lines near the start that are neither blank nor comments."""
    lines = text[:4000].split("\n")[: -1 if len(text) > 4000 else None]
    return [line.strip() for line in lines if line.strip() and line[0] not in "#%"]


def _with_tuple_ids_quoted(text: str) -> str | None:
    """The text with each tuple in quotes, if tuples are its nodes and not its edges."""
    lines = first_lines(text)
    if re.match(rf"\[?\s*\({_TUPLE}, ?{_TUPLE}[,)]", "".join(lines[:2])) and not re.match(
        rf"{_TUPLE} {_TUPLE}", lines[0]
    ):  # a list of edges, each a pair of tuples
        pair = rf"\(({_TUPLE}), ?({_TUPLE})(?:, ?([^()\n]*))?\)"
        return "".join("\t".join(edge).rstrip() + "\n" for edge in re.findall(pair, text))
    # With a comma and a space between them, tuples are more likely edges in a list.
    if not any(re.match(rf"{_TUPLE}[ ,;]{_TUPLE}", line) for line in lines[:50]):
        return None
    cell = rf"(?m)(?<![^ ,;\n]){_TUPLE}(?![^ ,;\n])|\{{.*"  # but not inside an edge's attributes
    return re.sub(cell, lambda m: m[0] if m[0][0] == "{" else _quoted(m[0]), text)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _without_tuples(text: str) -> str:
    if (quoted := _with_tuple_ids_quoted(text)) is not None:
        return quoted
    first = next(iter(first_lines(text)), "")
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
