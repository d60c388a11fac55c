"""Materials, and the sidecars that tell Kiln what a model's own format cannot."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Mapping, Sequence

Settings = Mapping[str, Any]

MATTE: Settings = {
    "shading": "phong",
    "reflection": 0,
    "specular": [0.03, 0.03, 0.03],
    "shininess": 12,
}
GLAZED: Settings = {
    "shading": "phong",
    "reflection": 0,
    "specular": [0.3, 0.29, 0.25],
    "shininess": 48,
}
GLOWING: Settings = {"emissive": [2.5, 2.5, 2.5], "glow": 1}


@dataclass(frozen=True)
class Material:
    """A material. Its texture, named from the model's folder, repeats every `tile` metres."""

    name: str
    texture: str
    tile: float = 1.0
    settings: Settings = field(default_factory=lambda: MATTE, compare=False)


BRICK = Material("brick", "../textures/brick.jpg", 2.0)
STONE = Material("stone", "../textures/stone.jpg", 2.0)
ASHLAR = Material("ashlar", "../textures/ashlar.jpg", 4.0)
PAVING = Material("paving", "../textures/paving.jpg", 4.0)
WOOD = Material("wood", "../textures/wood.jpg", 1.0)
METAL = Material(
    "metal",
    "../textures/metal.jpg",
    1.0,
    {"shading": "phong", "reflection": 0, "specular": [0.25, 0.2, 0.13], "shininess": 30},
)
FRIEZE = Material("frieze", "../textures/frieze.jpg", 1.0, GLAZED)
COALS = Material("coals", "../textures/coals.jpg", 1.0, {**MATTE, **GLOWING})


def _yaml_flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_yaml_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_yaml_flow, value)) + "]"
    return value if isinstance(value, str) and value[0].isalpha() else json.dumps(value)


def write_sidecar(
    asset: Path, options: Settings, materials: Sequence[tuple[str, Settings]] = ()
) -> None:
    lines = [f"{key}: {_yaml_flow(value)}" for key, value in options.items()]
    if materials:
        lines += [
            "materials:", *(f"  {name}: {_yaml_flow(settings)}" for name, settings in materials)
        ]
    asset.with_name(asset.name + ".yaml").write_text("\n".join(lines) + "\n")
