"""A draft with some of its edges or nodes, each keeping all that the file said of it."""

from dataclasses import replace

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.io.read.draft.draft import AttributeValues, Draft


def take_edges(draft: Draft, edges: Ints) -> Draft:
    """An edge may be taken several times."""
    times, directed = draft.times, draft.directed
    if times:
        ends = None if times.ends is None else times.ends[edges]
        times = replace(times, times=times.times[edges], ends=ends)
    return replace(
        draft,
        sources=draft.sources[edges],
        targets=draft.targets[edges],
        weights=None if draft.weights is None else draft.weights[edges],
        directed=directed[edges] if isinstance(directed, np.ndarray) else directed,
        times=times,
        edge_attributes={
            name: values._replace(codes=values.codes[edges])
            for name, values in draft.edge_attributes.items()
        },
    )


def take_nodes(draft: Draft, ids: list[str], origins: Ints, sources: Ints, targets: Ints) -> Draft:
    """Node `i` is called `ids[i]`, and is like the old node `origins[i]`. The ends are the new."""
    old = origins.tolist()

    def taken(values: AttributeValues) -> AttributeValues:
        return [values[node] for node in old]

    return replace(
        draft,
        ids=ids,
        sources=sources,
        targets=targets,
        labels=draft.labels and taken(draft.labels),
        attributes={name: taken(values) for name, values in draft.attributes.items()},
        positions=None if draft.positions is None else draft.positions[origins],
    )
