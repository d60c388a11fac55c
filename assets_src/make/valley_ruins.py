"""Builds the courtyard's stonework, and the rocks."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import export
import noise
import tiles
from paint import repeat
from export import Piece
from materials import ASHLAR, FRIEZE, PAVING, STONE, Material
from palette import mix, rgb
from shapes import lathe
from solids import block, boulder, mossy, projected, transform_pieces, turned, voussoirs, wrapped
from vecmath import Array, move, smoothstep, turn

MOSAIC = Material(
    "mosaic",
    "mosaic.jpg",
    1.0,
    {"shading": "phong", "reflection": 0, "specular": [0.12, 0.12, 0.1], "shininess": 40},
)
MOSAIC_RADIUS = 2.6
ROCK = Material("rock", "rock.jpg", 3.5)
FLUTES = 12


def _paint_mosaic(folder: Path) -> None:
    """A sun in rings of small tiles, some of which are lost."""
    u, v = tiles.coordinates()
    radius, angle = 2.0 * np.hypot(u - 0.5, v - 0.5) * 34, np.arctan2(u - 0.5, v - 0.5) / (
        2 * np.pi
    )
    ring = np.floor(radius)
    count = np.maximum(np.round(ring * 6.5 / 24) * 24, 8)
    r, a = (ring + 0.5) / 34, (np.floor(angle * count) + 0.5) / count
    ray = np.abs(repeat(a, 1 / 12)) * 24
    colour = np.tile(rgb("1c7884"), (*u.shape, 1))
    for code, where in (
        ("e8dcc0", r < 0.72 - 0.4 * (1 - ray)),
        ("c8643a", r < 0.76 - 0.5 * ray),
        ("e8dcc0", r < 0.3),
        ("e0ac48", r < 0.24),
        ("e8dcc0", r > 0.77),
        ("17566a", (r > 0.8) & (r < 0.93 - 0.13 * np.abs(repeat(a, 1 / 24)) * 48)),
        ("b05434", r > 0.94),
    ):
        colour[where] = rgb(code)
    own = noise.value(np.dstack([ring * 5.0, a * count * 7.0]))
    joint = np.minimum(np.abs(repeat(radius, 1.0)), np.abs(repeat(angle * count, 1.0)))
    kept = (
        noise.fractal(
            np.dstack([r * np.sin(a * 2 * np.pi), r * np.cos(a * 2 * np.pi)]) * 4.0 + 9.0, 3
        )
        + 0.12 * own
        < 0.76
    )
    tile = smoothstep(0.02, 0.17, joint) * kept
    colour = mix(rgb("7c725e"), colour * (0.86 + 0.2 * own)[..., None], tile)
    tiles.save(
        folder / "mosaic", colour * (1 + 0.04 * tiles.clouds(310, 3, 0.5))[..., None], 0.8 * tile
    )


def _platform() -> list[Piece]:
    steps = [(0.0, -0.3), (9.0, -0.3)]
    for index in range(3):
        radius, top = 9.0 - 0.5 * index, 0.2 * (index + 1)
        steps += [(radius, top - 0.035), (radius - 0.04, top), (radius - 0.5, top)]
    pieces = turned(ASHLAR, steps, 40)
    for index, (_, mesh) in enumerate(pieces[1:], 1):
        # Kerbstones follow the curve: each step takes one course of the texture.
        grid_u = np.tile(np.linspace(0.0, 12.0, 41), 2)
        course, part = divmod(index - 1, 3)
        edges = ((0.0, 0.3), (0.3, 0.35), (0.35, 1.0))[part]
        mesh.uvs = np.stack([grid_u, -(course + np.repeat(edges, 41)) / 8], -1)
    pieces += turned(PAVING, [(7.5, 0.6), (5.8, 0.6), (4.2, 0.6), (MOSAIC_RADIUS, 0.6)], 40)
    _, disc = turned(MOSAIC, [(MOSAIC_RADIUS, 0.6), (0.0, 0.6)], 40)[0]
    return mossy(pieces, 1.2) + [(MOSAIC, replace(disc, uvs=disc.uvs / (2 * MOSAIC_RADIUS) + 0.5))]


def _shaft(heights: list[float]) -> Array:
    grid = lathe(
        [(0, heights[0]), *((0.37 - 0.016 * y, y) for y in heights), (0, heights[-1])], 2 * FLUTES
    )
    grid[:, 1::2, ::2] *= 0.88
    return grid


def _fluted(grid: Array) -> Piece:
    material, mesh = projected(STONE, grid)
    hollow = np.hypot(*mesh.positions[:, ::2].T) < 0.94 * (0.37 - 0.016 * mesh.positions[:, 1])
    return material, replace(mesh, colours=mesh.tint() * (1.0 - 0.14 * hollow)[:, None])


def _base(random: np.random.RandomState) -> list[Piece]:
    torus = lathe([(0, 0.28), (0.46, 0.28), (0.5, 0.36), (0.45, 0.45), (0.38, 0.52), (0, 0.52)], 16)
    return [block(random, (1.1, 0.3, 1.1), move(y=0.15)), wrapped(STONE, torus)]


def _column(random: np.random.RandomState) -> list[Piece]:
    bowl = lathe([(0, 4.0), (0.36, 4.0), (0.38, 4.07), (0.5, 4.2), (0.5, 4.27), (0, 4.27)], 16)
    return [
        *_base(random),
        _fluted(_shaft([0.5, 1.3, 2.4, 3.5])),
        *turned(FRIEZE, [(0, 3.5), (0.335, 3.5), (0.335, 4.0), (0, 4.0)], 16),
        wrapped(STONE, bowl),
        block(random, (1.1, 0.25, 1.1), move(y=4.375)),
    ]


def _broken_column(random: np.random.RandomState) -> list[Piece]:
    stump = _shaft([0.5, 1.2, 1.9])
    stump[-2:, :, 1] += 0.7 * stump[-2:, :, 0] + 0.4 * noise.value(stump[-2:] * 6.0) - 0.2
    drum = transform_pieces(
        move(0.95, 0.33, 0.75) @ turn(y=65) @ turn(x=90), [_fluted(_shaft([0.0, 0.9]))]
    )
    return [*_base(random), _fluted(stump), *drum]


def _arch(random: np.random.RandomState) -> list[Piece]:
    pieces = transform_pieces(move(y=3.0), voussoirs(random, 1.5, 0.62, 0.8, 11))
    courses = ((0.45, 1.05), (0.75, 0.82), (0.7, 0.8), (0.8, 0.82), (0.3, 1.04))
    for side in (-1, 1):
        level = 0.0
        for height, width in courses:
            place = move(side * 1.86, level + height / 2) @ turn(y=random.uniform(-3, 3))
            pieces.append(block(random, (width, height + 0.02, width + 0.06), place))
            level += height
    # What is left of the wall that it stood in.
    for x, y, width in (
        (2.8, 0.3, 1.1),
        (3.7, 0.3, 0.75),
        (2.7, 0.88, 0.9),
        (2.55, 1.46, 0.6),
        (-2.75, 0.3, 0.95),
        (-2.55, 0.88, 0.6),
    ):
        pieces.append(block(random, (width, 0.6, 0.62), move(x, y) @ turn(y=random.uniform(-4, 4))))
    return pieces


def _wall(random: np.random.RandomState) -> list[Piece]:
    pieces = []
    for row, ends in enumerate(
        ([-2, -0.9, 0.1, 1.0, 2], [-2, -1.4, -0.4, 0.6, 1.6], [-1.9, -0.95, -0.05])
    ):
        for left, right in zip(ends, ends[1:]):
            place = move((left + right) / 2, 0.2 + 0.39 * row) @ turn(y=random.uniform(-3, 3))
            pieces.append(block(random, (right - left + 0.02, 0.41, 0.6 - 0.03 * row), place))
    return pieces


def make(folder: Path) -> None:
    _paint_mosaic(folder)
    export.tiled(folder / "platform.fbx", _platform(), 0.3)
    for name, build in (
        ("column", _column),
        ("broken_column", _broken_column),
        ("arch", _arch),
        ("wall", _wall),
    ):
        export.tiled(folder / f"{name}.fbx", mossy(build(np.random.RandomState(311)), 1.4), 0.5)
    for name, seed, size in (("rock_a", 3, (1.35, 1.1, 1.05)), ("rock_b", 8, (1.1, 0.5, 0.8))):
        material, mesh = projected(ROCK, boulder(seed, size, 12, 8) + (0.0, 0.45 * size[1], 0.0))
        mesh.given_normals = (
            0.6 * mesh.normals() + 0.4 * replace(mesh, given_normals=None).normals()
        )
        export.tiled(folder / f"{name}.x", mossy([(material, mesh.moved(move()))], 0.9), 0.4)
