"""Tests that every game must pass. A game's test class inherits `GameChecks` and `GameCase`."""

import os
import subprocess
import tempfile
from pathlib import Path

from harness import ASSETS, PROGRAMS, Case

COOKED = Path(os.environ.get("KILN_COOKED", PROGRAMS.parent / "cooked"))
TEN_MINUTES = 10 * 60 * 60


def cook_assets():
    """Cooks the sample art with small textures. A concurrent call waits for the first."""
    if "KILN_COOKED" in os.environ:
        return  # Another build cooked them, and this build's `kiln` would recook them all.
    args = ["build", ASSETS, "-o", COOKED, "--quality", "fast", "--max-size", "64", "--strict"]
    subprocess.run([PROGRAMS / "kiln", *args], check=True, stdout=subprocess.DEVNULL)


class GameCase(Case):
    """Packs one game's scenes, and runs the game headless."""

    name = ""

    @classmethod
    def setUpClass(cls):
        cook_assets()
        cls.pack = Path(cls.enterClassContext(tempfile.TemporaryDirectory())) / "game.kpak"
        args = ["--only", f"{cls.name}/*.scene.yaml", "--level", "1"]
        args += ["--start", f"{cls.name}/{cls.name}.scene.yaml"]
        command = [PROGRAMS / "kiln", "pack", COOKED, "-o", cls.pack, *args]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def run_game(self, *args, pack=None, status=0):
        defaults = ["--headless", "--size", "160x90", "--effects", "low", "--report"]
        program = f"kiln-{self.name}"
        return self.run_program(program, pack or self.pack, *defaults, *args, status=status)

    def play(self, *args):
        """Runs the game, and returns the lines of its --report as a dictionary."""
        return dict(line.split(" ", 1) for line in self.run_game(*args).stdout.splitlines())

    def replay(self, script, *args):
        """Plays the given replay script, and returns the final state."""
        return self.play("--replay", self.write("run.replay", "kiln-replay 1\n" + script), *args)

    def pack_level(self, scene, files):
        """Packs a test level with the game's menus, and uses it instead of the game's pack."""
        menu = f"{self.name}.menu.yaml"
        files = {**files, "own.scene.yaml": scene, menu: (ASSETS / self.name / menu).read_text()}
        for name, content in files.items():
            self.write(f"own/{name}", content)
        self.kiln("build", "own", "-o", "cooked")
        self.kiln("pack", "cooked", "-o", "own.kpak", "--start", "own.scene.yaml")
        self.pack = self.folder / "own.kpak"

    def assert_level_errors(self, pack, scenes_by_message):
        """Checks that each scene fails to load with its message. `pack` packs a scene."""
        for message, scene in scenes_by_message.items():
            with self.subTest(message):
                pack(scene)
                stderr = self.run_game("--play", status=1).stderr
                self.assertRegex(stderr, f"own.kpak: error: .*{message}")


class GameChecks:
    steps_to_win = 0
    losing_script = ""

    def test_a_recorded_run_wins_and_replays_identically(self):
        live = self.play("--autoplay", "--frames", self.steps_to_win, "--record", "win.replay")
        self.assertEqual((live["verdict"], live["screen"]), ("won", "end"))
        args = ["--play", "--replay", "win.replay", "--settings"]
        first, second = (self.play(*args, folder) for folder in ("mine", "yours"))
        self.assertEqual(first, second)
        self.assertEqual(*({k: v for k, v in s.items() if "bytes" not in k} for s in (first, live)))
        saved = (self.folder / "mine/settings.txt").read_text().splitlines()
        self.assertLessEqual({"version 1", f"best = {live['score']}"}, set(saved))

    def test_a_scripted_run_loses(self):
        state = self.replay(self.losing_script, "--play")
        self.assertEqual((state["verdict"], state["screen"]), ("lost", "end"))

    def test_the_title_starts_play_and_pausing_stops_the_simulation(self):
        self.assertEqual(self.replay("30 end")["screen"], "title")
        script = "0 press key:enter\n31 press key:escape\n"
        paused = self.replay(script + "100 end")
        self.assertEqual((paused["screen"], paused["steps"]), ("pause", "30"))
        resumed = self.replay(script + "100 press pad:a\n111 end")
        self.assertEqual((resumed["screen"], resumed["steps"]), ("play", "40"))

    def test_memory_does_not_grow_in_ten_minutes(self):
        args = ["--autoplay", "--rounds", "--draw-every", 900, "--frames", TEN_MINUTES + 1]
        state = self.play(*args)
        self.assertGreater(int(state["rounds"]), 1)
        # Everything but the renderer's queues is freed between rounds. Those grow only to fit the
        # busiest frame.
        self.assertEqual(state["bytes-between-rounds"], state["bytes-before-play"])
        self.assertLess(int(state["bytes-of-renderer"]), 8 << 20)

    def test_a_missing_or_damaged_pack_is_reported(self):
        data = self.pack.read_bytes()
        middle = len(data) // 2
        self.write("cut.kpak", data[:middle])
        self.write("hurt.kpak", data[:middle] + bytes(4096) + data[middle:][4096:])
        for pack in ("none.kpak", "cut.kpak", "hurt.kpak"):
            self.assertRegex(self.run_game(pack=pack, status=1).stderr, f"^{pack}: error: ")

    def test_damaged_settings_are_backed_up_with_a_warning(self):
        self.write("mine/settings.txt", b"\x00\xffscrambled")
        result = self.run_game("--settings", "mine")
        self.assertRegex(result.stderr, "warning: .*settings.txt")
        self.assertIn("screen title", result.stdout)
        saved = [path.read_bytes() for path in (self.folder / "mine").iterdir()]
        self.assertIn(b"\x00\xffscrambled", saved)
