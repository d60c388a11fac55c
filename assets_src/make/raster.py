"""A vectorised triangle rasteriser, for baking."""

import numpy as np

from vecmath import Array


def rasterise(corners: Array, size: int) -> tuple[Array, Array, Array]:
    """Cover a size x size image with triangles, (n, 3, 2) in pixels.

    Returns each fragment's flat pixel index, triangle and barycentric weights.
    """
    low = np.clip(np.ceil(corners.min(1) - 0.5), 0, size).astype(int)
    high = np.clip(np.floor(corners.max(1) - 0.5) + 1, 0, size).astype(int)
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    area = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    extent = high - low
    counts = extent.prod(1) * (np.abs(area) > 1e-9)
    face = np.repeat(np.arange(len(corners)), counts)
    y, x = np.divmod(np.arange(len(face)) - (np.cumsum(counts) - counts)[face], extent[face, 0])
    x, y = x + low[face, 0], y + low[face, 1]
    dx, dy = x + 0.5 - corners[face, 0, 0], y + 0.5 - corners[face, 0, 1]
    u = (dx * b[face, 1] - dy * b[face, 0]) / area[face]
    v = (dy * a[face, 0] - dx * a[face, 1]) / area[face]
    hit = (u > -1e-7) & (v > -1e-7) & (u + v < 1.0 + 1e-7)
    u, v = u[hit], v[hit]
    return (y * size + x)[hit], face[hit], np.stack([1.0 - u - v, u, v], -1)


def interpolate(corner_values: Array, face: Array, weights: Array) -> Array:
    return np.einsum("nc,nc...->n...", weights, corner_values[face])


def depth_map(corners: Array, size: int) -> Array:
    """The greatest z in each pixel, flat, of triangles (n, 3, 3) with x and y in pixels."""
    pixel, face, weights = rasterise(corners[..., :2], size)
    result = np.full(size * size, -np.inf)
    np.maximum.at(result, pixel, interpolate(corners[..., 2], face, weights))
    return result
