"""A painter for each part of the warden."""

import numpy as np

import noise
from paint import Paint, between, fissure, intersect, repeat, slot
from palette import BRASS, CLAY, IRON, IVORY, SOOT, TEAL
from vecmath import Array, smoothstep

# Cracks that spread from the furnace door across the chest: (x, y) points and a half-width.
CRACKS = [
    (
        [(0.17, 0.235), (0.215, 0.255), (0.24, 0.24), (0.28, 0.272), (0.31, 0.265), (0.34, 0.3)],
        0.007,
    ),
    ([(0.24, 0.24), (0.258, 0.205), (0.29, 0.195), (0.305, 0.165)], 0.0045),
    ([(0.15, 0.14), (0.195, 0.135), (0.212, 0.11), (0.25, 0.112)], 0.005),
    ([(-0.17, 0.19), (-0.21, 0.2), (-0.24, 0.172), (-0.275, 0.18), (-0.305, 0.14)], 0.007),
    ([(-0.21, 0.2), (-0.232, 0.24), (-0.268, 0.25), (-0.285, 0.285)], 0.0045),
]


def _studded_band(c: Paint, low: float, high: float, studs: int) -> None:
    c.plate(BRASS, between(c.y, low - 0.03, high))
    c.rivets(c.around(studs), c.y - (low + high) / 2, 0.0085)


def _petals(c: Paint, count: int, base: float, length: float) -> Array:
    """A border of pointed arches that rises from the height `base`."""
    across = np.abs(repeat(c.angle * count / np.pi, 2.0))
    return (c.y - base - length * (1.0 - across**1.5)) * 0.7


def brass(c: Paint) -> None:
    c.fill(BRASS)


def iron(c: Paint) -> None:
    c.fill(IRON)


def hose(c: Paint) -> None:
    c.fill(IRON)
    rib = np.abs(repeat(c.y, 0.042))
    c.height += 0.006 * np.cos(rib / 0.021 * np.pi / 2)
    c.colour *= (1.35 - 30.0 * rib)[:, None]
    c.ember(0.0178 - rib, 0.003, 0.62 + 0.2 * c.mottle)


def torso(c: Paint) -> None:
    c.fill(IVORY)
    petals = _petals(c, 18, 0.04, 0.05)
    c.glaze(TEAL, petals)
    c.glaze(CLAY, np.abs(petals - 0.012) - 0.003)
    cracks = np.minimum.reduce([fissure(c.x, c.y, path, width) for path, width in CRACKS])
    c.ember(np.maximum(cracks, -c.z), 0.004)
    yoke = 0.335 + 0.1 * np.abs(c.x) - 0.2 * c.x**2 - c.y
    c.plate(TEAL, yoke)
    c.plate(BRASS, np.abs(yoke) - 0.013)
    c.rivets(c.around(30), yoke, 0.0075)
    c.ember(np.abs(yoke - 0.02) - 0.003, 0.003, 0.8)
    c.groove(np.abs(c.z + 0.02) - 0.12, c.mask(0.025 - yoke))
    _studded_band(c, -0.045, 0.003, 24)


def furnace(c: Paint) -> None:
    c.fill(BRASS)
    c.rivets(c.around(10, 0.5), c.radius - 0.154, 0.009)
    c.groove(c.y + 0.002, c.mask(0.15 - c.radius))
    flames = noise.fractal(c.points * (34.0, 1.0, 15.0), 3)
    core = np.hypot(c.x, c.z - 0.045)
    c.ember(c.radius - 0.124, 0.02, np.clip(0.85 - 3.3 * core + 0.5 * flames, 0.3, 1.0))


def collar(c: Paint) -> None:
    c.fill(BRASS)
    c.rivets(c.around(16), c.y + 0.002, 0.009)
    c.glaze(IRON, c.radius - 0.172)


def chimney(c: Paint) -> None:
    c.fill(CLAY)
    c.height += 0.0005 * np.sin(c.y * 260.0)
    c.glaze(IVORY, between(c.y, 0.2, 0.29))
    c.glaze(TEAL, np.abs(c.around(10)) + np.abs(c.y - 0.245) * 0.7 - 0.02)
    c.plate(BRASS, np.abs(np.abs(c.y - 0.245) - 0.05) - 0.008)
    c.ember(slot(c.around(6), c.y - 0.375, 0.008, 0.026, 0.008), 0.006)
    c.plate(BRASS, 0.425 - c.y)
    c.fill(SOOT, 0.75 * smoothstep(0.465, 0.495, c.y))
    c.ember(np.maximum(c.radius - 0.063, between(c.y, 0.42, 0.468)), 0.012)


def firebox(c: Paint) -> None:
    c.fill(CLAY)
    course = np.round(c.z / 0.056)
    run = np.abs(c.x) + 0.11 - c.y + course * 0.055
    bricks = np.stack([course, np.floor(run / 0.11)], -1)
    c.colour *= (0.78 + 0.36 * noise.value(bricks))[:, None]
    c.groove(np.minimum(0.028 - np.abs(repeat(c.z, 0.056)), np.abs(repeat(run, 0.11))))
    c.plate(BRASS, 0.142 - np.abs(c.z))
    c.rivets(repeat(np.abs(c.x) - c.y, 0.055), np.abs(c.z) - 0.153, 0.007)
    hatch = np.maximum(slot(c.x, c.z, 0.115, 0.095, 0.035), 0.05 - c.y)
    c.plate(BRASS, hatch)
    c.plate(IRON, hatch + 0.018)
    c.ember(intersect(slot(c.x, repeat(c.z, 0.042), 0.075, 0.009, 0.009), hatch + 0.026), 0.008)


def head(c: Paint) -> None:
    c.fill(IVORY)
    side = np.abs(c.x)
    c.glaze(TEAL, np.maximum(side - 0.052, 0.02 - c.y))
    c.glaze(CLAY, np.abs(side - 0.063) - 0.003)
    c.plate(TEAL, c.y - 0.03)
    c.recess(np.maximum(c.y - 0.112 - 0.28 * side, (np.abs(c.angle) - 1.2) * 0.15))
    eye = intersect(
        np.hypot((side - 0.06) * 0.8, c.y - 0.088) - 0.031, c.y - 0.076 - 0.3 * side, -c.z
    )
    c.ember(eye, 0.011, 1.0)


def jaw(c: Paint) -> None:
    c.fill(BRASS)
    c.ember(
        np.maximum(slot(repeat(c.x, 0.03), c.y, 0.0055, 0.018, 0.005), np.abs(c.x) - 0.075),
        0.004,
        0.7,
    )


def boss(c: Paint) -> None:
    c.fill(BRASS)
    c.plate(TEAL, c.radius - 0.037)
    c.ember(c.radius - 0.015, 0.01)


def girdle(c: Paint) -> None:
    c.fill(IRON)
    c.plate(CLAY, 0.002 - c.y)
    c.plate(BRASS, np.abs(np.abs(c.y - 0.04) - 0.034) - 0.009)
    c.rivets(c.around(20), c.y - 0.04, 0.011)


def apron(c: Paint) -> None:
    c.fill(BRASS)
    field = np.maximum(np.abs(c.x) - 0.064 + 0.17 * c.y, np.abs(c.y) - 0.098)
    c.plate(TEAL, field)
    diamond = np.abs(c.x) + 0.6 * np.abs(c.y - 0.02)
    c.glaze(IVORY, np.minimum(np.abs(diamond - 0.031) - 0.005, diamond - 0.013))


def pauldron(c: Paint) -> None:
    c.fill(TEAL)
    petals = _petals(c, 12, 0.04, 0.05)
    c.glaze(IVORY, np.abs(petals) - 0.0065)
    c.glaze(IVORY, np.hypot(c.around(12), c.y - 0.05) - 0.011)
    c.glaze(IVORY, np.maximum(np.abs(c.radius - 0.105) - 0.005, 0.1 - c.y))
    c.plate(BRASS, np.maximum(c.radius - 0.066 - 0.008 * np.cos(c.angle * 8), 0.1 - c.y))
    c.ember(np.maximum(c.radius - 0.026, 0.1 - c.y), 0.02)
    _studded_band(c, -0.03, 0.017, 18)
    c.glaze(IRON, np.maximum(c.radius - 0.195, c.y))


def lame(c: Paint) -> None:
    c.fill(IVORY)
    c.glaze(CLAY, np.abs(c.y + 0.15) - 0.005)
    c.plate(BRASS, c.y + 0.172)
    c.glaze(IRON, np.maximum(c.radius - 0.14, c.y + 0.15))


def gauntlet(c: Paint) -> None:
    c.fill(IVORY)
    petals = _petals(c, 10, -0.255, 0.045)
    c.glaze(TEAL, petals)
    c.glaze(CLAY, np.abs(petals - 0.011) - 0.003)
    c.ember(slot(c.around(2), c.y + 0.14, 0.004, 0.05, 0.004), 0.003, 0.8)
    vent = np.maximum(slot(c.z, c.y + 0.155, 0.052, 0.052, 0.02), -c.x)
    c.plate(BRASS, vent)
    c.ember(
        intersect(slot(c.z, repeat(c.y + 0.155, 0.027), 0.036, 0.006, 0.006), vent + 0.012), 0.005
    )
    c.plate(BRASS, -0.075 - c.y)
    _studded_band(c, -0.335, -0.283, 12)


def hand(c: Paint) -> None:
    c.fill(IRON)
    back = np.maximum(slot(c.z, c.y + 0.012, 0.068, 0.052, 0.02), 0.02 - c.x)
    c.plate(TEAL, back)
    c.rivets(repeat(c.z, 0.045), np.maximum(np.abs(c.y + 0.04), back + 0.02), 0.009)


def finger(c: Paint) -> None:
    c.fill(BRASS)
    c.groove(repeat(np.arctan2(c.x + 0.012, -0.135 - c.y) - 0.24, 1.5) * 0.06)


def cuisse(c: Paint) -> None:
    c.fill(IVORY)
    tasset = -0.1 - 0.05 * np.sin(c.angle) - c.y
    c.plate(TEAL, tasset)
    c.plate(BRASS, np.abs(tasset) - 0.009)
    c.ember(np.abs(tasset - 0.016) - 0.003, 0.003, 0.8)
    c.plate(BRASS, c.y + 0.25)


def knee(c: Paint) -> None:
    c.fill(BRASS)
    c.plate(TEAL, np.maximum(np.hypot(c.x, c.z / 1.12) - 0.066, -c.y))
    c.rivets(c.x, c.z, 0.018)


def greave(c: Paint) -> None:
    c.fill(IVORY)
    petals = _petals(c, 10, -0.23, 0.05)
    c.glaze(TEAL, petals)
    c.glaze(CLAY, np.abs(petals - 0.011) - 0.003)
    c.ember(slot(c.around(2, 0.5), c.y + 0.16, 0.004, 0.08, 0.004), 0.003, 0.8)
    c.plate(BRASS, -0.075 - c.y)
    _studded_band(c, -0.3, -0.253, 14)


def boot(c: Paint) -> None:
    c.fill(CLAY)
    c.plate(BRASS, 0.105 - c.z)
    c.groove(np.abs(c.x) - 0.045, c.mask(0.135 - c.z))
    c.rivets(repeat(c.x, 0.045), c.z - 0.122, 0.007)
    c.plate(IRON, c.y - 0.046)
    c.groove(c.around(22), c.mask(c.y - 0.03))
