"""Ambient occlusion from depth maps taken all round a model."""

import numpy as np

from raster import depth_map
from vecmath import Array, unit

DIRECTIONS = 72
RESOLUTION = 288


def _sphere(count: int) -> Array:
    """Evenly spread directions, on a Fibonacci spiral."""
    y = 1.0 - (np.arange(count) + 0.5) * 2.0 / count
    angle = np.arange(count) * np.pi * (3.0 - np.sqrt(5.0))
    return np.stack([np.cos(angle) * np.sqrt(1 - y * y), y, np.sin(angle) * np.sqrt(1 - y * y)], -1)


def ambient_occlusion(triangles: Array, points: Array, normals: Array, reach: float) -> Array:
    """The cosine-weighted share of the sky that each point sees.

    What lies further off than `reach` counts for little, since it may move when the model does.
    """
    corners = triangles.reshape(-1, 3)
    centre = (corners.min(0) + corners.max(0)) / 2
    pixel = 2.05 * float(np.linalg.norm(corners - centre, axis=1).max()) / RESOLUTION
    lifted = ((points + normals * pixel - centre) / pixel).astype(np.float32)
    seen, total = np.zeros(len(points)), np.zeros(len(points))
    for direction in _sphere(DIRECTIONS):
        right = unit(np.cross((0.0, 1.0, 0.0), direction))
        view = np.stack([right, np.cross(direction, right), direction], -1).astype(np.float32)
        depth = depth_map((triangles - centre) / pixel @ view + RESOLUTION / 2, RESOLUTION)
        weight = normals @ direction
        facing = np.flatnonzero(weight > 0.05)
        x, y, z = (lifted[facing] @ view + RESOLUTION / 2).T
        gap = (depth[y.astype(int) * RESOLUTION + x.astype(int)] - z) * pixel
        light = np.where(gap < pixel, 1.0, np.clip(gap / reach - 1.0, 0.0, 0.6))
        seen[facing] += weight[facing] * light
        total[facing] += weight[facing]
    return seen / np.maximum(total, 1e-9)
