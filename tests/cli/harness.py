"""What tests of the programs share: a scratch folder, running `kiln`, and reading its output."""

import functools
import hashlib
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("KILN_PROGRAMS", ROOT / "build" / "bin"))
CORPUS = Path(os.environ.get("KILN_CORPUS", ROOT.parent / "shared" / "corpus"))
ASSETS = ROOT / "assets_src"
SAMPLES = os.environ.get("KILN_SAMPLES")


@functools.cache
def is_sanitized():
    return b"san_init" in (PROGRAMS / "kiln").read_bytes()


def keep_samples(folder, args):
    """Keeps the small files that a command named, and their settings, for the fuzzer."""
    Path(SAMPLES).mkdir(parents=True, exist_ok=True)
    for arg in args:
        names = (arg, f"{arg}.yaml", f"{arg}/kiln.yaml", str(arg).replace(".obj", ".mtl"))
        for path in (folder / str(name) for name in names):
            if os.path.isfile(path) and os.access(path, os.R_OK) and path.stat().st_size < 1 << 15:
                content = path.read_bytes()
                name = f"{hashlib.sha1(content).hexdigest()}-{path.name[-30:]}"
                Path(SAMPLES, name).write_bytes(content)


class Obj:
    """An exported OBJ. Each vertex has one position, UV and normal."""

    def __init__(self, path):
        rows = {"v": [], "vt": [], "vn": [], "f": []}
        self.materials = []
        material = None
        for fields in (line.split() for line in Path(path).read_text().splitlines()):
            if fields[0] == "usemtl":
                material = fields[1]
            elif fields[0] == "f":
                rows["f"].append([int(field.split("/")[0]) - 1 for field in fields[1:]])
                self.materials.append(material)
            elif fields[0] in rows:
                rows[fields[0]].append([float(field) for field in fields[1:]])
        self.positions = np.array([row[:3] for row in rows["v"]])
        self.colors = np.array([row[3:] for row in rows["v"] if len(row) == 6])
        self.uvs, self.normals = np.array(rows["vt"]), np.array(rows["vn"])
        self.faces = np.array(rows["f"])

    def areas(self):
        """Each face's area, as a vector along its normal."""
        a, b, c = (self.positions[self.faces[:, i]] for i in range(3))
        return np.cross(b - a, c - a) / 2

    def volume(self):
        return float((self.positions[self.faces[:, 0]] * self.areas()).sum() / 3)


class Case(unittest.TestCase):
    """Each test runs in a folder of its own."""

    makes_its_own_files = True

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        # One level down, so that a search of sibling folders does not see other tests' files.
        self.folder = Path(scratch.name, "work")
        self.folder.mkdir()

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def picture(self, name, texels):
        """Writes an image from an array of bytes, or 8 x 8 texels of one colour."""
        texels = np.asarray(texels, np.uint8)
        self.write(name, b"")
        pixels = texels if texels.ndim > 1 else np.tile(texels, (8, 8, 1))
        Image.fromarray(pixels).save(self.folder / name)
        return name

    def run_program(self, program, *args, status=0, stdin="", env=None, crashes=False):
        result = subprocess.run(
            [PROGRAMS / program, *map(str, args)],
            cwd=self.folder,
            input=stdin,
            env={**os.environ, **(env or {})},
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=300,
        )
        if SAMPLES and self.makes_its_own_files:
            keep_samples(self.folder, args)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error")
        self.assertEqual("the reader crashed" in result.stderr, crashes, result.stderr)
        return result

    def kiln(self, *args, **options):
        return self.run_program("kiln", *args, **options)

    def cook(self, *args):
        """Cooks to out.kiln, and returns the warnings."""
        return self.kiln("cook", *args, "-o", "out.kiln").stderr

    def excusing_leaks_of(self, name):
        """Returns an environment in which LeakSanitizer ignores a third-party function."""
        leaks = self.folder / self.write("leaks.txt", f"leak:{name}\n")
        return {"LSAN_OPTIONS": f"suppressions={leaks}:print_suppressions=0"}

    def refusal(self, *args, env=None):
        """Runs a cook that must fail and write nothing, and returns its diagnostics."""
        diagnostics = self.kiln("cook", *args, "-o", "refused.kiln", status=1, env=env).stderr
        self.assertFalse((self.folder / "refused.kiln").exists())
        return diagnostics

    def inspect(self, name="out.kiln", *args):
        return json.loads(self.kiln("inspect", name, "--json", *args).stdout)

    def export(self, *args):
        self.kiln("export", "out.kiln", "-o", "out.obj", *args)
        return Obj(self.folder / "out.obj")

    def pose(self, clip, time):
        return self.export("--clip", clip, "--time", time)

    def screenshot(self, *args, blob="out.kiln", size="160x120"):
        self.run_program("kiln-play", blob, "--size", size, "--screenshot", "shot.png", *args)
        with Image.open(self.folder / "shot.png") as shot:
            return np.asarray(shot.convert("RGB"), int)

    def assert_same_points(self, got, want, tolerance=1e-3):
        """Each point of either set is near one of the other."""
        gaps = np.linalg.norm(np.asarray(got)[:, None] - np.asarray(want)[None], axis=2)
        worst = max(gaps.min(axis=0).max(), gaps.min(axis=1).max())
        self.assertLessEqual(worst, tolerance, f"\ngot\n{got}\nwanted\n{np.asarray(want)}")
