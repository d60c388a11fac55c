"""Writes md5mesh and md5anim files, version 10, from Y-up data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Sequence

import numpy as np

from model import Mesh
from vecmath import Array, decimals, quaternion, transform

Joints = Mapping[str, Array]

_TO_Z_UP = np.array([[1.0, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
_HEADER = ["MD5Version 10", 'commandline ""', ""]


@dataclass
class Skin:
    """A mesh in its bind pose. Joints are in file order, and `weights` is (vertices, joints)."""

    mesh: Mesh
    weights: Array
    parents: Mapping[str, str]
    bind: Joints

    def posed(self, world: Joints) -> Array:
        matrices = np.array([world[name] @ np.linalg.inv(self.bind[name]) for name in self.parents])
        blended = np.tensordot(self.weights, matrices, 1)
        return np.einsum("nij,nj->ni", blended[:, :3, :3], self.mesh.positions) + blended[:, :3, 3]

    def parent_index(self, name: str) -> int:
        return list(self.parents).index(self.parents[name]) if self.parents[name] else -1


def _components(matrix: Array) -> Array:
    """Tx Ty Tz Qx Qy Qz. Readers take w to be negative, so the quaternion is negated."""
    converted = _TO_Z_UP @ matrix @ _TO_Z_UP.T
    return np.append(converted[:3, 3], -quaternion(converted)[:3]).round(6)


def _pair(values: Array) -> str:
    return f"( {decimals(values[:3])} ) ( {decimals(values[3:])} )"


def _block(title: str, lines: Sequence[str]) -> list[str]:
    return [title + " {", *("\t" + line if line else "" for line in lines), "}", ""]


def write_mesh(path: Path, skin: Skin, shader: str) -> None:
    unbind = [_TO_Z_UP @ np.linalg.inv(skin.bind[name]) for name in skin.parents]
    vertices: list[str] = []
    weights: list[str] = []
    # Vertices either side of a seam share their weights, and so stay at exactly one position.
    starts: dict[tuple[str, ...], int] = {}
    for position, uv, shares in zip(skin.mesh.positions, skin.mesh.uvs, skin.weights):
        entries = tuple(
            f"{joint} {shares[joint]:.4f} " f"( {decimals(transform(unbind[joint], position), 5)} )"
            for joint in np.flatnonzero(shares)
        )
        if entries not in starts:
            starts[entries] = len(weights)
            weights += entries
        vertices.append(f"( {decimals(uv, 5)} ) {starts[entries]} {len(entries)}")
    body = [f'shader "{shader}"']
    for kind, rows in (
        ("vert", vertices),
        ("tri", [f"{a} {c} {b}" for a, b, c in skin.mesh.faces]),
        ("weight", weights),
    ):
        body += ["", f"num{kind}s {len(rows)}"]
        body += [f"{kind} {index} {row}" for index, row in enumerate(rows)]
    joints = [
        f'"{name}" {skin.parent_index(name)} {_pair(_components(skin.bind[name]))}'
        for name in skin.parents
    ]
    path.write_text(
        "\n".join(
            [
                *_HEADER,
                f"numJoints {len(joints)}",
                "numMeshes 1",
                "",
                *_block("joints", joints),
                *_block("mesh", body),
            ]
        )
    )


def write_clip(path: Path, skin: Skin, frames: Sequence[Joints], rate: int) -> None:
    """`frames` are in model space. Only the components that change are stored in each frame."""
    values = np.array(
        [
            [
                _components(np.linalg.inv(world.get(parent, np.eye(4))) @ world[name])
                for name, parent in skin.parents.items()
            ]
            for world in frames
        ]
    )
    moving = np.ptp(values, axis=0) > 0.0
    hierarchy = [
        f'"{name}" {skin.parent_index(name)} {moving[joint] @ (1 << np.arange(6))} '
        f"{moving[:joint].sum()}"
        for joint, name in enumerate(skin.parents)
    ]
    posed = [transform(_TO_Z_UP, skin.posed(world)) for world in frames]
    lines = [
        *_HEADER,
        f"numFrames {len(frames)}",
        f"numJoints {len(hierarchy)}",
        f"frameRate {rate}",
        f"numAnimatedComponents {moving.sum()}",
        "",
        *_block("hierarchy", hierarchy),
        *_block("bounds", [_pair(np.append(p.min(0), p.max(0))) for p in posed]),
        *_block("baseframe", [_pair(joint) for joint in values[0]]),
    ]
    for index, frame in enumerate(values):
        lines += _block(
            f"frame {index}",
            [decimals(joint[flags]) for joint, flags in zip(frame, moving) if flags.any()],
        )
    path.write_text("\n".join(lines))
