"""The warden's shape: glazed armour over bendable hose. Each part is in its joint's space."""

import numpy as np

import warden_paint as paint
from model import Part, both_sides
from shapes import arc, box, chamfer, lathe, tube
from vecmath import Y_TO_X, Y_TO_Z, Array, move, transform, turn
from warden_rig import ANKLE_HEIGHT, FIST, THIGH, UPPER_ARM

HERE = move()


def _hose(radius: float, heights: list[float], segments: int, depth: float = 1.0) -> Array:
    return lathe(
        [(0.0, heights[0]), *((radius, y) for y in heights), (0.0, heights[-1])], segments, depth
    )


def hoses() -> list[Part]:
    """The parts with blended weights."""
    bend = [-0.1, -0.05, -0.017, 0.017, 0.05, 0.1]
    return [
        Part(
            _hose(0.225, [-0.08, -0.03, 0.02, 0.07, 0.14], 16, 0.85),
            paint.hose,
            [("spine", HERE)],
            0.8,
        ),
        Part(_hose(0.1, [-0.02, 0.03, 0.07, 0.12], 10), paint.hose, [("neck", HERE)], 0.7),
        Part(
            _hose(0.082, [y - UPPER_ARM for y in bend] + [0.04], 10),
            paint.hose,
            both_sides("shoulder.l", HERE),
            0.8,
        ),
        Part(
            _hose(0.092, [y - THIGH for y in bend] + [0.05], 10),
            paint.hose,
            both_sides("hip.l", HERE),
            0.8,
        ),
    ]


def _torso() -> list[Part]:
    barrel = lathe(
        [
            (0, -0.06),
            (0.255, -0.06),
            (0.285, -0.045),
            (0.295, -0.005),
            (0.287, 0.005),
            (0.34, 0.08),
            (0.382, 0.17),
            (0.4, 0.26),
            (0.39, 0.345),
            (0.345, 0.425),
            (0.27, 0.48),
            (0.17, 0.505),
            (0, 0.505),
        ],
        28,
        0.8,
        2.25,
    )
    door = lathe(
        [
            (0, -0.08),
            (0.185, -0.08),
            (0.182, 0.025),
            (0.17, 0.045),
            (0.138, 0.045),
            (0.127, 0.03),
            (0.123, 0.012),
            (0, 0.012),
        ],
        24,
    )
    door_place = move(0, 0.215, 0.315) @ turn(x=4) @ Y_TO_Z
    bar = tube(
        [(0, 0.018, -0.125), (0, 0.04, -0.06), (0, 0.04, 0.06), (0, 0.018, 0.125)],
        (1, 0, 0),
        0.013,
        0.013,
        4,
    )
    collar = lathe(
        [
            (0, -0.06),
            (0.225, -0.06),
            (0.215, 0.02),
            (0.2, 0.036),
            (0.178, 0.03),
            (0.165, -0.01),
            (0, -0.01),
        ],
        24,
    )
    chimney = lathe(
        [
            (0, 0),
            (0.075, 0),
            (0.098, 0.12),
            (0.088, 0.24),
            (0.064, 0.34),
            (0.062, 0.42),
            (0.086, 0.445),
            (0.086, 0.48),
            (0.064, 0.488),
            (0.052, 0.44),
            (0, 0.43),
        ],
        14,
    )
    return [
        Part(barrel, paint.torso, [("chest", HERE)], 1.05),
        Part(door, paint.furnace, [("chest", door_place)], 1.0, (0.1, 1.0)),
        Part(bar, paint.iron, [("chest", door_place @ move(x)) for x in (0.0, -0.06, 0.06)]),
        Part(collar, paint.collar, [("chest", move(0, 0.492, 0.045) @ turn(x=9))], 0.8),
        Part(
            chimney,
            paint.chimney,
            both_sides("chest", move(0.17, 0.3, -0.275) @ turn(x=-9, z=-8)),
            caps=(0.2, 0.8),
        ),
        Part(
            box(0.44, 0.22, 0.38, 0.04, 0.86),
            paint.firebox,
            [("chest", move(0, 0.2, -0.3) @ turn(x=-90))],
            0.9,
            (0.1, 1.0),
        ),
    ]


def _head() -> list[Part]:
    skull = lathe(
        [
            (0, -0.04),
            (0.11, -0.04),
            (0.146, 0.0),
            (0.156, 0.06),
            (0.153, 0.115),
            (0.135, 0.165),
            (0.098, 0.202),
            (0.05, 0.221),
            (0, 0.226),
        ],
        20,
        1.04,
    )
    brow = arc(0.16, -84, 84, 8) * (1, 1, 1.07)
    brow[:, 1] = 0.112 + 0.03 * np.minimum(np.abs(brow[:, 0]) / 0.1, 1.0)
    jaw = arc(0.15, -90, 90, 8) * (1, 1, 1.13)
    crest = transform(move(0, 0.075) @ Y_TO_X, arc(0.153, -22, -165, 7) * (1, 1, 1.04))
    ear = lathe([(0, -0.02), (0.06, -0.02), (0.058, 0.02), (0.046, 0.032), (0, 0.036)], 12)
    return [
        Part(skull, paint.head, [("head", HERE)], 1.5, (0.1, 1.0)),
        Part(tube(brow.tolist(), (0, 1, 0), 0.018, 0.02, 4), paint.brass, [("head", HERE)]),
        Part(
            tube(jaw.tolist(), (0, 1, 0), 0.036, 0.02, 6, 3.0),
            paint.jaw,
            [("head", move(y=0.002))],
            1.3,
        ),
        Part(tube(crest.tolist(), (1, 0, 0), 0.02, 0.036, 4), paint.brass, [("head", HERE)]),
        Part(ear, paint.boss, both_sides("head", move(0.148, 0.07) @ Y_TO_X), 1.2, (0.2, 1)),
    ]


def _hips() -> list[Part]:
    girdle = lathe(
        [
            (0, -0.16),
            (0.12, -0.14),
            (0.23, -0.05),
            (0.26, 0.0),
            (0.282, 0.008),
            (0.278, 0.07),
            (0.255, 0.082),
            (0, 0.082),
        ],
        22,
        0.8,
        2.3,
    )
    buckle = lathe([(0, -0.02), (0.068, -0.02), (0.066, 0.018), (0.05, 0.032), (0, 0.038)], 14)
    return [
        Part(girdle, paint.girdle, [("pelvis", HERE)], 0.9),
        Part(buckle, paint.boss, [("pelvis", move(0, 0.035, 0.225) @ Y_TO_Z)], 1.0, (0.2, 1)),
        Part(
            box(0.2, 0.24, 0.045, 0.012, 0.62),
            paint.apron,
            [
                ("pelvis", turn(y=yaw) @ move(0, -0.1, 0.215) @ turn(x=-8, z=180))
                for yaw in (0, 180)
            ],
            1.1,
        ),
    ]


def _arms() -> list[Part]:
    dome = lathe(
        [
            (0, -0.01),
            (0.2, -0.03),
            (0.225, -0.028),
            (0.23, 0.008),
            (0.212, 0.02),
            (0.195, 0.075),
            (0.15, 0.13),
            (0.09, 0.162),
            (0, 0.178),
        ],
        24,
        1.02,
    )
    lame = lathe(
        [(0, -0.17), (0.15, -0.2), (0.165, -0.19), (0.162, -0.16), (0.135, -0.05), (0, 0.0)], 14
    )
    gauntlet = lathe(
        [
            (0, -0.345),
            (0.105, -0.345),
            (0.122, -0.33),
            (0.122, -0.29),
            (0.113, -0.28),
            (0.14, -0.2),
            (0.148, -0.125),
            (0.132, -0.065),
            (0.1, -0.045),
            (0, -0.06),
        ],
        18,
        power=2.2,
    )
    finger = transform(move(*FIST) @ Y_TO_Z, arc(0.06, 100, -115, 5))
    thumb = [
        (0.02, -0.03, 0.07),
        (-0.04, -0.05, 0.085),
        (-0.075, -0.095, 0.085),
        (-0.078, -0.14, 0.085),
    ]
    return [
        Part(
            dome,
            paint.pauldron,
            both_sides("pauldron.l", move(0.02, 0.03) @ turn(z=-24)),
            1.05,
            (0.15, 1.0),
        ),
        Part(lame, paint.lame, both_sides("shoulder.l", move(0.012)), 0.85),
        Part(gauntlet, paint.gauntlet, both_sides("elbow.l", HERE), 1.1),
        Part(
            box(0.125, 0.15, 0.185, 0.024, 0.82),
            paint.hand,
            both_sides("hand.l", move(0.022, -0.055)),
        ),
        Part(
            tube(finger.tolist(), (0, 0, 1), 0.03, 0.029, 6, 3.0),
            paint.finger,
            both_sides("hand.l", *(move(z=z) for z in (0.0, -0.058, 0.058))),
        ),
        Part(tube(thumb, (0, 0, 1), 0.028, 0.028), paint.brass, both_sides("hand.l", HERE)),
    ]


def _legs() -> list[Part]:
    cuisse = lathe(
        [
            (0, -0.26),
            (0.108, -0.275),
            (0.124, -0.255),
            (0.148, -0.14),
            (0.145, -0.04),
            (0.1, 0.035),
            (0, 0.05),
        ],
        14,
    )
    cop = lathe([(0, -0.03), (0.088, -0.02), (0.09, 0.008), (0.06, 0.04), (0, 0.054)], 14, 1.12)
    greave = lathe(
        [
            (0, -0.29),
            (0.145, -0.305),
            (0.16, -0.295),
            (0.158, -0.26),
            (0.146, -0.25),
            (0.138, -0.16),
            (0.124, -0.08),
            (0.102, -0.055),
            (0, -0.07),
        ],
        18,
        power=2.2,
    )
    boot = lathe(
        [
            (0, 0),
            *chamfer([(0.135, 0), (0.15, 0.012), (0.15, 0.04), (0.14, 0.048)], 0.01),
            (0.135, 0.1),
            (0.1, 0.15),
            (0, 0.175),
        ],
        20,
        1.48,
        3.0,
    )
    ankle = lathe([(0, -0.06), (0.1, -0.06), (0.112, 0.0), (0.1, 0.07), (0, 0.11)], 10)
    return [
        Part(cuisse, paint.cuisse, both_sides("hip.l", move(0.008)), 0.95),
        Part(cop, paint.knee, both_sides("knee.l", move(0, -0.03, 0.1) @ Y_TO_Z), 1.0, (0.2, 1)),
        Part(ankle, paint.iron, both_sides("foot.l", HERE), 0.4),
        Part(greave, paint.greave, both_sides("knee.l", HERE)),
        Part(boot, paint.boot, both_sides("foot.l", move(0, -ANKLE_HEIGHT, 0.055)), 0.9, (0.3, 1)),
    ]


def armour() -> list[Part]:
    """The rigid parts."""
    return _torso() + _head() + _hips() + _arms() + _legs()
