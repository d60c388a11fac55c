"""Writes a figure on the warden's skeleton as an md5 mesh with clips."""

from pathlib import Path
from typing import Mapping, Sequence

import numpy as np

import md5
from model import Part, join
from warden_clips import RATE, Frames
from warden_rig import BIND, PARENTS, skin_weights


def write(
    path: Path, hoses: Sequence[Part], armour: Sequence[Part], clips: Mapping[str, Frames]
) -> md5.Skin:
    """The parts are already unwrapped. Hoses bend, and armour is rigid."""
    meshes, weights = [], []
    for parts, bends in ((hoses, True), (armour, False)):
        for part in parts:
            for joint, place in part.copies:
                mesh = part.mesh().moved(place)
                meshes.append(mesh.moved(BIND[joint]))
                weights.append(skin_weights(joint, mesh.positions, bends))
    skin = md5.Skin(join(meshes), np.concatenate(weights), PARENTS, BIND)
    md5.write_mesh(path, skin, path.stem)
    for name, frames in clips.items():
        md5.write_clip(path.with_name(f"{name}.md5anim"), skin, frames, RATE)
    return skin
