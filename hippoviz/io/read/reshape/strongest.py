"""Keeping each node's strongest positive edges, as for a matrix of correlations."""

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.reshape.selection import take_edges
from hippoviz.words import count


def with_strongest_edges(draft: Draft, most: int, notes: list[str]) -> Draft:
    """An edge stays if it is among the `most` strongest of either of its ends.

    Repeated edges are ranked by their sum, and of equals the one that is listed first wins.
    """
    weights = np.ones(len(draft.sources)) if draft.weights is None else draft.weights
    joins_two = draft.sources != draft.targets
    if not len(positive := np.flatnonzero(joins_two & (weights > 0))):
        raise InputError("No edge has a positive weight, so there are no strongest ones to keep.")
    ends = np.sort([draft.sources[positive], draft.targets[positive]], axis=0).astype(np.int64)
    _, first, pair = np.unique(
        ends[0] * len(draft.ids) + ends[1], return_index=True, return_inverse=True
    )
    strengths = np.bincount(pair, weights[positive])
    ranked = np.lexsort((first, -strengths))  # the pairs, from the strongest
    nodes = ends[:, first[ranked]].T.ravel()
    order = np.argsort(nodes, kind="stable")
    rank = np.arange(len(nodes)) - np.searchsorted(nodes[order], nodes[order])
    kept = np.zeros(len(first), dtype=np.bool_)
    kept[ranked[order[rank < most] // 2]] = True
    note = (
        f"Kept each node's {count(most, 'strongest positive edge')}, which makes "
        f"{int(kept.sum()):,} of {len(kept):,}."
    )
    if negative := int(np.count_nonzero(joins_two & (weights < 0))):
        note += f" Dropped {count(negative, 'negative edge')}."
    if not kept.all() and strengths.min() == strengths.max():
        note += " All are equally strong, so those that the file lists first were kept."
    notes.append(note)
    return take_edges(draft, positive[kept[pair]])
