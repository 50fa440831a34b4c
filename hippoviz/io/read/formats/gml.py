"""GML, as Newman, networkx, igraph, Gephi, yEd and Cytoscape write it."""

import html
import re
from collections.abc import Iterator

from hippoviz.errors import InputError
from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote

SIGNATURE = r'^(?:[ \t]*(?:Creator|Version)[ \t]+(?:"[^"\n]*"|\S+))*[ \t]*graph\s*\['
# A string ends at a quote that white space or a bracket follows, so one inside it does no harm.
_TOKEN = re.compile(r'\n|"[^"]*(?:"(?![\s\]]|$)[^"]*)*"?|[\[\]]|#[^\n]*|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{2,8});")
_KEYWORDS = {"id", "label", "source", "target", "x", "y", "directed", "isgroup"}


def read_gml(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    builder = DraftBuilder(notes)
    graphs, groups, directed = 0, set(), None
    for path, values, line in _lists(text):
        if path == "graph":
            graphs += 1
            if graphs == 1 and "directed" in values:
                directed = values["directed"].lower() not in ("0", "false")
        elif graphs:
            continue
        elif path == "graph.node":
            point = values.pop("graphics.x", None), values.pop("graphics.y", None)
            id_ = values.pop("id", None) or values.get("label")
            if values.pop("isgroup", "0") != "0":
                groups.add(id_)
            own = {key: value for key, value in values.items() if "graphics." not in key.lower()}
            builder.add_node(id_, own, line, point if any(point) else None)
        elif path == "graph.edge":
            builder.add_edge(values.pop("source", None), values.pop("target", None), values, line)
    if graphs > 1:
        notes.append(f"Read the first of the file's {graphs} graphs.")
    if groups:
        notes.append(f"The file's group boxes ({len(groups)}) are nodes too.")
    y_down = re.match(r'(?i)\s*Creator\s+"(yFiles|Cytoscape)', text) is not None
    return builder.build(options, directed=directed, generated_ids=True, y_down=y_down)


def _lists(text: str) -> Iterator[tuple[str, dict[str, str], int]]:
    """Each list of the top two levels as it closes: its path, its values and its first line.

    Values in deeper lists belong to the list at the second level, under dotted keys.
    """
    values: dict[str, str] = {}
    stack: list[tuple[str, dict[str, str], int]] = []
    key, line = None, 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n":
            line += 1
            if not stack and key is not None and key.lower() != "graph":
                key = None  # a title, or an unquoted Creator line
        elif token == "[":
            if key is None:
                raise InputError(f"Line {line} opens a list that has no name.")
            stack.append((key.lower(), values, line))
            limits.check_depth(len(stack))
            key, values = None, {}
        elif token == "]":
            if key is not None:
                raise InputError(f"Line {line} has {quote(key)} with no value.")
            if not stack:
                raise InputError(f"Line {line} closes a list that is not open.")
            name, outer, start = stack.pop()
            if len(stack) < 2:
                yield f"{stack[0][0]}.{name}" if stack else name, values, start
            elif len(stack) < 4:
                outer.update({f"{name}.{inner}": value for inner, value in values.items()})
            values = outer
        elif token[0] == "#" and key is None:
            continue
        elif key is None:
            if token[0] == '"' and stack:
                raise InputError(f"Line {line} has the text {quote(token)} where a key should be.")
            key = token.lower() if token.lower() in _KEYWORDS else token
        else:
            if token[0] == '"':
                if len(token) < 2 or token[-1] != '"':
                    raise InputError(f"Line {line} opens a quotation mark and does not close it.")
                line += token.count("\n")
                token = token[1:-1]
                if "&" in token:
                    token = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token)
            values[key], key = token, None
    if stack:
        raise InputError(f"The file is cut short: the list on line {stack[-1][2]} is not closed.")
