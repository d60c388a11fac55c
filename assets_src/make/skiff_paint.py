"""A painter for each part of the skiff. Round parts are painted with their axis along Y."""

from dataclasses import replace

import numpy as np

import palette
from paint import Paint, between, intersect, repeat, slot
from palette import BRASS, CLAY, GLASS, IRON, SOOT
from vecmath import Array, smoothstep

# A hull is sheet ceramic: at this size the warden's crackle would read as dirt.
IVORY = replace(palette.IVORY, dark="eadcc0", crackle=0.04, speckle=0.05)
TEAL = replace(palette.TEAL, light="218c94", dark="187482", crackle=0.06)


def _livery(c: Paint, shape: Array) -> None:
    """A teal field with a clay pinstripe outside it."""
    c.glaze(TEAL, shape)
    c.glaze(CLAY, np.abs(shape - 0.035) - 0.011)


def _emblem(c: Paint, u: Array, v: Array, radius: float) -> None:
    """A flame in a roundel, pointing along v."""
    distance = np.hypot(u, v)
    c.glaze(CLAY, distance - radius)
    c.glaze(IVORY, np.abs(distance - 0.86 * radius) - 0.04 * radius)
    for finish, size, base in ((IVORY, 0.38, -0.22), (CLAY, 0.18, -0.33)):
        rise, width = v - base * radius, size * radius
        tip = np.maximum(0.89 * np.abs(u) + 0.45 * rise - width, 0.45 * width - rise)
        c.glaze(finish, np.minimum(np.hypot(u, rise) - width, tip))


def brass(c: Paint) -> None:
    c.fill(BRASS)


def iron(c: Paint) -> None:
    c.fill(IRON)


def fuselage(c: Paint) -> None:
    c.fill(IVORY)
    waterline = c.y - np.interp(c.z, (-2.0, 0.4, 2.7), (0.07, 0.0, -0.115))
    upper = c.mask(-waterline)
    _livery(
        c,
        np.maximum(
            c.x - np.interp(c.z, (-2.0, -0.6, 1.2, 2.5), (0.08, 0.24, 0.2, 0.02)), -waterline
        ),
    )
    c.glaze(IRON, waterline + 0.035)
    for station in (1.95, 1.35, 0.55, -0.3, -0.95, -1.5):
        joint = c.z - station + 0.35 * c.x
        c.groove(joint)
        c.rivets(
            joint - 0.035,
            repeat(np.arctan2(waterline, c.x), 0.26) * np.hypot(c.x, waterline),
            0.009,
        )
    c.groove(slot(c.z - 0.8, waterline - 0.1, 0.15, 0.04, 0.02), upper)
    gills = slot(repeat(c.z + 0.8 * c.y, 0.085), waterline - 0.13, 0.012, 0.055, 0.012)
    c.ember(np.maximum(gills, between(c.z + 0.8 * c.y, -0.04, 0.3)), 0.01)
    grille = np.maximum(slot(c.x, c.z + 1.25, 0.13, 0.27, 0.06), -waterline)
    c.plate(BRASS, grille)
    c.ember(
        np.maximum(slot(c.x, repeat(c.z + 1.25, 0.07), 0.09, 0.015, 0.015), grille + 0.03), 0.012
    )
    for station in (0.9, -0.5):
        pad = np.maximum(np.hypot(c.x, c.z - station) - 0.17, waterline)
        c.plate(BRASS, pad)
        c.ember(np.abs(pad + 0.07) - 0.025, 0.02)
    c.plate(BRASS, np.abs(waterline + 0.012) - 0.022)
    c.plate(BRASS, 2.38 - c.z + 0.6 * c.x)
    c.plate(BRASS, c.z + 1.88)
    c.ember(np.maximum(np.hypot(c.x * 0.8, c.y - 0.07) - 0.075, c.z + 1.9), 0.06)


def canopy(c: Paint) -> None:
    c.fill(GLASS)
    c.colour *= (0.6 + 1.3 * smoothstep(0.2, 0.62, c.y))[:, None]


def fairing(c: Paint) -> None:
    c.fill(TEAL)
    c.glaze(IVORY, c.x - 0.03)
    c.groove(c.z + 0.28 + 0.35 * c.x)
    c.plate(BRASS, 0.08 - c.z)
    c.rivets(c.z - 0.12, repeat(np.arctan2(c.y - 0.23, c.x), 0.24) * 0.35, 0.012)


def canard(c: Paint) -> None:
    c.fill(IVORY)
    _livery(c, 0.3 - c.x + 0.25 * c.z)
    c.plate(BRASS, 0.5 - c.x)


def nacelle(c: Paint) -> None:
    c.fill(IVORY)
    chevrons = (0.45 - c.y + 0.22 * np.abs(repeat(c.angle * 6 / np.pi, 2.0))) * 0.65
    _livery(c, chevrons)
    for station in (0.22, -0.4):
        c.groove(c.y - station)
        c.rivets(c.around(24, 0.5), c.y - station + 0.04, 0.009)
    c.groove(c.around(4, 0.5), c.mask(between(c.y, -0.4, 0.22)))
    c.ember(slot(c.around(18), c.y + 0.55, 0.014, 0.075, 0.014), 0.012)
    c.plate(BRASS, c.y + 0.69)
    c.plate(IRON, c.y + 0.8)
    c.ember(
        np.maximum(np.abs(repeat(c.y + 0.88, 0.045)) - 0.008, between(c.y, -0.945, -0.815)), 0.006
    )
    c.groove(c.around(16), c.mask(c.y + 0.98))
    c.fill(BRASS, c.mask(c.y + 1.16))
    throat = np.maximum(c.radius - 0.2, c.y + 0.9)
    c.ember(throat, 0.1, 0.95 + 0.05 * np.cos(c.radius * 120.0))
    c.plate(BRASS, 0.885 - c.y)
    c.rivets(c.around(20), np.maximum(np.abs(c.y - 0.94), 0.29 - c.radius), 0.012)
    c.glaze(SOOT, np.maximum(c.radius - 0.246, -c.y))
    c.ember(np.maximum(np.abs(c.radius - 0.16) - 0.05, -c.y), 0.05, 0.65)


def wing(c: Paint) -> None:
    c.fill(IVORY)
    stations = (0.0, 0.35, 0.9, 1.42)
    behind = np.interp(c.x, stations, (0.72, 0.42, 0.6, 0.86)) - c.z
    ahead = c.z - np.interp(c.x, stations, (-0.72, -0.62, -0.25, 0.18))
    _livery(c, 0.95 - c.x + 0.3 * c.z)
    flap = np.maximum(ahead - 0.2, between(c.x, 0.22, 1.2))
    c.glaze(TEAL, flap)
    c.groove(flap)
    c.groove(c.x - 0.72, c.mask(flap))
    c.groove(c.x - 0.3, c.mask(-flap))
    c.rivets(repeat(c.x, 0.09), ahead - 0.25, 0.009)
    _emblem(c, c.x - 0.62, c.z - 0.08, 0.2)
    c.ember(intersect(np.abs(behind - 0.125) - 0.009, between(c.x, 0.4, 1.26)), 0.008)
    c.plate(BRASS, behind - 0.085)
    c.rivets(repeat(c.x, 0.11), behind - 0.05, 0.01)


def hinge(c: Paint) -> None:
    c.fill(IRON)
    c.plate(BRASS, np.minimum(0.56 - np.abs(c.y), np.abs(repeat(c.y, 0.28)) - 0.045))


def pod(c: Paint) -> None:
    c.fill(CLAY)
    c.glaze(IVORY, between(c.y, 0.08, 0.3))
    c.glaze(TEAL, np.abs(c.y - 0.19) - 0.05)
    c.ember(slot(c.around(4), c.y + 0.16, 0.011, 0.14, 0.011), 0.01)
    c.plate(BRASS, np.minimum(0.42 - c.y, c.y + 0.48))
    c.ember(c.y + 0.66, 0.04)


def gun(c: Paint) -> None:
    c.fill(IRON)
    c.ember(np.maximum(np.abs(repeat(c.y, 0.06)) - 0.008, between(c.y, 0.75, 1.0)), 0.006)
    c.plate(BRASS, 1.06 - c.y)
    c.ember(np.maximum(c.radius - 0.03, 1.15 - c.y), 0.02)


def fin(c: Paint) -> None:
    c.fill(TEAL)
    stations = (0.0, 0.25, 0.86, 0.92)
    behind = np.interp(c.x, stations, (0.65, 0.17, -0.52, -0.68)) - c.z
    ahead = c.z - np.interp(c.x, stations, (-0.42, -0.48, -0.88, -0.92))
    band = c.x - 0.62 - 0.2 * c.z
    c.glaze(IVORY, np.abs(band + 0.05) - 0.1)
    c.glaze(CLAY, np.abs(band + 0.05) - 0.045)
    c.groove(np.maximum(ahead - 0.16, between(c.x, 0.14, 0.72)))
    c.plate(BRASS, np.minimum(behind - 0.09, 0.83 - c.x))
    c.rivets(repeat(c.x, 0.08), behind - 0.13, 0.009)
    c.ember(np.maximum(0.87 - c.x, ahead - 0.16), 0.02)
