"""The graph with two planted levels."""

import numpy as np
import pytest

from hippoviz import InputError, generate


def test_nodes_have_the_edges_asked_for_at_each_remove():
    graph = generate("two-levels", groups=10, subgroups=5, inside=12, near=4, far=1)
    large = np.array(graph.attributes["large_group"])
    same_small, same_large = (
        one[graph.tails] == one[graph.indices] for one in (graph.truth, large)
    )
    counts = [same_small.sum(), (same_large & ~same_small).sum(), (~same_large).sum()]
    assert np.array(counts) / graph.n_nodes == pytest.approx([12, 4, 1], rel=0.1)
    assert (len(graph.truth_names), len(set(large)), graph.weights.max()) == (50, 10, 1)


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ({"size": 5}, r"\(inside\) to 4"),
        ({"near": 70}, r"\(near\) to 60"),
        ({"groups": 1000, "subgroups": 1000}, "Lower the number of groups"),
    ],
)
def test_settings_that_cannot_be_met_are_refused(values, advice):
    with pytest.raises(InputError, match=advice):
        generate("two-levels", **values)
