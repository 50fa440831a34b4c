"""The list of extended mode's pieces. `without=` switches any of them off.

To add a piece to the review, write a function in extended/ that revises a `Plan`, and list it here.
The review, the checks on `without`, the command's help and the page's switches all follow this
list. The function is named as text, so that reading the list does not wait for numba's import.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Piece(NamedTuple):
    name: str
    help: str
    revise: str = ""  # its part of a review, as "module.function" in extended/
    # The version of the run file that first had it. Older runs and pickles go on without it.
    since: int = 1


# A review calls its pieces in this order. The others act in extended/learner.py, paths/ or follow/.
PIECES = (
    Piece("hubs", "A hub is in many walks and says little about any, so it excites less."),
    Piece("recruit", "A walk through nodes that no neuron has claimed gets a neuron of its own."),
    Piece("split", "A neuron whose field falls into two parts becomes two.", "split.split"),
    Piece("connect", "Every cluster is kept in one connected piece.", "connect.connect", since=2),
    Piece(
        "merge",
        "Two neurons become one where that explains the walks better, or to come down to k.",
        "merge.merge",
    ),
    Piece(
        "vote",
        "A node's neighbours have a say in its cluster, beside its own weights.",
        "vote.vote_by_chance",
    ),
    Piece(
        "faint",
        "If one cluster swallows the graph, faint groups are sought, and kept if they beat chance.",
        "faint.find_faint_groups",
        since=2,
    ),
    Piece(
        "subgroups",
        "A cluster that is really several distinct groups is cut into them.",
        "subgroups.find_subgroups",
        since=2,
    ),
    Piece("retire", "A neuron that has no nodes left is freed.", "rewrite.retire"),
    Piece(
        "rehearse",
        "At a review, a node's weights shift towards the neuron that it was given to.",
        "rewrite.rehearse",
    ),
    Piece(
        "replay",
        "After an edit, walks start where the graph changed, and what they disturb is reviewed.",
        since=2,
    ),
    Piece(
        "paths",
        "From recorded paths, partial_fit learns which nodes share a path, and not only the steps.",
        since=2,
    ),
    Piece(
        "recall",
        "Over time the neurons' weights outlast the edges, and help to decide the groups.",
        since=2,
    ),
    Piece("stop", "A fit ends when its reviews stop improving. The explorer plays on."),
)


def with_later_pieces_off(options: Mapping[str, Any], version: int) -> dict[str, Any]:
    """Options that were saved in an older format, made to mean what they meant then."""
    given = options.get("without", ())
    off = {*(given.replace(",", " ").split() if isinstance(given, str) else given)}
    off |= {p.name for p in PIECES if p.since > version}
    return {**options, "without": tuple(piece.name for piece in PIECES if piece.name in off)}
