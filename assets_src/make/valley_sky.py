"""Paints the valley's sky at golden hour."""

from pathlib import Path

import numpy as np

import panorama
from palette import mix, ramp, rgb
from vecmath import smoothstep, turn

WIDTH = 3072
SUN = turn(x=-20.0, y=-25.0)[:3, 2]

SUNWARD = {
    0.0: "ffcf8c",
    0.16: "fcc888",
    0.34: "e6c4a0",
    0.52: "a4b0c0",
    0.75: "648cc0",
    1.0: "4872b4",
}
LEEWARD = {
    0.0: "e6bca4",
    0.12: "dcb8b0",
    0.3: "a4acc8",
    0.52: "6c90c4",
    0.75: "4c78b8",
    1.0: "4872b4",
}


def make(folder: Path) -> None:
    rays = panorama.directions(WIDTH)[: WIDTH // 4]
    angle = np.arccos(np.clip(rays @ SUN, -1.0, 1.0))
    image = mix(
        ramp(rays[..., 1], SUNWARD), ramp(rays[..., 1], LEEWARD), smoothstep(0.2, 1.7, angle)
    )
    image = mix(image, rgb("ffdc98"), 0.9 * np.exp(-angle * 3.6))
    lit = ramp(angle, {0.0: "fffbe0", 0.35: "ffe4a8", 0.9: "ffcf9c", 2.0: "ffd0ac", 3.2: "ffdcb8"})
    shade = ramp(angle, {0.0: "f0b878", 0.35: "c49480", 0.9: "94809a", 3.2: "9088a8"})
    image = mix(image, lit, 0.7 * panorama.cirrus(rays, 200))
    clouded = panorama.Cumulus(210, 0.5, SUN).over(image, rays, lit, shade)
    image = mix(image, clouded, smoothstep(0.04, 0.2, angle))
    image = mix(image, rgb("fff2c4"), np.exp(-angle * 10.0))
    image = mix(image, rgb("fffffa"), smoothstep(0.045, 0.016, angle))
    panorama.save(panorama.with_ground(image, rgb("625c40")), folder / "valley_sky.jpg", 768)
