"""Makes the mana orb and the palm."""

from pathlib import Path

import numpy as np

import export
import foliage
from export import Piece
from foliage import Canvas, card, frond
from materials import METAL, WOOD, Material
from palette import ramp, rgb
from scene import Clip, Nodes
from shapes import ball, hoop, lathe
from solids import tint_pieces, wrapped
from vecmath import move, turn

MANA = Material(
    "mana",
    "../valley/crystal.jpg",
    1.7,
    {"shading": "phong", "reflection": 0, "emissive": [1.6, 1.6, 2.4], "glow": 1},
)
FRONDS = {0.0: "3c7028", 0.6: "74a034", 1.0: "b4c050"}


def _orb(path: Path) -> None:
    nodes: Nodes = {
        "orb": ("", move()),
        "core": ("orb", move()),
        "inner": ("orb", move()),
        "outer": ("orb", move()),
    }
    inner, outer = tint_pieces(
        "ffc850", [wrapped(METAL, hoop(radius, 0.045, 14, 3)) for radius in (0.62, 0.76)]
    )
    spin = Clip(
        60,
        lambda t: {
            "core": turn(y=-360 * t),
            "inner": turn(x=55, y=360 * t),
            "outer": turn(z=35, y=-360 * t),
        },
    )
    export.write(
        path,
        nodes,
        {"core": wrapped(MANA, ball(0.48, 10, 7)), "inner": inner, "outer": outer},
        {"spin": spin},
    )


def _palm(folder: Path) -> list[Piece]:
    random, canvas = np.random.RandomState(600), Canvas(192)
    for t in np.linspace(0.0, 1.0, 27):
        for side in (-1, 1):
            colour = ramp(np.array(0.25 + 0.4 * t + random.normal(0, 0.13)), FRONDS)
            canvas.leaf(
                (0.5, 0.93 - 0.78 * t),
                side * (1.3 - t**2),
                0.5 * np.sin(0.6 + 2.25 * t),
                0.016,
                colour,
                -0.1 * side,
            )
    canvas.leaf((0.5, 1.1), 0.0, 1.08, 0.018, rgb("b0b458"))
    material = canvas.save(folder / "palm_frond.png")
    trunk = lathe(
        [
            (0, -0.5),
            (0.42, -0.5),
            *((0.27 - 0.014 * y, y) for y in (0.8, 2.5, 4.2, 5.8)),
            (0.28, 6.9),
            (0, 7.3),
        ],
        5,
    )
    trunk[..., 0] += 0.025 * trunk[..., 1] ** 2
    pieces = [wrapped(WOOD, trunk)]
    for index in range(13):
        place = turn(x=12 - 5.5 * index, y=137.5 * index)
        grid = frond(
            (1.22, 7.0, 0), place, [(0, 0), (1.3, 0.35), (2.6, 0.0), (3.5, -1.0)], 0.85, 0.35
        )
        pieces.append(
            card(material, grid, (1.22, 5.0, 0), np.array([0.7, 0.95, 1.0, 1.0])[:, None, None])
        )
    return pieces


def make(folder: Path) -> None:
    _orb(folder / "orb.fbx")
    export.tiled(folder / "palm.x", _palm(folder), options=foliage.OPTIONS)
