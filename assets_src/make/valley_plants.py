"""Grows the valley's trees and tufts."""

from pathlib import Path
from typing import Sequence

import numpy as np

import export
import foliage
from export import Piece
from foliage import Canvas, card, frond
from materials import WOOD
from palette import ramp, rgb
from shapes import lathe
from solids import tint_pieces, wrapped
from vecmath import Array, smoothstep, turn, unit

LEAVES = {0.0: "3c5c22", 0.45: "6e8c2c", 0.8: "a8ac3c", 1.0: "d4bc4c"}
NEEDLES = {0.0: "2c482a", 0.6: "52723c", 1.0: "8c9c4c"}
BLADES = {0.0: "54782c", 0.6: "8ca03c", 1.0: "ccbc68"}
BLOOMS = ("fff6e0", "e85c38", "fff6e0", "ffd450", "fff6e0", "e85c38", "fff6e0")


def _limb(path: list[tuple[float, float, float, float]], sides: int) -> list[Piece]:
    """Bark round (x, y, z, radius) points."""
    grid = lathe([(radius, y) for _, y, _, radius in path], sides)
    return tint_pieces("b0a8a0", [wrapped(WOOD, grid + np.array(path)[:, None, :3] * (1, 0, 1))])


def _oak(folder: Path, random: np.random.RandomState) -> list[Piece]:
    canvas = Canvas(256)
    sprigs = [
        0.5 + 0.37 * (1 - n / 56) ** 0.5 * np.array([np.sin(2.4 * n), np.cos(2.4 * n)])
        for n in range(56)
    ]
    for index, sprig in enumerate(sprigs):
        for _ in range(7):
            colour = ramp(
                np.array(0.15 + 0.6 * index / len(sprigs) + random.normal(0, 0.13)), LEAVES
            )
            canvas.leaf(
                sprig + random.normal(0, 0.022, 2), random.uniform(0, 7), 0.075, 0.02, colour
            )
    material = canvas.save(folder / "oak_leaves.png")
    pieces = _limb(
        [
            (0, -0.4, 0, 0),
            (0, -0.4, 0, 0.62),
            (0, 0.5, 0, 0.34),
            (0.15, 2.4, 0, 0.28),
            (-0.1, 4.2, 0.1, 0.17),
            (0, 6.6, 0, 0),
        ],
        6,
    )
    boughs = np.array(
        [
            (2.0, 4.6, 0.5),
            (-1.6, 4.9, 1.4),
            (-0.5, 4.5, -2.0),
            (0.9, 6.2, -0.8),
            (-0.6, 6.7, 0.4),
            (0.5, 5.2, 1.7),
        ]
    )
    for x, y, z in boughs[:3]:
        pieces += _limb(
            [
                (0.1, 1.8, 0, 0),
                (0.1, 2.1, 0, 0.22),
                (0.6 * x, 3.4, 0.6 * z, 0.14),
                (x, y + 0.5, z, 0),
            ],
            4,
        )
    heart = np.array([0.0, 4.9, 0.0])
    for index in range(72):
        bough = boughs[index % len(boughs)]
        out = unit(random.normal(size=3) + 0.5 * unit(bough - heart))
        facing = unit(out + 0.45 * random.normal(size=3))
        right = unit(np.cross(facing, random.normal(size=3)))
        up = np.cross(facing, right)
        grid = (
            bough
            + out * (1.25, 0.8, 1.25)
            + 1.35 * np.array([[-right - up, right - up], [up - right, right + up]])
        )
        depth = np.linalg.norm(grid - heart, axis=-1) + 0.5 * (grid[..., 1] - heart[1])
        shade = (0.6 + 0.4 * smoothstep(1.0, 3.8, depth))[..., None] * (
            random.uniform(0.88, 1.05),
            1.0,
            0.95,
        )
        pieces.append(card(material, grid, 0.6 * heart + 0.4 * bough, shade))
    return pieces


def _fir(folder: Path, random: np.random.RandomState) -> list[Piece]:
    canvas = Canvas(256)
    canvas.leaf((0.5, 1.0), 0.0, 0.9, 0.16, rgb("34502e"))
    for t in np.linspace(0.0, 1.0, 15):
        for side in (-1, 1):
            root, heading = np.array([0.5, 0.96 - 0.8 * t]), side * (0.95 - 0.55 * t)
            length = (0.5 - 0.37 * t) * min(1.0, 0.55 + 2.5 * t) * random.uniform(0.85, 1.1)
            tip = canvas.leaf(root, heading, length, 0.022, rgb("30522f"))
            for along in random.uniform(0.1, 1.0, 44):
                colour = ramp(np.array(0.15 + 0.6 * along + random.normal(0, 0.13)), NEEDLES)
                canvas.leaf(
                    root + (tip - root) * along,
                    heading + random.normal(0, 0.6),
                    0.055,
                    0.006,
                    colour,
                )
    material = canvas.save(folder / "fir_needles.png")
    pieces = _limb([(0, -0.5, 0, 0), (0, -0.5, 0, 0.36), (0, 1.0, 0, 0.22), (0, 10.2, 0, 0)], 5)
    for index in range(62):
        t = index / 61
        y, reach = 2.5 + 8.3 * t**0.95, (3.3 - 2.8 * t) * random.uniform(0.85, 1.1)
        place = turn(y=137.5 * index, z=random.uniform(-22, 22))
        grid = frond(
            (0, y, 0),
            place,
            [(0.0, 0.0), (reach, -reach * (0.5 + 1.1 * t**3))],
            0.42 * reach + 0.15,
        )
        shade = np.array([0.55 + 0.3 * t, 1.0])[:, None, None] * (
            random.uniform(0.88, 1.0),
            1.0,
            1.0,
        )
        pieces.append(card(material, grid, (0, y - 0.6 * reach - 0.4, 0), shade))
    return pieces


def _tuft(path: Path, random: np.random.RandomState, blooms: Sequence[str]) -> list[Piece]:
    canvas = Canvas(192)
    for lean in random.uniform(-1, 1, 54):
        colour = ramp(np.array(random.uniform()), BLADES)
        canvas.leaf(
            (0.5 + 0.2 * lean, 1.05),
            0.22 * lean,
            random.uniform(0.35, 0.7 if blooms else 0.98),
            0.011,
            colour,
            0.1 * lean + random.normal(0, 0.07),
        )
    for lean, code in zip(np.linspace(-1, 1, len(blooms)), blooms):
        head = canvas.leaf(
            (0.5 + 0.15 * lean, 1.0), 0.27 * lean, random.uniform(0.55, 0.9), 0.008, rgb("648434")
        )
        for heading in np.arange(7) * 2 * np.pi / 7:
            canvas.leaf(head, heading, 0.062, 0.02, rgb(code))
        canvas.leaf(head + (0, 0.02), 0.0, 0.04, 0.018, rgb("e8a820"))
    material = canvas.save(path)
    shade: Array = np.array([0.72, 1.0])[:, None, None]
    return [
        card(
            material,
            frond((0, 0, 0), turn(y=yaw), [(0.03, -0.03), (0.17, 0.6)], 0.4),
            (0, -1.5, 0),
            shade,
        )
        for yaw in (0, 120, 240)
    ]


def make(folder: Path) -> None:
    export.tiled(
        folder / "oak.x", _oak(folder, np.random.RandomState(330)), options=foliage.OPTIONS
    )
    export.tiled(
        folder / "fir.x", _fir(folder, np.random.RandomState(331)), options=foliage.OPTIONS
    )
    for name, blooms in (("tuft", ()), ("flowers", BLOOMS)):
        pieces = _tuft(folder / f"{name}_blades.png", np.random.RandomState(332), blooms)
        export.tiled(
            folder / f"{name}.x", pieces, options={**foliage.OPTIONS, "no-collision": True}
        )
