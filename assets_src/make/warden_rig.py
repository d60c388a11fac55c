"""The warden's skeleton and skin. Its left is +X, and limbs hang down their joints' -Y."""

from typing import Mapping

import numpy as np

from scene import limbs
from vecmath import Array, move, smoothstep, turn

UPPER_ARM = 0.32
FOREARM = 0.35
THIGH = 0.36
SHIN = 0.33
ANKLE_HEIGHT = 0.15
HIP_SPREAD = 0.2
# The sole's flat stretch, as z from the ankle: the foot rolls about its two ends.
HEEL = -0.15
TOE = 0.262
# The hollow of the left fist, in the hand's space.
FIST = (-0.012, -0.135, 0.0)


def _skeleton() -> dict[str, tuple[str, Array]]:
    joints = {
        "origin": ("", move()),
        "pelvis": ("origin", move(y=ANKLE_HEIGHT + SHIN + THIGH + 0.04)),
        "spine": ("pelvis", move(y=0.12)),
        "chest": ("spine", move(y=0.14)),
        "neck": ("chest", move(y=0.45, z=0.04)),
        "head": ("neck", move(y=0.09, z=0.025)),
    }
    left = {
        "pauldron": ("chest", move(0.46, 0.335)),
        "shoulder": ("chest", move(0.46, 0.335) @ turn(z=17.0)),
        "elbow": ("shoulder", move(y=-UPPER_ARM)),
        "hand": ("elbow", move(y=-FOREARM)),
        # A quarter turn lays a prop's muzzle (+Z) along the forearm and its top at the thumb.
        "grip": ("hand", move(*FIST) @ turn(x=90.0)),
        "hip": ("pelvis", move(HIP_SPREAD, -0.04)),
        "knee": ("hip", move(y=-THIGH)),
        "foot": ("knee", move(y=-SHIN)),
    }
    return joints | limbs(left)


PARENTS = {name: parent for name, (parent, _) in _skeleton().items()}
BIND_LOCAL = {name: local for name, (_, local) in _skeleton().items()}


def to_world(local: Mapping[str, Array]) -> dict[str, Array]:
    world: dict[str, Array] = {}
    for name, parent in PARENTS.items():
        world[name] = world[parent] @ local[name] if parent else local[name]
    return world


BIND = to_world(BIND_LOCAL)

# What hangs on these joints is hose, which bends. Each entry hands the weight on to another joint
# between two heights in the hose's own space. Every other part is rigid.
_HOSES = {
    "spine": ("pelvis", [("spine", -0.09, 0.02), ("chest", 0.0, 0.13)]),
    "neck": ("chest", [("neck", -0.02, 0.05), ("head", 0.04, 0.11)]),
    **{
        f"shoulder{side}": (
            f"shoulder{side}",
            [(f"elbow{side}", 0.075 - UPPER_ARM, -0.075 - UPPER_ARM)],
        )
        for side in (".l", ".r")
    },
    **{
        f"hip{side}": (f"hip{side}", [(f"knee{side}", 0.08 - THIGH, -0.08 - THIGH)])
        for side in (".l", ".r")
    },
}


def skin_weights(joint: str, points: Array, bends: bool) -> Array:
    """Weights, (points, joints), for points in the space of `joint`."""
    names = list(PARENTS)
    first, handovers = _HOSES[joint] if bends else (joint, [])
    weights = np.zeros((len(points), len(names)))
    weights[:, names.index(first)] = 1.0
    for name, start, end in handovers:
        share = smoothstep(start, end, points[:, 1]).round(2)
        weights *= 1.0 - share[:, None]
        weights[:, names.index(name)] += share
    return weights
