"""What the tests of builds share: small source trees, and ways to compare and disturb builds."""

import contextlib
import fcntl
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np

from harness import PROGRAMS, Case

os.environ.pop("KILN_CACHE", None)

ODD_NAME = "a b$(touch pwned)#é%j'\"&<`id`"


def wait_until(condition, what):
    """The limit only ends a test that has failed."""
    deadline = time.monotonic() + 120
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return found


def children_of(process):
    found = []
    for entry in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, parent = entry.read_text().rpartition(")")[2].split()[:2]
            if int(parent) == process.pid and state != "Z":
                found.append(int(entry.parent.name))
    return found


class BuildCase(Case):
    def noise(self, name, seed=0, side=8, channels=3):
        texels = np.random.default_rng(seed).integers(0, 256, (side, side, channels))
        return self.picture(name, texels)

    def model(self, name, texture=None, size=1, extra=""):
        """A square that faces +Z, as an OBJ with a material library of its own."""
        library = Path(name).with_suffix(".mtl")
        color = f"map_Kd {texture}\n" if texture else ""
        self.write(library, f"newmtl paint\nKd 1 1 1\n{color}{extra}")
        corners = "".join(
            f"v {u * size} {v * size} 0\nvt {u} {v}\n" for u, v in [(0, 0), (1, 0), (1, 1), (0, 1)]
        )
        faces = "usemtl paint\nf 1/1 2/2 3/3 4/4\n"
        return self.write(name, f"mtllib {library.name}\n{corners}{faces}")

    def tree(self, root="src"):
        """Ten assets: shared textures, a variant of one, a rule, a sidecar and awkward names."""
        self.noise(f"{root}/textures/hull.png", 1, 32)
        self.noise(f"{root}/textures/leaf.png", 2, 16, 4)
        self.noise(f"{root}/ui/icon.tga", 3)
        self.noise(f"{root}/{ODD_NAME}/{ODD_NAME}.png", 4)
        self.model(f"{root}/ships/hull.obj", "../textures/hull.png", 1.5)
        self.model(f"{root}/ships/tug.obj", "../textures/hull.png", 2)
        self.model(f"{root}/ships/small.obj", "../textures/hull.png", 3)
        self.model(f"{root}/plants/tree.obj", "../textures/leaf.png")
        self.model(f"{root}/plants/bush.obj", "lost.png")
        self.model(f"{root}/{ODD_NAME}/plain.obj")
        self.write(f"{root}/ships/small.obj.yaml", "max-size: 8\nscale: 0.5\n")
        self.write(f"{root}/kiln.yaml", "rules:\n  - match: ui\n    no-mips: true\n")
        self.write(f"{root}/notes.txt", "not a source")

    def build(self, *args, source="src", out="out", **options):
        """Returns the report, with what was printed under `stdout` and `stderr`."""
        done = self.kiln("build", source, "-o", out, "--report", "report.json", *args, **options)
        report = json.loads((self.folder / "report.json").read_text())
        return {**report, "stdout": done.stdout, "stderr": done.stderr}

    def rows(self, report, *statuses):
        return {row["source"]: row for row in report["assets"] if row["status"] in statuses}

    def rebuilt(self, *args, **options):
        """Builds, and returns why each asset that was not unchanged was stale."""
        done = self.rows(self.build(*args, **options), "cooked", "cached", "failed")
        return {name: row["reason"] for name, row in done.items()}

    def contents(self, out="out"):
        """Every file and folder, but for the build's own. A folder's content is None."""
        root = self.folder / out
        return {
            str(path.relative_to(root)): path.read_bytes() if path.is_file() else None
            for path in root.rglob("*")
            if ".kiln-build" not in path.parts
        }

    def clean_build(self, *args, **options):
        shutil.rmtree(self.folder / "clean", ignore_errors=True)
        self.build(*args, out="clean", **options)
        return self.contents("clean")

    def assert_same(self, actual, expected):
        self.assertEqual(sorted(actual), sorted(expected))
        self.assertEqual([name for name in actual if actual[name] != expected[name]], [])

    def german_locale(self):
        """The environment for a locale with a decimal comma."""
        locale = self.folder / "de_DE.UTF-8"
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", locale], check=True)
        env = {"LOCPATH": str(self.folder), "LC_ALL": locale.name}
        # With LOCPATH set, glibc's newlocale leaks its copy of that path.
        env |= self.excusing_leaks_of("argz_add_sep")
        point = subprocess.check_output(["locale", "decimal_point"], env={**os.environ, **env})
        self.assertEqual(point, b",\n")
        return env

    def start(self, *args, program="kiln", env=None):
        """Runs in the background until the test ends, printing to the file `process.log`."""
        self.started = getattr(self, "started", 0) + 1
        log = self.folder / f"{self.started}.log"
        with log.open("wb") as stream:
            process = subprocess.Popen(
                [PROGRAMS / program, *map(str, args)],
                cwd=self.folder,
                stdout=stream,
                stderr=stream,
                env={**os.environ, **(env or {})},
            )
        process.log = log
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def wait_for_log(self, process, args, count=1):
        def has_printed():
            ended = process.poll() is not None
            printed = process.log.read_text()
            self.assertTrue(printed.count(args) >= count or not ended, printed)
            return printed.count(args) >= count

        wait_until(has_printed, args)

    @contextlib.contextmanager
    def cache_keys_locked(self, cache):
        """Locks every key of a cache, so that a worker with anything to cook waits."""
        with (self.folder / self.write(f"{cache}/claims", "")).open("r+b") as claims:
            fcntl.lockf(claims, fcntl.LOCK_EX)
            yield
