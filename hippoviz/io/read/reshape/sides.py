"""Two-mode data, in which the sources and the targets are two kinds of node.

Each kind is often numbered from 1, and user 1 must not become the same node as film 1.
"""

import re
from collections.abc import Container, Mapping, Sequence
from itertools import pairwise

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.draft.headings import find_ends, find_pair, words_of
from hippoviz.io.read.reshape.selection import take_nodes
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

SIDE = "side"  # the attribute that says which kind a node is
_UNNAMED = "L", "R"
_ID_WORDS = "id", "ids", "idx", "index", "no", "nr", "num", "number", "key", "code", "name"
# Two headings from different lines cannot name the same node. A manager is an employee too.
_KINDS = {
    word + ending: kind
    for kind, words in enumerate(
        (
            "user person people customer client buyer member student pupil teacher employee actor "
            "director author reviewer reader viewer listener player voter patient visitor account",
            "item product movie film book isbn song track album game anime recipe video show title "
            "paper article document doc post question page project repo repository business venue",
            "tag hashtag keyword word term topic genre category ingredient skill",
            "course event meeting club committee group team forum",
            "gene protein",
            "drug compound",
            "disease",
            "plant",
            "pollinator",
        )
    )
    for word in words.split()
    for ending in ("", "s")
}
_ENOUGH_NODES = 4  # on a side, for its numbers to show anything


def with_sides_apart(draft: Draft, bipartite: bool | None, notes: list[str]) -> Draft:
    if bipartite is False or draft.sides:
        return draft
    if draft.declares_nodes:
        if bipartite:
            notes.append("The file gives each node an id of its own, so no two were confused.")
        return draft
    if bipartite:
        return two_sided(draft, draft.sources, draft.targets, notes)
    is_source, is_target = (
        np.bincount(ends, minlength=len(draft.ids)) > 0 for ends in (draft.sources, draft.targets)
    )
    if not len(shared := np.flatnonzero(is_source & is_target)):
        return draft
    if _name_two_kinds(draft.end_headings):
        draft = two_sided(draft, draft.sources, draft.targets, notes)
        notes[-1] += " If they are one kind, say so (--no-bipartite)."
    elif _numbered_apart(draft, np.flatnonzero(is_source), np.flatnonzero(is_target)):
        notes.append(doubt_of_sides(draft.ids[shared[0]], "columns"))
    return draft


def doubt_of_sides(name: str, sides: str) -> str:
    return (
        f"{quote(name)} is on both sides, and was read as one node. If the {sides} hold two kinds "
        "of node, such as users and films, say so (--bipartite)."
    )


def two_sided(draft: Draft, left: Ints, right: Ints, notes: list[str]) -> Draft:
    """Make two nodes of each that is among both the `left` and the `right` ones.

    The sources must be among the first and the targets among the second.
    """
    sides = _side_names(draft.end_headings)
    draft, on_right = _apart(draft, left, right)
    names, ids = [sides[side] for side in on_right], draft.ids
    shared = {id_ for id_, next_id in pairwise(ids) if id_ == next_id}
    note = f"The nodes are of two kinds, {quote(sides[0])} and {quote(sides[1])}"
    if shared:
        draft.ids = [
            _on_side(side, id_) if id_ in shared or id_.isdecimal() else id_
            for side, id_ in zip(names, ids, strict=True)
        ]
        if len(set(draft.ids)) < len(ids):  # a name already has the form of the new ones
            draft.ids = [_UNNAMED[side] + id_ for side, id_ in zip(on_right, ids, strict=True)]
        first = next(id_ for id_ in ids if id_ in shared)
        one, other = (quote(new) for old, new in zip(ids, draft.ids, strict=True) if old == first)
        note += f", which share {count(len(shared), 'name')}, so {one} is not {other}"
    notes.append(f"{note}.")
    draft.attributes[SIDE], draft.sides = list(names), sides
    return draft


def _apart(draft: Draft, left: Ints, right: Ints) -> tuple[Draft, list[int]]:
    """The draft with a node for each side that an id is on, and each node's side as 0 or 1."""
    exists = np.zeros((len(draft.ids), 2), dtype=np.bool_)
    exists[right, 1] = True
    exists[:, 0] = ~exists[:, 1]  # a node with no edges was listed where the sources are
    exists[left, 0] = True
    origins, sides = np.nonzero(exists)
    nodes = (np.cumsum(exists) - 1).reshape(-1, 2)
    ids = [draft.ids[node] for node in origins.tolist()]
    ends = nodes[draft.sources, 0], nodes[draft.targets, 1]
    return take_nodes(draft, ids, origins, *ends), sides.tolist()


def side_of_table(text: str, attributes: Mapping[str, Sequence[str | None]]) -> str | None:
    """The kind of node that a table describes, if its first heading says, as `movieId` does."""
    heading = re.split(r"[,;\t|\n]", text[:200].lstrip(), maxsplit=1)[0].strip('"')
    return side if (side := _side_name(heading)) in attributes.get(SIDE, ()) else None


def names_on_side(ids: Sequence[object], sides: Sequence[str | None], side: str) -> dict[str, int]:
    """The nodes of one kind, by the names that the file of edges gave them."""
    prefix = _on_side(side, "")
    return {str(ids[n]).removeprefix(prefix): n for n, own in enumerate(sides) if own == side}


def new_id(ids: Container[str], side: str, name: str) -> str:
    """The id for a further node of one kind, which must not be taken for one of the other."""
    return _on_side(side, name) if name.isdecimal() or name in ids else name


def _on_side(side: str, name: str) -> str:
    return side + name if side in _UNNAMED else f"{side} {name}"


def _side_name(heading: str) -> str:
    """`userId` gives "user". So does Neo4j's `:START_ID(User)`, which names a space of ids."""
    space = re.search(r":(?:START_|END_)?ID\((\w+)\)", heading)
    words = words_of(space[1] if space else heading.partition(":")[0])
    name = " ".join(word for word in words if word not in _ID_WORDS)
    return name[:-2] if name.endswith("id") and name[:-2] in _KINDS else name


def _side_names(headings: tuple[str, str] | None) -> tuple[str, str]:
    first, second = map(_side_name, headings or ("", ""))
    return (first, second) if first and second and first != second else _UNNAMED


def _name_two_kinds(headings: tuple[str, str] | None) -> bool:
    if not headings or (sides := _side_names(headings)) == _UNNAMED:
        return False
    if all(re.search(r"_ID\(\w+\)", heading) for heading in headings):
        return True
    kinds = {_KINDS.get(side) for side in sides}
    return len(kinds) == 2 and None not in kinds


def _numbered_apart(draft: Draft, sources: Ints, targets: Ints) -> bool:
    """Whether the columns look like two numberings, each with its own last number."""
    headings, sample = draft.end_headings, draft.ids[:: len(draft.ids) // 1000 + 1]
    if not all(id_.isdecimal() for id_ in sample):
        return False
    if headings and not (find_ends(headings) or find_pair(headings)):
        sides = _side_names(headings)
        same_kind = _KINDS.get(sides[0], -1) == _KINDS.get(sides[1]) or sides == _UNNAMED
        if not same_kind and not {"friend", "manager"} & {*sides[0].split(), *sides[1].split()}:
            return True
    if min(len(sources), len(targets)) < _ENOUGH_NODES:
        return False
    try:
        numbers = np.array(draft.ids, dtype=np.float64)
    except ValueError:
        return False
    fewer, more = sorted((numbers[sources], numbers[targets]), key=np.max)
    rising = np.mean(numbers[draft.sources] < numbers[draft.targets])
    # A list that gives the smaller end first also has one column that stops early.
    stops_early = len(fewer) >= 0.9 * fewer.max() and more.max() >= 1.25 * fewer.max()
    return bool(stops_early and 0 < rising < 1)
