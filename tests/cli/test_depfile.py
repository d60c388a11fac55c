"""`--depfile` with real Make and Ninja, and `kiln_cook()` with CMake."""

import os
import subprocess
import time

from harness import PROGRAMS, ROOT
from trees import BuildCase, wait_until

FOLDER = "a b$c#é"


class Depfiles(BuildCase):
    def setUp(self):
        super().setUp()
        self.model("art/hero.obj", "paint.png")

    def check_rebuilds(self, command, output, folder=FOLDER):
        texture = self.folder / self.noise(f"art/{folder}/paint.png")
        output = self.folder / output

        def cooks():
            before = output.exists() and output.stat().st_mtime_ns
            env = {**os.environ, "KILN": str(PROGRAMS / "kiln"), "FOLDER": f"art/{folder}"}
            done = subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            return output.stat().st_mtime_ns != before

        def touch(path):
            def is_newer():
                time.sleep(0.01)
                path.touch()
                return path.stat().st_mtime_ns > output.stat().st_mtime_ns

            wait_until(is_newer, "the clock")

        self.assertEqual([cooks(), cooks()], [True, False])
        for path in [texture, self.folder / "art/hero.mtl"]:
            touch(path)
            self.assertEqual([cooks(), cooks()], [True, False], path)
        texture.unlink()
        self.assertTrue(cooks())

    def check_make(self, folder):
        recipe = '"$$KILN" cook $< -o "$@" --depfile hero.d --texture-path "$$FOLDER"'
        self.write("Makefile", f"my\\ hero.kiln: art/hero.obj\n\t{recipe}\n-include hero.d\n")
        self.check_rebuilds(["make"], "my hero.kiln", folder)

    def test_make(self):
        self.check_make(FOLDER)

    def test_make_runs_no_name_as_a_recipe(self):
        self.check_make("x;>pwned;a=b|c:d")
        self.assertFalse((self.folder / "pwned").exists())

    def test_ninja(self):
        self.write(
            "build.ninja",
            'rule cook\n  command = "$$KILN" cook $in -o $out --depfile hero.d '
            '--texture-path "$$FOLDER"\n'
            "  depfile = hero.d\n  deps = gcc\nbuild my$ hero.kiln: cook art/hero.obj\n",
        )
        self.check_rebuilds(["ninja"], "my hero.kiln")

    def check_cmake(self, generator, folder):
        self.write(
            "art/CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.25)\nproject(game NONE)\n"
            f"include([[{ROOT}/cmake/kiln_cook.cmake]])\n"
            f"kiln_cook(SOURCE hero.obj TARGET assets\n"
            f"    OPTIONS --no-lods --texture-path [[{folder}]])\n",
        )
        command = [
            "cmake",
            "-S",
            "art",
            "-B",
            "made",
            "-G",
            generator,
            f"-DKILN_COMMAND={PROGRAMS / 'kiln'}",
        ]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        self.check_rebuilds(["cmake", "--build", "made"], "made/hero.obj.kiln", folder)

    def test_cmake_with_ninja(self):
        # CMake 3.25 drops the escapes of $ and # as it rewrites a depfile for Ninja.
        self.check_cmake("Ninja", "a b é")

    def test_cmake_with_make(self):
        self.check_cmake("Unix Makefiles", FOLDER)
