"""Alpha-tested leaves: a canvas to draw them on, and the cards that carry them."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import bake
import tiles
from export import Piece
from materials import Material, Settings
from model import grid_mesh, join
from vecmath import Array, Vector, unit

# Simplifying would drop whole cards, and a card's shadow volume would be a rectangle's.
OPTIONS: Settings = {"no-lods": True, "no-shadow": True}


class Canvas:
    """Positions are fractions of the side, with v down."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.image = Image.new("RGBA", (3 * size, 3 * size))

    def leaf(
        self,
        root: Vector,
        heading: float,
        length: float,
        width: float,
        colour: Array,
        curl: float = 0.0,
    ) -> Array:
        """`heading` is in radians, clockwise from straight up. Returns the tip."""
        t = np.linspace(0.0, 1.0, 9)[:, None]
        ahead, side = np.array([np.sin(heading), -np.cos(heading)]), np.array(
            [np.cos(heading), np.sin(heading)]
        )
        spine = np.array(root) + length * (ahead * t + side * curl * t * t)
        bulge = side * width * np.sin(np.pi * t**0.75)
        for half, shade in ((bulge, 1.0), (-bulge, 0.87)):
            outline = np.concatenate([spine, (spine + half)[::-1]]) * 3 * self.size
            red, green, blue = (np.clip(colour * shade, 0.0, 1.0) * 255).astype(int).tolist()
            ImageDraw.Draw(self.image).polygon(outline.ravel().tolist(), (red, green, blue, 255))
        return spine[-1]

    def save(self, path: Path) -> Material:
        texels = np.asarray(self.image).reshape(self.size, 3, self.size, 3, 4).mean((1, 3)) / 255
        alpha = texels[..., 3:]
        # Clear texels take the colours near them, so that filtering leaves no dark fringe.
        near = np.dstack([tiles.blur(texels[..., channel], 3.0) for channel in range(4)])
        near += 0.02 * texels.mean((0, 1))
        colour = np.where(
            alpha > 0, texels[..., :3] / np.maximum(alpha, 1e-6), near[..., :3] / near[..., 3:]
        )
        bake.save(np.dstack([np.round(colour * 51) / 51, alpha]), path)
        return Material(
            path.stem,
            path.name,
            1.0,
            {"blend": "cutout", "two-sided": False, "specular": [0, 0, 0]},
        )


def card(material: Material, grid: Array, heart: Vector, shade: Array) -> Piece:
    """A grid whose first row is the picture's foot, with normals that point away from `heart`.

    It has real faces on both sides, since a two-sided material would turn the normals inward.
    """
    uvs = np.meshgrid(
        np.linspace(0.005, 0.995, grid.shape[1]), np.linspace(0.995, 0.005, len(grid))
    )
    front = grid_mesh(grid, np.dstack(uvs))
    front.given_normals = unit(unit(front.positions - heart) + (0.0, 0.45, 0.0))
    front.colours = np.clip(np.broadcast_to(shade, grid.shape).reshape(-1, 3), 0.0, 1.0)
    return material, join([front, replace(front, faces=front.faces[:, ::-1])])


def frond(
    root: Vector, place: Array, spine: list[tuple[float, float]], width: float, fold: float = 0.0
) -> Array:
    """A strip through (z, y) points, turned by `place`. With a `fold`, its edges hang down."""
    across = (
        [(-width, -fold), (0.0, 0.0), (width, -fold)] if fold else [(-width, 0.0), (width, 0.0)]
    )
    return (
        np.array([[(x, y + sag, z) for x, sag in across] for z, y in spine]) @ place[:3, :3].T
        + root
    )
