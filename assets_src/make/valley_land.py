"""Shapes the valley: a lake toward +Z, a terrace on its shore, and mountains all round."""

from pathlib import Path

import numpy as np

import land
from paint import fissure
from land import terrain_noise
from palette import mix
from shapes import spline
from vecmath import Array, smoothstep
from valley_sky import SUN

TERRACE_RADIUS, TERRACE_HEIGHT = 18.0, 3.0
# 65535 is a multiple of 51, so this span of 3 x 51 m makes every third metre an exact level.
SPAN = (-9, 144)
PATHS = (
    [(0, 6), (-2, 16), (-6, 23), (-8, 31)],
    [(0, -6), (6, -20), (20, -32), (24, -50), (10, -68), (14, -90), (34, -112)],
    [(6, 0), (20, 3), (36, 8), (56, 10), (78, 22), (98, 44)],
)


def _heights(x: Array, z: Array) -> tuple[Array, Array]:
    centre = np.hypot(x, z)
    wobble = terrain_noise(x, z, 55.0, 2.0, 3) * smoothstep(20.0, 70.0, centre)
    shore = (np.hypot((x + 14.0) / 92.0, (z - 88.0) / 61.0) - 1.0) * 68.0 + 15.0 * wobble
    bed = np.where(
        shore < 0,
        -7.5 * (1 - np.exp(np.minimum(shore, 0) / 30.0)),
        4.0 * (1 - np.exp(-np.abs(shore) / 18.0)),
    )
    island = 10.5 * np.exp(-((np.hypot(x - 22.0, (z - 98.0) * 1.3) / 15.0) ** 2))
    inland = smoothstep(3.0, 55.0, shore) * smoothstep(22.0, 75.0, centre)
    hills = inland * (9.0 + 9.0 * terrain_noise(x, z, 60.0, 7.0))
    rim = (np.abs(x) ** 3 + np.abs(z) ** 3) ** (1 / 3) + 14.0 * terrain_noise(x, z, 90.0, 4.0, 2)
    # A saddle in the mountains lets the low sun in.
    sunward = smoothstep(
        0.72, 1.0, (x * SUN[0] + z * SUN[2]) / np.hypot(SUN[0], SUN[2]) / (centre + 1)
    )
    rise = smoothstep(95.0, 255.0, rim) * smoothstep(0.0, 100.0, shore) * (1.0 - 0.6 * sunward)
    raw = bed + island + hills + rise * (30.0 + 88.0 * land.ridges(x, z, 120.0, 21.0))
    worn, flow = land.erode(raw, 45)
    # Soil fills the gullies of the low ground.
    heights = raw + (worn - raw) * (
        0.25 * smoothstep(1.0, 8.0, raw) + 0.75 * smoothstep(10.0, 45.0, raw)
    )
    heights += smoothstep(14.0, 50.0, heights) * 2.2 * (land.ridges(x, z, 19.0, 3.0) - 0.5)
    heights += 0.2 * terrain_noise(x, z, 8.0, 13.0, 3)
    level = smoothstep(TERRACE_RADIUS + 10.0, TERRACE_RADIUS + 1.5, centre)
    return heights * (1.0 - level) + TERRACE_HEIGHT * level, flow


def make(folder: Path) -> None:
    x, z = np.meshgrid(*[np.linspace(-256.0, 256.0, 513)] * 2)
    heights, flow = _heights(x, z)
    slope, patches, fine = (
        land.steepness(heights, 1.0),
        terrain_noise(x, z, 26.0, 31.0),
        terrain_noise(x, z, 4.0, 37.0, 2),
    )
    rock = smoothstep(
        0.85, 1.2, slope + 0.14 * patches + 0.1 * fine + 0.75 * smoothstep(35.0, 85.0, heights)
    )
    sand = smoothstep(1.6, 0.95, heights + 0.4 * patches + 0.15 * fine)
    path = np.min([fissure(x, z, spline(keys, 5).tolist(), 0.8) for keys in PATHS], 0)
    yard = 0.8 * smoothstep(13.0, 7.0, np.hypot(x, z) + 3.0 * fine)
    gullies = 0.6 * smoothstep(60.0, 260.0, flow) * smoothstep(0.4, 0.7, slope)
    dirt = np.max([smoothstep(1.5, 0.2, path + 0.5 * fine) * (1.0 - sand), yard, gullies], 0)
    meadow = mix(
        np.array([0.75, 0.85, 0.85]),
        np.array([1.5, 1.1, 1.0]),
        smoothstep(-0.8, 0.9, terrain_noise(x, z, 38.0, 41.0, 5)),
    )
    meadow = mix(
        meadow, np.array([0.5, 0.66, 0.62]), 0.8 * smoothstep(10.0, 38.0, heights + 14.0 * patches)
    )
    beds = terrain_noise(heights * 6.0 + 9.0 * patches, 0.1 * x, 22.0, 43.0, 3)
    crags = mix(
        np.array([0.8, 0.82, 0.92]), np.array([1.3, 1.14, 1.0]), smoothstep(-0.8, 0.8, beds)
    )
    tint = mix(mix(meadow, crags, rock), np.ones(3), np.maximum(sand, dirt))
    tint *= (1.0 + 0.1 * fine - 0.4 * smoothstep(0.45, 0.05, heights))[..., None]
    water = '{level: 0, color: "#17434d", clarity: 3, waves: 0.5}'
    land.write(folder / "valley", heights, 1.0, SPAN, [rock, sand, dirt], tint, "", water)
