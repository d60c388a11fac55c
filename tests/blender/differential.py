"""The differential test: cooks Blender's exports of random scenes, and compares the result with
what Blender evaluates. It prints each difference, and exits with 1 if there is any."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterable

from compare import find_differences
from host import HERE, read_poses, run_in_blender

FORMATS = ("fbx", "gltf", "obj", "dae")
# Poses are sampled this many seconds late, so that rounding cannot put one before a step key.
STEP_MARGIN = 1e-6
COOK_OPTIONS = (
    "-j 1 --no-lods --no-collision --no-shadow --keep-materials --clip-error 0.005".split()
)


def export_seeds(folder: Path, seeds: Iterable[int]) -> None:
    run_in_blender(HERE / "export_seeds.py", folder, *seeds)


def convert_to_collada(source: Path, target: Path) -> None:
    subprocess.run(["assimp", "export", source, target], capture_output=True, check=True)

    def to_seconds(match: re.Match[str]) -> str:
        return match[1] + " ".join(str(float(time) / 1000) for time in match[2].split())

    # assimp writes the times of keys in milliseconds.
    times = r'(<float_array id="[^"]*-input-array"[^>]*>)([^<]*)'
    target.write_text(re.sub(times, to_seconds, target.read_text()))


def read_expected(folder: Path, seed: int, format_name: str) -> dict[str, Any]:
    """Returns the description of an export, and converts the file first if it needs that."""
    expected = json.loads((folder / f"{seed}-{format_name}.json").read_text())
    if "convert" in expected and not (folder / expected["file"]).exists():
        convert_to_collada(folder / expected["convert"], folder / expected["file"])
    return expected


def check_export(programs: Path, folder: Path, expected: dict[str, Any]) -> list[str]:
    """Cooks an export. Returns its diagnostics, and how it differs from what is expected."""
    blob = folder / f"{expected['file']}.kiln"
    command = [programs / "kiln", "cook", expected["file"], "-o", blob, *COOK_OPTIONS]
    command += ["--diagnostics", "json"]
    done = subprocess.run(
        [*command, *expected["options"]], cwd=folder, capture_output=True, text=True
    )
    if done.returncode:
        return [f"exit status {done.returncode}", *done.stderr.splitlines()]
    cooked = read_poses(programs, blob, [time + STEP_MARGIN for time in expected["times"]])
    diagnostics = map(json.loads, done.stderr.splitlines())
    warnings = [
        row["message"] for row in diagnostics if row["code"] not in expected["allowed_codes"]
    ]
    return warnings + find_differences(cooked, expected)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="the number of seeds")
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    parser.add_argument("--keep", type=Path, help="keep the files here, and reuse those it has")
    parser.add_argument("--programs", type=Path, default=HERE.parents[1] / "build" / "bin")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        missing = [seed for seed in seeds if not (folder / f"{seed}-{FORMATS[-1]}.json").exists()]
        if missing:
            export_seeds(folder, missing)
        for seed in seeds:
            for name in options.formats:
                expected = read_expected(folder, seed, name)
                lines = check_export(options.programs.resolve(), folder, expected)
                failures += bool(lines)
                for line in lines:
                    print(f"{seed} {name}: {line}", flush=True)
    print(f"{failures} of {len(seeds) * len(options.formats)} exports differ")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
