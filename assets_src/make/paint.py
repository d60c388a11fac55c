"""Procedural texture painting. Shapes are signed distances in metres, negative inside."""

from functools import cached_property
from typing import Sequence

import numpy as np

import noise
from palette import BRASS, EMBER, SOOT, Finish, ramp, rgb
from vecmath import Array, Field, smoothstep


def repeat(value: Array, period: float) -> Array:
    """The signed offset from the nearest multiple of `period`."""
    return (value + period / 2) % period - period / 2


def between(value: Array, low: Field, high: Field) -> Array:
    return np.maximum(low - value, value - high)


def intersect(*shapes: Array) -> Array:
    return np.maximum.reduce(shapes)


def slot(u: Array, v: Array, half_u: float, half_v: float, corner: float) -> Array:
    """A rectangle with rounded corners."""
    du, dv = np.abs(u) - half_u + corner, np.abs(v) - half_v + corner
    outside = np.hypot(np.maximum(du, 0.0), np.maximum(dv, 0.0))
    return outside + np.minimum(np.maximum(du, dv), 0.0) - corner


def fissure(u: Array, v: Array, path: Sequence[tuple[float, float]], width: float) -> Array:
    """A crack along a polyline, whose half-width tapers from `width` to nothing."""
    shape = np.full_like(u, np.inf)
    for index, ((u0, v0), (u1, v1)) in enumerate(zip(path, path[1:])):
        du, dv = u1 - u0, v1 - v0
        t = np.clip(((u - u0) * du + (v - v0) * dv) / (du * du + dv * dv), 0.0, 1.0)
        taper = 1.0 - (index + t) / (len(path) - 1)
        shape = np.minimum(shape, np.hypot(u - u0 - t * du, v - v0 - t * dv) - width * taper)
    return shape


class Paint:
    """The paint at a set of points on one part, in the part's own space."""

    def __init__(self, points: Array, texel: float) -> None:
        self.points = points
        self.texel = texel
        self.x, self.y, self.z = points.T
        self.radius = np.hypot(self.x, self.z)
        self.angle = np.arctan2(self.x, self.z)
        self.colour = np.zeros_like(points)
        self.specular = np.zeros_like(points)
        self.height = np.zeros_like(self.x)
        self.heat = np.zeros_like(self.x)

    @cached_property
    def mottle(self) -> Array:
        return smoothstep(0.2, 0.85, noise.fractal(self.points / (self.texel * 42.0), 3))

    @cached_property
    def speckle(self) -> Array:
        return smoothstep(0.72, 0.95, noise.value(self.points / (self.texel * 1.7)))

    @cached_property
    def crackle(self) -> Array:
        walls = noise.cracks(self.points / (self.texel * 19.0))
        return smoothstep(0.04, 0.0, walls) * (0.3 + 0.7 * self.mottle)

    def around(self, count: int, phase: float = 0.0) -> Array:
        """The distance round Y to the nearest of `count` evenly spaced meridians."""
        step = 2.0 * np.pi / count
        return repeat(self.angle + phase * step, step) * self.radius

    def mask(self, shape: Array) -> Array:
        return smoothstep(0.4 * self.texel, -0.4 * self.texel, shape)

    def fill(self, finish: Finish, amount: Field = 1.0) -> None:
        colour = rgb(finish.light) + (rgb(finish.dark) - rgb(finish.light)) * self.mottle[:, None]
        flaws = finish.speckle * self.speckle
        if finish.crackle:
            flaws = flaws + finish.crackle * self.crackle
        sheen = rgb(finish.specular) * (1.0 - 2.0 * flaws - 0.2 * self.mottle)[:, None]
        cover = np.reshape(amount, (-1, 1))
        self.colour += (colour * (1.0 - flaws[:, None] * (0.9, 1.1, 1.3)) - self.colour) * cover
        self.specular += (sheen - self.specular) * cover
        self.heat *= 1.0 - cover[:, 0]

    def glaze(self, finish: Finish, shape: Array) -> None:
        """Flat colour."""
        self.fill(finish, self.mask(shape))

    def darken(self, amount: Array) -> None:
        self.colour *= 1.0 - amount[:, None]
        self.specular *= 1.0 - amount[:, None]

    def plate(self, finish: Finish, shape: Array) -> None:
        """A raised piece with a worn, bright edge and a shadow round it."""
        self.darken(0.5 * smoothstep(2.6 * self.texel, 0.0, shape))
        self.glaze(finish, shape)
        edge = self.mask(shape) * smoothstep(-2.6 * self.texel, -0.8 * self.texel, shape)
        self.colour += (1.0 - self.colour) * self.colour * 0.55 * edge[:, None]
        self.height += 1.1 * self.texel * smoothstep(self.texel, -1.5 * self.texel, shape)

    def groove(self, offset: Array, where: Field = 1.0) -> None:
        """A fine joint along offset = 0."""
        distance = np.abs(offset) / self.texel
        self.darken(
            (0.55 * smoothstep(1.2, 0.3, distance) + 0.09 * smoothstep(7.0, 0.0, distance)) * where
        )
        self.height -= 0.8 * self.texel * smoothstep(1.9, 0.0, distance) * where

    def recess(self, shape: Array) -> None:
        self.glaze(SOOT, shape)
        self.height -= 1.3 * self.texel * smoothstep(1.5 * self.texel, -self.texel, shape)

    def ember(self, shape: Array, depth: float, heat: Field = 0.9) -> None:
        """An opening onto the fire, hottest `depth` inside its scorched edge."""
        scorch = smoothstep(6.0 * self.texel, 0.0, shape)
        self.colour *= 1.0 - scorch[:, None] * (0.15, 0.35, 0.5)
        self.recess(shape - 0.7 * self.texel)
        core = (0.5 + 0.5 * smoothstep(0.0, -depth, shape)) * self.mask(shape)
        self.heat = np.maximum(self.heat, np.maximum(core, 0.16 * scorch) * heat)

    def rivets(self, u: Array, v: Array, radius: float, finish: Finish = BRASS) -> None:
        distance = np.hypot(u, v)
        dome = np.clip(1.0 - (distance / radius) ** 2, 0.0, 1.0)
        self.darken(0.55 * smoothstep(radius + 2.0 * self.texel, radius, distance))
        self.glaze(finish, distance - radius)
        self.colour += (1.0 - self.colour) * 0.25 * dome[:, None] ** 2
        self.height += 0.55 * radius * dome

    def glow(self) -> Array:
        return ramp(self.heat, EMBER)
