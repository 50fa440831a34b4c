"""A made-up rat and its place cells. The spikes are drawn by chance from tuning curves.

This is an illustration, and the only part of the lessons that does not come from the learner.
Lengths are in metres, and times in seconds. The square box is 1 × 1, and the long one 2 × 0.8.
"""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter

from hippoviz.analysis.colours import COLOURS
from hippoviz.arrays import Floats, Ints
from hippoviz.ui.views.packing import Json, pack

SAMPLES_A_SECOND = 15
FIELD_WIDTH, PEAK_RATE = 0.09, 16.0  # of a tuning curve, which is a Gaussian
FIRST_FIELD, HIDDEN_FIELD = (0.66, 0.36), (0.27, 0.7)
HUNT_GRID = 25  # the browser says where the rat is by its square of a grid this wide
CELLS, RUN_SECONDS, REPLAY_SECONDS = 8, 6.0, 0.3
RESTING_CELL = 5  # in whose field the hidden rat sits, counting from 0
RECALLED = 6, 2  # the first and the last cell of the replay that is to be read

_FORAGING_SECONDS, _SPEED, _TURN_RATE = 300, 0.3, 4.0
_CELL_COLOURS = [COLOURS[style] for style in (5, 11, 0, 2, 7, 9, 1, 3)]


def rates(places: Floats, centre: tuple[float, float] | Floats, width: float) -> Floats:
    """The tuning curve: spikes a second at each of `places`, of shape (places, 2)."""
    squares = np.sum((places - np.asarray(centre)) ** 2, axis=1)
    return np.asarray(PEAK_RATE * np.exp(-squares / (2 * width**2)))


@cache
def foraging() -> tuple[Floats, Floats]:
    """The rat's path as it runs from one crumb to the next, and the times of one cell's spikes."""
    rng, tick = np.random.default_rng(3), 1 / SAMPLES_A_SECOND
    here, heading, crumb, crumbs = 0.25 + 0.72j, -0.2, complex(*FIRST_FIELD), 0
    path = np.empty((_FORAGING_SECONDS * SAMPLES_A_SECOND, 2))
    for sample in range(len(path)):
        if abs(crumb - here) < 0.09:
            crumbs += 1
            crumb = complex(*rng.uniform(0.04, 0.96, 2))
            # At first the rat often comes by the field, so that nobody waits long for a spike.
            if crumbs % 2 == 0 and sample * tick < 40:
                crumb = complex(*rng.normal(FIRST_FIELD, 0.03))
        turn = float(np.angle((crumb - here) / np.exp(1j * heading)))
        heading += tick * float(np.clip(3 * turn + rng.normal(0, 1.2), -_TURN_RATE, _TURN_RATE))
        here += tick * _SPEED * (0.7 + 0.3 * np.cos(turn)) * np.exp(1j * heading)
        path[sample] = np.clip([here.real, here.imag], 0.04, 0.96)
        here = complex(*path[sample])
    return path, _spike_times(rates(path, FIRST_FIELD, FIELD_WIDTH), tick, rng)


def one_cell() -> Json:
    path, spikes = foraging()
    return {
        "path": pack(path, "f4"),
        "samplesASecond": SAMPLES_A_SECOND,
        "spikes": pack(spikes, "f4"),
        "field": [*FIRST_FIELD, FIELD_WIDTH],
    }


def rate_map() -> Json:
    """The spikes a second in each square, from the very path and spikes that are drawn."""
    path, spikes = foraging()
    fired = path[np.minimum((spikes * SAMPLES_A_SECOND).astype(np.int64), len(path) - 1)]

    def in_squares(side: int, blur: float) -> Floats:
        counts, samples = (
            gaussian_filter(np.histogram2d(y, x, side, [[0, 1], [0, 1]])[0], blur)
            for x, y in (fired.T, path.T)
        )
        found: Floats = SAMPLES_A_SECOND * counts / np.maximum(samples, 1e-9)
        return found

    smoothed = in_squares(48, 2)
    maps = {
        "rates": pack(in_squares(12, 0).ravel(), "f4"),
        "smoothed": pack(smoothed.ravel(), "f4"),
    }
    return one_cell() | maps | {"peak": round(float(smoothed.max()))}


def hunt() -> Json:
    """The reader steers, so here the browser draws the spikes from the tuning curve."""
    field = [*HIDDEN_FIELD, FIELD_WIDTH]
    return {"field": field, "peak": PEAK_RATE, "grid": HUNT_GRID}


def route(shares: Floats) -> Floats:
    """The places at these shares of the way along the long box."""
    return np.column_stack([0.14 + 1.72 * shares, 0.4 + 0.19 * np.sin(2 * np.pi * shares)])


def field_shares() -> Floats:
    """How far along the route each cell's field lies."""
    return (np.arange(CELLS) + 0.7) / (CELLS + 1)


def passage(start: float, end: float, seconds: float, seed: int) -> tuple[Ints, Floats]:
    """The cell of each spike, and its time as a share of a passage between two shares of the route.

    A replay is given as many spikes as a run of `seconds` would have.
    """
    rng, places = np.random.default_rng(seed), route(np.linspace(start, end, 200))
    trains = [
        _spike_times(1.5 * rates(places, centre, FIELD_WIDTH), seconds / 200, rng) / seconds
        for centre in route(field_shares())
    ]
    return np.repeat(np.arange(CELLS), list(map(len, trains))), np.concatenate(trains)


def several_cells() -> Json:
    return _track(passage(0, 1, RUN_SECONDS, 1)) | {"replay": _spikes(passage(0, 1, 3, 2))}


def hidden_rat() -> Json:
    share = field_shares()[RESTING_CELL]
    return _track(passage(share - 0.03, share + 0.03, 2, 3)) | {"way": [share, share]}


def hidden_replay() -> Json:
    start, end = field_shares()[list(RECALLED)]
    return _track(passage(start + 0.04, end - 0.035, 2.5, 4)) | {"way": [start, end]}


def _track(spikes: tuple[Ints, Floats]) -> Json:
    return {
        "route": pack(route(np.linspace(0, 1, 101)), "f4"),
        "fields": pack(route(field_shares()), "f4"),
        "width": FIELD_WIDTH,
        "colours": _CELL_COLOURS,
        "spikes": _spikes(spikes),
        "runSeconds": RUN_SECONDS,
        "replaySeconds": REPLAY_SECONDS,
    }


def _spikes(spikes: tuple[Ints, Floats]) -> Json:
    return {"cells": pack(spikes[0], "u1"), "times": pack(spikes[1], "f4")}


def _spike_times(rate: Floats, tick: float, rng: np.random.Generator) -> Floats:
    samples = np.repeat(np.arange(len(rate)), rng.poisson(rate * tick))
    return np.sort((samples + rng.random(len(samples))) * tick)
