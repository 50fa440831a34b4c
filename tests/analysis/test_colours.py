import numpy as np
from scipy.spatial import KDTree

from hippoviz.analysis.colours import (
    COLOURS,
    FULL,
    GREY_STYLE,
    PALE,
    by_neuron,
    colour_of,
    fill_styles,
)
from hippoviz.learn.weights.table import ReadOut


def test_a_few_neurons_all_differ_in_colour():
    styles = fill_styles(np.full(12, -1), np.arange(12), None)
    assert {colour_of(style) for style in styles} == set(COLOURS)


def test_among_hundreds_the_nearest_neighbours_differ_in_colour():
    places = np.random.default_rng(0).random((400, 2))
    colours = fill_styles(np.full(400, -1), np.arange(400), places) % len(COLOURS)
    nearest = KDTree(places).query(places, 5)[1][:, 1:]
    assert not (colours[nearest] == colours[:, None]).any()


def test_a_style_once_given_is_kept():
    styles = fill_styles(np.array([5, -1, 0]), np.arange(3), None)
    assert styles[[0, 2]].tolist() == [5, 0]
    assert styles[1] not in (-1, 5, 0)


def test_a_node_has_its_neurons_style_and_is_pale_when_unsure_and_grey_when_unassigned():
    read_out = ReadOut(labels=np.array([1, 0, -1]), confidence=np.array([0.9, 0.3, 0]))
    styles, strengths = by_neuron(read_out, np.array([7, 4]))
    assert styles.tolist() == [4, 7, GREY_STYLE]
    assert strengths.tolist() == [FULL, PALE, FULL]
