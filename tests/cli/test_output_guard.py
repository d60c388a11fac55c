"""No command writes over a source, and outputs leave no torn or temporary file."""

import os
import shutil
import subprocess
import wave

from harness import PROGRAMS, ROOT
from trees import BuildCase


class Guard(BuildCase):
    def setUp(self):
        super().setUp()
        self.noise("art/a.png")
        self.model("art/a.obj", "a.png")
        self.model("art/q.obj", "a.png", 2)
        self.write("art/kiln.yaml", "max-size: 64\n")
        self.cook("art/q.obj")

    def assert_refused(self, *args):
        before = self.contents("art")
        printed = self.kiln(*args, "--diagnostics", "json", status=1).stderr
        self.assertIn('"output-is-source"', printed)
        self.assertIn("--force", printed)
        self.assert_same(self.contents("art"), before)

    def remove_marks(self):
        """Copies each export, which leaves it as release 0.1 wrote it: with no attribute."""
        for path in list(self.folder.glob("e/*")):
            content = path.read_bytes()
            path.unlink()
            path.write_bytes(content)

    def test_every_output_of_every_command(self):
        self.build(source="art")
        self.write("art/hero.blend", "BLENDER")
        for args in [
            "cook art/q.obj -o art/a.obj",
            "cook art/q.obj -o art/q.mtl",
            "cook art/q.obj -o art/hero.blend",
            "cook art/q.obj -o art/new.kiln --depfile art/a.mtl",
            "cook art/q.obj -o art/a.obj --depfile art/new.d",
            "pack out -o art/a.png",
            "pack out -o out/a.png.kiln",
            "build art -o out --report art/kiln.yaml",
            "build art -o out --junit art/a.obj",
            "build art -o out --trace art/a.png",
            "export out.kiln -o art/a.obj",
            "export out.kiln -o art/a.png",
        ]:
            with self.subTest(args):
                self.assert_refused(*args.split())
        self.kiln("cook", "art/q.obj", "-o", "art/a.obj", "--force")
        self.kiln("verify", "art/a.obj")

    def test_a_file_that_was_read_whatever_its_name(self):
        (self.folder / "art/q.mtl").rename(self.folder / "art/paints")
        source = self.folder / "art/q.obj"
        source.write_text(source.read_text().replace("q.mtl", "paints"))
        self.assert_refused("cook", "art/q.obj", "-o", "art/paints")
        self.assert_refused("build", "art", "-o", "out", "--report", "art/paints")

    def test_an_export_spares_a_hand_written_library(self):
        self.write("art/new.mtl", "newmtl mine\nKd 1 0 0\n")
        self.assert_refused("export", "out.kiln", "-o", "art/new.obj")

    def test_exporting_again_replaces_an_export_of_this_release_or_the_last(self):
        for seed in range(1, 5):
            self.noise("art/a.png", seed)
            self.model("art/q.obj", "a.png", seed, f"Ns {seed}\n")
            self.cook("art/q.obj")
            for name in ["m.obj", "t.png"]:
                self.kiln("export", "out.kiln", "-o", f"e/{name}")
            self.assertIn(f"v {seed} {seed} 0", (self.folder / "e/m.obj").read_text())
            if seed > 1:
                self.remove_marks()
                old = (ROOT / "tests/fixtures/exported_by_0.1.png").read_bytes()
                for name in ["t.png", "m_0.png"]:
                    self.write(f"e/{name}", old)

    def test_formats_with_no_telling_layout_go_by_their_mark(self):
        try:
            os.setxattr(self.folder / "out.kiln", "user.probe", b"1")
        except OSError:
            self.skipTest("this file system has no extended attributes")
        for seed in 1, 2:
            self.cook(self.noise("b.png", seed))
            for name in ["t.exr", "t.dds"]:
                self.kiln("export", "out.kiln", "-o", f"e/{name}")
            with wave.open(str(self.folder / "s.wav"), "wb") as sound:
                sound.setparams((1, 2, 8000, 0, "NONE", ""))
                sound.writeframes(bytes([seed, 0] * 100))
            self.cook("s.wav")
            self.kiln("export", "out.kiln", "-o", "e/s.wav")
        self.remove_marks()
        self.kiln("export", "out.kiln", "-o", "e/s.wav")  # the same bytes do no harm
        self.cook("art/q.obj")
        self.kiln("export", "out.kiln", "-o", "art/m.obj")
        library = self.folder / "art/m.mtl"
        library.write_text(library.read_text().replace("Kd 1 1 1", "Kd 1 0 1"))
        self.assert_refused("export", "out.kiln", "-o", "art/m.obj")


class PowerCuts(BuildCase):
    def trace(self, *args):
        """The flushes and renames of a command, each with the last name of the file."""
        command = ["strace", "-f", "-y", "-qq", "-o", "calls", "-e", "fsync,renameat,renameat2"]
        if not shutil.which("strace") or subprocess.call([*command, "true"], cwd=self.folder):
            self.skipTest("strace cannot run here")
        env = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
        command += [PROGRAMS / "kiln", *args]
        subprocess.run(command, cwd=self.folder, env=env, check=True, capture_output=True)
        return (self.folder / "calls").read_text().replace("\n", " ")

    def test_an_output_is_flushed_before_it_is_renamed(self):
        calls = self.trace("cook", self.noise("a.png"))
        self.assertRegex(calls, r'fsync\(\d+<[^>]*\.tmp>.*rename.*"a.png.kiln"')

    def test_blobs_are_flushed_after_the_marker_and_before_the_history(self):
        self.noise("src/a.png")
        self.assertRegex(
            self.trace("build", "src", "-o", "out"),
            r'fsync.*/unfinished".*fsync\(\d+<[^>]*/\.kiln-build>.*"a.png.kiln"'
            r'.*fsync\(\d+<[^>]*/a.png.kiln>.*fsync\(\d+<[^>]*\.tmp>.*/history"',
        )

    def test_temporary_files_of_dead_processes_are_deleted(self):
        ended = subprocess.Popen(["true"])
        ended.wait()
        folders = ["", "out/.kiln-build/cache/staging/"]
        stale = [self.write(f"{folder}.kiln-{ended.pid}-0.tmp", "x") for folder in folders]
        live = [self.write(f"{folder}.kiln-{os.getpid()}-0.tmp", "x") for folder in folders]
        self.cook(self.noise("src/a.png"))
        self.build()
        self.assertEqual([name for name in stale + live if (self.folder / name).exists()], live)


class CookLimits(BuildCase):
    def test_time_and_memory(self):
        args = [self.noise("a.png"), "--as", "cubemap", "--size", 4096]
        self.assertIn("took over 0.05 s", self.refusal(*args, "--time-limit", 0.05))
        self.assertIn("took over 1 MiB", self.refusal("a.png", "--memory-limit", 1))
        self.assertEqual(self.cook("a.png", "--time-limit", 200, "--memory-limit", 4000), "")
