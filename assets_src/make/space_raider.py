"""Makes the raider, the enemy's fighter: a black and red crescent with one burning eye."""

from pathlib import Path

import numpy as np

import export
from paint import Paint, between, repeat, slot
from model import Part, both_sides, placed
from motifs import plain
from palette import BONE, BRASS, IRON, OXBLOOD, SLAG
from shapes import aerofoil, horn, lathe
from vecmath import Y_TO_Z, move, turn


def _hull(c: Paint) -> None:
    c.fill(SLAG)
    chevron = c.y + 0.9 * np.abs(c.x)
    c.plate(OXBLOOD, between(chevron, -0.5, 1.1))
    c.glaze(BONE, np.abs(chevron - 0.75) - 0.09)
    c.groove(repeat(chevron + 0.1, 0.55))
    c.ember(slot(c.around(6, 0.5), c.y + 1.0, 0.05, 0.28, 0.05), 0.04)
    c.plate(BRASS, np.minimum(between(c.y, 1.42, 1.62), c.y + 1.5))
    c.ember(1.62 - c.y, 0.15, 0.8)
    c.ember(np.maximum(c.radius - 0.42, c.y), 0.3, 1.0)


def _wing(c: Paint) -> None:
    sweep = c.z - 0.22 * c.x**2
    c.fill(OXBLOOD)
    c.plate(SLAG, sweep + 0.62 + 0.5 * np.abs(repeat(c.x, 0.5)))
    c.groove(repeat(c.x + 0.25 * c.z, 0.6))
    c.glaze(BONE, np.abs(c.x + 0.25 * c.z - 2.1) - 0.14)
    c.ember(slot(c.x - 1.15, sweep + 0.15, 0.42, 0.055, 0.05), 0.04)
    c.plate(BRASS, 0.42 - 0.09 * c.x - sweep)


def _gun(c: Paint) -> None:
    c.fill(IRON)
    c.plate(BRASS, np.abs(repeat(c.y, 0.55)) - 0.08)
    c.ember(np.maximum(c.radius - 0.12, c.y + 0.5), 0.08)


def make(folder: Path) -> None:
    hull = lathe(
        [
            (0, -1.55),
            (0.42, -1.6),
            (0.52, -1.95),
            (0.62, -1.9),
            (0.58, -1.45),
            (0.85, -0.6),
            (0.88, 0.2),
            (0.66, 1.0),
            (0.44, 1.45),
            (0.42, 1.6),
            (0.26, 1.8),
            (0, 1.88),
        ],
        12,
        0.78,
    )
    wing = aerofoil(
        [
            (0.4, 0.75, -1.3, 0.2),
            (1.3, 0.85, -0.95, 0.15),
            (2.1, 1.4, -0.3, 0.11),
            (2.7, 2.1, 0.8, 0.07),
            (3.05, 3.0, 2.75, 0.025),
        ]
    )
    fin = aerofoil([(0.3, 0.4, -1.2, 0.09), (1.0, -0.7, -1.55, 0.06), (1.65, -2.1, -2.25, 0.02)])
    gun = lathe(
        [(0, -0.7), (0.15, -0.75), (0.2, -0.4), (0.17, 0.4), (0.08, 0.6), (0.07, 1.5), (0, 1.5)], 6
    )
    tusk = horn([(0.5, -0.2, 0.8), (0.75, -0.3, 1.7), (0.4, -0.3, 2.7)], 0.2, 5, 2)
    parts = [
        Part(hull, _hull, placed(Y_TO_Z), caps=(1, 1)),
        Part(wing, _wing, both_sides("body", turn(z=-12))),
        Part(fin, _wing, both_sides("body", turn(z=58)), 0.6),
        Part(tusk, plain(BONE), both_sides("body", move()), 0.5),
        Part(gun, _gun, both_sides("body", move(1.5, -0.5, 0.3) @ Y_TO_Z), 0.6, (1, 0.3)),
    ]
    export.painted(folder / "raider.x", parts, 512, 0.5, finish={"reflection": 0.25})
