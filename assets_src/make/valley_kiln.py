"""Builds the bottle kiln, with its fire mouth toward +Z."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import bake
import export
import noise
import tiles
from export import Piece
from materials import ASHLAR, BRICK, COALS, FRIEZE, GLOWING, MATTE, METAL, WOOD, Material
from palette import EMBER, ramp
from shapes import lathe, spline
from solids import (
    archway,
    block,
    tint_pieces,
    mossy,
    prism,
    projected,
    transform_pieces,
    slab,
    turned,
    vault,
    voussoirs,
    wrapped,
)
from vecmath import Y_TO_Z, move, smoothstep, turn

SEGMENTS = 24
PROFILE = spline(
    [(3.0, 0.5), (3.12, 2.2), (2.98, 3.9), (2.3, 5.6), (1.45, 7.1), (1.04, 8.6), (0.95, 10.2)], 2
)
MOUTH_RADIUS, MOUTH_SPRING, FRONT = 0.85, 1.1, 4.1
FIRE = Material("fire", "kiln_fire.jpg", 1.0, {**MATTE, **GLOWING})


def _paint_fire(folder: Path) -> None:
    u, v = tiles.coordinates(256)
    tongues = tiles.clouds(300, 7, 1.0, 256, 3.0).T
    heat = 0.2 + 0.78 * v - 1.1 * (u - 0.5) ** 2 + 0.085 * tongues
    bake.save(0.15 * ramp(heat, EMBER), folder / "kiln_fire.jpg", 80)
    bake.save(ramp(heat, EMBER), folder / "kiln_fire_glow.jpg", 88)


def _bottle() -> list[Piece]:
    """Brick in lifts, each with its own count of bricks. A hoop hides each change."""
    pieces = turned(ASHLAR, [(0, -0.3), (3.25, -0.3), (3.22, 0.5), (0, 0.5)], SEGMENTS)
    pieces += turned(BRICK, [(0, 0.4), (3.0, 0.5)], SEGMENTS)
    for start, end in ((0, 3), (3, 5), (5, 7), (7, 9), (9, 12)):
        pieces.append(wrapped(BRICK, lathe(PROFILE[start:][: end - start + 1].tolist(), SEGMENTS)))
    pieces += turned(
        BRICK, [(0.95, 10.2), (1.2, 10.5), (1.2, 11.0), (0.8, 11.0), (0, 10.0)], SEGMENTS
    )
    for index in (3, 5, 7):
        slope = (PROFILE[index + 1] - PROFILE[index - 1]) / (
            PROFILE[index + 1, 1] - PROFILE[index - 1, 1]
        )
        low, high = PROFILE[index] - 0.09 * slope, PROFILE[index] + 0.09 * slope
        hoop = [
            low - (0.05, 0),
            low + (0.05, 0),
            high + (0.05, 0),
            high - (0.05, 0),
            low - (0.05, 0),
        ]
        pieces += tint_pieces("58504e", [wrapped(METAL, lathe(hoop, SEGMENTS))])
    pieces += turned(FRIEZE, [(0, 7.5), (1.34, 7.5), (1.2, 8.0), (0, 8.0)], SEGMENTS)
    return pieces


def _porch(random: np.random.RandomState) -> list[Piece]:
    inner = archway(MOUTH_RADIUS + 0.04, MOUTH_SPRING, 8)
    pieces = [
        projected(BRICK, vault(inner, archway(1.5, MOUTH_SPRING + 0.1, 8), 2.4, FRONT - 0.12))
    ]
    pieces += transform_pieces(
        move(0, MOUTH_SPRING, FRONT - 0.2), voussoirs(random, MOUTH_RADIUS, 0.42, 0.42, 7)
    )
    for side in (-1, 1):
        pieces.append(
            block(random, (0.5, MOUTH_SPRING, 0.48), move(side * 1.08, 0.55, FRONT - 0.2))
        )
    pieces.append(block(random, (2.0, 0.26, 0.7), move(0, 0.05, FRONT + 0.05)))
    pieces.append(
        projected(
            COALS,
            prism(
                [(-0.9, 0), (0.9, 0), (0.9, 0.2), (0.3, 0.36), (-0.4, 0.33), (-0.9, 0.2)], 3.0, 3.8
            ),
        )
    )
    _, fire = projected(FIRE, prism(inner.tolist(), 3.0, 3.3))
    return pieces + [(FIRE, replace(fire, uvs=fire.positions[:, :2] / (1.9, -2.1) + (0.5, 0.99)))]


def _stoke_holes() -> list[Piece]:
    hole = [
        projected(BRICK, vault(archway(0.24, 0.36, 3), archway(0.44, 0.4, 3), 2.8, 3.3)),
        slab(COALS, (-0.25, 0, 2.9), (0.25, 0.6, 3.16)),
    ]
    return [
        piece
        for yaw in (60, 135, 225, 300)
        for piece in transform_pieces(turn(y=yaw) @ move(y=0.5), hole)
    ]


def _woodpile(random: np.random.RandomState) -> list[Piece]:
    log = [wrapped(WOOD, lathe([(0, -0.55), (0.16, -0.55), (0.15, 0.55), (0, 0.55)], 6))]
    spots = [
        (0.31 * (column + row / 2), 0.14 + 0.26 * row)
        for row in range(3)
        for column in range(3 - row)
    ]
    return [
        piece
        for x, y in spots
        for piece in transform_pieces(
            turn(y=27) @ move(x, y, 3.9 + random.uniform(-0.1, 0.1)) @ Y_TO_Z, log
        )
    ]


def _sooted(piece: Piece) -> Piece:
    material, mesh = piece
    x, y, z = mesh.positions.T
    streaks = noise.fractal(mesh.positions * (1.1, 0.22, 1.1), 2)
    plume = (
        smoothstep(1.6, 0.0, np.abs(x))
        * smoothstep(6.0, 2.2, y)
        * smoothstep(1.2, 2.0, y)
        * (z > 0)
    )
    soot = 0.55 * smoothstep(8.0, 11.2, y) + 0.35 * plume + 0.3 * smoothstep(0.4, 0.8, streaks)
    return material, replace(mesh, colours=mesh.tint() * np.maximum(1.0 - soot, 0.3)[:, None])


def make(folder: Path) -> None:
    _paint_fire(folder)
    random = np.random.RandomState(301)
    pieces = _bottle() + _porch(random) + _stoke_holes() + _woodpile(random)
    export.tiled(folder / "kiln.fbx", mossy([_sooted(piece) for piece in pieces], 1.5), 0.8)
