"""Builds the enemy's tower and the player's palace. Their footings go 3 m into the ground."""

from pathlib import Path

import export
from export import Piece
from materials import ASHLAR, BRICK, COALS, FRIEZE, METAL, PAVING, STONE
from shapes import ball, horn, lathe, spline
from solids import (
    archway,
    tint_pieces,
    prism,
    projected,
    transform_pieces,
    slab,
    turned,
    vault,
    wrapped,
)
from vecmath import move, scale, turn

GOLD, GLAZE, DARK = "ffc850", "30b0b8", "282438"


def _tower() -> list[Piece]:
    pieces = tint_pieces(
        "787080", turned(ASHLAR, [(0, -3), (3.8, -3), (3.3, 1), (2.5, 3), (0, 3)], 8)
    )
    pieces += tint_pieces("d89088", turned(BRICK, [(0, 3), (2.3, 3), (1.9, 9), (0, 9)], 8))
    pieces += tint_pieces(
        "787080",
        turned(ASHLAR, [(0, 8.5), (2.0, 8.5), (3.1, 10), (3.1, 11), (2.4, 11), (0, 10.5)], 8),
    )
    pieces.append(wrapped(COALS, ball(1.25, 8, 6) + (0, 12.4, 0)))
    claw = tint_pieces(
        "605058",
        [wrapped(METAL, horn([(0, 10.4, 2.5), (0, 12.4, 3.0), (0, 14.8, 1.3)], 0.6, 4, 2))],
    )
    slit = projected(COALS, prism(archway(0.28, 1.5, 2).tolist(), 1.5, 2.22) + (0, 5, 0))
    for yaw in range(0, 360, 90):
        pieces += transform_pieces(turn(y=yaw + 45), claw) + transform_pieces(turn(y=yaw), [slit])
    return pieces


def _dome(radius: float, colour: str, segments: int, steps: int) -> list[Piece]:
    onion = spline(
        [(0.85, 0), (1.08, 0.45), (0.85, 1.0), (0.3, 1.42), (0.05, 1.75)], steps
    ).tolist()
    finial = lathe([(0, 1.6), (0.13, 1.85), (0.03, 2.0), (0, 2.45)], 4)
    return [
        *tint_pieces(
            colour, [wrapped(METAL, lathe([(0, 0), *onion, (0, 1.75)], segments) * radius)]
        ),
        *tint_pieces(GOLD, [wrapped(METAL, finial * radius)]),
    ]


def _opening(radius: float, spring: float, depth: float) -> list[Piece]:
    return tint_pieces(
        DARK,
        [projected(STONE, prism(archway(radius, spring, 4).tolist(), depth - 0.3, depth + 0.05))],
    )


def _minaret() -> list[Piece]:
    shaft = turned(
        ASHLAR,
        [(0, 1), (1.5, 1), (1.05, 14), (1.8, 15), (1.8, 15.8), (0.95, 15.8), (0.95, 18), (0, 18)],
        8,
    )
    return shaft + transform_pieces(move(y=18), _dome(1.4, GLAZE, 8, 1))


def _palace() -> list[Piece]:
    pieces = [
        slab(ASHLAR, (-15, -3, -15), (15, 0.9, 15)),
        slab(PAVING, (-15.3, 0.9, -15.3), (15.3, 1.2, 15.3)),
        slab(ASHLAR, (-8, 1.2, -8), (8, 9, 8)),
        slab(STONE, (-8.5, 9, -8.5), (8.5, 9.6, 8.5)),
        *transform_pieces(
            scale(3, 3, 3),
            [
                slab(FRIEZE, (-2.7, 2.5, -2.7), (2.7, 3, 2.7)),
                *turned(FRIEZE, [(0, 4), (1.62, 4), (1.62, 4.5), (0, 4.5)], 16),
            ],
        ),
        *turned(ASHLAR, [(0, 9.5), (4.7, 9.5), (4.7, 12), (0, 12)], 16),
        *transform_pieces(move(y=13.5), _dome(5.4, GOLD, 16, 2)),
    ]
    pieces += [
        slab(STONE, (-4, -3, 15), (4, 1.2 - 0.4 * step, 15.4 + 0.7 * step)) for step in (1, 2)
    ]
    front = [
        *tint_pieces(
            "f0b090",
            [projected(STONE, vault(archway(1.9, 3.6, 6), archway(2.7, 3.7, 6), 7.9, 9.0))],
        ),
        *_opening(2.1, 3.7, 8.1),
    ]
    for x in (-5.4, 5.4):
        front += transform_pieces(move(x, 1.6), _opening(0.9, 2.4, 8.0))
    for yaw in range(0, 360, 90):
        pieces += transform_pieces(turn(y=yaw) @ move(y=1.2), front) + transform_pieces(
            turn(y=yaw) @ move(12.5, 0, 12.5), _minaret()
        )
        pieces += transform_pieces(turn(y=yaw) @ move(6.2, 9.6, 6.2), _dome(1.9, GLAZE, 8, 1))
    return pieces


def make(folder: Path) -> None:
    export.tiled(folder / "tower.fbx", _tower())
    export.tiled(folder / "palace.fbx", _palace())
