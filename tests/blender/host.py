"""Runs a script in headless Blender, and reads the poses of a blob, from outside Blender."""

import json
import shutil
import subprocess
from pathlib import Path
from typing import Any, Iterable

HERE = Path(__file__).resolve().parent


def has_blender() -> bool:
    return shutil.which("blender") is not None


def run_in_blender(script: Path, *arguments: object) -> None:
    """Runs a script, which may import the modules of this folder. Starting Blender takes about a
    second, so make many files in one call. The script gets its arguments from
    `authoring.script_arguments`."""
    setup = f"import sys; sys.dont_write_bytecode = True; sys.path.insert(0, {str(HERE)!r})"
    command = ["blender", "--background", "--factory-startup", "-noaudio", "--threads", "1"]
    command += ["--python-exit-code", "1", "--python-expr", setup, "--python", str(script)]
    done = subprocess.run(
        [*command, "--", *map(str, arguments)],
        # Blender takes its Python from the first on the path, and needs Debian's.
        env={
            "PATH": f"{Path(shutil.which('blender') or '').parent}:/usr/bin:/bin",
            "LANG": "C.UTF-8",
        },
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise RuntimeError(f"Blender failed:\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}")


def read_poses(programs: Path, blob: Path, times: Iterable[float]) -> dict[str, Any]:
    """Returns what dump_poses.c prints. `programs` is the folder that holds `kiln`."""
    command = [str(programs.parent / "tests" / "dump-poses"), str(blob), *map(str, times)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
