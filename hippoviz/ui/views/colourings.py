"""Colouring nodes by one of their attributes, or by how steady they are across seeds."""

import numpy as np

from hippoviz.analysis import colours
from hippoviz.analysis.attributes import Attribute, telling
from hippoviz.arrays import Floats
from hippoviz.run.frame import Frame

Legend = list[tuple[str | int, str]]  # a kind of swatch or a style, and its meaning

ATTRIBUTE, STEADINESS = "attribute:", "steadiness"
_LONGEST = 24  # characters of a name in the menu or the legend


def choices(frame: Frame) -> dict[str, str]:
    """The Colour by menu. An attribute goes by its number, since its name may be any text."""
    menu = {"neuron": "Neuron"}
    if frame.graph.truth is not None:
        menu |= {"truth": "Ground truth", "disagreement": "Disagreement"}
    if frame.other_labels:
        menu[STEADINESS] = "Steadiness across seeds"
    names = enumerate(telling(frame.graph))
    return menu | {f"{ATTRIBUTE}{number}": name[:_LONGEST] for number, name in names}


def by_steadiness(frame: Frame) -> tuple[colours.NodeColours, Legend]:
    assert frame.steadiness
    strengths = np.array([colours.FAINT, colours.PALE, colours.MEDIUM, colours.FULL])[
        np.digitize(frame.steadiness.nodes, (0.5, 0.75, 1))
    ]
    styles = colours.by_neuron(frame.read_out, frame.styles).styles
    legend: Legend = [("all-full", "stays with every seed"), ("all-faint", "more often elsewhere")]
    return colours.NodeColours(styles, strengths), legend


def by_attribute(attribute: Attribute) -> tuple[colours.NodeColours, Legend]:
    """The commonest values have a colour each. Measurements have one colour, pale to full."""
    if attribute.numbers is not None:
        return _by_number(attribute.numbers)
    codes, most = attribute.codes, len(colours.COLOURS)
    grey = (codes < 0) | (codes >= most)
    legend: Legend = [(code, text[:_LONGEST]) for code, text in enumerate(attribute.values[:most])]
    if grey.any():
        legend.append(("grey", "another value" if len(attribute.values) > most else "no value"))
    styles = np.where(grey, colours.GREY_STYLE, codes)
    return colours.NodeColours(styles, np.full(len(codes), colours.FULL)), legend


def _by_number(numbers: Floats) -> tuple[colours.NodeColours, Legend]:
    known = ~np.isnan(numbers)
    bounds = np.quantile(numbers[known], np.arange(1, colours.FULL) / colours.FULL, method="lower")
    strengths = np.where(known, 1 + np.digitize(numbers, bounds, right=True), colours.FULL)
    legend: Legend = [("faint", f"up to {bounds[0]:.4g}"), ("full", f"above {bounds[-1]:.4g}")]
    if not known.all():
        legend.append(("grey", "no value"))
    return colours.NodeColours(np.where(known, 0, colours.GREY_STYLE), strengths), legend
