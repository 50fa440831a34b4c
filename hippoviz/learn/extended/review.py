"""The review, which decides which neurons split, merge or retire, and which nodes move."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

import numpy as np

from hippoviz.arrays import Bools, Ints
from hippoviz.learn.extended.evidence import Edges, Scoring, Tally, tally_of
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.vote import vote
from hippoviz.learn.pieces import PIECES
from hippoviz.learn.settings import Settings
from hippoviz.learn.weights.table import WeightTable, strongest

# A review that moves less than this share of the nodes has found next to nothing to change.
_FEW_NODES = 0.002


@dataclass(frozen=True, eq=False)
class ReviewOutcome:
    """A finished plan, in terms of neurons."""

    plan: Plan
    successors: Ints  # for each neuron, the one that it goes on as, or -1 if it retires
    split_to: Ints  # for each neuron, the one that its leaving nodes go to, or -1
    labels: Ints  # each node's neuron coming out
    settled: bool  # whether the review found next to nothing to change


def current_clusters(
    edges: Edges, shares: WeightTable, settings: Settings, scoring: Scoring
) -> tuple[Ints, Tally]:
    """Each node's strongest neuron, or the one that it is voted into. Isolated nodes have none.

    `shares` are the nodes' weights, as shares of each node's sum.
    """
    labels = strongest(shares, edges.volumes > 0).labels
    tally = tally_of(edges, labels, shares.n_neurons, scoring)
    if settings.uses("vote"):
        return vote(edges, shares, labels, tally, settings.n_clusters)
    return labels, tally


def review(plan: Plan, alive: Bools) -> ReviewOutcome:
    for piece in PIECES:
        if piece.revise and plan.settings.uses(piece.name):
            _function_named(piece.revise)(plan)
    return outcome_of(plan, alive)


@cache
def _function_named(name: str) -> Callable[[Plan], None]:
    module, function = name.split(".")
    revise: Callable[[Plan], None] = getattr(import_module(f"{__package__}.{module}"), function)
    return revise


def outcome_of(plan: Plan, alive: Bools) -> ReviewOutcome:
    going_in = plan.tally_before
    size, neuron_of_part = plan.n_neurons, _neurons_for_groups(plan, alive)
    successors = np.where(going_in.sizes > 0, neuron_of_part[:size], np.arange(size))
    successors[~alive | plan.retiring] = -1
    split_to, cut_off = np.full(size, -1), neuron_of_part[size : size + len(plan.cut)]
    split_to[plan.cut] = np.where(cut_off == neuron_of_part[plan.cut], -1, cut_off)
    labels = np.append(neuron_of_part, -1)[plan.labels]
    unsettled = (labels != plan.before) | ((labels < 0) & (plan.edges.volumes > 0))
    settled = np.count_nonzero(unsettled) / max(len(labels), 1) < _FEW_NODES
    settled &= plan.k in (0, np.count_nonzero(going_in.sizes))
    return ReviewOutcome(plan, successors, split_to, labels, bool(settled))


def _neurons_for_groups(plan: Plan, alive: Bools) -> Ints:
    """For each part, its group's neuron: that of the largest old cluster in it, or a free one."""
    groups = plan.group_of_part
    by_size = np.argsort(plan.part_sizes[: plan.n_neurons], kind="stable")
    neurons = np.full(len(groups), -1)
    neurons[groups[by_size]] = by_size  # the last one written, which is the largest, stays
    new = np.unique(groups[neurons[groups] < 0])
    free = np.flatnonzero(np.append(~alive, np.ones(len(new), dtype=np.bool_)))
    neurons[new] = free[: len(new)]
    return neurons[groups]
