"""The cinder's shape and paint: a horned skull and bare ribs over burning slag."""

import numpy as np

import noise
from paint import Paint, between, repeat
from model import Part, both_sides, placed
from motifs import plain
from palette import BONE, OXBLOOD, SLAG
from shapes import horn, lathe
from vecmath import Y_TO_Z, move, smoothstep, turn
from warden_rig import ANKLE_HEIGHT, FOREARM, SHIN, THIGH, UPPER_ARM

HERE = move()


def _slag(c: Paint) -> None:
    c.fill(SLAG)
    walls = noise.cracks(c.points * 8.0)
    c.height += 0.012 * smoothstep(0.0, 0.15, walls)
    c.heat = 0.62 * smoothstep(0.06, 0.0, walls) * smoothstep(0.1, 0.8, c.mottle)


def _chest(c: Paint) -> None:
    _slag(c)
    cage = np.maximum(np.hypot(c.x * 0.75, c.y - 0.19) - 0.22, -c.z)
    c.ember(cage, 0.2, 0.66)
    ribs = np.abs(repeat(c.y - 0.9 * c.x**2 + 0.25 * np.abs(c.x), 0.095)) - 0.021
    c.plate(BONE, np.maximum(np.minimum(ribs, np.abs(c.x) - 0.028), between(c.y, 0.03, 0.43)))


def _skull(c: Paint) -> None:
    c.fill(BONE)
    x, front = np.abs(c.x), 0.03 - c.z
    eye = np.maximum(np.hypot(x - 0.075, c.y - 0.115) - 0.056, c.y - 0.075 - 0.62 * x)
    c.glaze(OXBLOOD, np.maximum(np.maximum(x - 0.3 * (c.y - 0.13), 0.13 - c.y), front))
    c.recess(np.maximum(eye - 0.012, front))
    c.ember(np.maximum(eye + 0.003, front), 0.025, 0.8)
    c.recess(np.maximum(np.maximum(x - 0.45 * (0.07 - c.y), 0.028 - c.y), front))
    bite = np.abs(c.y + 0.045 - 1.6 * x**2) - 0.06 + 1.9 * np.abs(repeat(c.x, 0.046))
    c.ember(np.maximum(np.maximum(bite * 0.6, x - 0.12), front), 0.03, 0.6)


def _shell(c: Paint) -> None:
    c.fill(OXBLOOD)
    c.groove(repeat(c.y + 0.4 * np.abs(c.z), 0.09))


def _limb(upper: float, lower: float, girth: float) -> list[tuple[float, float]]:
    return [
        (0, -upper - lower),
        (0.7 * girth, -upper - lower + 0.02),
        (girth, -upper - 0.1),
        (0.68 * girth, -upper),
        (0.8 * girth, 0.09 - upper),
        (1.15 * girth, -0.06),
        (0, 0.08),
    ]


def hoses() -> list[Part]:
    waist = lathe(
        [(0, -0.28), (0.22, -0.17), (0.2, -0.08), (0.13, 0.02), (0.17, 0.16), (0, 0.16)], 8, 0.8
    )
    return [
        Part(waist, _slag, placed(HERE, node="spine"), 0.8),
        Part(
            lathe(_limb(UPPER_ARM, FOREARM, 0.095), 6), _slag, both_sides("shoulder.l", HERE), 0.8
        ),
        Part(lathe(_limb(THIGH, SHIN + 0.04, 0.11), 6), _slag, both_sides("hip.l", HERE), 0.8),
    ]


def armour() -> list[Part]:
    chest = lathe(
        [
            (0, -0.04),
            (0.17, -0.02),
            (0.3, 0.12),
            (0.41, 0.3),
            (0.36, 0.44),
            (0.13, 0.52),
            (0, 0.56),
        ],
        10,
        0.68,
    )
    skull = lathe(
        [
            (0, -0.15),
            (0.08, -0.13),
            (0.135, -0.04),
            (0.145, 0.04),
            (0.17, 0.12),
            (0.15, 0.2),
            (0.08, 0.25),
            (0, 0.26),
        ],
        10,
        1.08,
    )
    antler = horn(
        [(0.11, 0.17, 0.06), (0.29, 0.22, 0.02), (0.36, 0.38, 0.08), (0.27, 0.55, 0.2)], 0.07, 5, 2
    )
    plate = lathe([(0, -0.03), (0.2, -0.05), (0.16, 0.08), (0, 0.15)], 7)
    spike = horn([(0, 0, 0), (0, 0.15, 0), (0, 0.29, -0.06)], 0.058, 4)
    cuff = lathe([(0, -0.36), (0.085, -0.35), (0.135, -0.12), (0, -0.14)], 6)
    palm = lathe([(0, -0.15), (0.075, -0.11), (0.06, 0.0), (0, 0.02)], 5, 1.3)
    claw = horn([(0.03, -0.09, 0), (0.025, -0.22, 0), (-0.08, -0.32, 0)], 0.034, 3)
    foot = lathe([(0, 0), (0.11, 0), (0.09, 0.1), (0, 0.19)], 6, 1.5)
    sole, shoulder = move(0, -ANKLE_HEIGHT, 0.03), move(0.0, 0.03) @ turn(z=-28)
    spikes = [
        *both_sides("pauldron.l", shoulder @ move(y=0.08), move(0.1, 0.02) @ turn(z=-68)),
        *placed(
            *(
                move(0, y, -0.19) @ turn(x=pitch)
                for y, pitch in ((0.44, -35), (0.3, -65), (0.15, -85))
            ),
            node="chest"
        ),
        *both_sides(
            "foot.l",
            *(sole @ move(x, 0.055, 0.02) @ turn(y=x * 300, z=180) @ Y_TO_Z for x in (-0.05, 0.05))
        ),
    ]
    return [
        Part(chest, _chest, placed(HERE, node="chest"), 1.2),
        Part(skull, _skull, placed(move(0, 0.02, 0.07), node="head"), 2.0, (0.5, 1)),
        Part(antler, plain(OXBLOOD), both_sides("head", HERE), 0.7),
        Part(plate, _shell, both_sides("pauldron.l", shoulder), caps=(0.2, 1)),
        Part(spike, plain(BONE), spikes, 0.7),
        Part(cuff, _shell, both_sides("elbow.l", HERE), 0.8),
        Part(palm, _slag, both_sides("hand.l", HERE), 0.6),
        Part(claw, plain(BONE), both_sides("hand.l", move(z=-0.06), HERE, move(z=0.06)), 0.6),
        Part(foot, _slag, both_sides("foot.l", sole), 0.6, (0.2, 1)),
    ]
