"""Writes a model as FBX or X, by its file's extension, with its sidecar.

A *painted* model has an atlas of its own. A *tiled* one uses repeating textures, and keeps its
tints and its occlusion in vertex colours.
"""

from dataclasses import replace
from pathlib import Path
from typing import Mapping, Optional, Sequence

import numpy as np

import atlas
import bake
import fbx
import xfile
from materials import GLAZED, GLOWING, Material, Settings, write_sidecar
from model import Mesh, Part, join, node_mesh
from occlusion import ambient_occlusion
from scene import Clip, Nodes, rest_pose
from vecmath import move, smoothstep, unit

Piece = tuple[Material, Mesh]

QUALITY = 88


def _compact(mesh: Mesh) -> Mesh:
    """Merge equal vertices. Rounding lets more of them merge, and the file compress better."""
    rows = np.hstack(
        [mesh.positions.round(4), mesh.uvs.round(4), mesh.normals().round(3), mesh.tint().round(2)]
    )
    rows, index = np.unique(rows + 0.0, axis=0, return_inverse=True)
    colours = None if mesh.colours is None else rows[:, 8:]
    return Mesh(rows[:, :3], rows[:, 3:5], index.ravel()[mesh.faces], rows[:, 5:8], colours)


def write(
    path: Path,
    nodes: Nodes,
    pieces: Mapping[str, Piece],
    clips: Mapping[str, Clip] = {},
    options: Settings = {},
    skins: Mapping[str, fbx.Weigher] = {},
) -> None:
    """`pieces` and `skins` are by node. Only FBX takes skins."""
    by_name = {material.name: material for material, _ in pieces.values()}
    meshes = {node: _compact(mesh) for node, (_, mesh) in pieces.items()}
    names = {node: material.name for node, (material, _) in pieces.items()}
    if path.suffix == ".x":
        xfile.write(
            path,
            nodes,
            meshes,
            clips,
            names,
            {name: material.texture for name, material in by_name.items()},
        )
    else:
        materials = {
            name: {"roughness": 0.6, "specular": 0.5, "textures": {"colour": material.texture}}
            for name, material in by_name.items()
        }
        fbx.write(
            path,
            nodes,
            {
                node: fbx.describe(mesh, names[node], skins.get(node))
                for node, mesh in meshes.items()
            },
            materials,
            clips,
        )
    tinted: dict[str, Settings] = {
        names[node]: {"vertex-color": True} for node in meshes if meshes[node].colours is not None
    }
    write_sidecar(
        path,
        options,
        [
            (name, {**material.settings, **tinted.get(name, {})})
            for name, material in by_name.items()
        ],
    )


def _bake_occlusion(mesh: Mesh, whole: Mesh, reach: float) -> Mesh:
    # A corner is often buried in a neighbour, so the sample is drawn in toward its faces.
    centres, weights = np.zeros_like(mesh.positions), np.zeros((len(mesh.positions), 1))
    np.add.at(centres, mesh.faces, mesh.positions[mesh.faces].mean(1, keepdims=True))
    np.add.at(weights, mesh.faces, 1.0)
    points = mesh.positions + 0.35 * (centres / np.maximum(weights, 1.0) - mesh.positions)
    sky = ambient_occlusion(whole.positions[whole.faces], points, unit(mesh.normals()), reach)
    upright = 1.0 - np.clip(mesh.normals()[:, 1], 0.0, 1.0)
    sky *= 1.0 - 0.35 * upright * smoothstep(reach, 0.0, mesh.positions[:, 1])
    light = np.clip(sky[:, None] * 1.1 + 0.1, 0.0, 1.0)
    return replace(mesh, colours=mesh.tint() * (bake.SHADE + (1.0 - bake.SHADE) * light))


def tiled(path: Path, pieces: Sequence[Piece], reach: float = 0.0, options: Settings = {}) -> None:
    """One node for each material. With a `reach`, occlusion is baked."""
    meshes = {
        material: _compact(join([mesh for own, mesh in pieces if own == material]))
        for material in dict(pieces)
    }
    if reach:
        whole = join(list(meshes.values()))
        meshes = {
            material: _bake_occlusion(mesh, whole, reach) for material, mesh in meshes.items()
        }
    root = path.stem + "_root"
    nodes = {root: ("", move()), **{material.name: (root, move()) for material in meshes}}
    named_pieces = {material.name: (material, mesh) for material, mesh in meshes.items()}
    write(path, nodes, named_pieces, {}, options)


def paint_atlas(
    stem: Path, parts: Sequence[Part], nodes: Nodes, size: int, reach: float, metal: bool = False
) -> Material:
    """Unwrap and bake, for Phong shading or else, with `metal`, for metal-roughness."""
    maps = bake.bake(parts, rest_pose(nodes), atlas.unwrap(parts, size), reach, size)
    images = {"": maps.colour, "_normal": maps.normal}
    settings = dict(GLAZED)
    if metal:
        # Only a metal has a coloured highlight, and the brighter a highlight, the smoother.
        red, green, blue = maps.specular.transpose(2, 0, 1)
        metallic = smoothstep(0.1, 0.2, red - blue)
        roughness = np.clip(0.95 - 1.35 * green, 0.16, 1.0) + 0.16 * metallic
        images["_orm"] = np.dstack([np.ones_like(red), roughness, metallic])
        file = f"{stem.name}_orm.jpg"
        settings = {
            "shading": "metal-roughness",
            "reflection": 1,
            "textures": {
                "roughness": {"file": file, "channel": "g"},
                "metallic": {"file": file, "channel": "b"},
            },
            "specular": [1, 1, 1],
        }
    if maps.glow.max() > 0.1:
        images["_glow"] = maps.glow
        settings.update(GLOWING)
    for suffix, image in images.items():
        bake.save(image, stem.with_name(f"{stem.name}{suffix}.jpg"), QUALITY)
    return Material(stem.name, f"{stem.name}.jpg", settings=settings)


def painted(
    path: Path,
    parts: Sequence[Part],
    size: int,
    reach: float,
    metal: bool = False,
    nodes: Optional[Nodes] = None,
    clips: Mapping[str, Clip] = {},
    finish: Settings = {},
    skins: Mapping[str, fbx.Weigher] = {},
) -> None:
    """Without `nodes`, the parts hang on one node, `body`. `finish` overrides the material."""
    nodes = nodes or {path.stem: ("", move()), "body": (path.stem, move())}
    material = paint_atlas(path.with_suffix(""), parts, nodes, size, reach, metal)
    material = replace(material, settings={**material.settings, **finish})
    used = {node for part in parts for node, _ in part.copies}
    write(
        path,
        nodes,
        {node: (material, node_mesh(parts, node)) for node in nodes if node in used},
        clips,
        skins=skins,
    )
