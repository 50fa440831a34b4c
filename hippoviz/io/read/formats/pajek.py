"""Pajek networks (.net) and projects (.paj), whose partitions and vectors become attributes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from hippoviz.errors import InputError
from hippoviz.io.read.draft.builder import DraftBuilder
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.numbers import is_number
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote

SIGNATURE = r"^[ \t]*\*((vertices|bipartite)[ \t]*(\d|$)|(edges|arcs|links)(list)?[ \t]*$)"
_WORD = re.compile(r'"(.*?)"(?!\S)|(\S+)')
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
# Infomap has the last two. After `*Bipartite` comes the first node of the second side.
_EDGE_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix", "links", "bipartite")


@dataclass
class _Section:
    kind: str
    words: list[str]
    line: int
    lines: list[tuple[int, str]] = field(default_factory=list)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        return ((line, _words(text)) for line, text in self.lines)


def read_pajek(text: str, options: ReadOptions, notes: list[str]) -> Draft:
    builder = DraftBuilder(notes)
    ids: list[str] = []
    named: dict[str, str] = {}  # some programs write edges between labels
    first_mode, networks, attribute = 0, 0, None
    for section in _sections(text):
        if section.kind in ("partition", "vector", "permutation", "cluster", "hierarchy"):
            attribute = " ".join(section.words) or section.kind
        elif section.kind == "network":
            attribute = None
        elif section.kind == "vertices" and attribute is not None:
            if networks == 1 and len(section.lines) == len(ids):
                values = zip(ids, section.lines, strict=True)
                builder.node_values[attribute] = {
                    builder.nodes[id_]: text for id_, (_, text) in values
                }
        elif section.kind == "vertices":
            networks += 1
            if networks == 1:
                ids, first_mode = _read_vertices(section, builder)
                labels = builder.node_values.get("label", {})
                named = {labels[node]: id_ for id_, node in builder.nodes.items() if node in labels}
        elif section.kind not in _EDGE_SECTIONS:
            if section.lines and section.kind != "description":
                raise InputError(
                    f"Line {section.line} starts the unknown section {quote('*' + section.kind)}."
                )
        elif networks <= 1:
            if section.kind == "matrix":
                _read_matrix(section, builder, ids, first_mode)
            else:
                _read_edges(section, builder, named)
    if networks > 1:
        notes.append(f"Read the first of the file's {networks} networks.")
    return builder.build(options, directed=None, generated_ids=True, y_down=True)


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    if line.count('"') > 100:  # no vertex has so many, and `_WORD` would take quadratic time
        return line.replace('"', " ").split()
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _sections(text: str) -> Iterator[_Section]:
    limits.check_count(text.count("\n"), limits.MAX_LINES, "lines")
    section = _Section("description", [], 0)
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith("*"):
            yield section
            kind, *words = _words(line[1:]) or [""]
            section = _Section(kind.lower().rstrip(":"), words, number)
        elif line and line[0] not in "%#":
            section.lines.append((number, line))
    yield section


def _read_vertices(section: _Section, builder: DraftBuilder) -> tuple[list[str], int]:
    """Declare the nodes. Returns their ids and, in a two-mode network, the first mode's size."""
    sizes = [int(word) for word in section.words[:2] if word.isdecimal() and len(word) < 100]
    size = sizes[0] if sizes else len(section.lines)
    limits.check_declared(size, section.line)
    for line, (id_, *words) in section.rows():
        if not id_.isdecimal():
            raise InputError(f"Line {line} starts with {quote(id_)}, not with a vertex number.")
        placed = len(words) > 2 and is_number(words[1]) and is_number(words[2])
        rest = words[1:]
        while rest and (is_number(rest[0]) or rest[0].lower() in _SHAPES):
            rest = rest[1:]
        values = dict(zip(rest[::2], rest[1::2], strict=False)) | {"label": "".join(words[:1])}
        builder.add_node(_number(id_), values, line, (words[1], words[2]) if placed else None)
    nodes, start = builder.nodes, 0 if "0" in builder.nodes else 1
    for id_ in map(str, range(start, start + size)):
        if len(nodes) >= size:
            break
        nodes.setdefault(id_, len(nodes))
    return sorted(nodes, key=lambda id_: (len(id_), id_)), sizes[1] if len(sizes) > 1 else 0


def _number(word: str) -> str:
    return word.lstrip("0") or "0"


def _read_edges(section: _Section, builder: DraftBuilder, named: dict[str, str]) -> None:
    directed = section.kind.startswith("arcs")
    nodes = builder.nodes

    def vertex(word: str, line: int) -> str:
        if word in nodes:
            return word
        if word not in named and not word.isdecimal():
            raise InputError(f"Line {line} names {quote(word)}, which is not a vertex.")
        return named.get(word) or _number(word)

    for line, words in section.rows():
        if words[0].endswith(":") and len(words) > 1:  # the number of a relation
            words = words[1:]
        source = vertex(words[0], line)
        if section.kind.endswith("list"):
            for word in words[1:]:
                builder.add_edge(source, vertex(word, line), {}, line, directed)
            continue
        # Drawing options such as `c Blue` may follow, and time intervals such as [1-4].
        weighted = len(words) > 2 and (len(words) == 3 or not words[2].isalpha())
        values = {"weight": words[2]} if weighted and not words[2].startswith("[") else {}
        target = vertex(words[1], line) if len(words) > 1 else None
        builder.add_edge(source, target, values, line, directed)


def _read_matrix(section: _Section, builder: DraftBuilder, ids: list[str], first_mode: int) -> None:
    sources, targets = (ids[:first_mode], ids[first_mode:]) if first_mode else (ids, ids)
    cells = [(word, line) for line, words in section.rows() for word in words]
    if len(cells) != len(sources) * len(targets):
        raise InputError(
            f"The matrix on line {section.line} has {len(cells):,} cells, and its vertices need "
            f"{len(sources) * len(targets):,}."
        )
    entries = {
        (sources[index // len(targets)], targets[index % len(targets)]): cell
        for index, cell in enumerate(cells)
        if cell[0].strip("0.")
    }
    symmetric = all(entries.get((b, a), "?")[0] == cell[0] for (a, b), cell in entries.items())
    for (source, target), (weight, line) in entries.items():
        if not symmetric or source <= target:
            builder.add_edge(source, target, {"weight": weight}, line, not symmetric)
