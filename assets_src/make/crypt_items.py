"""Makes what can be carried in the crypt: an axe, and three pick-ups."""

from pathlib import Path

import numpy as np

import export
from paint import Paint, between, repeat, slot
from model import Part, placed
from motifs import furnace, plain
from palette import BONE, BRASS, CLAY, IRON, IVORY, OXBLOOD, SLAG, TEAL, Finish
from shapes import aerofoil, ball, box, hoop, horn, lathe
from vecmath import Y_TO_Z, move, turn

STEEL = Finish("d8dce0", "9ca4b0", "c0c0c0", speckle=0.1)
# Pick-ups light themselves a little, so that they can be found in the dark.
SELF_LIT = 0.45


def _haft(c: Paint) -> None:
    c.fill(SLAG)
    c.glaze(OXBLOOD, np.abs(c.y) - 0.16)
    c.groove(repeat(c.y + c.angle * 0.03 / (2 * np.pi), 0.03), c.mask(np.abs(c.y) - 0.16))
    c.plate(BRASS, np.minimum(np.abs(np.abs(c.y) - 0.19) - 0.03, 0.5 - c.y))


def _blade(c: Paint) -> None:
    edge = 0.36 - 1.7 * c.x**2 - c.z
    c.fill(IRON)
    c.plate(STEEL, edge - 0.06)
    c.ember(np.maximum(np.abs(edge - 0.11) - 0.007, np.abs(c.x) - 0.13), 0.005)
    c.plate(BRASS, np.hypot(c.x, c.z) - 0.11)
    c.rivets(np.abs(c.x) - 0.035, c.z - 0.065, 0.012)


def _axe() -> list[Part]:
    haft = lathe(
        [
            (0, -0.28),
            (0.045, -0.22),
            (0.028, -0.16),
            (0.028, 0.5),
            (0.042, 0.54),
            (0.042, 0.76),
            (0, 0.9),
        ],
        8,
    )
    stations = [
        (-0.25, 0.25, 0.24, 0.003),
        (-0.17, 0.31, 0.16, 0.01),
        (-0.07, 0.35, 0.0, 0.024),
        (0.07, 0.35, 0.0, 0.024),
        (0.17, 0.31, 0.16, 0.01),
        (0.25, 0.25, 0.24, 0.003),
    ]
    spike = horn([(0, 0.65, 0), (0, 0.66, -0.13), (0, 0.59, -0.26)], 0.045, 5)
    return [
        Part(haft, _haft),
        Part(aerofoil(stations), _blade, placed(move(y=0.65) @ turn(z=90))),
        Part(spike, plain(BONE)),
    ]


def _flask(c: Paint) -> None:
    c.fill(IVORY)
    across, up = np.abs(c.around(3)), np.abs(c.y - 0.17)
    c.plate(Finish("38c868", "209850", "909090"), np.hypot(across, up) - 0.105)
    c.glaze(
        IVORY,
        np.minimum(slot(across, up, 0.075, 0.024, 0.005), slot(across, up, 0.024, 0.075, 0.005)),
    )
    c.plate(BRASS, np.minimum(c.y - 0.03, 0.32 - c.y))
    c.plate(CLAY, 0.42 - c.y)


def _cell(c: Paint) -> None:
    furnace(c)
    c.heat *= 0.8
    c.plate(TEAL, np.abs(c.around(3)) - 0.012)
    c.plate(BRASS, 0.29 - c.y)


def _rack(c: Paint) -> None:
    c.fill(TEAL)
    c.plate(BRASS, -between(c.y, -0.035, 0.035))
    c.rivets(repeat(c.x, 0.07), c.y, 0.012)


def _key() -> list[Part]:
    shank = lathe([(0, 0), (0.026, 0.02), (0.024, 0.27), (0.05, 0.3), (0.025, 0.34), (0, 0.34)], 6)
    bow = move(y=0.43) @ Y_TO_Z
    return [
        Part(shank, plain(BRASS)),
        Part(hoop(0.095, 0.028, 10), plain(BRASS), placed(bow), caps=(1, 1)),
        Part(
            ball(0.06, 6, 3), plain(Finish("60f0f0", "28b8d0", "ffffff")), placed(bow), caps=(1, 1)
        ),
        Part(
            box(0.12, 0.04, 0.03, 0.006), plain(BRASS), placed(move(0.07, 0.05), move(0.055, 0.125))
        ),
    ]


def make(folder: Path) -> None:
    export.painted(folder / "axe.x", _axe(), 256, 0.08)
    flask = lathe(
        [
            (0, 0),
            (0.1, 0),
            (0.165, 0.09),
            (0.175, 0.18),
            (0.13, 0.28),
            (0.05, 0.33),
            (0.07, 0.41),
            (0.04, 0.42),
            (0.045, 0.47),
            (0, 0.47),
        ],
        12,
    )
    cell = lathe([(0, 0.1), (0.055, 0.1), (0.055, 0.3), (0.035, 0.35), (0, 0.36)], 8)
    ammunition = [
        Part(box(0.44, 0.13, 0.18, 0.015), _rack, placed(move(y=0.065))),
        Part(cell, _cell, placed(move(-0.135), move(), move(0.135))),
    ]
    for name, parts, size in (
        ("health", [Part(flask, _flask)], 192),
        ("ammunition", ammunition, 192),
        ("key", _key(), 96),
    ):
        finish = {"textures": {"emissive": f"{name}.jpg"}, "emissive": [SELF_LIT] * 3, "glow": 0.5}
        export.painted(
            folder / f"{name}.fbx", parts, size, 0.05, finish={} if name == "ammunition" else finish
        )
