"""Runs the parts' painters over the atlas to make colour, normal, specular and glow maps."""

from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Sequence

import numpy as np
from PIL import Image

from paint import Paint
from model import Part, join
from occlusion import ambient_occlusion
from raster import interpolate, rasterise
from vecmath import Array, dot, transform, unit

SIZE = 1024
# Hollows turn a warm violet rather than grey, to suit the dusk sky.
SHADE = np.array([0.36, 0.27, 0.33])


@dataclass
class Maps:
    colour: Array
    normal: Array
    specular: Array
    glow: Array


def _paint(part: Part, points: Array, right: Array, up: Array, texel: float) -> Maps:
    """Paint texels whose sides on the surface are `right` and `up`, at four samples each."""
    coats = [
        Paint((points + 0.35 * step).astype(np.float32), texel) for step in (right, -right, up, -up)
    ]
    for coat in coats:
        part.paint(coat)
    # A chart may shear, but a shader's bitangent is square to its tangent.
    tangent = unit(right)
    shear = dot(up, tangent)
    slope_x = (coats[0].height - coats[1].height) / 0.7 / np.linalg.norm(right, axis=1)
    slope_y = ((coats[2].height - coats[3].height) / 0.7 - slope_x * shear) / np.linalg.norm(
        up - tangent * shear[:, None], axis=1
    )
    glow = np.mean([coat.glow() for coat in coats], 0)
    return Maps(
        np.maximum(np.mean([coat.colour for coat in coats], 0), glow * 0.55),
        unit(np.stack([-slope_x, -slope_y, np.ones_like(slope_x)], -1)) * 0.5 + 0.5,
        np.mean([coat.specular for coat in coats], 0),
        glow,
    )


def _neighbour_sum(image: Array) -> Array:
    padded = np.pad(image, ((1, 1), (1, 1), (0, 0)))
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    return rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]


def _to_image(pixels: Array, values: Array, size: int, blur: bool = False) -> Array:
    """Scatter texels into the atlas and grow each chart, so that filtering finds no holes."""
    image = np.zeros((size * size, values.shape[1] + 1), np.float32)
    image[pixels] = np.column_stack([values, np.ones(len(values))])
    image = image.reshape(size, size, -1)
    if blur:
        image = _neighbour_sum(_neighbour_sum(image))
        image /= np.maximum(image[..., -1:], 1e-9)
    for _ in range(8):
        sums = _neighbour_sum(image)
        edge = (image[..., -1] == 0.0) & (sums[..., -1] > 0.0)
        image[edge] = sums[edge] / sums[edge][:, -1:]
    return np.where(image[..., -1:] > 0.0, image[..., :-1], np.median(values, 0))


def bake(
    parts: Sequence[Part],
    nodes: Mapping[str, Array],
    density: float,
    reach: float,
    size: int = SIZE,
) -> Maps:
    """Bake unwrapped parts. `nodes` poses them for the occlusion, which is each first copy's."""
    pixels, points, normals, painted = [], [], [], []
    for part in parts:
        mesh = part.mesh()
        texels, corners = mesh.uvs[mesh.faces] * size, mesh.positions[mesh.faces]
        pixel, face, weights = rasterise(texels, size)
        steps = np.linalg.solve(texels[:, 1:] - texels[:, :1], corners[:, 1:] - corners[:, :1])
        local = interpolate(corners, face, weights)
        painted.append(
            _paint(part, local, steps[face, 0], -steps[face, 1], 1.0 / (density * part.detail))
        )
        node, place = part.copies[0]
        world = nodes[node] @ place
        pixels.append(pixel)
        points.append(transform(world, local))
        normals.append(unit(interpolate(mesh.moved(world).normals()[mesh.faces], face, weights)))

    whole = join(
        [part.mesh().moved(nodes[node] @ place) for part in parts for node, place in part.copies]
    )
    pixel = np.concatenate(pixels)
    sky = ambient_occlusion(
        whole.positions[whole.faces], np.concatenate(points), np.concatenate(normals), reach
    )
    light = np.clip(_to_image(pixel, sky[:, None], size, blur=True) * 1.08, 0.0, 1.0)
    maps = Maps(
        **{
            name: _to_image(pixel, np.concatenate([vars(one)[name] for one in painted]), size)
            for name in vars(painted[0])
        }
    )
    maps.colour *= SHADE + (1.0 - SHADE) * light
    maps.specular *= 0.15 + 0.85 * light
    return maps


def save(image: Array, path: Path, quality: int = 93) -> None:
    picture = Image.fromarray(np.round(np.clip(image, 0.0, 1.0) * 255.0).astype(np.uint8))
    if path.suffix == ".jpg":
        picture.save(path, quality=quality, subsampling=0, optimize=True)
    else:
        picture.save(path, optimize=True)
