"""The warden's clips, as poses (see warden_pose) over time."""

from dataclasses import dataclass
from math import cos, pi, sin, tau
from typing import Callable

import numpy as np

from vecmath import Array, Vector, move, smoothstep
from warden_pose import Pose, solve

RATE = 30

Frames = list[dict[str, Array]]

STAND: Pose = {
    "shift": (0, -0.035, 0),
    "pelvis": (0, 0, 0),
    "spine": (1, 0, 0),
    "chest": (1, 0, 0),
    "neck": (0, 0, 0),
    "head": (-2, 0, 0),
    "shoulder.l": (6, 0, 2),
    "elbow.l": (-30, 0, -6),
    "hand.l": (-6, 0, 0),
    "shoulder.r": (6, 0, 2),
    "elbow.r": (-46, 0, -6),
    "hand.r": (0, 0, 0),
    "step.l": (0.25, 0, 0.04),
    "roll.l": (0, 10, 0),
    "step.r": (0.25, 0, -0.05),
    "roll.r": (0, 13, 0),
}


@dataclass(frozen=True)
class Gait:
    frames: int
    speed: float  # metres a second
    contact: float  # the share of the cycle that a foot is down
    lift: float
    crouch: float
    bounce: float  # negative in a run, where the body is lowest over the planted foot
    lean: float
    swing: float
    elbow: float
    push: float  # the foot's pitch as it leaves the ground


WALK = Gait(32, 1.125, 0.58, 0.08, 0.055, 0.02, 4, 20, -38, 32)
RUN = Gait(20, 3.6, 0.32, 0.27, 0.085, -0.035, 19, 40, -84, 52)


def offset(pose: Pose, changes: Pose) -> Pose:
    return {name: np.add(value, changes.get(name, 0.0)) for name, value in pose.items()}


def idling(phase: float) -> Pose:
    breath, late = sin(2 * tau * phase), sin(2 * tau * phase - 0.9)
    sway = sin(tau * phase)
    glance = float(
        smoothstep(0.12, 0.24, phase)
        - 1.8 * smoothstep(0.46, 0.6, phase)
        + 0.8 * smoothstep(0.8, 0.94, phase)
    )
    return offset(
        STAND,
        {
            "shift": (0.018 * sway, 0.008 * breath, 0),
            "pelvis": (0, 0, 1.2 * sway),
            "spine": (-breath, 2 * glance, -sway),
            "chest": (-1.5 * late, 3 * glance, -0.8 * sway),
            "neck": (late, 8 * glance, 0),
            "head": (late, 14 * glance, 0),
            "shoulder.l": (1.5 * late, 0, 1.8 * late),
            "elbow.l": (-3 * late, 0, 0),
            "shoulder.r": (1.5 * late, 0, 1.8 * late),
            "elbow.r": (-2 * late, 0, 0),
        },
    )


def _footfall(gait: Gait, phase: float) -> tuple[Vector, Vector]:
    """The step and roll of a foot that lands at phase 0, and moves at the gait's speed if down."""
    stride = gait.speed * gait.frames / RATE
    travel = stride * gait.contact
    front = travel / 2 - 0.06
    strike = -14.0
    if phase < gait.contact:
        t = phase / gait.contact
        pitch = strike * smoothstep(0.22, 0.0, t) + gait.push * max(0.0, t / 0.45 - 11 / 9) ** 2
        return (0.2, 0.0, front - travel * t), (float(pitch), 0, 0)
    t = (phase - gait.contact) / (1.0 - gait.contact)
    # The foot leaves and meets the ground still moving backward, so that it does not scuff.
    carry = 0.55 * (stride - travel) * t * (1 - t) * (1 - 2 * t)
    z = front - travel * float(smoothstep(1.0, 0.0, t)) - carry
    pitch = strike + (gait.push - strike) * smoothstep(0.95, 0.15, t)
    return (0.2, gait.lift * sin(pi * t) ** 1.3, z), (float(pitch), 0, 0)


def striding(gait: Gait, phase: float) -> Pose:
    ahead = cos(tau * phase)
    over = tau * (phase - gait.contact / 2)
    twist, jolt = gait.swing * 0.24 * ahead, cos(2 * over - 1.0)
    pose: dict[str, Vector] = {
        "shift": (0.028 * cos(over), gait.bounce * cos(2 * over) - gait.crouch, 0.0),
        "pelvis": (gait.lean * 0.5, -twist, 2.5 * cos(over)),
        "spine": (gait.lean * 0.3, twist, -2.5 * cos(over)),
        "chest": (gait.lean * 0.2 + 1.5 * jolt, twist * 1.2, -2 * cos(over)),
        "neck": (-gait.lean * 0.4, -twist * 0.5, cos(over)),
        "head": (-gait.lean * 0.5 - jolt, -twist * 0.6, cos(over)),
    }
    # The right arm carries the blaster, so it swings less.
    for side, lag, vigour in ((".l", 0.0, 1.0), (".r", 0.5, 0.65)):
        own = (phase + lag) % 1.0
        swing = gait.swing * vigour
        pose["step" + side], pose["roll" + side] = _footfall(gait, own)
        pose["shoulder" + side] = (swing * cos(tau * own) + gait.lean * 0.4, 0, 3 + jolt)
        pose["elbow" + side] = (gait.elbow + 0.3 * swing * cos(tau * own - 0.7), 0, -6)
        pose["hand" + side] = (0.15 * swing * cos(tau * own - 1.4), 0, 0)
    return pose


def aiming(phase: float) -> Pose:
    breath = sin(tau * phase)
    # The arm's turns undo the body's and the bind pose's, which leaves the muzzle along +Z.
    return {
        **STAND,
        "shift": (0, -0.07 + 0.006 * breath, 0),
        "pelvis": (0, 12, 0),
        "spine": (0, 6, 0),
        "chest": (0, 6, 0),
        "neck": (2, -10, 0),
        "head": (3, -14, 3),
        "shoulder.r": (-72 + 0.6 * breath, 24, -17),
        "elbow.r": (-18 - 0.6 * breath, 0, 0),
        "shoulder.l": (16, 0, 6 + 1.5 * breath),
        "elbow.l": (-78 + 2 * breath, 0, -10),
        "step.l": (0.27, 0, -0.17),
        "roll.l": (0, 30, 0),
        "step.r": (0.24, 0, 0.16),
        "roll.r": (0, 2, 0),
    }


# Keys by frame. Each holds the controls that differ from the key before it.
ATTACK: dict[int, Pose] = {
    0: STAND,
    8: {
        "shift": (0, -0.08, -0.07),
        "pelvis": (-3, 14, 0),
        "spine": (-3, 12, 0),
        "chest": (-4, 16, 3),
        "neck": (3, -16, 0),
        "head": (4, -20, 0),
        "shoulder.l": (42, 0, 26),
        "elbow.l": (-108, 0, 0),
        "shoulder.r": (-28, 0, 4),
        "elbow.r": (-62, 0, -6),
        "step.l": (0.25, 0.1, 0.06),
    },
    10: {"shift": (0, -0.07, -0.03), "step.l": (0.25, 0.11, 0.18), "roll.l": (-10, 6, 0)},
    14: {
        "shift": (0.02, -0.14, 0.19),
        "pelvis": (7, -14, 0),
        "spine": (5, -11, 0),
        "chest": (4, -14, 0),
        "neck": (-6, 15, 0),
        "head": (-8, 20, 0),
        "shoulder.l": (-98, 30, -12),
        "elbow.l": (-6, 0, 0),
        "shoulder.r": (34, 0, 10),
        "elbow.r": (-80, 0, -6),
        "step.l": (0.25, 0, 0.38),
        "roll.l": (0, 4, 0),
        "roll.r": (22, 13, 0),
    },
    19: {
        "shift": (0.02, -0.155, 0.2),
        "chest": (6, -17, 0),
        "shoulder.l": (-92, 28, -12),
        "elbow.l": (-14, 0, 0),
    },
    25: {
        "shift": (0, -0.07, 0.06),
        "pelvis": (2, -4, 0),
        "spine": (2, -3, 0),
        "chest": (2, -5, 0),
        "neck": (0, 5, 0),
        "head": (-3, 6, 0),
        "shoulder.l": (-20, 8, 0),
        "elbow.l": (-64, 0, -6),
        "step.l": (0.25, 0.07, 0.2),
        "roll.r": STAND["roll.r"],
    },
    33: STAND,
}

PAIN: dict[int, Pose] = {
    0: STAND,
    3: {
        "shift": (0, -0.06, -0.09),
        "pelvis": (-5, 0, 0),
        "spine": (-8, -5, 0),
        "chest": (-10, -7, 4),
        "neck": (-6, 0, 0),
        "head": (-13, -10, 0),
        "shoulder.l": (-16, 0, 20),
        "elbow.l": (-58, 0, 0),
        "shoulder.r": (-8, 0, 22),
        "elbow.r": (-62, 0, 0),
        "roll.l": (-14, 10, 0),
    },
    9: {
        "shift": (0, -0.12, -0.06),
        "pelvis": (3, 0, 0),
        "spine": (7, 3, 0),
        "chest": (8, 3, -2),
        "neck": (5, 0, 0),
        "head": (8, 8, 0),
        "shoulder.l": (-24, -20, 4),
        "elbow.l": (-84, 0, -14),
        "shoulder.r": (4, 0, 8),
        "roll.l": STAND["roll.l"],
    },
    18: STAND,
}

DEATH: dict[int, Pose] = {
    0: STAND,
    4: {**PAIN[3], "head": (-20, 0, 0), "shoulder.l": (-22, 0, 38), "shoulder.r": (-16, 0, 34)},
    13: {
        "shift": (0.02, -0.08, -0.02),
        "pelvis": (0, 4, 0),
        "spine": (-4, 4, -3),
        "chest": (-5, 4, -3),
        "shoulder.l": (0, 0, 14),
        "shoulder.r": (0, 0, 16),
        "elbow.l": (-36, 0, 0),
        "roll.l": STAND["roll.l"],
        "roll.r": STAND["roll.r"],
    },
    22: {
        "shift": (0, -0.385, 0.3),
        "pelvis": (4, 0, 0),
        "spine": (4, 0, 0),
        "chest": (3, 0, 0),
        "neck": (4, 0, 0),
        "head": (0, 0, 0),
        "shoulder.l": (-8, 0, 12),
        "elbow.l": (-30, 0, 0),
        "shoulder.r": (-12, 0, 14),
        "elbow.r": (-72, 0, 0),
        "step.l": (0.25, 0.012, -0.12),
        "roll.l": (72, 4, 0),
        "step.r": (0.25, 0.012, -0.14),
        "roll.r": (72, 4, 0),
    },
    26: {
        "shift": (0, -0.41, 0.25),
        "spine": (9, 0, 2),
        "chest": (9, 0, 2),
        "neck": (10, 0, 0),
        "head": (14, 0, 5),
        "shoulder.l": (-18, 0, 6),
        "elbow.l": (-16, 0, 0),
    },
    35: {
        "shift": (0, -0.37, 0.34),
        "pelvis": (16, 0, 0),
        "spine": (6, 0, 0),
        "chest": (6, 0, 0),
        "shoulder.l": (-26, 0, 10),
        "shoulder.r": (-30, 0, 16),
    },
    41: {
        "shift": (0, -0.385, 0.52),
        "pelvis": (48, 0, 0),
        "head": (-8, 10, 0),
        "neck": (0, 0, 0),
        "step.l": (0.25, 0.015, -0.22),
        "step.r": (0.25, 0.015, -0.23),
        "shoulder.l": (-10, 0, 30),
        "shoulder.r": (-60, 0, 48),
        "elbow.r": (-60, 0, 0),
    },
    45: {
        "shift": (0, -0.55, 0.68),
        "pelvis": (83, 0, 0),
        "spine": (2, 0, 0),
        "chest": (2, 0, 0),
        "head": (8, 25, 0),
        "shoulder.l": (-8, 0, 26),
        "elbow.l": (-10, 0, 0),
        "shoulder.r": (-150, 0, 30),
        "elbow.r": (-20, 0, 0),
        "hand.r": (0, 60, 0),
        "roll.l": (100, 4, 0),
        "roll.r": (100, 4, 0),
        "step.l": (0.27, 0.02, -0.385),
        "step.r": (0.27, 0.02, -0.385),
    },
    49: {
        "shift": (0, -0.53, 0.69),
        "pelvis": (79, 0, 0),
        "head": (-4, 30, 0),
        "step.l": (0.28, 0.14, -0.36),
        "step.r": (0.28, 0.09, -0.37),
    },
    54: {
        "shift": (0, -0.555, 0.69),
        "pelvis": (83, 0, 0),
        "neck": (10, 10, 0),
        "head": (12, 34, 0),
        "shoulder.l": (-13, 0, 26),
        "shoulder.r": (-141, 0, 30),
        "step.l": (0.29, 0.02, -0.378),
        "step.r": (0.29, 0.02, -0.378),
    },
    60: {},
}


def interpolate_keys(keys: dict[int, Pose]) -> Frames:
    """Monotone cubic interpolation: no overshoot, so a planted foot stays where it is."""
    poses: list[Pose] = []
    for changes in keys.values():
        poses.append({**(poses[-1] if poses else {}), **changes})
    times = np.array(list(keys))
    values = np.array([[pose[name] for name in STAND] for pose in poses], float)
    rates = np.diff(values, axis=0) / np.diff(times)[:, None, None]
    product = rates[:-1] * rates[1:]
    slopes = np.zeros_like(values)
    np.divide(2 * product, rates[:-1] + rates[1:], out=slopes[1:-1], where=product > 0)
    frames = []
    for frame in range(times[-1] + 1):
        i = min(int(np.searchsorted(times, frame, "right")) - 1, len(times) - 2)
        span = times[i + 1] - times[i]
        t = (frame - times[i]) / span
        value = (
            values[i]
            + (values[i + 1] - values[i]) * t * t * (3 - 2 * t)
            + span * t * (1 - t) * (slopes[i] * (1 - t) - slopes[i + 1] * t)
        )
        frames.append(solve(dict(zip(STAND, value))))
    return frames


def sample_loop(pose: Callable[[float], Pose], length: int) -> Frames:
    return [solve(pose(frame % length / length)) for frame in range(length + 1)]


def clips() -> dict[str, Frames]:
    run = sample_loop(lambda phase: striding(RUN, phase), RUN.frames)
    return {
        "idle": sample_loop(idling, 120),
        "walk": sample_loop(lambda phase: striding(WALK, phase), WALK.frames),
        "run": run,
        "run_forward": [
            {name: move(z=RUN.speed * frame / RATE) @ matrix for name, matrix in world.items()}
            for frame, world in enumerate(run)
        ],
        "aim": sample_loop(aiming, 60),
        "attack": interpolate_keys(ATTACK),
        "pain": interpolate_keys(PAIN),
        "death": interpolate_keys(DEATH),
    }
