"""Makes the warden: mesh, clips and textures."""

from pathlib import Path

import numpy as np

import atlas
import bake
import md5
import warden_body
import warden_clips
from model import join
from warden_rig import BIND, PARENTS, skin_weights


def make(folder: Path) -> None:
    hoses, armour = warden_body.hoses(), warden_body.armour()
    density = atlas.unwrap(hoses + armour, bake.SIZE)
    meshes, weights = [], []
    for parts, bends in ((hoses, True), (armour, False)):
        for part in parts:
            for joint, place in part.copies:
                mesh = part.mesh().moved(place)
                meshes.append(mesh.moved(BIND[joint]))
                weights.append(skin_weights(joint, mesh.positions, bends))
    skin = md5.Skin(join(meshes), np.concatenate(weights), PARENTS, BIND)
    md5.write_mesh(folder / "warden.md5mesh", skin, "warden")
    for name, frames in warden_clips.clips().items():
        md5.write_clip(folder / f"{name}.md5anim", skin, frames, warden_clips.RATE)

    maps = bake.bake(hoses + armour, BIND, density, reach=0.3)
    bake.save(maps.colour, folder / "warden_d.jpg")
    bake.save(maps.normal, folder / "warden_local.png")
    bake.save(maps.specular, folder / "warden_s.jpg")
    bake.save(maps.glow, folder / "warden_glow.png")
