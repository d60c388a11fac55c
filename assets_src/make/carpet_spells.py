"""Draws the nine spell icons: a bright sign on a glazed disc with a brass rim."""

from pathlib import Path

import numpy as np

import bake
from paint import fissure, repeat, slot
from materials import write_sidecar
from palette import mix, ramp, rgb
from vecmath import Array, smoothstep

SIZE = 96


def _signs(x: Array, y: Array) -> dict[str, tuple[str, Array]]:
    """Each spell's colour and shape, with the disc's radius as the unit and y up."""

    def stroke(width: float, *path: tuple[float, float]) -> Array:
        return fissure(x, y, path, width)

    radius, angle, side = np.hypot(x, y), np.arctan2(x, y), np.abs(x)
    flame = np.min(
        [
            stroke(0.36, (0, -0.24), (0.04, 0.2), (-0.1, 0.66)),
            stroke(0.2, (0.18, -0.25), (0.42, 0.3)),
            stroke(0.2, (-0.18, -0.27), (-0.43, 0.18)),
        ],
        0,
    )
    bolt = np.min(
        [
            stroke(0.17, (-0.16, 0.06), (0.24, 0.68)),
            stroke(0.17, (0.16, -0.06), (-0.24, -0.68)),
            slot(x, y + 0.35 * x, 0.22, 0.11, 0.02),
        ],
        0,
    )
    trails = [
        stroke(0.1, (a - 0.05, -a - 0.05), (a + reach, reach - a))
        for a, reach in ((-0.19, 0.36), (0, 0.52), (0.19, 0.36))
    ]
    spoke = repeat(angle, np.pi / 3)
    across, out = np.abs(radius * np.sin(spoke)), radius * np.cos(spoke)
    flake = np.minimum(
        np.maximum(across - 0.05, out - 0.66),
        np.maximum(np.abs(out - 0.33 - 0.8 * across) - 0.055, across - 0.19),
    )
    buckler = np.maximum(
        np.hypot(side + 0.42, np.minimum(y - 0.2, 0.0)) - 0.9, y - 0.56 + 0.3 * side
    )
    chevrons = np.maximum(
        np.abs(repeat(x + 0.8 * np.abs(y) - 0.2, 0.38)) - 0.1,
        np.maximum(np.abs(y) - 0.42, np.abs(x + 0.8 * np.abs(y) - 0.2) - 0.55),
    )
    spiral = np.maximum(
        np.abs(repeat(radius - angle * 0.28 / (2 * np.pi), 0.28)) - 0.065, radius - 0.64
    )
    peak = np.maximum((y - 0.55 + 1.5 * side) * 0.55, -0.4 - y)
    return {
        "fireball": ("e0501c", np.maximum(flame, -stroke(0.15, (0, -0.33), (0.02, 0.12)))),
        "lightning": ("6848d8", bolt),
        "meteor": ("b02428", np.min([np.hypot(x + 0.23, y + 0.23) - 0.28, *trails], 0)),
        "frost": ("3c94dc", flake),
        "quake": (
            "98602c",
            np.maximum(
                peak, -stroke(0.09, (0.02, -0.45), (-0.1, -0.15), (0.1, 0.05), (-0.04, 0.5))
            ),
        ),
        "heal": ("28a050", np.minimum(slot(x, y, 0.55, 0.18, 0.06), slot(x, y, 0.18, 0.55, 0.06))),
        "shield": ("1c8c98", np.maximum(buckler, 0.025 - np.abs(buckler + 0.12))),
        "haste": ("d09818", chevrons * 0.8),
        "teleport": ("b038a8", spiral),
    }


def make(folder: Path) -> None:
    x, y = np.meshgrid(np.linspace(-1.02, 1.02, SIZE), np.linspace(1.02, -1.02, SIZE))
    radius, soft = np.hypot(x, y), 1.4 / SIZE
    rim = ramp(
        0.5 + 0.25 * (y - x) * np.clip((radius - 0.92) / 0.04, -1, 1),
        {0.0: "7c5018", 0.5: "dca848", 1.0: "fff0b0"},
    )
    for name, (code, sign) in _signs(x, y).items():
        image = rgb(code) * (1.05 - 0.65 * radius**2 + 0.12 * y)[..., None]
        image *= 1.0 - 0.5 * smoothstep(0.1, 0.0, sign)[..., None]
        image = mix(
            image, mix(rgb("fffcf0"), rgb(code), 0.15 - 0.2 * y), smoothstep(soft, -soft, sign)
        )
        image = mix(image, rim, smoothstep(0.85 - soft, 0.85 + soft, radius))
        bake.save(
            np.dstack([image, smoothstep(1.0 + soft, 1.0 - soft, radius)]), folder / f"{name}.png"
        )
        write_sidecar(
            folder / f"{name}.png",
            {"alpha": 8, "format": "rgba8", "clamp-u": True, "clamp-v": True},
        )
