"""The colours that analysis/colours.py decides, as they look on the white page of a file."""

import math
from functools import cache

from hippoviz.analysis import colours
from hippoviz.analysis.colours import FULL, GREYS, PALE, RATE_STOPS, SHARE_AT_STRENGTH

RGB = tuple[int, int, int]


def channels(colour: str) -> RGB:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def hexadecimal(colour: RGB) -> str:
    return f"#{bytes(colour).hex()}"


def tint(colour: RGB, share: float) -> RGB:
    """Mix this share of a colour with the page's white."""
    return mix(colour, share, PAPER)


def mix(colour: RGB, share: float, base: RGB) -> RGB:
    pairs = zip(colour, base, strict=True)
    red, green, blue = (round(share * own + (1 - share) * other) for own, other in pairs)
    return red, green, blue


PAPER, INK = channels("#ffffff"), channels("#1f2733")
GREY, MUTED = tint(INK, GREYS["unassigned"]), tint(INK, GREYS["muted"])
DELETED, WEIGHTLESS = tint(INK, 0.45), tint(INK, GREYS["no_weight"])
ACCENT, UNASSIGNED_TILE = channels("#1f5f8b"), tint(GREY, SHARE_AT_STRENGTH[PALE])


@cache
def rate_colour(rate: float) -> RGB:
    """The colour of a tile in a rate map, for a rate from 0 to 1."""
    at = rate * (len(RATE_STOPS) - 1)
    return mix(RATE_STOPS[math.ceil(at)], at % 1, RATE_STOPS[math.floor(at)])


def weight_colour(colour: RGB, rate: float) -> RGB:
    """The colour of a node in a place field: grey at a rate of 0, and the neuron's own at 1."""
    return mix(colour, rate, WEIGHTLESS)


@cache
def fill(style: int, strength: int = FULL) -> RGB:
    if style == colours.GREY_STYLE:
        return GREY
    return tint(channels(colours.colour_of(style)), SHARE_AT_STRENGTH[strength])
