"""Shapes the carpet's island: a crescent of peaks round a bay, with level sites for buildings."""

from pathlib import Path

import numpy as np

import land
from land import terrain_noise
from palette import mix
from vecmath import smoothstep

STEP = 3.0
# x, z and radius. The first is the palace's.
SITES = (
    (0, -30, 30),
    (-190, 90, 9),
    (185, 110, 9),
    (-150, -130, 9),
    (160, -120, 9),
    (0, -225, 9),
    (10, 215, 9),
)


def make(folder: Path) -> None:
    x, z = np.meshgrid(*[np.linspace(-128 * STEP, 128 * STEP, 257)] * 2)
    coast = 1.0 - np.hypot(x, (z + 25) * 1.08) / 290 + 0.13 * terrain_noise(x, z, 110.0, 51.0)
    coast -= 0.95 * np.exp(-((np.hypot(x, (z - 140) * 0.85) / 100) ** 2))
    coast += 0.6 * np.exp(-((np.hypot(x - 10, z - 215) / 48) ** 2))
    peaks = smoothstep(0.08, 0.5, coast) * smoothstep(35, 130, np.hypot(x, z + 20))
    raw = 16 * np.tanh(coast * 2.6) + peaks * (4 + 72 * land.ridges(x, z, 170.0, 57.0) ** 1.3)
    raw += smoothstep(0.05, 0.35, coast) * (2 + 0.3 * raw) * (land.ridges(x, z, 48.0, 59.0) - 0.3)
    worn, flow = land.erode(raw, 18)
    heights = raw + (worn - raw) * smoothstep(1.0, 25.0, raw)
    heights += (-14 - heights) * smoothstep(310, 378, np.maximum(np.abs(x), np.abs(z)))
    yards = np.zeros_like(x)
    for across, along, radius in SITES:
        distance = np.hypot(x - across, z - along)
        level = max(6.0, 3.0 * round(heights[distance < radius].mean() / 3.0))
        heights += (level - heights) * smoothstep(radius + 22, radius + STEP, distance)
        yards = np.maximum(yards, smoothstep(radius + 2, radius - 6, distance))
    slope, patches = land.steepness(heights, STEP), terrain_noise(x, z, 30.0, 61.0)
    rock = smoothstep(0.75, 1.1, slope + 0.15 * patches + 0.5 * smoothstep(40, 75, heights))
    sand = smoothstep(4.0, 2.4, heights + 1.2 * patches)
    dirt = np.maximum(yards, 0.6 * smoothstep(40, 160, flow) * smoothstep(0.25, 0.5, slope))
    green = mix(
        np.array([0.55, 0.92, 0.7]),
        np.array([1.35, 1.25, 0.8]),
        smoothstep(-0.8, 0.8, terrain_noise(x, z, 60.0, 67.0, 5)),
    )
    tint = mix(mix(green, np.array([1.15, 1.05, 0.95]), rock), np.array([1.0, 1.08, 1.25]), sand)
    water = '{level: 0, color: "#0f6480", clarity: 7, waves: 0.7}'
    land.write(
        folder / "island", heights, STEP, (-18, 135), [rock, sand, dirt], tint, "../valley/", water
    )
