"""`kiln build --watch` and `kiln-play --watch`."""

import shutil
import subprocess
import time
from pathlib import Path

from trees import BuildCase, wait_until


class Building(BuildCase):
    flags = []

    def setUp(self):
        super().setUp()
        self.noise("far/hull.png")
        self.noise("src/icon.png", side=32)
        self.model("src/a.obj", "../far/hull.png")
        self.process = self.start(
            "build", "src", "-o", "out", "--watch", "--report", "src/report.json", *self.flags
        )
        self.wait_for_log(self.process, "watching")

    def assert_catches_up(self):
        wanted = self.clean_build()

        def is_current():
            try:
                return self.contents() == wanted
            except FileNotFoundError:
                return False

        wait_until(is_current, "the outputs")

    def test_saves_by_rename_new_folders_deletions_and_files_outside(self):
        self.noise("src/.icon.png", 1)
        (self.folder / "src/.icon.png").rename(self.folder / "src/icon.png")
        self.assert_catches_up()
        self.noise("src/new/deep/b.png")
        self.assert_catches_up()
        self.noise("far/hull.png", 2)
        self.assert_catches_up()
        shutil.rmtree(self.folder / "src/new")
        self.assert_catches_up()

    def test_a_half_written_file_keeps_the_last_good_blob(self):
        before = self.contents()
        whole = (self.folder / self.noise("next.png", 3, 32)).read_bytes()
        with (self.folder / "src/icon.png").open("wb", buffering=0) as file:
            file.write(whole[:900])
            self.wait_for_log(self.process, "1 failed")
            self.assert_same(self.contents(), before)
            file.write(whole[900:])
        self.assert_catches_up()

    def test_it_outlives_a_mistake_in_the_project_file(self):
        self.write("src/kiln.yaml", "max-size: [")
        self.wait_for_log(self.process, "error: bad YAML")
        self.write("src/kiln.yaml", "max-size: 4")
        self.assert_catches_up()

    def test_the_target_of_a_link_and_a_file_that_is_skipped(self):
        self.noise("elsewhere/real.png")
        (self.folder / "src/link.png").symlink_to("../elsewhere/real.png")
        self.write("src/bad.tiff", "junk")
        self.assert_catches_up()
        self.assert_idles()
        self.noise("elsewhere/real.png", 4)
        self.assert_catches_up()
        self.assertNotIn("1 failed", self.process.log.read_text())

    def is_asleep(self):
        """Whether the process is not woken once in several polling intervals."""

        def wakeups():
            status = Path(f"/proc/{self.process.pid}/status").read_text()
            return [line for line in status.splitlines() if "ctxt_switches" in line]

        before = wakeups()
        time.sleep(0.5)
        return wakeups() == before

    def assert_idles(self):
        wait_until(self.is_asleep, "the wait for a notification")


class Polling(Building):
    flags = ["--poll"]

    def assert_idles(self):
        wait_until(lambda: not self.is_asleep(), "a poll")


class Playing(BuildCase):
    def test_it_reloads_a_texture_and_waits_out_a_half_written_blob(self):
        self.picture("src/t/paint.png", [255, 0, 0])
        self.model("src/m/a.obj", "../t/paint.png")
        self.build()
        server = subprocess.Popen(
            [
                "Xvfb",
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                "64x64x24",
                "-fbdir",
                self.folder,
            ],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.enterContext(server)
        self.addCleanup(server.terminate)
        env = {"DISPLAY": ":" + server.stdout.readline().strip(), "SDL_VIDEODRIVER": "x11"}
        words = [
            "out/m/a.obj.kiln",
            "--watch",
            "--size",
            "64x64",
            "--camera",
            ".5,.5,1,.5,.5,0",
            "--no-shadows",
        ]
        player = self.start(*words, program="kiln-play", env=env)

        def wait_for_color(channel):
            def is_shown():
                self.assertIsNone(player.poll(), player.log.read_text())
                pixels = (self.folder / "Xvfb_screen0").read_bytes()[-64 * 64 * 4 :]
                color = pixels[4 * (32 * 64 + 32) :][2::-1]
                return color[channel] > 60 and color[channel] > 2 * sorted(color)[1]

            wait_until(is_shown, f"channel {channel}")

        wait_for_color(0)
        self.picture("src/t/paint.png", [0, 255, 0])
        self.build()
        wait_for_color(1)
        self.picture("src/t/paint.png", [0, 0, 255])
        self.cook("src/m/a.obj")
        whole = (self.folder / "out.kiln").read_bytes()
        with (self.folder / "out/m/a.obj.kiln").open("wb", buffering=0) as blob:
            blob.write(whole[:500])
            self.wait_for_log(player, "not reloaded yet")
            wait_for_color(1)
            blob.write(whole[500:])
        wait_for_color(2)
