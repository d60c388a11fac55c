"""Makes the wyvern, a flying enemy of hinged red plates. Its origin is in its chest."""

from math import pi, sin, tau
from pathlib import Path

import numpy as np

import export
from paint import Paint, repeat
from model import Part, both_sides, placed
from motifs import plain
from palette import BONE, BRASS, CLAY, OXBLOOD, SLAG
from scene import Clip, Nodes, limbs, mirror_motions
from shapes import horn, lathe
from vecmath import Y_TO_Z, Array, move, smoothstep, turn

NODES: Nodes = {
    "wyvern": ("", move()),
    "body": ("wyvern", move()),
    "neck": ("body", move(0, 0.1, 0.7) @ turn(x=-24)),
    "head": ("neck", move(z=0.95) @ turn(x=32)),
    "jaw": ("head", move(0, -0.12, 0.05) @ turn(x=14)),
    "tail": ("body", move(z=-0.95)),
    "sting": ("tail", move(z=-1.15)),
    **limbs({"wing": ("body", move(0.3, 0.22, 0.3)), "tip": ("wing", move(1.4))}),
}


def _scales(c: Paint) -> None:
    """Along Y, with the belly toward +Z."""
    c.fill(OXBLOOD)
    c.groove(repeat(c.y + 0.7 * np.abs(c.around(8)), 0.24))
    c.plate(SLAG, 2.5 - np.abs(c.angle))
    c.plate(BRASS, (np.abs(c.angle) - 0.9) * c.radius)
    c.ember(np.maximum(np.abs(repeat(c.y, 0.24)) - 0.025, (np.abs(c.angle) - 0.7) * c.radius), 0.02)


def _head(c: Paint) -> None:
    c.fill(OXBLOOD)
    c.plate(SLAG, c.z + 0.14 - 0.12 * c.y)
    c.plate(BONE, np.maximum(0.08 - c.z - 1.2 * np.abs(repeat(c.y, 0.11)) + 0.03, 0.2 - c.y))
    c.ember(np.hypot((c.y - 0.24) * 0.5, c.z + 0.08) - 0.045, 0.025, 1.0)


def _membrane(c: Paint) -> None:
    c.fill(CLAY)
    c.fill(OXBLOOD, smoothstep(-1.1, 0.1, c.z))
    spread = np.hypot(c.x, c.z - 0.3)
    c.plate(
        SLAG,
        np.minimum(
            np.abs(repeat(np.arctan2(c.x, 0.3 - c.z), 0.5)) * spread - 0.03,
            0.12 - 0.16 * c.x**2 - c.z,
        ),
    )


def _sail(stations: list[tuple[float, float, float]]) -> Array:
    """A closed wing through (x, leading z, trailing z), with a thick leading edge."""
    rows = np.array(
        [
            [
                (x, 0, back),
                (x, 0.06, front - 0.1 * (front - back)),
                (x, 0, front),
                (x, -0.06, front - 0.1 * (front - back)),
                (x, 0, back),
            ]
            for x, front, back in stations
        ]
    )
    tips = np.repeat(rows[[0, -1], 1:].mean(1, keepdims=True), 5, 1)
    return np.concatenate([tips[:1], rows, tips[1:]])


def _parts() -> list[Part]:
    body = lathe([(0, -1.15), (0.26, -0.95), (0.42, -0.3), (0.5, 0.3), (0.32, 0.8), (0, 0.95)], 8)
    link = lathe([(0, -0.15), (0.27, 0), (0.21, 0.5), (0.17, 1.0), (0, 1.25)], 8)
    head = lathe(
        [(0, -0.2), (0.24, -0.05), (0.27, 0.22), (0.16, 0.5), (0.12, 0.85), (0, 0.92)], 8, 0.75
    )
    sting = lathe([(0, -0.1), (0.16, 0), (0.05, 1.0), (0.3, 1.05), (0, 1.7)], 4, 0.6)
    jaw = lathe([(0, -0.05), (0.19, 0.1), (0.09, 0.72), (0, 0.76)], 6, 0.45)
    spike = horn([(0, 0, 0), (0, 0.25, -0.12), (0, 0.4, -0.45)], 0.1, 4)
    leg = horn([(0.3, -0.2, -0.3), (0.42, -0.6, -0.45), (0.36, -0.62, -1.2)], 0.18, 5)
    back = turn(y=180) @ Y_TO_Z
    spikes = [
        *both_sides("head", move(0.13, 0.08, 0.05) @ turn(x=-20, z=-25)),
        *placed(*(move(0, 0.35, z) for z in (0.45, 0.0, -0.45))),
        *placed(move(0, 0.12, -0.3), node="tail"),
        *both_sides("tip.l", move(0, 0, 0.25) @ turn(x=110)),
    ]
    inner = _sail(
        [
            (-0.1, 0.3, -1.2),
            (0.35, 0.32, -0.95),
            (0.9, 0.36, -1.35),
            (1.15, 0.34, -1.1),
            (1.42, 0.32, -1.4),
        ]
    )
    outer = _sail(
        [
            (0, 0.32, -1.4),
            (0.35, 0.3, -1.0),
            (0.85, 0.2, -1.25),
            (1.05, 0.15, -0.8),
            (1.6, -0.1, -0.75),
            (2.1, -0.5, -0.55),
        ]
    )
    return [
        Part(body, _scales, placed(Y_TO_Z)),
        Part(link, _scales, [("neck", Y_TO_Z), ("tail", back)]),
        Part(head, _head, [("head", Y_TO_Z)], 1.5),
        Part(jaw, plain(BRASS), [("jaw", Y_TO_Z)], 0.5),
        Part(sting, plain(SLAG), [("sting", back)], 0.4),
        Part(spike, plain(BONE), spikes, 0.5),
        Part(leg, plain(SLAG), both_sides("body", move()), 0.4),
        Part(inner, _membrane, both_sides("wing.l", move()), 0.8),
        Part(outer, _membrane, both_sides("tip.l", move()), 0.8),
    ]


def _fly(phase: float) -> dict[str, Array]:
    def beat(lag: float) -> float:
        return sin(tau * phase - lag)

    return {
        "body": move(y=-0.14 * beat(0.3)) @ turn(x=3 * beat(1.2)),
        "neck": turn(x=-6 * beat(0.6)),
        "head": turn(x=5 * beat(0.8)),
        "jaw": move(),
        "tail": turn(x=8 * beat(1.6)),
        "sting": turn(x=14 * beat(2.6)),
        **mirror_motions({"wing": turn(z=8 + 36 * beat(0)), "tip": turn(z=-10 + 28 * beat(1.1))}),
    }


def _attack(phase: float) -> dict[str, Array]:
    """One beat of the wings: it rears, and spits halfway through."""
    rear, gape = sin(tau * phase) * sin(pi * phase), sin(pi * phase) ** 2
    motions = _fly(phase)
    for name, pitch in (
        ("body", -14 * rear),
        ("neck", -30 * rear + 12 * gape),
        ("head", 22 * rear - 20 * gape),
        ("jaw", 36 * gape),
    ):
        motions[name] = motions[name] @ turn(x=pitch)
    return motions


def _death(phase: float) -> dict[str, Array]:
    limp = float(smoothstep(0.0, 0.6, phase))
    slump = {
        "body": turn(x=55 * limp, z=150 * phase**2),
        "neck": turn(x=-35 * limp),
        "jaw": turn(x=30 * limp),
        "tail": turn(x=25 * limp),
        **mirror_motions({"wing": turn(z=55 * limp), "tip": turn(z=60 * limp)}),
    }
    return {name: motion @ slump.get(name, move()) for name, motion in _fly(0.0).items()}


def make(folder: Path) -> None:
    clips = {"fly": Clip(24, _fly), "attack": Clip(24, _attack), "death": Clip(30, _death)}
    export.painted(folder / "wyvern.fbx", _parts(), 448, 0.3, nodes=NODES, clips=clips)
