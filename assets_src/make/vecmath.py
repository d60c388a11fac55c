"""Vectors, 4x4 transforms and quaternions. Models are in metres, Y up, facing +Z."""

import math
from typing import Any, Sequence, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Field = Union[Array, float]
Vector = Union[Array, Sequence[float]]


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-12)


def dot(a: Array, b: Array) -> Array:
    return np.einsum("...i,...i->...", a, b)


def smoothstep(start: Field, end: Field, value: Field) -> Array:
    t = np.clip((value - start) / (end - start), 0.0, 1.0)
    return t * t * (3.0 - 2.0 * t)


def move(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix


def scale(x: float = 1.0, y: float = 1.0, z: float = 1.0) -> Array:
    return np.diag([x, y, z, 1.0])


def turn(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Array:
    """A rotation in degrees: roll about Z first, then pitch about X, then yaw about Y."""
    matrix = np.eye(4)
    for degrees, i, j in ((y, 2, 0), (x, 1, 2), (z, 0, 1)):
        step = np.eye(4)
        step[i, i] = step[j, j] = math.cos(math.radians(degrees))
        step[j, i] = math.sin(math.radians(degrees))
        step[i, j] = -step[j, i]
        matrix = matrix @ step
    return matrix


MIRROR = scale(x=-1.0)
Y_TO_Z = turn(x=90.0)
Y_TO_X = turn(z=-90.0)


def transform(matrix: Array, points: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def quaternion(matrix: Array) -> Array:
    """The unit quaternion (x, y, z, w), with w >= 0, of a rigid transform."""
    m = matrix[:3, :3]
    products = np.empty((4, 4))
    products[:3, :3] = m + m.T + np.eye(3) * (1.0 - np.trace(m))
    products[3, :3] = products[:3, 3] = m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]
    products[3, 3] = 1.0 + np.trace(m)
    # Every row is a multiple of the answer; the one with the largest diagonal is best conditioned.
    result = unit(products[np.argmax(np.diag(products))])
    return result if result[3] >= 0.0 else -result


def decimals(values: Vector, places: int = 6, separator: str = " ") -> str:
    """Numbers for a text format. Adding zero turns -0 into 0."""
    return separator.join(f"{round(float(value), places) + 0.0:.{places}f}" for value in values)
