"""Makes the flying carpet, which is skinned to a row of joints, and its seated rider."""

from math import atan, degrees, sin, tau
from pathlib import Path

import numpy as np

import export
from paint import Paint, between, repeat, slot
from materials import MATTE
from model import Part, both_sides, placed
from motifs import frieze, plain
from palette import BRASS, IVORY, SOOT, TEAL, Finish
from scene import Clip, Nodes
from shapes import ball, hull, lathe, spline, tube
from vecmath import Array, move, scale, turn

HALF_WIDTH, HALF_LENGTH = 0.85, 1.4
RIBS = np.linspace(-HALF_LENGTH, HALF_LENGTH, 9)
MADDER = Finish("b82c2c", "94202c", "101010", speckle=0.12)
SKIN = Finish("c48c60", "b07850", "202020")
LINEN = Finish("f4ecd8", "e0d4b8", "101010")

NODES: Nodes = {
    "carpet": ("", move()),
    "rig": ("carpet", move()),
    "cloth": ("rig", move()),
    **{f"rib{index}": ("rig", move(z=z)) for index, z in enumerate(RIBS)},
    "rider": ("carpet", move(y=0.03)),
    "head": ("rider", move(0, 0.72, 0.03)),
    "scarf": ("rider", move(0, 0.68, -0.1)),
}


def _weave(c: Paint) -> None:
    x, z = np.abs(c.x), np.abs(c.z)
    inside = -slot(x, z, HALF_WIDTH, HALF_LENGTH - 0.12, 0.0)
    c.fill(MADDER)
    c.glaze(BRASS, np.abs(repeat(x, 0.15)) + np.abs(repeat(z, 0.15)) - 0.028)
    for finish, size in ((IVORY, 0.56), (TEAL, 0.52), (BRASS, 0.38), (MADDER, 0.33)):
        c.glaze(finish, x + 0.55 * z + 0.018 * np.sin(z * 40) - size)
    c.glaze(TEAL, inside - 0.24)
    along = repeat(np.where(HALF_WIDTH - x < HALF_LENGTH - 0.12 - z, z, x), 0.18)
    for finish, size in ((IVORY, 0.07), (MADDER, 0.035)):
        c.glaze(finish, np.abs(along) + np.abs(inside - 0.135) - size)
    c.glaze(BRASS, np.minimum(np.abs(inside - 0.24) - 0.016, inside - 0.04))
    c.groove(repeat(x, 0.04), c.mask(HALF_LENGTH - 0.12 - z))


def _robe(c: Paint) -> None:
    c.fill(TEAL)
    c.height += 0.006 * np.sin(c.angle * 13 + c.y * 6)
    c.plate(MADDER, between(c.y, 0.17, 0.29))
    frieze(c, 0.44, 0.54, 10)


def _face(c: Paint) -> None:
    c.fill(SKIN)
    c.glaze(SOOT, np.maximum(np.hypot(np.abs(c.x) - 0.04, c.y - 0.015) - 0.012, -c.z))
    c.glaze(SOOT, np.minimum(c.y + 0.04 - 5 * c.x**2, c.z + 0.02))


def _turban(c: Paint) -> None:
    c.fill(LINEN)
    c.groove(repeat(c.y + 0.35 * np.abs(c.x), 0.045))
    c.plate(BRASS, np.maximum(np.hypot(c.x, c.y) - 0.045, -c.z))
    c.glaze(MADDER, np.maximum(np.hypot(c.x, c.y) - 0.026, -c.z))


def _parts() -> list[Part]:
    stations = [
        (z, 0.22 * max(z - 0.6, 0.0) ** 2, HALF_WIDTH, 0.02, 0.02)
        for z in np.linspace(-HALF_LENGTH, HALF_LENGTH, 17)
    ]
    tips = [(z, y, 0.0, 0.0, 0.0) for z, y, *_ in (stations[0], stations[-1])]
    section = np.array([(0, -1), (1, -1), (1.01, 0), (1, 1), (0, 1)], float)
    cloth = hull([tips[0], *stations, tips[1]], section)
    robe = lathe(
        [
            (0, 0),
            (0.27, 0),
            (0.24, 0.12),
            (0.17, 0.24),
            (0.21, 0.48),
            (0.19, 0.6),
            (0.06, 0.68),
            (0, 0.72),
        ],
        10,
        0.78,
    )
    leg = tube(
        spline([(0.1, 0.09, 0.0), (0.36, 0.1, 0.26), (-0.06, 0.07, 0.38)], 2).tolist(),
        (0, 1, 0),
        0.085,
        0.095,
    )
    arm = tube(
        spline([(0.17, 0.57, 0), (0.32, 0.4, 0.08), (0.33, 0.36, 0.34)], 2).tolist(),
        (1, 0, 0),
        0.06,
        0.062,
    )
    scarf = tube(
        [(0, 0, 0), (0.03, 0.03, -0.25), (-0.02, -0.02, -0.5), (0.03, 0.03, -0.75)],
        (1, 0, 0),
        0.09,
        0.015,
        4,
    )
    return [
        Part(cloth, _weave, both_sides("cloth", move()), 1.1),
        Part(robe, _robe, placed(move(), node="rider")),
        Part(leg, plain(LINEN), both_sides("rider", move()), 0.5),
        Part(arm, plain(TEAL), both_sides("rider", move()), 0.5),
        Part(ball(0.055, 6, 3), plain(SKIN), both_sides("rider", move(0.33, 0.37, 0.39)), 0.5),
        Part(ball(0.11, 8, 5), _face, placed(move(y=0.06), node="head"), 1.5, (1, 1)),
        Part(
            ball(0.16, 10, 5),
            _turban,
            placed(move(0, 0.2, -0.01) @ scale(y=0.72), node="head"),
            1.2,
            (1, 1),
        ),
        Part(scarf, plain(BRASS), placed(move(), node="scarf"), 0.4),
    ]


def _weights(points: Array) -> dict[str, Array]:
    return {
        f"rib{index}": np.maximum(1.0 - np.abs(points[:, 2] - z) / (RIBS[1] - RIBS[0]), 0.0).round(
            3
        )
        for index, z in enumerate(RIBS)
    }


def _fly(phase: float) -> dict[str, Array]:
    def wave(z: float) -> float:
        """It runs from front to back, and the rider's weight stills it."""
        return 0.075 * abs(z - 0.1) ** 1.5 * sin(tau * phase + 3.6 * z)

    ribs = {
        f"rib{index}": move(y=wave(z))
        @ turn(
            x=-degrees(atan((wave(z + 0.05) - wave(z - 0.05)) / 0.1)),
            z=2.5 * z * sin(tau * phase + z),
        )
        for index, z in enumerate(RIBS)
    }
    return {
        **ribs,
        "rider": turn(x=1.5 * sin(tau * phase)),
        "head": turn(x=-2.0 * sin(tau * phase - 0.6)),
        "scarf": turn(
            x=9 * sin(2 * tau * phase), y=12 * sin(tau * phase), z=25 * sin(2 * tau * phase + 1)
        ),
    }


def make(folder: Path) -> None:
    export.painted(
        folder / "carpet.fbx",
        _parts(),
        512,
        0.2,
        nodes=NODES,
        clips={"fly": Clip(30, _fly)},
        finish=MATTE,
        skins={"cloth": _weights},
    )
