"""Cooks a model with a clip that Blender exported from the same rig with other settings, and
compares the poses with Blender's own. It exits with 1 if any pairing is off."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable

import numpy as np
from host import HERE, read_poses, run_in_blender

TOLERANCE = 2e-3  # times the model's diagonal


def export_pairings(folder: Path, seeds: Iterable[int]) -> None:
    run_in_blender(HERE / "export_pairings.py", folder, *seeds)


def measure_pairing(programs: Path, folder: Path, model_seed: int, seed: int) -> tuple[float, str]:
    """Returns the largest error of a vertex, as a fraction of the diagonal, and the diagnostics."""
    model = json.loads((folder / f"{model_seed}.json").read_text())["model"]["file"]
    expected = json.loads((folder / f"{seed}.json").read_text())
    command = [programs / "kiln", "cook", model, expected["clip"]["file"], "-o", "pairing.kiln"]
    done = subprocess.run(
        [*command, "-j", "1", "--no-lods", "--no-collision", "--no-shadow"],
        cwd=folder,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        return np.inf, done.stderr
    cooked = read_poses(programs, folder / "pairing.kiln", expected["times"])
    rest, *poses = np.array(cooked["poses"])[:, :, 1:4]
    gaps = np.linalg.norm(
        np.array(poses)[:, :, None] - np.array(expected["poses"])[:, None], axis=3
    )
    worst = max(gaps.min(axis=1).max(), gaps.min(axis=2).max())
    return worst / np.linalg.norm(np.ptp(rest, axis=0)), done.stderr


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="the number of seeds")
    parser.add_argument("--keep", type=Path, help="keep the files here, and reuse those it has")
    parser.add_argument("--programs", type=Path, default=HERE.parents[1] / "build" / "bin")
    options = parser.parse_args()
    seeds, errors = range(options.first, options.first + options.count), []
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        export_pairings(folder, [seed for seed in seeds if not (folder / f"{seed}.json").exists()])
        for seed in seeds:
            error, said = measure_pairing(options.programs.resolve(), folder, seed, seed)
            errors.append(error)
            if error > TOLERANCE or said:
                print(f"{seed}: off by {error:.3%}", said.strip(), flush=True)
    failures = sum(error > TOLERANCE for error in errors)
    print(f"{failures} of {len(seeds)} pairings are off; the largest error is {max(errors):.3%}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
