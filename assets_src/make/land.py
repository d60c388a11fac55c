"""Tools for terrain: ridges, erosion, and the files that Kiln cooks. Samples are `step` m apart."""

from pathlib import Path
from typing import Sequence

import numpy as np
from PIL import Image

import bake
import noise
from materials import write_sidecar
from vecmath import Array

# Texture, metres for each repeat, and roughness, in the order of the mask's channels.
LAYERS = (("grass", 5, 0.9), ("rock", 14, 0.8), ("sand", 5, 0.85), ("dirt", 4, 0.9))
_NEIGHBOURS = [(down, across) for down in (-1, 0, 1) for across in (-1, 0, 1) if down or across]


def terrain_noise(x: Array, z: Array, size: float, seed: float, octaves: int = 4) -> Array:
    """Noise in about [-1, 1], with features `size` metres across."""
    turned = np.stack([0.8 * x + 0.6 * z, 0.8 * z - 0.6 * x], -1)
    return 3.0 * (noise.fractal(turned / size + seed, octaves) - 0.5)


def ridges(x: Array, z: Array, size: float, seed: float) -> Array:
    """Sharp crests, in about [0, 1], which are rougher where they are higher."""
    x, z = x + 0.2 * size * terrain_noise(x, z, size, seed + 5, 2), z + 0.2 * size * terrain_noise(
        x, z, size, seed + 9, 2
    )
    total, weight = np.zeros_like(x), np.ones_like(x)
    for octave in range(5):
        sample = terrain_noise(x, z, size / 2.1**octave, seed + 3 * octave, 1)
        crest = (1.0 - np.abs(sample) / 1.5) ** 2
        total += crest * weight * 0.5**octave
        weight = np.clip(crest * 1.5, 0.0, 1.0)
        x, z = 0.6 * x + 0.8 * z, 0.6 * z - 0.8 * x
    return total / 1.7


def _shifted(heights: Array, down: int, across: int, margin: int = 1) -> Array:
    top, left, size = margin + down, margin + across, len(heights)
    return np.pad(heights, margin, "edge")[top:, left:][:size, :size]


def erode(heights: Array, rounds: int) -> tuple[Array, Array]:
    """Streams cut by the root of their catchment, and slopes creep. Also gives the catchment."""
    random = np.random.RandomState(noise.SEED)
    heights = heights.astype(np.float32)
    index = np.arange(heights.size).reshape(heights.shape)
    targets = np.array([_shifted(index, *step) for step in _NEIGHBOURS])
    lengths = np.hypot(*np.array(_NEIGHBOURS, np.float32).T)[:, None, None]
    flow, usual = np.ones(heights.size), np.zeros_like(heights)
    for _ in range(rounds):
        drops = heights - heights.ravel()[targets]
        # Chance in the choice of outlet keeps streams from following the grid.
        chance = random.uniform(0.4, 1.0, drops.shape)
        outlet = (drops / lengths * chance).argmax(0)[None]
        drop = np.maximum(np.take_along_axis(drops, outlet, 0)[0], 0.0)
        target = np.take_along_axis(targets, outlet, 0).ravel()
        for _ in range(10):
            flow = 1.0 + np.bincount(target, flow * (drop.ravel() > 0.0), heights.size)
        catchment = flow.reshape(heights.shape)
        heights -= drop * np.minimum(0.024 * np.sqrt(catchment), 0.7) + 0.16 * drops.mean(0)
        usual += 0.15 * (catchment - usual)
    return heights, usual


def steepness(heights: Array, step: float) -> Array:
    return np.hypot(*np.gradient(heights, step))


def _sky_visibility(heights: Array, step: float) -> Array:
    """How much sky each sample sees, beyond what its own slope hides."""
    slope_z, slope_x = np.gradient(heights, step)
    hidden = np.zeros_like(heights)
    for down, across in _NEIGHBOURS:
        length = float(np.hypot(down, across))
        own = np.arctan((slope_z * down + slope_x * across) / length)
        rises = [
            (_shifted(heights, down * n, across * n, n) - heights) / (n * length * step)
            for n in (2, 4, 7, 12, 20, 34)
        ]
        hidden += np.sin(np.maximum(np.arctan(np.max(rises, 0)) - own, 0.0))
    return 1.0 - hidden / len(_NEIGHBOURS)


def write(
    stem: Path,
    heights: Array,
    step: float,
    span: tuple[int, int],
    covers: Sequence[Array],
    tint: Array,
    layer_folder: str,
    water: str,
) -> None:
    """`covers` lay each later layer over those before it. `tint` is linear, and 1 is neutral."""
    name = stem.name
    levels = np.clip((heights - span[0]) / (span[1] - span[0]), 0.0, 1.0) * 65535
    Image.fromarray(levels.round().astype(np.uint16)).save(
        stem.with_name(f"{name}_height.png"), optimize=True
    )
    weights = [np.ones_like(heights)]
    for cover in covers:
        weights = [weight * (1.0 - cover) for weight in weights] + [cover]
    # Seventeen levels are enough under the layers' own grain, and make a far smaller file.
    bake.save(np.round(np.dstack(weights) * 17) / 17, stem.with_name(f"{name}_mask.png"))
    light = np.clip(1.08 * _sky_visibility(heights, step) ** 1.2, 0.4, 1.0)
    bake.save(
        (0.5 * tint * light[..., None]) ** (1 / 2.4) * 1.055 - 0.055,
        stem.with_name(f"{name}_tint.jpg"),
        90,
    )
    for suffix in ("height.png", "mask.png", "tint.jpg"):
        write_sidecar(stem.with_name(f"{name}_{suffix}"), {"skip": True})
    side = round(step * (len(heights) - 1))
    lines = [
        f"heightmap: {name}_height.png",
        f"size: [{side}, {side}]",
        f"height: {list(span)}",
        f"mask: {name}_mask.png",
        f"tint: {name}_tint.jpg",
        "layers:",
    ]
    for layer, tile, roughness in LAYERS:
        file = layer_folder + layer
        lines.append(
            f"  - {{texture: {file}.jpg, normal: {file}_normal.jpg, "
            f"tile: {tile}, roughness: {roughness}}}"
        )
    stem.with_name(f"{name}.terrain.yaml").write_text("\n".join([*lines, f"water: {water}", ""]))
