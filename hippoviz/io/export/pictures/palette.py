"""The colours of the page's light theme, for files."""

import math
from functools import cache

import numpy as np

from hippoviz.analysis.colours import FULL, SHARE_AT_STRENGTH, colour_of, strengths_of
from hippoviz.arrays import Ints
from hippoviz.run.frame import Frame

RGB = tuple[int, int, int]


def channels(colour: str) -> RGB:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def hexadecimal(colour: RGB) -> str:
    return f"#{bytes(colour).hex()}"


def tint(colour: RGB, share: float) -> RGB:
    """A colour thinned with the paper's white."""
    return mix(colour, share, PAPER)


def mix(colour: RGB, share: float, base: RGB) -> RGB:
    pairs = zip(colour, base, strict=True)
    red, green, blue = (round(share * own + (1 - share) * other) for own, other in pairs)
    return red, green, blue


PAPER, INK = channels("#ffffff"), channels("#1f2733")
GREY, GHOST, MUTED = tint(INK, 0.25), tint(INK, 0.45), tint(INK, 0.68)
ACCENT, UNASSIGNED_TILE = channels("#1f5f8b"), tint(GREY, SHARE_AT_STRENGTH[2])
WEIGHTLESS = tint(INK, 0.13)
# From no weight to the peak, as in the stage's floor-painter.js.
RATE_STOPS = (32, 28, 96), (30, 96, 176), (24, 168, 168), (140, 208, 84), (252, 232, 48)


@cache
def rate_colour(rate: float) -> RGB:
    """Of a tile in a rate map, for a rate from 0 to 1."""
    at = rate * (len(RATE_STOPS) - 1)
    return mix(RATE_STOPS[math.ceil(at)], at % 1, RATE_STOPS[math.floor(at)])


def weight_colour(colour: RGB, rate: float) -> RGB:
    """Of a node in a place field, from grey at a rate of 0 to the neuron's colour at 1."""
    return mix(colour, rate, WEIGHTLESS)


def node_styles(frame: Frame) -> Ints:
    """Each node's style, or -1 where it is unassigned."""
    return np.append(frame.styles, -1)[frame.read_out.labels]


def node_colours(frame: Frame, *, fade: bool) -> list[RGB]:
    styles = node_styles(frame).tolist()
    strengths = strengths_of(frame.read_out).tolist() if fade else [FULL] * len(styles)
    return list(map(_fill, styles, strengths))


@cache
def _fill(style: int, strength: int) -> RGB:
    return GREY if style < 0 else tint(channels(colour_of(style)), SHARE_AT_STRENGTH[strength])
