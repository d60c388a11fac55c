"""Paints the dusk sky.

The cubemap takes its four sides from the middle third and its mirror image. That band spans 90
degrees of height and each half of it 90 degrees of width, so shapes are drawn wide and low to come
out in proportion. The sun is on the left edge, the one place where mirroring does not double it.
"""

from pathlib import Path

import numpy as np

import bake
import noise
from palette import mix, ramp, rgb
from vecmath import Array, Field, smoothstep

WIDTH, HEIGHT = 1536, 1024
OVERSAMPLE = 2
SUN_HEIGHT = 0.15

SUNWARD = {
    0.0: "ffd488",
    0.12: "ffb468",
    0.3: "f08a62",
    0.55: "c46e80",
    0.9: "765c94",
    1.5: "40488a",
    3.0: "26306a",
}
LEEWARD = {
    0.0: "e89a88",
    0.12: "cc8290",
    0.3: "a478a4",
    0.55: "7068a4",
    0.9: "4c5694",
    1.5: "35417e",
    3.0: "26306a",
}

Mesas = list[tuple[float, float, float]]  # centre, half-width, share of the range's height

# From far to near: base, height, rock colour, haze, mesas.
RANGES: list[tuple[float, float, str, float, Mesas]] = [
    (
        0.0,
        0.08,
        "8a6094",
        0.6,
        [
            (0.3, 0.08, 0.7),
            (0.95, 0.16, 1.0),
            (1.55, 0.1, 0.8),
            (2.2, 0.2, 0.9),
            (2.95, 0.1, 1.0),
            (3.7, 0.18, 0.9),
        ],
    ),
    (
        -0.015,
        0.15,
        "70487a",
        0.36,
        [
            (0.5, 0.05, 0.7),
            (1.32, 0.12, 0.9),
            (1.9, 0.015, 0.8),
            (2.5, 0.14, 0.85),
            (3.12, 0.03, 0.8),
            (4.0, 0.13, 0.8),
        ],
    ),
    (
        -0.05,
        0.27,
        "5e3654",
        0.15,
        [
            (0.72, 0.06, 0.85),
            (0.86, 0.004, 0.72),
            (1.68, 0.09, 0.95),
            (2.74, 0.07, 0.9),
            (2.62, 0.003, 0.7),
            (3.42, 0.13, 1.0),
        ],
    ),
    (-0.11, 0.12, "482c44", 0.07, [(1.15, 0.13, 0.8), (2.12, 0.1, 1.0), (3.05, 0.06, 0.7)]),
    (-0.17, 0.17, "3c283e", 0.03, []),
]


def _noise(x: Array, y: Field, octaves: int, gain: float = 0.5) -> Array:
    return noise.fractal(np.stack(np.broadcast_arrays(x, y), -1), octaves, gain)


def _clear_sky(x: Array, y: Array) -> Array:
    image = mix(ramp(y, SUNWARD), ramp(y, LEEWARD), smoothstep(0.0, 3.8, x))
    sun = np.hypot(x, y - SUN_HEIGHT)
    image = mix(image, rgb("ffd890"), 0.8 * np.exp(-sun * 2.6))
    return mix(image, rgb("fff8dc"), np.minimum(1.0, 1.5 * np.exp(-((sun * 11.0) ** 2))))


def _clouds(image: Array, x: Array, y: Array) -> Array:
    """Decks of cloud seen in perspective, lit from beneath by the low sun."""
    warmth = np.exp(-np.hypot(x * 0.36, y * 0.75))
    lit = ramp(
        warmth, {0.0: "54508c", 0.14: "b0709c", 0.3: "f4948c", 0.55: "ffb070", 0.9: "fff0b0"}
    )
    shade = ramp(warmth, {0.0: "2c3268", 0.2: "544a80", 0.45: "76507a", 0.9: "cc7060"})
    # Mirroring would make blots of any cloud that reached an edge.
    margin = 0.09 * smoothstep(0.45, 0.0, np.minimum(x, 4.0 - x))

    def density(u: Array, v: Array, seed: float, stretch: float) -> Array:
        depth = np.log(np.maximum(v, 0.0) + 0.16)
        across = (u - 2.0) * (1.4 - 0.3 * depth) + seed
        curl = _noise(across * 2.5, depth * 6.0, 2) - 0.5
        return _noise(across + 0.2 * curl, depth * stretch + 0.22 * curl + 0.3 * u + seed, 6, 0.53)

    for seed, stretch, cover, softness, opacity in (
        (31.0, 9.0, 0.5, 0.24, 0.5),
        (8.0, 3.6, 0.5, 0.06, 0.95),
    ):
        here = density(x, y, seed, stretch)
        toward_sun = density(x - 0.02, y - 0.035 * (y + 0.16), seed, stretch)
        thickness = (
            here - cover - margin - 0.22 * smoothstep(0.3, 0.04, y) - 0.2 * smoothstep(0.7, 1.9, y)
        )
        light = smoothstep(-0.3, 1.1, 0.55 + 11.0 * (here - toward_sun) - 3.4 * thickness)
        colour = mix(shade, lit, light if softness < 0.1 else np.ones_like(light))
        image = mix(image, colour, opacity * smoothstep(0.0, softness, thickness))
    return image


def _skyline(x: Array, seed: float, mesas: Mesas) -> Array:
    """Heights in [0, 1]: a talus slope, then a stepped cliff up to a flat cap."""
    heights = 0.2 * _noise(x * 3.0, seed, 4)
    ragged = x + 0.05 * (_noise(x * 22.0, seed, 3) - 0.5)
    caps = 0.9 + 0.1 * smoothstep(0.42, 0.52, _noise(x * 9.0, seed + 5.0, 2))
    for centre, half_width, height in mesas:
        outside = np.abs(ragged - centre) - half_width
        profile = (
            0.45 * np.exp(-np.maximum(outside - 0.02, 0.0) * 7.0)
            + 0.2 * smoothstep(0.036, 0.022, outside)
            + 0.35 * smoothstep(0.01, 0.0, outside)
        )
        heights = np.maximum(heights, height * profile * np.where(outside < 0.015, caps, 1.0))
    return heights + 0.025 * _noise(x * 40.0, seed, 2)


def _land(image: Array, x: Array, y: Array) -> Array:
    haze = mix(rgb("f8a870"), rgb("b47c94"), smoothstep(0.0, 3.0, x))
    for index, (base, height, rock, distance, mesas) in enumerate(RANGES):
        seed = 3.3 + 7.7 * index
        top = base + height * _skyline(x[:1], seed, mesas)
        rise = (y - base) / height
        cliff = smoothstep(0.3, 0.48, rise)
        flutes = _noise(x * 26.0 + seed, y * 5.0, 3)
        strata = _noise(x * 1.5, rise * 16.0 + seed, 2)
        colour = rgb(rock) * (0.82 + 0.3 * strata * smoothstep(-0.1, 0.3, rise))[..., None]
        # Rock away from the sun faces it, and catches its light.
        colour = mix(
            colour,
            rgb("e07c50"),
            smoothstep(0.35, 0.7, flutes) * cliff * (0.08 + 0.34 * smoothstep(0.5, 3.2, x)),
        )
        colour = mix(colour, haze, distance + (0.1 + 0.3 * distance) * smoothstep(0.6, -0.1, rise))
        colour = mix(colour, rgb("ffc080"), 0.35 * smoothstep(0.007, 0.0, top - y) * cliff)
        image = mix(image, colour, smoothstep(0.002, -0.002, y - top))
    ground = ramp(-y, {0.15: "54384c", 0.45: "443044", 1.0: "382a3c", 3.0: "2c2432"})
    dunes = _noise(x * 1.4, np.log(np.maximum(-y, 0.01)) * 7.0, 4) - 0.5
    ground *= (1.0 + 0.4 * dunes * smoothstep(-1.1, -0.2, y))[..., None]
    return mix(image, ground, smoothstep(-0.14, -0.3, y))


def make(folder: Path) -> None:
    # In units of half a cube face: x runs across two faces, and y is 0 on the horizon.
    x, y = np.meshgrid(
        np.linspace(0.0, 4.0, WIDTH, dtype=np.float32),
        np.linspace(3.0, -3.0, HEIGHT * OVERSAMPLE, dtype=np.float32),
    )
    image = _land(_clouds(_clear_sky(x, y), x, y), x, y)
    image = image.reshape(HEIGHT, OVERSAMPLE, WIDTH, 3).mean(1)
    bake.save(noise.dithered(image), folder / "dusk_sky.jpg")
