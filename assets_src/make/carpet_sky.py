"""Paints a bright daytime sky over open sea."""

from pathlib import Path

import numpy as np

import panorama
from palette import mix, ramp, rgb
from vecmath import smoothstep, turn

WIDTH = 2048
SUN = turn(x=-50.0, y=40.0)[:3, 2]


def make(folder: Path) -> None:
    rays = panorama.directions(WIDTH)[: WIDTH // 4]
    angle = np.arccos(np.clip(rays @ SUN, -1.0, 1.0))
    image = ramp(rays[..., 1], {0.0: "cce4f0", 0.12: "a8d0f0", 0.4: "68a8e8", 1.0: "3878d0"})
    image = mix(image, rgb("ffffff"), 0.4 * panorama.cirrus(rays, 700))
    image = panorama.Cumulus(710, 0.45, SUN).over(image, rays, rgb("fffef8"), rgb("a8bcd8"))
    image = mix(
        image, rgb("fffcec"), np.maximum(np.exp(-angle * 6.0), smoothstep(0.06, 0.03, angle))
    )
    panorama.save(panorama.with_ground(image, rgb("4c8498")), folder / "day_sky.jpg", 512)
