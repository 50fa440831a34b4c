"""Two spellings that are one node, and one cell that names several."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.draft.headings import NO_BREAK, plain_spaces
from hippoviz.io.read.reshape.selection import take_edges, take_nodes
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

_LIST_MARKS = ";", "|", "\n", ","
_RARER_MARKS = " and ", " & ", "/", "+", " "  # these are far more often part of one name
_SAMPLE = 5000  # cells
_LINE_BREAK = "\\n"  # as a separator is typed


def with_plain_spaces(draft: Draft, notes: list[str]) -> Draft:
    """A no-break space in an id or a label becomes a space, which may make two nodes one."""
    if draft.labels:
        draft.labels = [label and plain_spaces(label) for label in draft.labels]
    if not NO_BREAK.search("".join(draft.ids)):
        return draft
    ids, origins, nodes = _numbered([[plain_spaces(id_)] for id_ in draft.ids])
    if merged := len(draft.ids) - len(ids):
        notes.append(
            f"Merged {count(merged, 'name')} with others that differ only in a no-break space."
        )
    draft = take_nodes(draft, ids, origins, nodes[draft.sources], nodes[draft.targets])
    if draft.paths:
        draft.paths = replace(draft.paths, nodes=nodes[draft.paths.nodes])
    return draft


def with_single_names(draft: Draft, split: str | bool | None, notes: list[str]) -> Draft:
    """An edge to a cell that lists several names becomes an edge to each of them."""
    if isinstance(split, str):
        mark, undo = "\n" if split == _LINE_BREAK else split, ""
    elif split is False or draft.declares_nodes or not (found := _find_mark(draft.ids, notes)):
        return draft
    else:
        mark, undo = found, " If such a cell is one name, turn that off (--split none)."
    lists = [_names_in(id_, mark) for id_ in draft.ids]
    sizes = np.array([len(names) for names in lists], dtype=np.int64)
    if (sizes > 1).any():
        example = quote(draft.ids[int(np.argmax(sizes > 1))])
        notes.append(f"Cells such as {example} were split into names at {quote(mark)}.{undo}")
    else:
        notes.append(f"No cell has several names with {quote(mark)} between them.")
    ids, origins, nodes = _numbered(lists)
    pairs = sizes[draft.sources] * sizes[draft.targets]
    limits.check_count(int(pairs.sum()), limits.MAX_LINES, "edges once its cells are split")
    draft = take_edges(draft, np.repeat(np.arange(len(pairs)), pairs))
    within = np.arange(pairs.sum()) - np.repeat(np.cumsum(pairs) - pairs, pairs)
    left, right = np.divmod(within, sizes[draft.targets])
    starts = np.cumsum(sizes) - sizes
    ends = nodes[starts[draft.sources] + left], nodes[starts[draft.targets] + right]
    return take_nodes(draft, ids, origins, *ends)


def _numbered(lists: Sequence[list[str]]) -> tuple[list[str], Ints, Ints]:
    """The distinct names, the list that describes each, and the number of each listed name."""
    origins: dict[str, int] = {}
    for origin, names in enumerate(lists):
        for name in names:
            first = origins.setdefault(name, origin)
            if len(names) == 1 < len(lists[first]):  # a cell of its own describes it best
                origins[name] = origin
    index = {name: node for node, name in enumerate(origins)}
    nodes = np.array([index[name] for name in chain.from_iterable(lists)], dtype=np.int32)
    return list(origins), np.array(list(origins.values()), dtype=np.int64), nodes


def _names_in(cell: str, mark: str) -> list[str]:
    """A list may be in brackets, as Python and JSON write it. A name listed twice counts once."""
    names = cell.split(mark)
    if cell[0] + cell[-1] in ("[]", "{}") and len(cell) > 2:
        if quoted := re.findall(r"""(?:^.|,) *(?:'([^']+)'|"([^"]+)")(?= *[,\]}])""", cell):
            names = ["".join(name) for name in quoted]
        elif mark == ",":
            names = cell[1:-1].split(mark)
    return list(dict.fromkeys(filter(None, map(str.strip, names)))) or [cell]


def _find_mark(ids: list[str], notes: list[str]) -> str | None:
    """The separator, if the cells are plainly lists. If they only may be, a note says so."""
    joined, doubt = "\0".join(ids), ""
    marks = [mark for mark in _LIST_MARKS + _RARER_MARKS if mark in joined]
    whole = set(ids) if marks else set()
    for mark in marks:
        cells = [id_ for id_ in ids if mark in id_ and id_[0] + id_[-1] != "()"]  # no tuples
        cells = cells[:: len(cells) // _SAMPLE + 1]
        lists = {cell: names for cell in cells if len(names := _names_in(cell, mark)) > 1}
        if not lists:
            continue
        times = Counter(chain.from_iterable(lists.values()))
        alone = whole.intersection(times)  # the names that also have a cell to themselves
        # "Lee, Ann" is made of parts that recur, so with a comma that shows nothing.
        known = alone | {name for name, n in times.items() if n > 1 and mark in ";|\n"}
        of_known = sum(map(known.issuperset, lists.values()))
        plain = 2 * len(alone) >= len(times) and 2 * of_known >= len(lists)
        if plain and len(lists) > 1 and mark in _LIST_MARKS:
            return mark
        uneven = len(set(map(len, lists.values()))) > 1
        likely = mark in ";\n" or (mark in "|," and (uneven or alone or cells[0][0] == "["))
        if not doubt and (plain or likely):
            typed = _LINE_BREAK if mark == "\n" else mark
            doubt = (
                f"{quote(next(iter(lists)))} was read as one name. If such cells list several, "
                f'give their separator (--split "{typed}").'
            )
    notes += [doubt] * bool(doubt)
    return None
