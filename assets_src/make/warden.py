"""Makes the warden: mesh, clips and textures."""

from pathlib import Path

import atlas
import bake
import rigged
import warden_body
import warden_clips
from warden_rig import BIND


def make(folder: Path) -> None:
    hoses, armour = warden_body.hoses(), warden_body.armour()
    density = atlas.unwrap(hoses + armour, bake.SIZE)
    rigged.write(folder / "warden.md5mesh", hoses, armour, warden_clips.clips())

    maps = bake.bake(hoses + armour, BIND, density, reach=0.3)
    bake.save(maps.colour, folder / "warden_d.jpg")
    bake.save(maps.normal, folder / "warden_local.png")
    bake.save(maps.specular, folder / "warden_s.jpg")
    bake.save(maps.glow, folder / "warden_glow.png")
