"""Makes the crypt's door, torch and sarcophagus."""

from pathlib import Path

import numpy as np

import export
from paint import Paint, between, repeat, slot
from materials import MATTE
from model import Part, placed
from motifs import furnace, plain
from palette import BONE, BRASS, CLAY, IRON, IVORY, TEAL, Finish
from shapes import ball, box, hull, lathe, ring, tube
from vecmath import Y_TO_Z, move, scale, turn

TOMB = Finish("b4b0ac", "8c8a90", "202020", speckle=0.16, crackle=0.12)


def _door(c: Paint) -> None:
    x, y = np.abs(c.x), c.y - 1.55
    radius, angle = np.hypot(x, y), np.arctan2(x, y)
    c.fill(TEAL)
    c.groove(repeat(x, 0.29))
    c.plate(IRON, np.abs(np.abs(y) - 0.95) - 0.08)
    c.rivets(repeat(x, 0.2), np.abs(y) - 0.95, 0.035)
    c.plate(BRASS, -slot(x, y, 0.86, 1.32, 0.1))
    c.rivets(x - 0.93, repeat(y, 0.26), 0.035)
    c.plate(BRASS, radius - 0.74 + 0.9 * np.abs(repeat(angle, np.pi / 6)))
    c.plate(IVORY, radius - 0.46)
    c.plate(CLAY, radius - 0.36)
    c.ember(
        np.minimum(
            np.hypot(x, y - 0.08) - 0.12, np.maximum(x - 0.04 + 0.2 * y, between(y, -0.24, 0))
        ),
        0.06,
    )


def _cresset(c: Paint) -> None:
    c.fill(IRON)
    c.plate(BRASS, np.minimum(0.26 - c.y, c.y + 0.24))
    c.ember(slot(c.around(8), c.y - 0.34, 0.012, 0.04, 0.01), 0.01)


def _torch() -> list[Part]:
    lean = move(z=0.2) @ turn(x=16)
    stem = lathe(
        [
            (0, -0.36),
            (0.035, -0.27),
            (0.02, -0.22),
            (0.032, 0.22),
            (0.085, 0.29),
            (0.115, 0.42),
            (0, 0.38),
        ],
        8,
    )
    flame = lathe([(0, 0.37), (0.09, 0.41), (0.065, 0.5), (0, 0.62)], 6)
    arm = tube([(0, -0.08, 0), (0, -0.07, 0.1), (0, 0.02, 0.2)], (1, 0, 0), 0.022, 0.022, 4)
    plate = lathe([(0, 0), (0.1, 0), (0.08, 0.03), (0, 0.05)], 6, 1.7)
    return [
        Part(stem, _cresset, placed(lean)),
        Part(flame, furnace, placed(lean)),
        Part(arm, plain(IRON)),
        Part(plate, plain(BRASS), placed(move(y=-0.06) @ Y_TO_Z)),
    ]


def _chest(c: Paint) -> None:
    c.fill(TOMB)
    along = repeat(np.where(np.abs(c.z) > 1.08, c.x, c.z), 0.42)
    niche = slot(along, c.y - 0.42, 0.15, 0.26, 0.14)
    c.plate(TOMB, np.maximum(-niche, niche - 0.035))
    c.glaze(TEAL, niche)
    c.plate(BRASS, (np.abs(along) * 1.6 + np.abs(c.y - 0.42)) * 0.5 - 0.06)


def _lid(c: Paint) -> None:
    c.fill(TOMB)
    c.plate(BRASS, np.abs(slot(c.x, c.z, 0.46, 1.08, 0.05)) - 0.02)


def _shroud(c: Paint) -> None:
    c.fill(BONE)
    c.groove(repeat(c.z + 0.7 * np.abs(c.x), 0.11))
    c.plate(TEAL, np.hypot(c.x, c.z + 0.62) - 0.3)
    c.plate(BRASS, np.abs(np.hypot(c.x, c.z + 0.62) - 0.3) - 0.02)
    c.plate(
        BRASS,
        np.minimum(slot(c.x, c.z - 0.25, 0.03, 0.5, 0.03), slot(c.x, c.z + 0.1, 0.13, 0.025, 0.02)),
    )


def _mask(c: Paint) -> None:
    c.fill(BRASS)
    c.recess(
        np.minimum(
            slot(np.abs(c.x) - 0.06, c.z + 0.02, 0.035, 0.012, 0.01),
            slot(c.x, c.z - 0.08, 0.04, 0.006, 0.005),
        )
    )


def _sarcophagus() -> list[Part]:
    body = hull(
        [
            (-0.62, 0, 0, 0, 0),
            (-0.55, 0, 0.31, 0.15, 0.02),
            (-0.2, 0, 0.3, 0.21, 0.02),
            (0.3, 0, 0.23, 0.15, 0.02),
            (0.78, 0, 0.15, 0.1, 0.02),
            (0.92, 0, 0.17, 0.22, 0.02),
            (0.96, 0, 0, 0, 0),
        ],
        ring(8),
    )
    return [
        Part(box(1.0, 0.7, 2.24, 0.03) + (0, 0.45, 0), _chest, caps=(0.05, 0.05)),
        Part(
            box(1.2, 0.16, 2.44, 0.04, 0.96),
            _lid,
            placed(move(y=0.86), move(y=0.08)),
            0.7,
            (0.2, 1),
        ),
        Part(body, _shroud, placed(move(y=0.94)), caps=(1, 1)),
        Part(ball(0.16, 8, 5), _mask, placed(move(0, 1.0, -0.74) @ scale(z=1.15)), 1.3, (0.3, 1)),
    ]


def make(folder: Path) -> None:
    door = box(2.1, 3.06, 0.2, 0.02) + (0, 1.53, 0)
    export.painted(folder / "door.x", [Part(door, _door)], 512, 0.1)
    export.painted(folder / "torch.x", _torch(), 128, 0.08)
    export.painted(folder / "sarcophagus.fbx", _sarcophagus(), 512, 0.25, finish=MATTE)
