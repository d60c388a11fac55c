"""Surfaces as grids of points, (rows, columns, 3). A closed ring repeats its first column."""

from typing import Sequence

import numpy as np

from vecmath import Array, Vector, dot, unit

Profile = Sequence[Vector]


def chamfer(profile: Profile, size: float) -> list[Array]:
    """Cut the sharp corners of a polyline, so that smooth normals still show an edge."""
    points = np.array(profile, float)
    result = [points[0]]
    for before, point, after in zip(points, points[1:], points[2:]):
        sides = np.array([before - point, after - point])
        if dot(unit(sides[0]), unit(sides[1])) < -0.5:
            result.append(point)
        else:
            result += [
                point + unit(side) * min(size, 0.35 * float(np.linalg.norm(side))) for side in sides
            ]
    return result + [points[-1]]


def ring(segments: int, power: float = 2.0, start: float = -180.0, end: float = 180.0) -> Array:
    """Points on a unit superellipse. Angle 0 is the second axis, so the seam is at the back."""
    angles = np.radians(np.linspace(start, end, segments + 1))
    points = np.stack([np.sin(angles), np.cos(angles)], -1).round(12)
    return points / (np.abs(points) ** power).sum(-1, keepdims=True) ** (1.0 / power)


def lathe(profile: Profile, segments: int, depth: float = 1.0, power: float = 2.0) -> Array:
    """Spin (radius, y) points about Y. `depth` scales Z."""
    section = ring(segments, power)
    return np.array([[(r * x, y, r * z * depth) for x, z in section] for r, y in profile])


def box(width: float, height: float, depth: float, bevel: float, taper: float = 1.0) -> Array:
    """A centred box with bevelled edges, whose top is `taper` times the size of its base."""

    def outline(inset: float, y: float, size: float) -> list[tuple[float, float, float]]:
        x, z = width / 2 * size - inset, depth / 2 * size - inset
        cut = bevel - inset * 0.6
        half = [(x - cut, -z), (x, cut - z), (x, z - cut), (x - cut, z)]
        points = half + [(-a, b) for a, b in reversed(half)] + half[:1]
        return [(a, y, b) for a, b in points]

    top = height / 2
    return np.array(
        [
            [(0.0, -top, 0.0)] * 9,
            outline(bevel, -top, 1.0),
            outline(0.0, bevel - top, 1.0),
            outline(0.0, top - bevel, taper),
            outline(bevel, top, taper),
            [(0.0, top, 0.0)] * 9,
        ]
    )


def tube(
    path: Profile,
    across: Vector,
    width: float,
    thickness: float,
    sides: int = 6,
    power: float = 2.0,
) -> Array:
    """A capped bar along a path. Its half-width lies along `across`, normal to the path's plane."""
    points = np.array(path, float)
    along = unit(np.gradient(points, axis=0))
    side = np.array(across, float)
    section = ring(sides, power, -180.0 + 180.0 / sides, 180.0 + 180.0 / sides)
    rows = [
        point
        + section[:, :1] * width * side
        + section[:, 1:] * thickness * unit(np.cross(direction, side))
        for point, direction in zip(points, along)
    ]
    tips = points[[0, -1]] + along[[0, -1]] * [[-0.5], [0.5]] * min(width, thickness)
    return np.array([np.tile(tips[0], (sides + 1, 1)), *rows, np.tile(tips[1], (sides + 1, 1))])


def horn(keys: Profile, radius: float, sides: int, steps: int = 1) -> Array:
    """A closed spike through `keys`, which narrows from `radius` to a point."""
    path = spline(keys, steps)
    along = unit(np.gradient(path, axis=0))
    side = np.eye(3)[np.abs(along).max(0).argmin()]
    section = ring(sides)
    rows = [np.tile(path[0], (sides + 1, 1))]
    for point, direction, left in zip(path, along, np.linspace(1.0, 0.0, len(path))):
        up = unit(np.cross(direction, side))
        side = np.cross(up, direction)
        rows.append(point + radius * left**0.7 * section @ [side, up])
    return np.array(rows)


def ball(radius: float, segments: int, rows: int) -> Array:
    return lathe((ring(rows, 2.0, 180.0, 0.0) * radius).tolist(), segments)


def hoop(radius: float, thickness: float, segments: int, sides: int = 4) -> Array:
    """A torus about Y."""
    return lathe((ring(sides) * thickness + (radius, 0.0)).tolist(), segments)


def arc(radius: float, start: float, end: float, steps: int) -> Array:
    """A path about Y in the plane y = 0, with angle 0 at +Z."""
    return np.insert(ring(steps, 2.0, start, end) * radius, 1, 0.0, axis=1)


def spline(keys: Profile, steps: int) -> Array:
    """A Catmull-Rom curve through `keys`, of any dimension, with `steps` points to each span."""
    points = np.array(keys, float)
    slopes = np.gradient(points, axis=0)
    t = np.arange(steps)[:, None] / steps
    spans = [
        a + (b - a) * t * t * (3 - 2 * t) + da * t * (1 - t) ** 2 - db * t * t * (1 - t)
        for a, b, da, db in zip(points, points[1:], slopes, slopes[1:])
    ]
    return np.concatenate(spans + [points[-1:]])


def hull(stations: Profile, section: Array) -> Array:
    """Loft a section along Z through stations of (z, centre y, half-width, above, below)."""
    return np.array(
        [
            [(x * width, y + up * (above if up > 0 else below), z) for x, up in section]
            for z, y, width, above, below in stations
        ]
    )


def aerofoil(stations: Profile) -> Array:
    """A closed blade along X through stations of (x, leading z, trailing z, half-thickness)."""
    upper = [(1.0, 0.08), (0.96, 0.2), (0.72, 0.75), (0.4, 1.0), (0.16, 0.85), (0.04, 0.45)]
    section = upper + [(0.0, 0.0)] + [(t, -y) for t, y in reversed(upper)] + upper[:1]
    rows = np.array(
        [
            [(x, y * thick, lead + (trail - lead) * t) for t, y in section]
            for x, lead, trail, thick in stations
        ]
    )
    tips = np.repeat(rows[[0, -1], :-1].mean(1, keepdims=True), len(section), 1)
    return np.concatenate([tips[:1], rows, tips[1:]])
