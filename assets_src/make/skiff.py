"""Makes the skiff: bakes its textures, and hands its meshes and clips to Blender for export."""

from math import cos, sin, tau
from pathlib import Path

import atlas
import bake
import fbx
import skiff_body
from model import node_mesh
from scene import Clip, mirror_motions, rest_pose
from skiff_body import INSTANCES, NODES
from vecmath import Array, move, smoothstep, turn

TEXTURES = {
    "colour": "skiff.jpg",
    "normal": "skiff_normal.png",
    "specular": "skiff_s.jpg",
    "glow": "skiff_glow.png",
}
MATERIALS = {
    "glaze": {"roughness": 0.35, "specular": 1.0, "textures": TEXTURES},
    "glass": {
        "roughness": 0.02,
        "specular": 1.0,
        "textures": {name: TEXTURES[name] for name in ("colour", "specular")},
    },
}


def _hover(phase: float) -> dict[str, Array]:
    angle = tau * phase
    return {
        "hull": move(y=0.05 * sin(2 * angle)) @ turn(x=1.2 * sin(angle), z=2.5 * sin(angle)),
        **mirror_motions(
            {"wing": turn(z=-2.5 * cos(2 * angle) + 2.5), "fin": turn(z=2.0 * sin(2 * angle))}
        ),
        "rotor.l": turn(z=1440.0 * phase),
        "rotor.r": turn(z=1440.0 * phase),
    }


def _deploy(phase: float) -> dict[str, Array]:
    """From parked to the rest pose: it lifts, lowers its wings and runs out its guns."""

    def left(start: float, end: float) -> float:
        return float(smoothstep(end, start, phase))

    spin = turn(z=360.0 * phase**2)
    return {
        "hull": move(y=-0.12 * left(0.0, 0.5)) @ turn(x=-3.0 * sin(tau * phase / 2) ** 2),
        **mirror_motions(
            {
                "wing": turn(z=86.0 * left(0.1, 0.62) - 6.0 * left(0.58, 0.8)),
                "fin": turn(z=32.0 * left(0.3, 0.7)),
                "gun": move(z=-0.5 * left(0.68, 0.92)),
            }
        ),
        "rotor.l": spin,
        "rotor.r": spin,
    }


CLIPS = {"hover": Clip(120, _hover), "deploy": Clip(60, _deploy)}


def make(folder: Path) -> None:
    parts = skiff_body.parts()
    maps = bake.bake(parts, rest_pose(NODES), atlas.unwrap(parts, bake.SIZE), reach=0.6)
    for name, file in TEXTURES.items():
        bake.save(vars(maps)[name], folder / file)
    meshes = {
        name: fbx.describe(node_mesh(parts, name), "glass" if name == "canopy" else "glaze")
        for name, (parent, _) in NODES.items()
        if parent and name not in INSTANCES
    }
    fbx.write(folder / "skiff.fbx", NODES, meshes, MATERIALS, CLIPS, INSTANCES)
