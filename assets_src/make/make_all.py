#!/usr/bin/python3
"""Regenerates the assets in assets_src/: all of them, or those named."""

import argparse
import importlib
from pathlib import Path

ASSETS = ("warden", "skiff", "blaster", "sky")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("assets", nargs="*", metavar="ASSET", help=", ".join(ASSETS))
    parser.add_argument("-o", "--output", type=Path, default=Path(__file__).resolve().parents[1],
                        help="the folder to write under (default: assets_src)")
    arguments = parser.parse_args()
    for name in arguments.assets:
        if name not in ASSETS:
            parser.error(f"no asset is called '{name}'; choose from {', '.join(ASSETS)}")
    for name in arguments.assets or ASSETS:
        folder = arguments.output / name
        folder.mkdir(parents=True, exist_ok=True)
        importlib.import_module(name).make(folder)
        print(f"made {folder}")


if __name__ == "__main__":
    main()
