"""Builds the crypt's modules. A cell is 4 m each way, and walls stand centred on its edges."""

from pathlib import Path

import numpy as np

import export
from export import Piece
from materials import ASHLAR, BRICK, FRIEZE, PAVING, STONE
from shapes import lathe
from solids import block, tint_pieces, prism, projected, transform_pieces, slab, turned
from vecmath import move, turn

WALL, TRIM, FLOOR = "b4b8c8", "d4d0d0", "a4a8b8"


def _walling(left: float, right: float) -> list[Piece]:
    """It ends inside the cornice, or their tops would flicker where a floor lays them bare."""
    return [
        *tint_pieces(WALL, [slab(ASHLAR, (left, 0, -0.25), (right, 3.9, 0.25))]),
        *tint_pieces("9090a0", [slab(STONE, (left, 0, -0.34), (right, 0.5, 0.34))]),
        *tint_pieces("c0c0c0", [slab(FRIEZE, (left, 2.5, -0.28), (right, 3.0, 0.28))]),
    ]


def _cornice() -> list[Piece]:
    section = prism(
        [(-0.26, 3.6), (0.26, 3.6), (0.45, 3.85), (0.45, 4), (-0.45, 4), (-0.45, 3.85)], -2, 2
    )
    return tint_pieces(TRIM, transform_pieces(turn(y=90), [projected(STONE, section)]))


def _doorway() -> list[Piece]:
    random = np.random.RandomState(500)
    frame = [block(random, (0.44, 3.0, 0.86), move(side * 1.22, 1.5)) for side in (-1, 1)]
    frame.append(block(random, (3.2, 0.6, 0.96), move(y=3.3)))
    return [
        *_walling(-2, -1.2),
        *_walling(1.2, 2),
        *_cornice(),
        *tint_pieces(TRIM, frame),
        *tint_pieces(WALL, [slab(ASHLAR, (-1.2, 3.2, -0.25), (1.2, 4, 0.25))]),
    ]


def _ceiling() -> list[Piece]:
    beams = [
        slab(STONE, (-2, 3.72, -0.2), (2, 4.05, 0.2)),
        slab(STONE, (-0.2, 3.74, -2), (0.2, 4.05, 2)),
    ]
    boss = projected(STONE, lathe([(0, 3.5), (0.3, 3.56), (0.5, 3.8), (0, 3.8)], 8))
    return tint_pieces("9898a8", [slab(BRICK, (-2, 4, -2), (2, 4.3, 2)), *beams, boss])


def _pillar() -> list[Piece]:
    profile = [
        (0, 0),
        (0.75, 0),
        (0.75, 0.55),
        (0.56, 0.75),
        (0.56, 3.3),
        (0.8, 3.7),
        (0.8, 4),
        (0, 4),
    ]
    band = turned(FRIEZE, [(0, 2.5), (0.6, 2.5), (0.6, 3.0), (0, 3.0)], 8)
    return transform_pieces(
        turn(y=22.5),
        [*tint_pieces(TRIM, [projected(STONE, lathe(profile, 8))]), *tint_pieces("c0c0c0", band)],
    )


def _stairs() -> list[Piece]:
    pieces = []
    for step in range(8):
        top, front = 0.25 * (step + 1), 2 - 0.5 * step
        pieces += tint_pieces(
            "84889c", [slab(ASHLAR, (-2, 0, front - 0.5), (2, top - 0.08, front))]
        )
        pieces += tint_pieces(
            TRIM, [slab(STONE, (-2, top - 0.08, front - 0.5), (2, top, front + 0.04))]
        )
    return pieces


def make(folder: Path) -> None:
    ramp = transform_pieces(
        turn(y=90), [projected(PAVING, prism([(-2, 0), (2, 0), (2, 2)], -2, 2))]
    )
    modules = {
        "floor": tint_pieces(FLOOR, [slab(PAVING, (-2, -0.3, -2), (2, 0, 2))]),
        "ceiling": _ceiling(),
        "wall": _walling(-2, 2) + _cornice(),
        "doorway": _doorway(),
        "pillar": _pillar(),
        "stairs": _stairs(),
        "ramp": tint_pieces(FLOOR, ramp),
    }
    for name, pieces in modules.items():
        # A simpler module would open gaps beside its neighbours.
        export.tiled(folder / f"{name}.fbx", pieces, options={"no-lods": True})
