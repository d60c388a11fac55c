"""Makes the station: a wheel of six spokes round a kiln-shaped hub, about its own centre."""

from pathlib import Path

import numpy as np

import export
from paint import Paint, between, repeat, slot
from model import Part, placed
from motifs import frieze, petals
from palette import BRASS, CLAY, IRON, IVORY, TEAL
from shapes import lathe, ring
from vecmath import Y_TO_Z, Array, move, turn

RADIUS = 52.0
SPOKES = 6


def _windows(c: Paint, across: Array, along: Array) -> None:
    pane = slot(across, along, 0.4, 0.7, 0.25)
    c.plate(BRASS, pane - 0.25)
    c.ember(pane, 0.3)


def _hub(c: Paint) -> None:
    c.fill(IVORY)
    c.glaze(TEAL, np.minimum(c.y + 14 - petals(c, 12, 5.0), 22 - c.y - petals(c, 12, 3.0)))
    c.groove(repeat(c.y, 4.0))
    c.groove(c.around(12))
    frieze(c, 5.5, 11.5, 12)
    _windows(c, c.around(24, 0.5), np.minimum(np.abs(c.y - 14), np.abs(c.y + 6)))
    c.plate(IRON, np.minimum(np.abs(c.y) - 3.2, c.y + 27))
    c.ember(slot(c.around(12), c.y + 22.5, 0.5, 2.6, 0.5), 0.4)
    c.plate(BRASS, np.minimum(35 - c.y, between(c.y, -29.5, -26.5)))
    c.rivets(c.around(24), c.y - 36.5, 0.4)
    c.ember(np.maximum(c.radius - 4.2, 28 - np.abs(c.y)), 2.5, 1.0)


def _rim(c: Paint) -> None:
    along, out = c.angle * RADIUS, c.radius - RADIUS
    c.fill(IVORY)
    c.groove(repeat(along, 4.54))
    c.plate(TEAL, np.abs(out) - 2.4)
    c.glaze(CLAY, np.abs(np.abs(out) - 3.0) - 0.2)
    c.plate(IRON, np.maximum(np.abs(out) - 1.1, np.abs(repeat(along, 9.08)) - 2.8))
    c.groove(
        repeat(along, 0.7), c.mask(np.maximum(np.abs(out) - 0.9, np.abs(repeat(along, 9.08)) - 2.6))
    )
    c.plate(IRON, np.abs(c.y) - 1.4)
    _windows(c, repeat(along, 2.27), c.y)
    c.plate(BRASS, 12.5 - np.abs(along))
    c.rivets(np.abs(along) - 13.1, repeat(out + c.y, 1.3), 0.3)


def _spoke(c: Paint) -> None:
    c.fill(IRON)
    c.groove(repeat(c.y, 1.0))
    c.plate(CLAY, between(c.y, 24, 38))
    c.ember(slot(c.around(4), c.y - 31, 0.3, 5.0, 0.3), 0.25)
    c.plate(BRASS, np.abs(np.abs(c.y - 31) - 8) - 1)


def _pod(c: Paint) -> None:
    c.fill(IVORY)
    c.groove(c.around(8))
    c.glaze(TEAL, 7.0 - np.abs(c.y) - petals(c, 8, 1.5))
    c.plate(CLAY, np.abs(c.y) - 2.2)
    _windows(c, c.around(16), c.y)
    c.plate(BRASS, np.minimum(np.abs(np.abs(c.y) - 2.6) - 0.4, 10.5 - np.abs(c.y)))
    c.ember(14.5 - c.y, 1.0)


def make(folder: Path) -> None:
    hub = lathe(
        [
            (0, -33),
            (4.5, -34),
            (6.5, -38),
            (7.5, -37),
            (6, -30),
            (9, -26),
            (13, -18),
            (17.5, -9),
            (18.5, -3.4),
            (20, -3),
            (20, 3),
            (18.5, 3.4),
            (17.5, 11),
            (13, 19),
            (7.5, 26),
            (5.5, 34),
            (7, 36),
            (7, 38),
            (5, 38.5),
            (0, 35),
        ],
        20,
    )
    section = ring(8, 3.5) * (5.2, 3.8) + (RADIUS, 0.0)
    rim = np.array([[(r * x, y, r * z) for r, y in section] for x, z in ring(4, 2.0, -15.0, 15.0)])
    spoke = lathe(
        [(0, 17), (3.2, 17), (1.8, 22), (2.4, 24), (2.4, 38), (1.8, 40), (2.8, 47), (0, 47)], 7
    )
    pod = lathe(
        [
            (0, -12),
            (3.5, -10.5),
            (7, -6),
            (8.2, -2.5),
            (8.2, 2.5),
            (7, 6),
            (3.5, 10.5),
            (1, 12),
            (0, 18),
        ],
        10,
    )
    turns = [turn(y=360 * n / SPOKES) for n in range(SPOKES)]
    parts = [
        Part(hub, _hub, detail=0.85, caps=(1, 1)),
        Part(rim, _rim, placed(*(turn(y=15 + 30 * n) for n in range(12))), 1.3, (1, 1)),
        Part(spoke, _spoke, placed(*(spin @ Y_TO_Z for spin in turns))),
        Part(pod, _pod, placed(*(spin @ move(z=RADIUS) for spin in turns)), caps=(1, 1)),
    ]
    export.painted(folder / "station.fbx", parts, 896, 8.0)
