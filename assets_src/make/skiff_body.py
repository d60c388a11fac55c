"""The skiff's shape. Only the left half is painted; the right mirrors it and its chart."""

import skiff_paint as paint
from model import Part, both_sides
from scene import Nodes, limbs
from shapes import aerofoil, box, hull, lathe, ring, spline
from vecmath import MIRROR, Y_TO_Z, Array, move, turn

HERE = move()
BLADES = 8


def _nodes() -> Nodes:
    nodes = {"skiff": ("", HERE), "hull": ("skiff", move(y=0.66)), "canopy": ("hull", HERE)}
    left = {
        "engine": ("hull", move(0.77, 0.02, -1.15)),
        "rotor": ("engine", move(z=0.87)),
        "fin": ("engine", move(0, 0.29, -0.08) @ turn(z=66)),
        "wing": ("engine", move(0.33, -0.02, -0.05) @ turn(z=-9)),
        "gun": ("wing", move(1.42, 0, 0.5)),
    }
    return nodes | limbs(left)


NODES = _nodes()
# Nodes that draw another node's mesh.
INSTANCES = {"engine.r": "engine.l", "rotor.r": "rotor.l", "gun.r": "gun.l"}


def _half(grid: Array) -> Array:
    middle = grid.shape[1] // 2
    return grid[:, middle:]


def _fuselage() -> list[Part]:
    stations = spline(
        [
            (2.62, -0.11, 0.05, 0.03, 0.025),
            (2.1, -0.08, 0.23, 0.13, 0.1),
            (1.3, -0.04, 0.41, 0.25, 0.2),
            (0.4, 0.0, 0.54, 0.34, 0.29),
            (-0.4, 0.02, 0.55, 0.47, 0.32),
            (-1.3, 0.04, 0.42, 0.35, 0.26),
            (-2.0, 0.07, 0.19, 0.16, 0.12),
        ],
        3,
    ).tolist()
    body = hull(
        [
            (2.72, -0.115, 0, 0, 0),
            *stations,
            (-2.04, 0.07, 0.15, 0.12, 0.09),
            (-2.02, 0.07, 0, 0, 0),
        ],
        ring(14, 1.75, 0, 180),
    )
    bubble = spline(
        [
            (1.5, 0.15, 0.04, 0.04, 0.02),
            (1.1, 0.16, 0.22, 0.24, 0.05),
            (0.5, 0.2, 0.315, 0.4, 0.05),
            (0.0, 0.24, 0.3, 0.37, 0.05),
            (-0.65, 0.35, 0.12, 0.14, 0.05),
        ],
        3,
    )
    section = ring(10, 2.1, 0, 180)
    fairing = bubble[8:] + (0, 0, 0.014, 0.014, 0)
    lip = fairing[0] + (0.025, 0, -0.02, -0.02, 0)
    pylon = aerofoil([(0.15, -0.6, -1.9, 0.09), (0.5, -0.6, -1.75, 0.09)])
    canard = aerofoil(
        [(0.0, 0.42, -0.2, 0.035), (0.3, 0.08, -0.24, 0.025), (0.56, -0.2, -0.36, 0.014)]
    )
    keel = aerofoil([(0.0, 0.6, -0.5, 0.04), (0.3, -0.25, -0.68, 0.018)])
    return [
        # In two charts, or its length alone would set the atlas's scale.
        *(
            Part(rows, paint.fuselage, both_sides("hull", HERE), 1.1, (1, 1))
            for rows in (body[:11], body[10:])
        ),
        Part(
            hull([(1.53, 0.15, 0, 0, 0), *bubble[:9].tolist(), (0.1, 0.23, 0, 0, 0)], section),
            paint.canopy,
            both_sides("canopy", HERE),
            0.6,
        ),
        Part(
            hull(
                [(lip[0], lip[1], 0, 0, 0), lip, *fairing.tolist(), (-0.85, 0.38, 0, 0, 0)], section
            ),
            paint.fairing,
            both_sides("hull", HERE),
            caps=(0.1, 1),
        ),
        Part(pylon, paint.iron, both_sides("hull", move(y=0.03)), 0.3),
        Part(canard, paint.canard, both_sides("hull", move(0.22, -0.06, 1.72) @ turn(z=-7))),
        Part(keel, paint.canard, [("hull", move(0, -0.17, -1.2) @ turn(z=-90))], 0.6),
    ]


def _engines() -> list[Part]:
    nacelle = lathe(
        [
            (0, -0.98),
            (0.15, -1.02),
            (0.21, -1.2),
            (0.235, -1.2),
            (0.29, -1.0),
            (0.27, -0.96),
            (0.265, -0.8),
            (0.32, -0.78),
            (0.33, -0.7),
            (0.35, -0.3),
            (0.355, 0.2),
            (0.335, 0.65),
            (0.31, 0.88),
            (0.315, 0.9),
            (0.298, 1.0),
            (0.27, 1.025),
            (0.245, 0.99),
            (0.235, 0.8),
            (0, 0.8),
        ],
        32,
    )
    spinner = lathe([(0, -0.06), (0.095, -0.06), (0.09, 0.06), (0.055, 0.18), (0, 0.27)], 10)
    return [
        Part(
            _half(nacelle),
            paint.nacelle,
            both_sides("engine.l", Y_TO_Z, MIRROR @ Y_TO_Z),
            caps=(1, 0.6),
        ),
        Part(spinner, paint.brass, both_sides("rotor.l", Y_TO_Z), 0.7, (0.2, 1)),
        Part(
            box(0.09, 0.17, 0.016, 0.005, 1.3),
            paint.iron,
            both_sides(
                "rotor.l",
                *(turn(z=360 * i / BLADES) @ move(y=0.148) @ turn(y=35) for i in range(BLADES))
            ),
            0.6,
        ),
    ]


def _wings() -> list[Part]:
    wing = aerofoil(
        [
            (0.0, 0.72, -0.72, 0.085),
            (0.35, 0.42, -0.62, 0.07),
            (0.9, 0.6, -0.25, 0.05),
            (1.42, 0.86, 0.18, 0.035),
        ]
    )
    fin = aerofoil(
        [
            (0.0, 0.65, -0.42, 0.05),
            (0.25, 0.17, -0.48, 0.04),
            (0.86, -0.52, -0.88, 0.022),
            (0.92, -0.68, -0.92, 0.012),
        ]
    )
    hinge = lathe(
        [(0, -0.82), (0.07, -0.76), (0.098, -0.6), (0.098, 0.6), (0.07, 0.76), (0, 0.84)], 10
    )
    pod = lathe(
        [
            (0, -0.75),
            (0.05, -0.66),
            (0.1, -0.35),
            (0.115, 0.1),
            (0.1, 0.45),
            (0.07, 0.58),
            (0, 0.58),
        ],
        14,
    )
    gun = lathe(
        [
            (0, 0.2),
            (0.036, 0.2),
            (0.032, 1.05),
            (0.054, 1.08),
            (0.056, 1.24),
            (0.04, 1.27),
            (0, 1.22),
        ],
        8,
    )
    return [
        Part(wing, paint.wing, both_sides("wing.l", HERE), 1.1),
        Part(hinge, paint.hinge, both_sides("wing.l", Y_TO_Z), 0.7, (1, 1)),
        Part(pod, paint.pod, both_sides("wing.l", NODES["gun.l"][1] @ Y_TO_Z), caps=(1, 1)),
        Part(gun, paint.gun, both_sides("gun.l", Y_TO_Z), caps=(0.2, 1)),
        Part(fin, paint.fin, both_sides("fin.l", HERE)),
    ]


def parts() -> list[Part]:
    return _fuselage() + _engines() + _wings()
