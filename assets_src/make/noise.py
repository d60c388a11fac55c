"""Seeded lattice noise in two or three dimensions."""

import itertools

import numpy as np

from vecmath import Array

SEED = 1280
_PERIOD = 64
# RandomState's stream is frozen, so every NumPy release paints the same pictures.
_LATTICE = np.random.RandomState(SEED).random_sample((_PERIOD**3, 3)).astype(np.float32)


def _lattice_index(cell: Array, corner: tuple[int, ...]) -> Array:
    index = np.zeros(cell.shape[:-1], np.int32)
    for axis, step in enumerate(corner):
        index = index * _PERIOD + ((cell[..., axis] + step) & (_PERIOD - 1))
    return index


def value(points: Array) -> Array:
    """Smooth noise in [0, 1] with features one unit across."""
    cell = np.floor(points).astype(np.int32)
    t = (points - cell).astype(np.float32)
    t = t * t * (3.0 - 2.0 * t)
    axes = points.shape[-1]
    values = [
        _LATTICE[_lattice_index(cell, corner), 0]
        for corner in itertools.product((0, 1), repeat=axes)
    ]
    for axis in reversed(range(axes)):
        values = [a + (b - a) * t[..., axis] for a, b in zip(values[::2], values[1::2])]
    return values[0]


def fractal(points: Array, octaves: int, gain: float = 0.5) -> Array:
    """Octaves of `value`, in [0, 1]."""
    total = np.zeros(points.shape[:-1], np.float32)
    for octave in range(octaves):
        total += gain**octave * value(points * 2.07**octave + 11.3 * octave)
    return total / sum(gain**octave for octave in range(octaves))


def cracks(points: Array) -> Array:
    """Roughly the distance to the nearest wall between Voronoi cells one unit across."""
    cell = np.floor(points).astype(np.int32)
    local = (points - cell).astype(np.float32)
    first = second = np.full(len(points), 9.0, np.float32)
    for corner in itertools.product((0, 1), repeat=3):
        # Sites stay near their lattice points, so the eight around a point are enough.
        site = np.array(corner, np.float32) + (_LATTICE[_lattice_index(cell, corner)] - 0.5) * 0.7
        distance = np.sqrt(np.einsum("ni,ni->n", site - local, site - local))
        second = np.minimum(second, np.maximum(first, distance))
        first = np.minimum(first, distance)
    return (second - first) * 0.6


def dithered(image: Array) -> Array:
    """A picture whose slow gradients will not band in eight bits."""
    return image + np.random.RandomState(SEED).uniform(-1.0, 1.0, (*image.shape[:2], 1)) / 255.0
