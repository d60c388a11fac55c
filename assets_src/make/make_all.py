#!/usr/bin/python3
"""Regenerates the assets in assets_src/: all of them, or those named."""

import argparse
import importlib
from pathlib import Path

# The modules that fill each folder. Models need `textures` and `valley_ground` to be there already.
FOLDERS = {
    "warden": ["warden"],
    "skiff": ["skiff"],
    "blaster": ["blaster"],
    "sky": ["sky"],
    "textures": ["textures"],
    "valley": [
        "valley_ground",
        "valley_land",
        "valley_sky",
        "valley_kiln",
        "valley_ruins",
        "valley_props",
        "valley_plants",
    ],
    "space": ["space_raider", "space_station", "space_rocks", "space_sky"],
    "crypt": ["crypt_kit", "crypt_props", "crypt_items"],
    "crypt/cinder": ["cinder"],
    "carpet": [
        "carpet_rider",
        "carpet_wyvern",
        "carpet_buildings",
        "carpet_props",
        "carpet_land",
        "carpet_sky",
    ],
    "carpet/spells": ["carpet_spells"],
    "interface": ["font"],
    "sounds": ["sound_loops", "sound_effects", "sound_music"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "assets", nargs="*", metavar="ASSET", help="a folder, or one of its modules"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path(__file__).resolve().parents[1],
        help="the folder to write under (default: assets_src)",
    )
    arguments = parser.parse_args()
    homes = {module: folder for folder, modules in FOLDERS.items() for module in modules}
    for name in arguments.assets:
        if name not in FOLDERS and name not in homes:
            parser.error(f"no asset is called '{name}'; choose from {', '.join(FOLDERS | homes)}")
    for name in arguments.assets or FOLDERS:
        for module in FOLDERS.get(name, [name]):
            folder = arguments.output / homes[module]
            folder.mkdir(parents=True, exist_ok=True)
            importlib.import_module(module).make(folder)
            print(f"made {module} in {folder}")


if __name__ == "__main__":
    main()
