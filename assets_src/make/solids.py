"""Closed pieces for tiled models, with texture coordinates in proportion to their size."""

from dataclasses import replace
from typing import Optional, Sequence

import numpy as np

import noise
from export import Piece
from materials import STONE, Material
from model import Mesh, grid_mesh, orient_outward
from palette import rgb
from shapes import Profile, ball, box, lathe
from vecmath import Array, Vector, move, turn, unit


def wrapped(material: Material, grid: Array, repeats: Optional[int] = None) -> Piece:
    """The texture goes a whole number of times round the grid's columns. v = 1 on its first row."""
    grid = orient_outward(grid)
    girth = np.linalg.norm(np.diff(grid, axis=1), axis=2).sum(1)
    along = np.append(0.0, np.linalg.norm(np.diff(grid, axis=0), axis=2).mean(1).cumsum())
    repeats = repeats or max(1, round(girth[girth > 0].mean() / material.tile))
    uvs = np.meshgrid(np.linspace(0.0, repeats, grid.shape[1]), 1.0 - along / material.tile)
    return material, grid_mesh(grid, np.stack(uvs, -1))


def turned(material: Material, profile: Profile, segments: int) -> list[Piece]:
    """A lathe with a hard edge at each point of a profile that runs up the outside."""
    pieces = []
    for (r0, y0), (r1, y1) in zip(profile, profile[1:]):
        grid = lathe([(r0, y0), (r1, y1)], segments)
        repeats = max(1, round(np.pi * (r0 + r1) / material.tile))
        uvs = np.stack(
            np.meshgrid(np.linspace(0, repeats, segments + 1), -grid[:, 0, 1] / material.tile), -1
        )
        flat = abs(r1 - r0) > abs(y1 - y0)
        mesh = grid_mesh(grid, grid[..., ::2] / material.tile if flat else uvs)
        pieces.append((material, replace(mesh, given_normals=mesh.normals())))
    return pieces


def projected(material: Material, grid: Array, smooth: bool = False) -> Piece:
    """Each face takes the texture along the axis that it most nearly faces."""
    grid = orient_outward(grid)
    mesh = grid_mesh(grid, grid[..., :2])
    facing = np.repeat(unit(mesh.face_normals()), 3, 0)
    points = mesh.positions[mesh.faces.ravel()]
    x, y, z = points.T
    axis = np.argmax(np.abs(facing) * (1.0, 1.02, 1.01), 1)
    sign = np.sign(facing[np.arange(len(axis)), axis])
    uvs = np.stack([np.choose(axis, [-z, x, x]) * sign, np.choose(axis, [-y, z, -y])], -1)
    normals = mesh.normals()[mesh.faces.ravel()] if smooth else facing
    return material, Mesh(
        points, uvs / material.tile, np.arange(len(points)).reshape(-1, 3), normals
    )


def prism(outline: Profile, start: float, end: float) -> Array:
    """An (x, y) outline, all in sight of its own centre, drawn out along Z."""
    points = np.array([*outline, outline[0]], float)
    centre = np.tile(points[:-1].mean(0), (len(points), 1))
    return np.array(
        [
            np.insert(row, 2, z, axis=1)
            for row, z in ((centre, start), (points, start), (points, end), (centre, end))
        ]
    )


def slab(material: Material, low: Vector, high: Vector) -> Piece:
    (x0, y0, z0), (x1, y1, z1) = low, high
    return projected(material, prism([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], z0, z1))


def vault(inner: Array, outer: Array, start: float, end: float) -> Array:
    """The solid between two open (x, y) paths of equal length, drawn out along Z."""
    rows = np.array(
        [
            [(*a, start), (*a, end), (*b, end), (*b, start), (*a, start)]
            for a, b in zip(inner, outer)
        ]
    )
    tips = np.repeat(rows[[0, -1], :-1].mean(1, keepdims=True), 5, 1)
    return np.concatenate([tips[:1], rows, tips[1:]])


def archway(radius: float, spring: float, steps: int) -> Array:
    """An (x, y) path up one jamb, over a round arch that starts at `spring`, and down the other."""
    angles = np.linspace(0.0, np.pi, steps + 1)
    curve = np.stack([radius * np.cos(angles), spring + radius * np.sin(angles)], -1)
    return np.vstack([(radius, 0.0), curve, (-radius, 0.0)])


def transform_pieces(place: Array, pieces: Sequence[Piece]) -> list[Piece]:
    return [(material, mesh.moved(place)) for material, mesh in pieces]


def tint_pieces(colour: str, pieces: Sequence[Piece]) -> list[Piece]:
    return [
        (material, replace(mesh, colours=mesh.tint() * rgb(colour))) for material, mesh in pieces
    ]


def mossy(pieces: Sequence[Piece], height: float) -> list[Piece]:
    """Green in patches, mostly below `height`."""
    result = []
    for material, mesh in pieces:
        patch = (
            2.2 * noise.fractal(mesh.positions * 0.9, 2) - 0.8 - 0.5 * mesh.positions[:, 1] / height
        )
        stain = 1.0 - np.clip(patch, 0.0, 0.8)[:, None] * (0.36, 0.26, 0.5)
        result.append((material, replace(mesh, colours=mesh.tint() * stain)))
    return result


def block(random: np.random.RandomState, size: Vector, place: Array) -> Piece:
    """A worn stone, centred on `place`, with a shade and a patch of texture of its own."""
    grid = box(size[0], size[1], size[2], 0.09 * min(size))
    elsewhere = random.uniform(0.0, 40.0, 3)
    wear = np.stack([noise.value(grid * 2.5 + elsewhere + 7.0 * axis) for axis in range(3)], -1)
    material, mesh = projected(STONE, grid + (wear - 0.5) * 0.11 * min(size), smooth=True)
    shade = random.uniform(0.8, 1.0) * (1.0 - random.uniform() * np.array([0.0, 0.035, 0.09]))
    mesh = replace(mesh, uvs=mesh.uvs + elsewhere[:2] % 1.0, colours=mesh.tint() * shade)
    return material, mesh.moved(place)


def voussoirs(
    random: np.random.RandomState, radius: float, thickness: float, depth: float, count: int
) -> list[Piece]:
    """A round arch of an odd number of stones about the origin, with a proud keystone."""
    stones = []
    for index in range(count):
        proud = 1.25 if index == count // 2 else 1.0
        size = (np.pi * radius / count * 1.04, thickness * proud, depth)
        place = turn(z=180.0 * (index + 0.5) / count - 90.0) @ move(y=radius + size[1] / 2)
        material, mesh = block(random, size, move())
        spread = 1.0 + (mesh.positions[:, 1:2] + size[1] / 2) / radius * (1.0, 0.0, 0.0)
        stones.append((material, replace(mesh, positions=mesh.positions * spread).moved(place)))
    return stones


def boulder(seed: int, size: Vector, segments: int, rows: int, cuts: int = 22) -> Array:
    """A centred ellipsoid with half-axes `size`, chipped by random planes."""
    grid = ball(1.0, segments, rows)
    random = np.random.RandomState(seed)
    for normal in unit(random.normal(size=(cuts, 3))):
        grid -= np.maximum(grid @ normal - random.uniform(0.6, 0.9), 0.0)[..., None] * normal
    return grid * (0.95 + 0.3 * noise.value(grid * 1.7 + seed))[..., None] * size
