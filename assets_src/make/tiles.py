"""Tools for square, tileable images. Positions are fractions of the side, with v down."""

from pathlib import Path

import numpy as np

import bake
from vecmath import Array, unit

SIZE = 512


def coordinates(size: int = SIZE) -> list[Array]:
    return list(np.meshgrid(*[(np.arange(size) + 0.5) / size] * 2))


def clouds(
    seed: int, lowest: float, falloff: float = 1.0, size: int = SIZE, stretch: float = 1.0
) -> Array:
    """Noise of deviation 1, from `lowest` cycles a side upward. `stretch` draws it out along u."""
    waves = (
        np.hypot(np.fft.fftfreq(size, 1.0)[:, None], np.fft.rfftfreq(size, 1.0) * stretch) * size
        + 1e-6
    )
    gain = waves ** -(falloff + 0.7) * (1.0 - np.exp(-((waves / lowest) ** 4)))
    white = np.random.RandomState(seed).normal(size=(size, size))
    result = np.fft.irfft2(np.fft.rfft2(white) * gain)
    return (result / result.std()).astype(np.float32)


def blur(image: Array, radius: float) -> Array:
    """A Gaussian blur of one channel, with a deviation in texels."""
    waves = np.hypot(
        np.fft.fftfreq(image.shape[0], 1.0)[:, None], np.fft.rfftfreq(image.shape[1], 1.0)
    )
    return np.fft.irfft2(
        np.fft.rfft2(image) * np.exp(-2 * (np.pi * radius * waves) ** 2), image.shape
    )


def sample(image: Array, u: Array, v: Array) -> Array:
    """Bilinear, from one channel."""
    size = len(image)
    x, y = u * size, v * size
    left, top = np.floor(x), np.floor(y)
    index = top.astype(np.int32) % size * (size + 1) + left.astype(np.int32) % size
    texels = np.pad(image, (0, 1), "wrap").ravel()
    a, b, c, d = (texels.take(index + step) for step in (0, 1, size + 1, size + 2))
    x, y = x - left, y - top
    return (a + (b - a) * x) * (1 - y) + (c + (d - c) * x) * y


def cells(seed: int, across: int, down: int, u: Array, v: Array) -> tuple[Array, Array, Array]:
    """Voronoi cells: the distance to the wall, the offset from the site, and 3 random numbers."""
    table = np.random.RandomState(seed).uniform(size=(down, across, 5))
    point = np.stack([u * across, v * down], -1)
    first, second = np.full(u.shape, 9.0), np.full(u.shape, 9.0)
    offset, traits = np.zeros_like(point), np.zeros((*u.shape, 3))
    for step in np.ndindex(3, 3):
        cell = np.floor(point).astype(int) + step - 1
        site = table[cell[..., 1] % down, cell[..., 0] % across]
        apart = point - cell - site[..., :2]
        distance = np.hypot(apart[..., 0], apart[..., 1])
        nearer = distance < first
        offset[nearer], traits[nearer] = apart[nearer], site[nearer][:, 2:]
        second = np.minimum(second, np.maximum(first, distance))
        first = np.minimum(first, distance)
    return second - first, offset, traits


def courses(seed: int, across: int, down: int, uneven: float) -> tuple[Array, Array]:
    """Rows of blocks in bond: the distance to a joint, and 3 random numbers for each block."""
    random = np.random.RandomState(seed)
    u, v = coordinates()
    joint, traits = np.zeros_like(u), np.zeros((SIZE, SIZE, 3))
    for row in range(down):
        here = (v * down).astype(int) == row
        ends = (np.arange(across) + random.uniform(-uneven, uneven, across) + row % 2 / 2) / across
        past = (u[here][:, None] - ends) % 1.0
        level = (0.5 - np.abs(v[here] * down - row - 0.5)) / down
        joint[here] = np.minimum(np.minimum(past, 1.0 - past).min(1), level)
        traits[here] = random.uniform(size=(across, 3))[past.argmin(1)]
    return joint, traits


def save(stem: Path, colour: Array, height: Array, hollows: float = 0.0) -> None:
    """The colour map, darker in `hollows`, and the normal map of heights in texels."""
    if hollows:
        colour = (
            colour * np.clip(1.0 + hollows * (height - blur(height, 5.0)), 0.5, 1.12)[..., None]
        )
    slope_u, slope_v = (
        (np.roll(height, -1, axis) - np.roll(height, 1, axis)) / 2 for axis in (1, 0)
    )
    normal = unit(np.dstack([-slope_u, slope_v, np.ones_like(height)]))
    bake.save(colour, stem.with_suffix(".jpg"), 85)
    bake.save(normal * 0.5 + 0.5, stem.with_name(stem.name + "_normal.jpg"), 75)
