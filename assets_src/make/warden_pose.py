"""Turns a few animation controls into joint transforms, with inverse kinematics for the legs.

A pose maps a control to three numbers. A joint's name is its turn from the bind pose, in degrees.
`shift` moves the pelvis. `step.l` is the spot of ground under the flat foot, raised by its y, and
`roll.l` is the foot's pitch (positive lifts the heel) and yaw. Controls that end in `.r` are
mirrored, so that equal numbers make a symmetrical pose.
"""

from typing import Mapping

import numpy as np

from vecmath import MIRROR, Array, Vector, move, turn, unit
from warden_rig import ANKLE_HEIGHT, BIND_LOCAL, HEEL, SHIN, THIGH, TOE, to_world

Pose = Mapping[str, Vector]

_ZERO = (0.0, 0.0, 0.0)
_PAULDRON_FOLLOW = 0.5


def _foot(step: Vector, roll: Vector) -> Array:
    pivot = TOE if roll[0] > 0.0 else HEEL
    return (
        move(*step)
        @ turn(y=roll[1])
        @ move(z=pivot)
        @ turn(x=roll[0])
        @ move(0.0, ANKLE_HEIGHT, -pivot)
    )


def _bone(start: Array, end: Array, hinge: Array) -> Array:
    up = unit(start - end)
    matrix = move(*start)
    matrix[:3, :3] = np.stack([hinge, up, np.cross(hinge, up)], -1)
    return matrix


def _leg(hip: Array, foot: Array) -> tuple[Array, Array]:
    """The thigh and the shin that reach from `hip` to `foot`, with the knee over the toes."""
    offset = foot[:3, 3] - hip
    down = unit(offset)
    reach = min(float(np.linalg.norm(offset)), THIGH + SHIN - 1e-4)
    forward = unit(np.cross(down, foot[:3, 0]))
    along = (reach**2 + THIGH**2 - SHIN**2) / (2.0 * reach)
    knee = hip + down * along + forward * np.sqrt(THIGH**2 - along**2)
    hinge = np.cross(forward, down)
    return _bone(hip, knee, hinge), _bone(knee, hip + down * reach, hinge)


def solve(pose: Pose) -> dict[str, Array]:
    """Every joint's transform in model space."""
    local = {}
    for name, bind in BIND_LOCAL.items():
        angles = np.array(pose.get(name, _ZERO), float)
        if name.startswith("pauldron"):
            angles = np.array(pose[name.replace("pauldron", "shoulder")]) * _PAULDRON_FOLLOW
        flip = MIRROR if name.endswith(".r") else np.eye(4)
        # Turns are about the parent's axes, so that a splayed arm still swings straight ahead.
        offset = bind[:3, 3]
        local[name] = move(*offset) @ flip @ turn(*angles) @ flip @ move(*-offset) @ bind
    local["pelvis"] = move(*pose["shift"]) @ local["pelvis"]
    world = to_world(local)
    for side, flip in ((".l", np.eye(4)), (".r", MIRROR)):
        foot = flip @ _foot(pose["step" + side], pose["roll" + side]) @ flip
        world["hip" + side], world["knee" + side] = _leg(world["hip" + side][:3, 3], foot)
        foot[:3, 3] = (world["knee" + side] @ BIND_LOCAL["foot" + side])[:3, 3]
        world["foot" + side] = foot
    return world
