import numpy as np
import pytest

from hippoviz.analysis.cluster_names import NamedGroup, names_of
from hippoviz.analysis.steadiness import steadiness


def test_steadiness_by_hand():
    labels = np.array([0, 0, 0, 1, 1, -1])
    renumbered, moved, merged = [5, 5, 5, 2, 2, -1], [0, 0, 1, 1, 1, -1], [0, 0, 0, 0, 0, 1]
    found = steadiness(labels, [np.array(other) for other in (renumbered, moved, merged)])
    assert (3 * found.nodes).tolist() == [3, 3, 2, 2, 2, 2]
    assert 3 * found.clusters == pytest.approx([1 + 2 / 3 + 3 / 5, 1 + 2 / 3 + 2 / 5])


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ([4, 4, 4, 1, 1, 0, 0], {4: "red", 1: "blue"}),
        ([4, 4, 4, 4, 4, 0, 0], {4: "red + blue"}),
        ([1, 2, 3, 0, 0, 0, 0], {0: "blue"}),  # red is scattered
        ([1, 1, 1, *[0] * 9], {1: "red"}),  # blue is lost in a crowd
        ([-1] * 7, {}),
    ],
)
def test_a_name_goes_to_the_cluster_that_its_nodes_make_up(labels, names):
    groups = [NamedGroup("blue", np.array([3, 4])), NamedGroup("red", np.array([0, 1, 2]))]
    assert names_of(groups, np.array(labels)) == names
