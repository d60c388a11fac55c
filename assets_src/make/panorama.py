"""Tools for 2:1 panoramas: directions, and decks of cloud seen from below."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

import bake
import noise
import tiles
from paint import repeat
from materials import write_sidecar
from palette import mix
from vecmath import Array, smoothstep

SLICES = 28


def directions(width: int) -> Array:
    """+Z is at the centre, and +X a quarter of the way from the left."""
    yaw, pitch = np.meshgrid(
        np.pi * (1 - (np.arange(width) + 0.5) * 2 / width),
        np.pi * (0.5 - (np.arange(width // 2) + 0.5) * 2 / width),
    )
    return np.dstack(
        [np.sin(yaw) * np.cos(pitch), np.sin(pitch), np.cos(yaw) * np.cos(pitch)]
    ).astype(np.float32)


def _overhead(rays: Array, height: float) -> tuple[Array, Array]:
    """Where rays meet a deck, in tiles. The deck curves down to the horizon."""
    distance = height / (np.maximum(rays[..., 1], 0.0) + 0.13)
    return rays[..., 0] * distance, rays[..., 2] * distance


def cirrus(rays: Array, seed: int) -> Array:
    """The opacity of combed, high cloud."""
    u, v = _overhead(rays, 0.13)
    curl = 0.014 * tiles.sample(tiles.clouds(seed, 3, 1.8), u, v)
    strands = tiles.sample(
        tiles.clouds(seed + 1, 6, 0.55, 1024, 6.0), 0.8 * u + 0.6 * v, 0.8 * v - 0.6 * u + curl
    )
    banks = tiles.sample(tiles.clouds(seed + 2, 3, 1.0), u, v)
    return smoothstep(-0.2, 2.8, 0.7 * strands + 0.8 * banks) * smoothstep(0.02, 0.2, rays[..., 1])


@dataclass
class Cumulus:
    """A slab of cloud in slices. `clear` is the noise level below which there is none."""

    seed: int
    clear: float
    sun: Array

    def _slices(self) -> list[tuple[Array, Array]]:
        """Each slice's density and sunlight, from the top down."""
        banks = tiles.clouds(self.seed, 5, 0.95, 1024)
        # A cloud straight overhead would fill half of the sky with its flat base.
        u, v = tiles.coordinates(1024)
        banks -= 2.6 * smoothstep(0.15, 0.03, np.hypot(repeat(u, 1.0), repeat(v, 1.0)))
        billows = [tiles.clouds(self.seed + 1 + n, 26, 0.7, 1024) for n in range(6)]
        shift = np.round(-self.sun[[2, 0]] / self.sun[1] * 0.9).astype(int)
        depth, result = np.zeros_like(banks), []
        for t in np.linspace(0.999, 0.0, SLICES):
            index, part = int(t * 5), t * 5 % 1 * np.pi / 2
            billow = billows[index] * np.cos(part) + billows[index + 1] * np.sin(part)
            edge = self.clear + 1.5 * t**1.6 + 0.5 * smoothstep(0.16, 0.0, t)
            density = smoothstep(0.0, 0.55, banks + 0.27 * billow - edge).astype(np.float32)
            depth = np.roll(depth, shift, (0, 1)) + density
            result.append((density, np.exp(-0.3 * depth)))
        return result

    def over(self, image: Array, rays: Array, lit: Array, shade: Array) -> Array:
        cover, light = np.zeros((2, *rays.shape[:2]), np.float32)
        for index, (density, sunlight) in enumerate(self._slices()):
            u, v = _overhead(rays, 0.11 - 0.022 * index / SLICES)
            alpha = 0.55 * tiles.sample(density, u, v)
            cover += (1.0 - cover) * alpha
            light += (tiles.sample(sunlight, u, v) - light) * alpha
        colour = mix(shade, lit, (light / np.maximum(cover, 1e-4)) ** 0.7)
        return mix(image, colour, cover * smoothstep(0.02, 0.26, rays[..., 1]))


def save(image: Array, path: Path, face: int) -> None:
    bake.save(noise.dithered(image), path, 90)
    write_sidecar(path, {"as": "cubemap", "size": face})


def with_ground(upper: Array, ground: Array) -> Array:
    """A whole panorama from its top half: below the horizon, the haze fades to `ground`."""
    fade = smoothstep(0.04, 0.45, np.linspace(0.0, 1.0, len(upper)))[:, None]
    return np.concatenate([upper, mix(upper[-1:], ground, fade)])
