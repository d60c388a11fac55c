"""Hands a scene to Blender, which exports it as binary FBX."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any, Callable, Mapping, Optional

from model import Mesh
from scene import RATE, Clip, Nodes
from vecmath import Array

# Each joint's weights at some points. The joints are the only siblings of the mesh's node.
Weigher = Callable[[Array], Mapping[str, Array]]


def describe(mesh: Mesh, material: str, weigh: Optional[Weigher] = None) -> dict[str, Any]:
    points, index = mesh.welded()
    corners = mesh.faces.ravel()
    result = {
        "points": points.tolist(),
        "faces": index[mesh.faces].tolist(),
        "normals": mesh.normals()[corners].tolist(),
        "uvs": (mesh.uvs[corners] * (1, -1) + (0, 1)).tolist(),
        "material": material,
    }
    if mesh.colours is not None:
        result["colours"] = mesh.colours[corners].tolist()
    if weigh:
        result["weights"] = {joint: shares.tolist() for joint, shares in weigh(points).items()}
    return result


def write(
    path: Path,
    nodes: Nodes,
    meshes: Mapping[str, Any],
    materials: Mapping[str, Any],
    clips: Mapping[str, Clip],
    instances: Mapping[str, str] = {},
) -> None:
    """`meshes` are described, by node. `instances` are nodes that draw another node's mesh."""
    scene = {
        "rate": RATE,
        "materials": materials,
        "meshes": meshes,
        "nodes": [
            {
                "name": name,
                "parent": parent,
                "rest": rest.tolist(),
                "mesh": instances.get(name, name),
            }
            for name, (parent, rest) in nodes.items()
        ],
        "clips": {
            name: {node: [matrix.tolist() for matrix in clip.track(nodes, node)] for node in nodes}
            for name, clip in clips.items()
        },
    }
    # The exporter numbers its objects with Python's hash(), which is random unless seeded.
    subprocess.run(
        [
            "blender",
            "--background",
            "--factory-startup",
            "--python-use-system-env",
            "--threads",
            "1",
            "--python-exit-code",
            "1",
            "--python",
            str(Path(__file__).resolve().with_name("blender_fbx.py")),
            "--",
            str(path.resolve()),
        ],
        input=json.dumps(scene).encode(),
        env={**os.environ, "PYTHONHASHSEED": "0"},
        stdout=subprocess.DEVNULL,
        check=True,
    )
