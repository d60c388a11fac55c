"""Makes the cinder, the crypt's monster. It has the warden's skeleton, and stoops."""

from pathlib import Path

import atlas
import bake
import cinder_body
import export
import md5
import rigged
from materials import GLAZED, GLOWING, write_sidecar
from warden_clips import (
    DEATH,
    PAIN,
    RATE,
    RUN,
    STAND,
    WALK,
    Frames,
    aiming,
    idling,
    interpolate_keys,
    sample_loop,
    offset,
    striding,
)
from warden_pose import Pose
from warden_rig import BIND

SIZE = 512

STOOP: Pose = {
    "shift": (0, -0.06, -0.03),
    "spine": (9, 0, 0),
    "chest": (9, 0, 0),
    "neck": (-4, 0, 0),
    "head": (-12, 0, 0),
    "shoulder.l": (-18, 0, 8),
    "shoulder.r": (-18, 0, 8),
    "elbow.l": (-16, 0, 0),
}
READY = offset(STAND, STOOP)

SIGHT: dict[int, Pose] = {
    0: READY,
    6: {
        "shift": (0, -0.2, -0.05),
        "spine": (18, 0, 0),
        "chest": (16, 0, 0),
        "elbow.l": (-95, 0, 0),
        "elbow.r": (-95, 0, 0),
    },
    13: {
        "shift": (0, -0.05, 0.03),
        "spine": (-6, 0, 0),
        "chest": (-10, 0, 0),
        "head": (-14, 0, 0),
        "shoulder.l": (-45, 35, 55),
        "shoulder.r": (-45, 35, 55),
        "elbow.l": (-70, 0, 0),
        "elbow.r": (-70, 0, 0),
    },
    18: {"head": (-8, 16, 0)},
    23: {"head": (-10, -16, 0)},
    33: READY,
}

ATTACK: dict[int, Pose] = {
    0: READY,
    10: {
        "shift": (0, -0.06, -0.08),
        "pelvis": (-3, -12, 0),
        "spine": (-4, -10, 0),
        "chest": (-6, -12, 0),
        "head": (4, 26, 0),
        "shoulder.r": (-140, 0, -5),
        "elbow.r": (-55, 0, 0),
        "shoulder.l": (-45, 0, 14),
        "step.l": (0.25, 0.09, 0.12),
    },
    15: {
        "shift": (0, -0.19, 0.17),
        "pelvis": (10, 12, 0),
        "spine": (10, 8, 0),
        "chest": (9, 10, 0),
        "head": (-18, -22, 0),
        "shoulder.r": (-88, 10, -14),
        "elbow.r": (-10, 0, 0),
        "hand.r": (38, 0, 0),
        "shoulder.l": (24, 0, 16),
        "step.l": (0.25, 0, 0.36),
    },
    20: {"shoulder.r": (-66, 4, -16), "chest": (14, 14, 0)},
    25: {"shift": (0, -0.12, 0.05), "step.l": (0.25, 0.07, 0.2), "hand.r": (10, 0, 0)},
    30: READY,
}

SHOOT: dict[int, Pose] = {
    0: READY,
    8: aiming(0.0),
    12: {},
    14: offset(aiming(0.0), {"shift": (0, 0, -0.05), "chest": (-6, -5, 0), "elbow.r": (-24, 0, 0)}),
    20: aiming(0.0),
    27: READY,
}


def _clips() -> dict[str, Frames]:
    return {
        "idle": sample_loop(lambda phase: offset(idling(phase), STOOP), 90),
        "sight": interpolate_keys(SIGHT),
        "run": sample_loop(lambda phase: striding(RUN, phase), RUN.frames),
        "attack": interpolate_keys(ATTACK),
        "shoot": interpolate_keys(SHOOT),
        "pain": interpolate_keys({**PAIN, 0: READY, 18: READY}),
        "death": interpolate_keys({**DEATH, 0: READY}),
    }


def _write_shared_walk(path: Path, skin: md5.Skin) -> None:
    """No mesh is in its folder, so it cooks to a blob of its own, which the game binds."""
    path.parent.mkdir(exist_ok=True)
    lean = {name: STOOP[name] for name in ("spine", "chest", "neck", "head")}
    frames = sample_loop(lambda phase: offset(striding(WALK, phase), lean), WALK.frames)
    md5.write_clip(path, skin, frames, RATE)
    write_sidecar(path, {"event": ["walk:step@0", f"walk:step@{WALK.frames // 2}"]})


def make(folder: Path) -> None:
    hoses, armour = cinder_body.hoses(), cinder_body.armour()
    maps = bake.bake(hoses + armour, BIND, atlas.unwrap(hoses + armour, SIZE), 0.2, SIZE)
    for suffix, image in (("d", maps.colour), ("local", maps.normal), ("glow", maps.glow)):
        bake.save(image, folder / f"cinder_{suffix}.jpg", export.QUALITY)
    path = folder / "cinder.md5mesh"
    skin = rigged.write(path, hoses, armour, _clips())
    _write_shared_walk(folder.parent / "clips" / "walk.md5anim", skin)
    events = ["attack:hit@15", "shoot:fire@12", "run:step@0", "run:step@10"]
    write_sidecar(path, {"event": events}, [("cinder", {**GLAZED, **GLOWING})])
