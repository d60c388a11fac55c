"""Paints a nebula, with stars, a sun and a ringed planet."""

from pathlib import Path

import numpy as np
from PIL import Image

import noise
import panorama
from palette import mix, ramp, rgb
from vecmath import Array, smoothstep, turn, unit

WIDTH = 3072
SUN = turn(x=-25.0, y=100.0)[:3, 2]
PLANET = turn(x=6.0, y=-22.0)[:3, 2]
PLANET_RADIUS = 0.23
POLE = unit(np.array([0.3, 1.0, -0.08]))


def _nebula() -> Array:
    rays = panorama.directions(WIDTH // 3)
    bent = rays + 0.5 * (
        np.dstack([noise.fractal(rays * 2.2 + seed, 4) for seed in (3, 17, 29)]) - 0.5
    )
    belt = np.exp(-((bent @ unit(np.array([-0.5, 1.0, -0.15])) / 0.45) ** 2))
    gas = smoothstep(0.3, 0.95, noise.fractal(bent * 2.6 + 40, 6, 0.58) + 0.3 * belt - 0.13)
    warm = ramp(gas, {0.0: "060814", 0.25: "22143c", 0.55: "6c2858", 0.8: "c05c4c", 1.0: "f4b878"})
    cool = ramp(gas, {0.0: "060814", 0.25: "0c1c3c", 0.55: "144c6c", 0.8: "2c9098", 1.0: "b0e4d4"})
    image = mix(warm, cool, smoothstep(0.4, 0.6, noise.fractal(bent * 1.2 + 9, 2)))
    image = mix(
        image,
        rgb("0a0814"),
        0.8 * belt * smoothstep(0.5, 0.68, noise.fractal(bent * 4.5 + 21, 5, 0.6)),
    )
    # A margin taken from the far side keeps the enlargement free of a seam.
    channels = np.pad(image, ((0, 0), (2, 2), (0, 0)), "wrap").astype(np.float32).transpose(2, 0, 1)
    return np.dstack(
        [
            np.asarray(Image.fromarray(channel).resize((WIDTH + 12, WIDTH // 2), Image.BICUBIC))[
                :, 6:-6
            ]
            for channel in channels
        ]
    )


def _add_stars(image: Array, rays: Array) -> None:
    random = np.random.RandomState(400)
    for star in unit(random.normal(size=(5000, 3))):
        row = int(np.arccos(star[1]) / np.pi * WIDTH / 2)
        column = int((0.5 - np.arctan2(star[0], star[2]) / (2 * np.pi)) * WIDTH)
        half = min(int(4 / np.hypot(star[0], star[2])), WIDTH // 2)
        patch = np.ix_(
            np.clip(np.arange(row - 3, row + 4), 0, WIDTH // 2 - 1),
            np.arange(column - half, column + half) % WIDTH,
        )
        power = 0.16 + 1.3 * random.uniform() ** 7
        spot = np.exp(-((rays[patch] - star) ** 2).sum(-1) / (0.0012 + 0.0005 * power) ** 2)
        image[patch] += (
            power * spot[..., None] * mix(rgb("b0ccff"), rgb("ffdcb0"), random.uniform())
        )


def _planet(image: Array, rays: Array) -> Array:
    """The planet is a unit away."""
    along = rays @ PLANET
    miss = np.sqrt(np.maximum(1.0 - along**2, 0.0)) / PLANET_RADIUS
    depth = along - PLANET_RADIUS * np.sqrt(np.maximum(1.0 - miss**2, 0.0))
    normal = unit(rays * depth[..., None] - PLANET)
    latitude = normal @ POLE + 0.09 * noise.fractal(normal * (5, 11, 5), 4)
    bands = noise.fractal(np.stack([latitude * 7.0 + 20.0, 0.0 * latitude], -1), 4, 0.6)
    ground = ramp(
        bands, {0.25: "1c6c7c", 0.42: "7cb0a8", 0.52: "f0e0bc", 0.62: "dca064", 0.78: "b0583c"}
    )
    day = smoothstep(-0.2, 0.75, normal @ SUN)
    image = mix(image, ground * (0.07 + 0.93 * day)[..., None], smoothstep(1.004, 0.996, miss))
    image = mix(image, rgb("98d8f0"), 0.6 * day * np.exp(-np.abs(miss - 1.0) * 32.0))
    reach = (PLANET @ POLE) / np.minimum(rays @ POLE, -1e-6)
    point = (rays * reach[..., None] - PLANET) / PLANET_RADIUS
    radius = np.minimum(np.linalg.norm(point, axis=-1), 9.0)
    grooves = noise.fractal(np.stack([radius * 11.0, 0.0 * radius], -1), 3)
    cover = (
        smoothstep(1.3, 1.4, radius)
        * smoothstep(2.15, 2.05, radius)
        * smoothstep(0.2, 0.6, grooves)
    )
    cover *= np.where(reach < depth, 1.0, smoothstep(0.996, 1.004, miss))
    lit = np.where(
        point @ SUN > 0.0,
        1.0,
        smoothstep(0.95, 1.05, np.linalg.norm(np.cross(point, SUN), axis=-1)),
    )
    return mix(image, rgb("dcc49c") * (0.1 + 0.85 * lit)[..., None], 0.85 * cover)


def make(folder: Path) -> None:
    rays, image = panorama.directions(WIDTH), _nebula()
    _add_stars(image, rays)
    near = rays @ PLANET > 0.8
    image[near] = _planet(image[near], rays[near])
    angle = np.linalg.norm(rays - SUN.astype(np.float32), axis=-1)
    image += rgb("ffc890") * (0.45 * np.exp(-angle * 7.0) + 3.0 * np.exp(-angle * 55.0))[..., None]
    panorama.save(image, folder / "nebula_sky.jpg", 768)
