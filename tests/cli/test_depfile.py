"""`--depfile` with real Make and Ninja, and `kiln_cook()` with CMake."""

import os
import shutil
import subprocess
import time

from harness import PROGRAMS, ROOT
from trees import BuildCase, wait_until

FOLDER = "a b$c#é50%"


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

    def configure(self, generator, calls):
        self.write(
            "art/CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.25)\nproject(game NONE)\n"
            f"include([[{ROOT}/cmake/kiln_cook.cmake]])\n{calls}\n",
        )
        command = ["cmake", "-S", "art", "-B", "made", "-G", generator]
        command.append(f"-DKILN_COMMAND={PROGRAMS / 'kiln'}")
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)

    def check_cmake(self, generator, folder):
        self.configure(
            generator,
            f"kiln_cook(SOURCE hero.obj TARGET assets OPTIONS --texture-path [[{folder}]])",
        )
        self.check_rebuilds(["cmake", "--build", "made"], "made/hero.obj.kiln", folder)

    def test_make_with_a_percent_sign_in_the_output(self):
        recipe = '"$$KILN" cook $< -o "$@" --depfile hero.d --texture-path "$$FOLDER"'
        self.write("Makefile", f"50\\%.kiln: art/hero.obj\n\t{recipe}\n-include hero.d\n")
        self.check_rebuilds(["make", "50%.kiln"], "50%.kiln")

    def cmake_build(self):
        done = subprocess.run(["cmake", "--build", "made"], cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_cmake_with_two_sources_of_one_name(self):
        names = [self.noise(f"art/{folder}/x.png", ord(folder))[4:] for folder in "ab"]
        self.configure("Ninja", "\n".join(f"kiln_cook(SOURCE {name} TARGET t)" for name in names))
        self.cmake_build()
        for name, blob in zip(names, ["x.png.kiln", "b/x.png.kiln"]):
            self.cook(f"art/{name}")
            self.assertEqual(self.inspect(f"made/{blob}"), self.inspect())

    def test_cmake_builds_a_tree_and_packs_it(self):
        for generator in "Ninja", "Unix Makefiles":
            for name in "made", "art/tree":
                shutil.rmtree(self.folder / name, ignore_errors=True)
            self.configure(generator, "kiln_build(SOURCE tree)\nkiln_pack(OUTPUT g.kpak TARGET t)")
            for count in 1, 2:
                self.noise(f"art/tree/{count}.png")
                self.cmake_build()
                self.assertEqual(len(self.inspect("made/g.kpak")["entries"]), count)

            def is_pack_left_alone():
                before = (self.folder / "made/g.kpak").stat().st_mtime_ns
                self.cmake_build()
                return (self.folder / "made/g.kpak").stat().st_mtime_ns == before

            # The history changes once more, when the timestamps of new blobs can be trusted.
            self.assertTrue(any(is_pack_left_alone() for _ in range(4)))

    def test_cmake_with_ninja(self):
        # CMake 3.25 drops the escapes of $ and # as it rewrites a depfile for Ninja.
        self.check_cmake("Ninja", "a b é50%")

    def test_cmake_with_make(self):
        # CMake 3.25 writes its own rule for each dependency, and does not escape a % there.
        self.check_cmake("Unix Makefiles", FOLDER.rstrip("%"))
