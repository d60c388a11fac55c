"""Painters and patterns that many props share."""

import numpy as np

from paint import Paint, between, repeat
from model import Painter
from palette import BRASS, CLAY, IVORY, TEAL, Finish
from vecmath import Array


def plain(finish: Finish) -> Painter:
    return lambda c: c.fill(finish)


def petals(c: Paint, count: int, depth: float) -> Array:
    """A scalloped offset, from 0 to `depth`, that repeats round Y."""
    return depth * np.abs(repeat(c.angle * count / np.pi, 2.0)) ** 1.5


def frieze(c: Paint, low: float, high: float, count: int) -> None:
    """A teal band of diamonds between brass rims."""
    middle, half = (low + high) / 2, (high - low) / 2
    c.glaze(TEAL, between(c.y, low, high))
    diamond = (np.abs(c.around(count)) + np.abs(c.y - middle)) * 0.7
    c.glaze(IVORY, diamond - 0.48 * half)
    c.glaze(CLAY, diamond - 0.22 * half)
    c.plate(BRASS, np.abs(np.abs(c.y - middle) - half) - 0.14 * half)


def furnace(c: Paint) -> None:
    """All fire."""
    c.fill(CLAY)
    c.heat = 0.62 + 0.3 * c.mottle
