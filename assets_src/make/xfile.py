"""Writes a text DirectX .x file, left-handed with clockwise faces, from right-handed data."""

from pathlib import Path
from typing import Mapping, Sequence

import numpy as np

from model import Mesh
from scene import RATE, Clip, Nodes
from vecmath import Array, decimals, quaternion, scale

_FLIP = scale(z=-1.0)
_TICKS_PER_FRAME = 100
_ROTATION_KEYS, _SCALE_KEYS, _POSITION_KEYS = range(3)


def _block(title: str, lines: Sequence[str]) -> list[str]:
    return [title + " {", *(" " + line for line in lines), "}"]


def _array(items: Sequence[str]) -> list[str]:
    return [f"{len(items)};", *(item + "," for item in items[:-1]), items[-1] + ";"]


def _vectors(rows: Array) -> list[str]:
    return _array([decimals(row, 5, ";") + ";" for row in rows])


def _mesh(name: str, mesh: Mesh, material: str) -> list[str]:
    faces = _array([f"3;{a},{c},{b};" for a, b, c in mesh.faces])
    colours = []
    if mesh.colours is not None:
        rows = [f"{i};{decimals(colour, 2, ';')};1.0;;" for i, colour in enumerate(mesh.colours)]
        colours = _block("MeshVertexColors", _array(rows))
    return _block(
        f"Mesh {name}_mesh",
        [
            *_vectors(mesh.positions @ _FLIP[:3, :3]),
            *faces,
            *_block("MeshNormals", _vectors(mesh.normals() @ _FLIP[:3, :3]) + faces),
            *_block("MeshTextureCoords", _vectors(mesh.uvs)),
            *colours,
            *_block(
                "MeshMaterialList", ["1;", *_array(["0"] * len(mesh.faces)), f"{{ {material} }}"]
            ),
        ],
    )


def _frame(
    name: str, nodes: Nodes, meshes: Mapping[str, Mesh], materials: Mapping[str, str]
) -> list[str]:
    # Direct3D multiplies row vectors, so its matrices are the transpose of these.
    matrix = (_FLIP @ nodes[name][1] @ _FLIP).T
    lines = _block("FrameTransformMatrix", [decimals(matrix.ravel(), 6, ",") + ";;"])
    if name in meshes:
        lines += _mesh(name, meshes[name], materials[name])
    for child, (parent, _) in nodes.items():
        if parent == name:
            lines += _frame(child, nodes, meshes, materials)
    return _block(f"Frame {name}", lines)


def _keys(kind: int, values: Sequence[Array]) -> list[str]:
    return _block(
        "AnimationKey",
        [
            f"{kind};",
            *_array(
                [
                    f"{frame * _TICKS_PER_FRAME};{len(value)};{decimals(value, 6, ',')};;"
                    for frame, value in enumerate(values)
                ]
            ),
        ],
    )


def _animation(name: str, track: Sequence[Array]) -> list[str]:
    matrices = [_FLIP @ matrix @ _FLIP for matrix in track]
    rotations: list[Array] = []
    for matrix in matrices:
        x, y, z, w = quaternion(matrix)
        key = np.array([w, -x, -y, -z])  # X stores the conjugate, with w first.
        rotations.append(-key if rotations and key @ rotations[-1] < 0.0 else key)
    return _block(
        "Animation",
        [
            f"{{ {name} }}",
            *_keys(_ROTATION_KEYS, rotations),
            *_keys(_SCALE_KEYS, [np.ones(3)]),
            *_keys(_POSITION_KEYS, [matrix[:3, 3] for matrix in matrices]),
        ],
    )


def write(
    path: Path,
    nodes: Nodes,
    meshes: Mapping[str, Mesh],
    clips: Mapping[str, Clip],
    materials: Mapping[str, str],
    textures: Mapping[str, str],
) -> None:
    """`materials` names each mesh's material, and `textures` each material's colour map."""
    lines = ["xof 0303txt 0032", "", *_block("AnimTicksPerSecond", [f"{RATE * _TICKS_PER_FRAME};"])]
    for material, texture in textures.items():
        lines += _block(
            f"Material {material}",
            [
                "1.0;1.0;1.0;1.0;;",
                "48.0;",
                "0.35;0.32;0.26;;",
                "0.0;0.0;0.0;;",
                *_block("TextureFilename", [f'"{texture}";']),
            ],
        )
    lines += _frame(next(iter(nodes)), nodes, meshes, materials)
    for name, clip in clips.items():
        tracks = [_animation(node, clip.track(nodes, node)) for node in clip.motion(0.0)]
        lines += _block(f"AnimationSet {name}", [line for track in tracks for line in track])
    path.write_text("\n".join(lines) + "\n")
