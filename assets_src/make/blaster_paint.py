"""A painter for each part of the blaster. Round parts are painted with their axis along Y."""

import numpy as np

from paint import Paint, between, repeat, slot
from palette import BRASS, CLAY, IRON, IVORY, SOOT, TEAL
from vecmath import smoothstep


def brass(c: Paint) -> None:
    c.fill(BRASS)


def handle(c: Paint) -> None:
    c.fill(CLAY)
    for twist in (-1.0, 1.0):
        c.groove(
            repeat(c.y + twist * c.angle * 0.16 / (2 * np.pi), 0.016) * 0.7,
            c.mask(np.abs(c.y) - 0.078),
        )
    c.plate(BRASS, 0.078 - np.abs(c.y))
    c.rivets(c.around(10), c.y + 0.103, 0.004)


def breech(c: Paint) -> None:
    c.fill(IVORY)
    petals = (c.y + 0.085 - 0.025 * np.abs(repeat(c.angle * 10 / np.pi, 2.0)) ** 1.5) * 0.7
    c.glaze(TEAL, petals)
    c.glaze(CLAY, np.abs(petals - 0.005) - 0.0014)
    vent = slot(c.around(2, 0.5), c.y + 0.012, 0.021, 0.03, 0.009)
    c.plate(BRASS, vent)
    c.ember(
        np.maximum(
            slot(c.around(2, 0.5), repeat(c.y + 0.012, 0.016), 0.014, 0.004, 0.004), vent + 0.005
        ),
        0.003,
    )
    c.plate(BRASS, 0.028 - c.y)
    c.rivets(c.around(16), c.y - 0.042, 0.0045)
    c.plate(BRASS, c.y + 0.112)
    c.ember(np.maximum(c.radius - 0.012, c.y), 0.008)


def drum(c: Paint) -> None:
    c.fill(IRON)
    c.plate(BRASS, 0.04 - np.abs(c.y))


def cell(c: Paint) -> None:
    c.fill(TEAL)
    window = slot(c.angle * 0.027, c.y, 0.009, 0.03, 0.009)
    c.plate(BRASS, window - 0.004)
    c.ember(window, 0.008)
    c.plate(BRASS, 0.043 - np.abs(c.y))


def barrel(c: Paint) -> None:
    c.fill(IVORY)
    c.glaze(TEAL, between(c.y, 0.05, 0.115))
    c.glaze(CLAY, np.abs(np.abs(c.y - 0.0825) - 0.039) - 0.0014)
    c.ember(slot(c.around(8), c.y - 0.0825, 0.0045, 0.023, 0.0045), 0.004)
    c.plate(BRASS, c.y - 0.026)
    c.rivets(c.around(14), c.y - 0.014, 0.004)
    c.plate(IRON, 0.14 - c.y)
    c.ember(np.maximum(np.abs(repeat(c.y, 0.011)) - 0.0016, between(c.y, 0.148, 0.181)), 0.002)
    c.plate(BRASS, 0.184 - c.y)
    c.groove(c.around(12), c.mask(between(c.y, 0.19, 0.228)))
    c.fill(SOOT, 0.7 * smoothstep(0.056, 0.036, c.radius) * c.mask(0.22 - c.y))
    c.ember(np.maximum(c.radius - 0.034, 0.2 - c.y), 0.025, 1.0)


def strap(c: Paint) -> None:
    c.fill(BRASS)
    c.rivets(c.x, repeat(c.z, 0.04), 0.005, IRON)
