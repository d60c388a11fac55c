"""Makes the courtyard's furniture."""

from dataclasses import replace
from pathlib import Path

import numpy as np

import bake
import export
import noise
import tiles
from paint import Paint, between, repeat
from materials import MATTE, METAL, WOOD, Material
from model import Part, grid_mesh, placed
from motifs import frieze, furnace, petals, plain
from palette import BRASS, CLAY, IRON, IVORY, SOOT, TEAL, Finish, mix, ramp, rgb
from shapes import Profile, box, lathe, spline, tube
from solids import tint_pieces, projected, transform_pieces, slab
from vecmath import Y_TO_X, Array, move, smoothstep, transform, turn

COPPER = Finish("e89868", "c06c44", "f0b088", speckle=0.05)
CLOTH = Material("banner", "banner.jpg", 1.0, {**MATTE, "two-sided": True})
CRYSTAL = Material(
    "crystal",
    "crystal.jpg",
    1.0,
    {
        "specular": [0.8, 0.8, 0.8],
        "shininess": 120,
        "reflection": 0.4,
        "emissive": [1.2, 1.2, 1.2],
        "glow": 1,
    },
)


def _vessel(keys: Profile) -> Array:
    """A pot whose wall passes through `keys`, with a rolled lip and a hollow."""
    radius, top = keys[-1]
    lip = [
        (radius + 0.012, top + 0.018),
        (radius - 0.018, top + 0.022),
        (radius * 0.6, top - 0.1),
        (0, top - 0.14),
    ]
    return lathe([(0, 0), *spline(keys, 2).tolist(), *lip], 16)


def _handles(keys: Profile, finish: Finish, *yaws: float) -> Part:
    bar = tube(spline([(x, y, 0) for x, y in keys], 2).tolist(), (0, 0, 1), 0.024, 0.016, 5)
    return Part(bar, plain(finish), placed(*(turn(y=yaw) for yaw in yaws)), 0.5)


def _amphora(c: Paint) -> None:
    c.fill(IVORY)
    foot = c.y - 0.2 - petals(c, 10, 0.12)
    c.glaze(TEAL, foot)
    c.glaze(CLAY, np.abs(foot - 0.025) - 0.007)
    frieze(c, 0.46, 0.62, 10)
    c.glaze(TEAL, 0.76 - c.y - petals(c, 8, 0.04))
    c.plate(BRASS, 0.92 - c.y)


def _jar(c: Paint) -> None:
    c.fill(CLAY)
    c.groove(repeat(c.y, 0.035), 0.3)
    drips = 0.3 - 0.22 * noise.value(np.stack([c.x, c.z], -1) * 22.0) ** 2 - c.y
    c.plate(TEAL, drips)
    c.glaze(IVORY, np.hypot(c.around(14), c.y - 0.41) - 0.02)
    c.glaze(IVORY, np.abs(c.y - 0.47) - 0.005)


def _ewer(c: Paint) -> None:
    c.fill(BRASS)
    c.height += (
        0.008 * np.cos(c.angle * 14 + c.y * 14) * smoothstep(0.0, -0.05, between(c.y, 0.08, 0.3))
    )
    c.plate(COPPER, between(c.y, 0.32, 0.38))
    c.rivets(c.around(14), c.y - 0.35, 0.012)


def _cauldron(c: Paint) -> None:
    c.fill(COPPER)
    c.height += 0.005 * noise.value(c.points * 28.0)
    c.plate(BRASS, between(c.y, 0.29, 0.36))
    c.rivets(c.around(18), c.y - 0.325, 0.014)


def _pots(folder: Path) -> None:
    amphora = _vessel(
        [(0.15, 0), (0.17, 0.12), (0.31, 0.42), (0.3, 0.64), (0.13, 0.81), (0.16, 0.96)]
    )
    jar = _vessel([(0.18, 0), (0.33, 0.2), (0.31, 0.4), (0.18, 0.51), (0.19, 0.56)])
    ewer = _vessel([(0.13, 0), (0.1, 0.06), (0.22, 0.22), (0.18, 0.38), (0.07, 0.52), (0.11, 0.7)])
    cauldron = _vessel([(0.2, 0), (0.36, 0.13), (0.37, 0.3), (0.31, 0.41), (0.35, 0.46)])
    for name, size, parts in (
        (
            "pot_amphora",
            384,
            [
                Part(amphora, _amphora),
                _handles([(0.11, 0.87), (0.27, 0.9), (0.33, 0.78), (0.27, 0.64)], BRASS, 0, 180),
            ],
        ),
        ("pot_jar", 256, [Part(jar, _jar)]),
        (
            "pot_brass",
            256,
            [
                Part(ewer, _ewer),
                _handles([(0.07, 0.62), (0.22, 0.66), (0.29, 0.5), (0.18, 0.32)], COPPER, 0),
            ],
        ),
        (
            "pot_copper",
            256,
            [
                Part(cauldron, _cauldron),
                _handles([(0.3, 0.4), (0.44, 0.43), (0.46, 0.32), (0.35, 0.26)], BRASS, 0, 180),
            ],
        ),
    ):
        export.painted(folder / f"{name}.fbx", parts, size, 0.15, metal=True)


def _bowl(c: Paint) -> None:
    c.fill(BRASS)
    c.groove(c.around(16), c.mask(c.y - 0.93))
    frieze(c, 0.95, 1.07, 16)
    bed = np.maximum(c.radius - 0.41, 1.0 - c.y)
    c.glaze(SOOT, bed - 0.02)
    walls = noise.cracks(c.points * 9.0)
    c.heat = c.mask(bed) * (
        0.3 + 0.6 * smoothstep(0.16, 0.0, walls) * smoothstep(0.6, 0.1, c.radius)
    )


def _brazier() -> list[Part]:
    bowl = lathe(
        [
            (0, 0.7),
            (0.2, 0.74),
            (0.39, 0.86),
            (0.46, 0.95),
            (0.48, 1.07),
            (0.52, 1.1),
            (0.45, 1.11),
            (0.41, 1.04),
            (0.25, 1.1),
            (0, 1.14),
        ],
        16,
    )
    leg = spline(
        [(0.44, 0.02, 0), (0.33, 0.1, 0), (0.16, 0.42, 0), (0.3, 0.72, 0), (0.44, 0.9, 0)], 2
    )
    boss = lathe([(0, 0.33), (0.17, 0.39), (0.17, 0.45), (0, 0.51)], 9)
    return [
        Part(bowl, _bowl, caps=(0.5, 1)),
        Part(boss, plain(BRASS), detail=0.4),
        Part(
            tube(leg.tolist(), (0, 0, 1), 0.045, 0.032, 4),
            plain(IRON),
            placed(*(turn(y=30 + 120 * n) for n in range(3))),
            0.5,
        ),
    ]


def _post(c: Paint) -> None:
    c.fill(TEAL)
    c.groove(c.around(8), c.mask(between(c.y, 0.65, 2.2)))
    c.plate(IRON, c.y - 0.42)
    c.plate(BRASS, np.minimum(between(c.y, 0.42, 0.6), 2.25 - c.y))


def _lamp(c: Paint) -> None:
    furnace(c)
    c.heat = 0.95 - 1.3 * np.abs(c.y - 2.68)
    c.plate(IRON, np.minimum(np.abs(c.around(6)) - 0.014, 0.19 - np.abs(c.y - 2.7)))


def _lantern() -> list[Part]:
    post = lathe(
        [
            (0, 0),
            (0.2, 0),
            (0.19, 0.1),
            (0.11, 0.18),
            (0.09, 0.42),
            (0.115, 0.5),
            (0.06, 0.62),
            (0.045, 2.25),
            (0.08, 2.32),
            (0.05, 2.38),
            (0.15, 2.48),
            (0, 2.48),
        ],
        8,
    )
    lamp = lathe([(0, 2.47), (0.14, 2.47), (0.22, 2.92), (0, 2.92)], 6)
    roof = lathe(
        [(0, 2.91), (0.3, 2.9), (0.29, 2.94), (0.12, 3.06), (0.035, 3.17), (0.06, 3.22), (0, 3.32)],
        6,
    )
    return [Part(post, _post, detail=0.7), Part(lamp, _lamp), Part(roof, plain(BRASS), detail=0.5)]


def _crystal(folder: Path) -> None:
    u, v = tiles.coordinates(128)
    wall, _, traits = tiles.cells(320, 4, 3, u, v)
    energy = 0.92 - 0.9 * v + 0.2 * traits[..., 0] + 0.14 * smoothstep(0.08, 0.0, wall)
    glow = ramp(energy, {0.2: "06284a", 0.55: "0c7ca0", 0.85: "38d0dc", 1.15: "c8fff8"})
    bake.save(0.06 + 0.22 * glow, folder / "crystal.jpg")
    bake.save(glow, folder / "crystal_glow.jpg")
    random = np.random.RandomState(321)
    pieces = [
        projected(
            Material("rock", "rock.jpg", 2.0), lathe([(0, 0), (0.62, 0), (0.5, 0.16), (0, 0.26)], 7)
        )
    ]
    for index, length in enumerate((1.6, 1.0, 0.7, 1.1, 0.55, 0.85, 0.6)):
        width = 0.06 + 0.1 * length
        _, mesh = projected(
            CRYSTAL, lathe([(0, 0), (0.7 * width, 0), (width, 0.76 * length), (0, length)], 6)
        )
        # Each facet takes its own strip of the picture, so that facets show even in shadow.
        facet = mesh.normals()[:, 0] * 0.13
        mesh = replace(
            mesh,
            uvs=np.stack(
                [mesh.uvs[:, 0] + facet * 3, 0.84 - 0.68 * mesh.positions[:, 1] / length + facet],
                -1,
            ),
        )
        lean = move(z=0.18) @ turn(x=random.uniform(20, 42)) if index else turn(x=4)
        pieces += transform_pieces(
            move(y=0.08) @ turn(y=60 * index + random.uniform(-14, 14)) @ lean, [(CRYSTAL, mesh)]
        )
    export.tiled(folder / "crystal.x", pieces)


def _boards(c: Paint) -> None:
    """One face of a crate, whichever the point is on."""
    low, middle, _ = np.sort(np.abs(c.points - (0, 0.4, 0)), 1).T
    lid = np.abs(c.y - 0.4) > 0.385
    along, across = np.where(np.abs(c.x) > np.abs(c.z), c.z, c.x), c.y - 0.4
    along, across = np.where(lid, c.x, along), np.where(lid, c.z, across)
    grain = noise.fractal(np.stack([along * 4 + np.floor(across / 0.15) * 7, across * 70], -1), 2)
    c.fill(Finish("a88050", "8c663c", "1c1a18"))
    c.groove(repeat(across, 0.15))
    frame = Finish("c09a62", "a47c48", "1c1a18")
    c.plate(frame, np.abs(along - across) * 0.7 - 0.045)
    c.plate(frame, 0.3 - middle)
    c.darken(0.3 * grain)
    c.plate(IRON, 0.27 - low)
    c.rivets(low - 0.33, middle - 0.33, 0.017)


def _banner(folder: Path) -> None:
    """It hangs from a bar at y = 3.9, and v runs from 0 there to 1 at the hem."""
    u, v = np.meshgrid(np.linspace(0, 1, 192), np.linspace(0, 1, 384))
    x, y = np.abs(u - 0.5) * 1.2, v * 2.4
    colour = ramp(v, {0.0: "b8402a", 1.0: "8c2a24"})
    radius, angle = np.hypot(x, y - 0.9), np.arctan2(x, y - 0.9)
    flame = np.maximum(
        x - 0.13 * np.sin(np.pi * np.clip((y - 0.7) / 0.38, 0, 1) ** 1.7), between(y, 0.7, 1.08)
    )
    for code, shape in (
        ("e6b552", np.abs(x - 0.53) - 0.022),
        ("e6b552", radius - 0.44 + 0.55 * np.abs(repeat(angle, np.pi / 6))),
        ("f4ead4", radius - 0.29),
        ("176c7a", radius - 0.255),
        ("ffd066", flame),
        ("176c7a", 1.95 - y - 0.5 * x),
        ("f4ead4", np.abs(y + 0.5 * x - 1.95) - 0.03),
        ("e6b552", np.abs(y + 0.5 * x - 1.8) - 0.012),
        ("e6b552", 1.12 - np.abs(y - 1.2)),
    ):
        colour = mix(colour, rgb(code), smoothstep(0.004, -0.004, shape))
    bake.save(
        colour * (0.92 + 0.14 * noise.fractal(np.dstack([u * 90, v * 60]), 2))[..., None],
        folder / "banner.jpg",
        88,
    )
    u, v = np.meshgrid(np.linspace(0, 1, 13), np.linspace(1, 0, 25))
    cloth = np.dstack(
        [
            1.2 * (u - 0.5),
            3.9 - v * (2.4 - 0.6 * np.abs(u - 0.5) * v),
            0.12 + 0.025 * v * np.sin(u * 15),
        ]
    )
    export.tiled(
        folder / "banner.fbx",
        [(CLOTH, grid_mesh(cloth, np.dstack([u, v])))],
        options={"no-lods": True, "no-shadow": True, "no-collision": True},
    )
    bar = lathe(
        [(0, -0.78), (0.05, -0.7), (0.022, -0.64), (0.022, 0.64), (0.05, 0.7), (0, 0.78)], 6
    )
    tip = lathe([(0, 4.1), (0.04, 4.12), (0.09, 4.24), (0, 4.55)], 4)
    brass = [
        projected(METAL, grid, True) for grid in (transform(move(0, 3.9, 0.1) @ Y_TO_X, bar), tip)
    ]
    export.tiled(
        folder / "banner_pole.x",
        [slab(WOOD, (-0.045, 0, -0.045), (0.045, 4.15, 0.08)), *tint_pieces("e6b552", brass)],
    )


def make(folder: Path) -> None:
    _pots(folder)
    export.painted(folder / "brazier.fbx", _brazier(), 384, 0.2, metal=True)
    export.painted(folder / "lantern.x", _lantern(), 256, 0.15, metal=True)
    export.painted(
        folder / "crate.x",
        [Part(box(0.8, 0.8, 0.8, 0.015) + (0, 0.4, 0), _boards, caps=(1, 1))],
        512,
        0.1,
        finish=MATTE,
    )
    _crystal(folder)
    _banner(folder)
