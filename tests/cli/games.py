"""What every game must do. A game's tests inherit from `GameChecks` and `GameCase`."""

import os
import subprocess
import tempfile
from pathlib import Path

from harness import ASSETS, PROGRAMS, Case

COOKED = Path(os.environ.get("KILN_COOKED", PROGRAMS.parent / "cooked"))
TEN_MINUTES = 10 * 60 * 60


def cook_assets():
    """With small textures. Only the first call cooks, and any other waits for it."""
    if "KILN_COOKED" in os.environ:
        return  # Another build has, and this one's `kiln` would cook it all again.
    words = ["build", ASSETS, "-o", COOKED, "--quality", "fast", "--max-size", "64", "--strict"]
    subprocess.run([PROGRAMS / "kiln", *words], check=True, stdout=subprocess.DEVNULL)


class GameCase(Case):
    name = ""

    @classmethod
    def setUpClass(cls):
        cook_assets()
        cls.pack = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "game.kpak"
        words = ["--only", f"{cls.name}/*.scene.yaml", "--level", "1"]
        words += ["--start", f"{cls.name}/{cls.name}.scene.yaml"]
        command = [PROGRAMS / "kiln", "pack", COOKED, "-o", cls.pack, *words]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def run_game(self, *words, pack=None, status=0):
        small = ["--headless", "--size", "160x90", "--effects", "low", "--report"]
        program = f"kiln-{self.name}"
        return self.run_program(program, pack or self.pack, *small, *words, status=status)

    def play(self, *words):
        """The final state, by name."""
        return dict(line.split(" ", 1) for line in self.run_game(*words).stdout.splitlines())

    def replay(self, script, *words):
        return self.play("--replay", self.write("run.replay", "kiln-replay 1\n" + script), *words)

    def pack_level(self, scene, files):
        """A level of the test's own, with the game's menus, in place of the game's pack."""
        menu = f"{self.name}.menu.yaml"
        files = {**files, "own.scene.yaml": scene, menu: (ASSETS / self.name / menu).read_text()}
        for name, content in files.items():
            self.write(f"own/{name}", content)
        self.kiln("build", "own", "-o", "cooked")
        self.kiln("pack", "cooked", "-o", "own.kpak", "--start", "own.scene.yaml")
        self.pack = self.folder / "own.kpak"

    def assert_mistakes_are_named(self, pack, scenes_by_message):
        for message, scene in scenes_by_message.items():
            with self.subTest(message):
                pack(scene)
                said = self.run_game("--play", status=1).stderr
                self.assertRegex(said, f"own.kpak: error: .*{message}")


class GameChecks:
    steps_to_win = 0
    losing_script = ""

    def test_a_recorded_run_wins_and_replays_alike(self):
        live = self.play("--autoplay", "--frames", self.steps_to_win, "--record", "win.replay")
        self.assertEqual((live["verdict"], live["screen"]), ("won", "end"))
        words = ["--play", "--replay", "win.replay", "--settings"]
        first, second = (self.play(*words, folder) for folder in ("mine", "yours"))
        self.assertEqual(first, second)
        self.assertEqual(*({k: v for k, v in s.items() if "bytes" not in k} for s in (first, live)))
        kept = (self.folder / "mine/settings.txt").read_text().splitlines()
        self.assertLessEqual({"version 1", f"best = {live['score']}"}, set(kept))

    def test_a_scripted_run_loses(self):
        state = self.replay(self.losing_script, "--play")
        self.assertEqual((state["verdict"], state["screen"]), ("lost", "end"))

    def test_the_title_leads_to_play_and_a_pause_stops_time(self):
        self.assertEqual(self.replay("30 end")["screen"], "title")
        script = "0 press key:enter\n31 press key:escape\n"
        paused = self.replay(script + "100 end")
        self.assertEqual((paused["screen"], paused["steps"]), ("pause", "30"))
        resumed = self.replay(script + "100 press pad:a\n111 end")
        self.assertEqual((resumed["screen"], resumed["steps"]), ("play", "40"))

    def test_memory_does_not_grow_in_ten_minutes(self):
        words = ["--autoplay", "--rounds", "--draw-every", 900, "--frames", TEN_MINUTES + 1]
        state = self.play(*words)
        self.assertGreater(int(state["rounds"]), 1)
        # Between rounds, all but the renderer's queues. Those grow only to fit the busiest frame.
        self.assertEqual(state["bytes-between-rounds"], state["bytes-before-play"])
        self.assertLess(int(state["bytes-of-renderer"]), 8 << 20)

    def test_a_missing_or_damaged_pack_is_named(self):
        whole = self.pack.read_bytes()
        middle = len(whole) // 2
        self.write("cut.kpak", whole[:middle])
        self.write("hurt.kpak", whole[:middle] + bytes(4096) + whole[middle:][4096:])
        for pack in ("none.kpak", "cut.kpak", "hurt.kpak"):
            self.assertRegex(self.run_game(pack=pack, status=1).stderr, f"^{pack}: error: ")

    def test_damaged_settings_are_set_aside(self):
        self.write("mine/settings.txt", b"\x00\xffscrambled")
        done = self.run_game("--settings", "mine")
        self.assertRegex(done.stderr, "warning: .*settings.txt")
        self.assertIn("screen title", done.stdout)
        kept = [path.read_bytes() for path in (self.folder / "mine").iterdir()]
        self.assertIn(b"\x00\xffscrambled", kept)
