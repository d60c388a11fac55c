"""Paints the repeating textures that buildings share."""

from pathlib import Path

import numpy as np

import bake
import tiles
from paint import repeat
from palette import EMBER, mix, ramp, rgb
from vecmath import Array, smoothstep
from tiles import clouds

LIMESTONE = {0.0: "a39884", 0.35: "c4b69a", 0.7: "d6c8aa", 1.0: "c9ae8a"}


def _masonry(
    seed: int, joint: Array, traits: Array, stops: dict[float, str], mortar: str, gap: float
) -> tuple[Array, Array]:
    """Chipped blocks. `gap` is half a joint's width, in texels."""
    edge = joint * tiles.SIZE - gap * (
        1.0 + 0.25 * clouds(seed, 20, 0.7) + 1.5 * smoothstep(0.9, 2.4, clouds(seed + 1, 10))
    )
    face = smoothstep(-0.7, 0.9, edge)
    grain, stain = clouds(seed + 2, 24, 0.4), clouds(seed + 3, 4, 0.6)
    colour = ramp(traits[..., 0], stops) * (0.9 + 0.14 * traits[..., 1])[..., None]
    colour = mix(rgb(mortar), colour, face) * (1.0 + 0.035 * grain + 0.045 * stain)[..., None]
    flakes = smoothstep(0.5, 0.8, clouds(seed + 4, 8, 0.8) + traits[..., 1] - 0.8)
    height = (
        smoothstep(-1.5, 2.2 * gap, edge) * (2.2 + 1.6 * traits[..., 2])
        + 0.2 * grain
        - 0.7 * flakes
    )
    return colour, height


def _stone() -> tuple[Array, Array]:
    grain, beds = clouds(30, 20, 0.4), clouds(31, 5, 0.7, stretch=4.0)
    colour = (
        ramp(0.55 + 0.13 * clouds(32, 2, 0.6) + 0.08 * beds, LIMESTONE)
        * (1.04 + 0.025 * grain)[..., None]
    )
    colour = mix(colour, rgb("c4a050"), 0.5 * smoothstep(1.4, 1.8, clouds(33, 6, 0.4)))
    u, v = tiles.coordinates()
    wall, _, _ = tiles.cells(34, 3, 3, u + 0.015 * clouds(35, 5), v + 0.015 * clouds(36, 5))
    crack = smoothstep(0.02, 0.0, wall) * smoothstep(0.0, 1.0, clouds(37, 2))
    pits = smoothstep(1.7, 2.6, clouds(38, 40, 0.8))
    return colour, 0.22 * grain + 0.5 * beds - 1.8 * crack - 1.2 * pits + smoothstep(
        0, 0.3, clouds(39, 4, 0.9)
    )


def _wood() -> tuple[Array, Array]:
    grain = clouds(40, 14, 0.4, stretch=12.0).T
    colour = ramp(
        0.5 + 0.17 * grain + 0.1 * clouds(41, 2), {0: "4a3626", 0.5: "84643f", 1: "a88a5e"}
    )
    return colour[::2, ::2], 0.5 * grain[::2, ::2]


def _metal() -> tuple[Array, Array]:
    """Hammered, and pale, for vertex colours to turn into brass or iron."""
    _, offset, _ = tiles.cells(50, 12, 12, *tiles.coordinates(128))
    return mix(rgb("f4f0e8"), rgb("b0a898"), smoothstep(-1, 2.5, clouds(51, 3, 0.5, 128))), (
        offset**2
    ).sum(-1)


def _frieze() -> tuple[Array, Array]:
    """A band of glazed tiles, two of them high."""
    u, v = tiles.coordinates(256)
    x, y = np.abs(repeat(u, 0.5)), np.abs(repeat(v + 0.25, 0.5))
    colour = mix(rgb("24939a"), rgb("135e70"), smoothstep(-1.5, 1.5, clouds(60, 3, 1.0, 256)))
    diamond = x + y * 1.3
    for code, shape in (
        ("f4ead4", diamond - 0.21),
        ("d06c3e", diamond - 0.12),
        ("e6b552", np.hypot(x, y) - 0.035),
        ("e6b552", 0.2 - y),
    ):
        colour = mix(colour, rgb(code), smoothstep(0.003, -0.003, shape))
    return colour, 1.5 * smoothstep(0.25, 0.238, np.maximum(x, y)) + smoothstep(0.19, 0.21, y)


def _coals(folder: Path) -> None:
    wall, _, traits = tiles.cells(70, 9, 9, *tiles.coordinates(256))
    heat = (
        0.22
        + 0.35 * traits[..., 0]
        + 0.42 * smoothstep(0.3, 0.0, wall)
        + 0.07 * clouds(71, 4, 0.5, 256)
    )
    bake.save(0.08 + 0.2 * ramp(heat, EMBER), folder / "coals.jpg", 80)
    bake.save(ramp(heat * 0.88, EMBER), folder / "coals_glow.jpg", 85)


def make(folder: Path) -> None:
    bricks = {0.0: "5e3830", 0.12: "904630", 0.55: "b05c3a", 0.9: "c4784a", 1.0: "cc9c6c"}
    tiles.save(
        folder / "brick", *_masonry(1, *tiles.courses(1, 6, 16, 0.06), bricks, "9c8c78", 1.7), 0.07
    )
    tiles.save(
        folder / "ashlar",
        *_masonry(10, *tiles.courses(10, 4, 8, 0.2), LIMESTONE, "6c6252", 1.5),
        0.1
    )
    tiles.save(
        folder / "paving",
        *_masonry(20, *tiles.courses(20, 5, 6, 0.25), LIMESTONE, "565a34", 1.7),
        0.1
    )
    for name, paint in (("stone", _stone), ("wood", _wood), ("metal", _metal), ("frieze", _frieze)):
        tiles.save(folder / name, *paint(), 0.1)
    _coals(folder)
