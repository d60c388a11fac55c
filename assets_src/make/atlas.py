"""Lays the parts' grids out as rectangles in one square texture."""

from typing import Optional, Sequence

import numpy as np

from model import Part
from noise import SEED
from vecmath import Array

GUTTER = 3

Box = tuple[int, int, int, int]  # left, top, right, bottom


def _chart(part: Part) -> tuple[Array, Array]:
    """Distances in metres to each column and to each row."""
    across = np.linalg.norm(np.diff(part.grid, axis=1), axis=2).max(0)
    along = np.linalg.norm(np.diff(part.grid, axis=0), axis=2).mean(1)
    along[[0, -1]] *= part.caps
    return (
        np.append(0.0, across.cumsum()) * part.detail,
        np.append(0.0, along.cumsum()) * part.detail,
    )


def _subtract(spaces: list[Box], taken: Box) -> list[Box]:
    """The largest free rectangles that remain. They may overlap one another."""
    left, top, right, bottom = taken
    pieces = set()
    for x0, y0, x1, y1 in spaces:
        pieces |= {
            (x0, y0, min(x1, left), y1),
            (max(x0, right), y0, x1, y1),
            (x0, y0, x1, min(y1, top)),
            (x0, max(y0, bottom), x1, y1),
        }
    boxes = np.array(sorted(pieces))
    boxes = boxes[(boxes[:, :2] < boxes[:, 2:]).all(1)]
    orient_outward = boxes * (-1, -1, 1, 1)
    holders = (orient_outward[:, None] <= orient_outward[None]).all(2).sum(1)
    return [(x0, y0, x1, y1) for x0, y0, x1, y1 in boxes[holders == 1].tolist()]


def _pack(sizes: Array, order: Array, size: int) -> Optional[Array]:
    """Put each rectangle in the free space that it fits most snugly."""
    spaces = [(0, 0, size, size)]
    corners = np.zeros_like(sizes)
    for index in order:
        width, height = sizes[index].tolist()
        fits = [
            (min(x1 - x0 - width, y1 - y0 - height), y0, x0)
            for x0, y0, x1, y1 in spaces
            if x1 - x0 >= width and y1 - y0 >= height
        ]
        if not fits:
            return None
        _, y, x = min(fits)
        corners[index] = x, y
        spaces = _subtract(spaces, (x, y, x + width, y + height))
    return corners


def unwrap(parts: Sequence[Part], size: int) -> float:
    """Give every part its texture coordinates. Returns the texels to a metre."""
    charts = [_chart(part) for part in parts]
    extents = np.array([(across[-1], along[-1]) for across, along in charts])
    density = size / float(np.sqrt(extents.prod(1).sum()))
    random = np.random.RandomState(SEED)
    corners = None
    while corners is None:
        density *= 1.0 - 0.0005 * (1024 / size) ** 2
        # Whole 4 x 4 blocks, so that block compression never mixes two charts.
        sizes = np.ceil((extents * density + 2 * GUTTER) / 4).astype(int) * 4
        # Roughly largest first, shuffled a little on each try.
        corners = _pack(sizes, np.argsort(-sizes.prod(1) * random.uniform(1, 3, len(sizes))), size)
    for part, (across, along), corner in zip(parts, charts, corners):
        texels = np.stack(np.meshgrid(across, along[-1] - along), -1) * density + corner + GUTTER
        part.uvs = texels.reshape(-1, 2) / size
    return density
