"""Paints the four repeating layers of the terrain."""

from pathlib import Path

import numpy as np

import tiles
from palette import mix, ramp, rgb
from vecmath import Array, smoothstep
from tiles import SIZE, clouds


def _grass() -> tuple[Array, Array]:
    """Blades that lean with their clump, drawn from root to tip so that tips lie on top."""
    random = np.random.RandomState(100)
    count = 42000
    x, y = random.randint(0, SIZE, (2, count))
    clumps = clouds(101, 9, 0.9)
    heading = 1.3 * clouds(102, 7)[y, x] + random.normal(0.0, 0.8, count)
    length = random.uniform(5.0, 13.0, count)
    dryness = 0.45 + 0.1 * clouds(103, 4, 0.5)[y, x] + random.normal(0.0, 0.15, count)
    blades = ramp(dryness, {0.0: "4e6e34", 0.45: "788c40", 0.75: "a0a252", 1.0: "c4b26c"})
    colour, height = np.tile(rgb("465426"), (SIZE, SIZE, 1)), np.zeros((SIZE, SIZE))
    for t in np.linspace(0.0, 1.0, 14):
        row = (y + np.sin(heading + 0.5 * t) * length * t).astype(int) % SIZE
        column = (x + np.cos(heading + 0.5 * t) * length * t).astype(int) % SIZE
        colour[row, column], height[row, column] = blades * (0.72 + 0.34 * t), t
    colour = np.dstack([tiles.blur(colour[..., channel], 0.5) for channel in range(3)])
    return colour * (1.0 + 0.04 * clumps)[..., None], 1.6 * tiles.blur(
        height, 1.0
    ) + 1.2 * tiles.blur(clumps, 2.0)


def _rock() -> tuple[Array, Array]:
    """Tilted plates at three scales."""
    u, v = tiles.coordinates()
    u, v = u + 0.012 * clouds(110, 4), v + 0.012 * clouds(111, 4)
    height, shade = 0.45 * clouds(112, 16, 0.6), 0.09 * clouds(113, 4, 0.4, stretch=3.0)
    for seed, across, relief in ((114, 3, 15.0), (115, 8, 7.0), (116, 21, 2.2)):
        wall, offset, traits = tiles.cells(seed, across, across * 5 // 3, u, v)
        tilt = (offset * (traits[..., :2] - 0.5)).sum(-1)
        height = height + relief * (tilt + 0.22) * smoothstep(0.0, 0.16, wall)
        shade = shade + 0.17 * (traits[..., 2] - 0.5)
    colour = ramp(0.5 + shade, {0.0: "5c5858", 0.4: "847c72", 0.7: "a0927e", 1.0: "b8a484"})
    return mix(colour, rgb("77803e"), 0.5 * smoothstep(1.0, 1.8, clouds(117, 5, 0.4))), height


def _pebbles(
    seed: int, count: int, share: float, colour: Array, height: Array
) -> tuple[Array, Array]:
    wall, offset, traits = tiles.cells(seed, count, count, *tiles.coordinates())
    radius = 0.18 + 0.25 * traits[..., 1]
    dome = np.clip(1.0 - (offset**2).sum(-1) / radius**2, 0.0, 1.0) * smoothstep(
        0.0, 0.25, wall
    )
    dome *= traits[..., 0] < share
    stone = ramp(traits[..., 2], {0.0: "756c62", 0.6: "a89c88", 1.0: "ccbc9e"})
    return (
        mix(colour, stone, smoothstep(0.0, 0.25, dome)),
        height + dome**0.6 * radius * 0.5 * SIZE / count,
    )


def _sand() -> tuple[Array, Array]:
    _, v = tiles.coordinates()
    ripples = np.sin(2 * np.pi * 17 * v + 2.4 * clouds(120, 3, 2.0)) * smoothstep(
        -1.5, 1.5, clouds(121, 3)
    )
    grain = clouds(122, 60, 0.0)
    colour = ramp(0.5 + 0.1 * clouds(123, 3, 0.6) + 0.08 * grain, {0.0: "ac9468", 1.0: "e0cc9c"})
    return _pebbles(124, 44, 0.05, colour, 1.1 * ripples + 0.1 * grain)


def _dirt() -> tuple[Array, Array]:
    lumps = clouds(130, 10, 0.5)
    colour = ramp(0.5 + 0.1 * clouds(131, 3, 0.5) + 0.08 * lumps, {0.0: "6c5238", 1.0: "b49870"})
    return _pebbles(133, 18, 0.16, *_pebbles(132, 56, 0.3, colour, 0.55 * lumps))


def make(folder: Path) -> None:
    for name, paint, hollows in (
        ("grass", _grass, 0.05),
        ("rock", _rock, 0.08),
        ("sand", _sand, 0.03),
        ("dirt", _dirt, 0.08),
    ):
        tiles.save(folder / name, *paint(), hollows)
