"""Makes the ember blaster. The middle of its handle is the origin, and it fires along +Z."""

from pathlib import Path

import atlas
import bake
import blaster_paint as paint
import xfile
from model import Part, node_mesh
from scene import Clip, Nodes, rest_pose
from shapes import chamfer, lathe, spline, tube
from vecmath import Y_TO_Z, Array, move, smoothstep, turn

# The bore is high enough for the drum to clear the warden's thumb.
BORE = 0.19
CELLS = 6

NODES: Nodes = {
    "blaster": ("", move()),
    "body": ("blaster", move()),
    "drum": ("body", move(0, BORE, 0.125)),
    "barrel": ("body", move(0, BORE, 0.195)),
    "hammer": ("body", move(0, BORE + 0.035, -0.075)),
}


def _bar(keys: list[tuple[float, float]], width: float, thickness: float) -> Array:
    """A flat bar through (z, y) points."""
    path = spline([(0.0, y, z) for z, y in keys], 4)
    return tube(path.tolist(), (1, 0, 0), width, thickness, 8, 4.0)


def _parts() -> list[Part]:
    handle = lathe(
        [
            (0, -0.135),
            (0.028, -0.13),
            (0.04, -0.114),
            (0.04, -0.094),
            (0.029, -0.086),
            (0.032, 0.0),
            (0.028, 0.095),
            (0.032, 0.125),
            (0.042, 0.16),
            (0, 0.16),
        ],
        14,
        1.25,
        2.5,
    )
    breech = lathe(
        [
            (0, -0.15),
            (0.016, -0.148),
            (0.024, -0.14),
            (0.026, -0.128),
            (0.038, -0.118),
            (0.056, -0.085),
            (0.067, -0.04),
            (0.069, 0.026),
            (0.075, 0.03),
            (0.075, 0.054),
            (0.068, 0.06),
            (0, 0.06),
        ],
        24,
    )
    drum = lathe(
        chamfer(
            [
                (0, -0.068),
                (0.066, -0.068),
                (0.066, -0.044),
                (0.05, -0.04),
                (0.05, 0.04),
                (0.066, 0.044),
                (0.066, 0.068),
                (0, 0.068),
            ],
            0.003,
        ),
        18,
    )
    cell = lathe(
        [
            (0, -0.062),
            (0.018, -0.06),
            (0.026, -0.05),
            (0.028, 0.0),
            (0.026, 0.05),
            (0.018, 0.06),
            (0, 0.062),
        ],
        12,
    )
    barrel = lathe(
        [
            (0, 0),
            (0.06, 0),
            (0.067, 0.005),
            (0.067, 0.023),
            (0.06, 0.028),
            (0.059, 0.06),
            (0.053, 0.105),
            (0.045, 0.138),
            (0.036, 0.143),
            (0.036, 0.182),
            (0.043, 0.186),
            (0.048, 0.21),
            (0.06, 0.232),
            (0.061, 0.245),
            (0.053, 0.252),
            (0.043, 0.247),
            (0.03, 0.215),
            (0, 0.21),
        ],
        24,
    )
    strap = _bar([(0.0, 0.255), (0.06, 0.287), (0.19, 0.285), (0.25, 0.24)], 0.017, 0.007)
    guard = _bar(
        [(0.01, -0.108), (0.08, -0.1), (0.135, -0.045), (0.17, 0.04), (0.212, 0.135)], 0.018, 0.009
    )
    hammer = _bar([(0.0, 0.0), (-0.015, 0.035), (-0.055, 0.05)], 0.015, 0.012)
    trigger = _bar([(0.04, 0.135), (0.055, 0.095), (0.078, 0.078)], 0.007, 0.005)
    return [
        Part(handle, paint.handle, [("body", move())], 0.9, (1, 0.1)),
        Part(breech, paint.breech, [("body", move(y=BORE) @ Y_TO_Z)], caps=(1, 0.2)),
        Part(strap, paint.strap, [("body", move())]),
        Part(guard, paint.brass, [("body", move())], 0.7),
        Part(trigger, paint.brass, [("body", move())], 0.7),
        Part(drum, paint.drum, [("drum", Y_TO_Z)], 0.6),
        Part(
            cell,
            paint.cell,
            [("drum", Y_TO_Z @ turn(y=90 + 360 * i / CELLS) @ move(z=0.056)) for i in range(CELLS)],
            1.2,
            (1, 1),
        ),
        Part(barrel, paint.barrel, [("barrel", Y_TO_Z)], caps=(0.2, 1)),
        Part(hammer, paint.brass, [("hammer", move())]),
    ]


def _fire(phase: float) -> dict[str, Array]:
    kick = float(smoothstep(0.0, 0.13, phase) * smoothstep(0.85, 0.13, phase))
    slide = float(smoothstep(0.0, 0.07, phase) * smoothstep(0.6, 0.13, phase))
    fall = float(smoothstep(0.0, 0.07, phase) * smoothstep(0.95, 0.45, phase))
    # One whole turn, so that the last frame is the rest pose.
    spin = 360.0 * (1.0 - (1.0 - phase) ** 2)
    return {
        "body": move(z=-0.012 * kick) @ turn(x=-9.0 * kick),
        "drum": turn(z=spin),
        "barrel": move(z=-0.012 * slide),
        "hammer": turn(x=45.0 * fall),
    }


def make(folder: Path) -> None:
    parts = _parts()
    maps = bake.bake(parts, rest_pose(NODES), atlas.unwrap(parts, bake.SIZE), reach=0.15)
    # An X material has no emissive map, so the embers are painted into the colour at full heat.
    bake.save(maps.colour.clip(maps.glow, None), folder / "blaster.png")
    bake.save(maps.normal, folder / "blaster_normal.png")
    bake.save(maps.glow, folder / "blaster_glow.png")
    meshes = {name: node_mesh(parts, name) for name, (parent, _) in NODES.items() if parent}
    xfile.write(
        folder / "blaster.x",
        NODES,
        meshes,
        {"fire": Clip(15, _fire)},
        dict.fromkeys(meshes, "blaster_glaze"),
        {"blaster_glaze": "blaster.png"},
    )
