"""Makes two cratered asteroids, about their own centres."""

from pathlib import Path

import numpy as np

import export
from materials import Material
from solids import boulder, tint_pieces, projected
from vecmath import smoothstep, unit

ROCK = Material("rock", "../valley/rock.jpg", 16.0)


def make(folder: Path) -> None:
    for name, seed, size, colour in (
        ("a", 5, (10.5, 9.5, 10.0), "e8d8f0"),
        ("b", 12, (14.0, 7.0, 8.5), "ffc8b8"),
    ):
        grid = boulder(seed, (1, 1, 1), 12, 9, 14)
        for centre in unit(np.random.RandomState(seed + 1).normal(size=(7, 3))):
            grid *= (
                1.0
                - 0.2
                * smoothstep(0.55, 0.15, np.linalg.norm(unit(grid) - centre, axis=-1))[..., None]
            )
        export.tiled(
            folder / f"asteroid_{name}.fbx",
            tint_pieces(colour, [projected(ROCK, grid * size, True)]),
        )
