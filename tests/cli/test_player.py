"""kiln-play, headless and in a real window."""

import os
import shutil
import subprocess
import time

import numpy as np
from harness import ASSETS, PROGRAMS, Case

WARDEN = ASSETS / "warden/warden.md5mesh"


class Headless(Case):
    def test_frames_advance_the_clip_by_fixed_steps(self):
        self.cook(WARDEN, "--max-size", 64)
        start, later = (self.screenshot("--clip", "run", "--time", time) for time in (0, 0.25))
        self.assertGreater(np.abs(start - later).mean(), 0.5)
        self.assertLess(
            np.abs(self.screenshot("--clip", "run", "--frames", 16) - later).mean(), 0.02
        )
        self.assertLess(
            np.abs(self.screenshot("--clip", "run", "--decode-textures") - start).mean(), 0.1
        )
        for overlay in ("skeleton", "collision", "octree"):
            self.assertGreater(
                np.abs(self.screenshot("--clip", "run", "--show", overlay) - start).mean(), 0.1
            )
        np.testing.assert_array_equal(
            self.screenshot("--clip", "run", "--show", "octree", "--no-ui"), start
        )

    def test_a_texture_is_shown_the_right_way_up(self):
        self.cook(
            self.picture("a.png", [[(250, 0, 0)] * 8] * 4 + [[(0, 0, 250)] * 8] * 4),
            "--no-compression",
            "--point",
        )
        shot = self.screenshot()
        np.testing.assert_allclose(
            [shot[10, 80], shot[110, 80]], [(250, 0, 0), (0, 0, 250)], atol=1
        )

    def test_refusals(self):
        self.cook(WARDEN, "--no-textures")
        self.write("cut.kiln", (self.folder / "out.kiln").read_bytes()[:5000])
        for args, status, hint in (
            (["cut.kiln"], 1, "damaged"),
            ([WARDEN], 1, "kiln cook"),
            (["out.kiln", "--clip", "rnu"], 1, '"run"'),
            (["out.kiln", "--size", "big"], 2, "WxH"),
            ([], 2, "a file is needed"),
        ):
            self.assertIn(
                hint,
                self.run_program(
                    "kiln-play", *args, "--screenshot", "a.png", status=status
                ).stderr,
            )

    def test_it_links_no_importer_decoder_or_physics(self):
        libraries = subprocess.check_output(["ldd", PROGRAMS / "kiln-play"], text=True)
        self.assertIn("libSDL2", libraries)
        self.assertNotRegex(libraries, "assimp|OpenEXR|libstb|yaml|jansson|libode|qhull")
        self.assertNotIn(
            "stbi_load", subprocess.check_output(["nm", PROGRAMS / "kiln-play"], text=True)
        )

    def test_the_runner_example_covers_ground(self):
        self.kiln(
            "cook",
            WARDEN,
            "-o",
            "warden/warden.md5mesh.kiln",
            "--max-size",
            32,
            "--root-motion",
            "run_forward",
            "--event",
            "run_forward:step@0",
            "--no-sidecar",
        )
        self.kiln(
            "cook", ASSETS / "blaster/blaster.x", "-o", "blaster/blaster.x.kiln", "--max-size", 32
        )
        self.kiln(
            "cook",
            ASSETS / "sky/dusk_sky.jpg",
            "-o",
            "sky/dusk_sky.jpg.kiln",
            "--as",
            "cubemap",
            "--size",
            16,
        )
        steps = self.run_program("example-runner", ".", "shot.png").stdout.splitlines()
        self.assertAlmostEqual(np.hypot(*map(float, steps[1].split()[2:])), 2.4, delta=0.1)


class Window(Case):
    def wait_for(self, title):
        for _ in range(600):
            if (
                subprocess.run(
                    ["xdotool", "search", "--name", title], env=self.env, capture_output=True
                ).returncode
                == 0
            ):
                return
            time.sleep(0.05)
        self.fail(f"no window came to be titled {title}")

    def test_keys_and_clicks(self):
        if not (shutil.which("Xvfb") and shutil.which("xdotool")):
            self.skipTest("needs Xvfb and xdotool")
        self.cook(WARDEN, "--no-textures", "--keep-clip", "idle", "--keep-clip", "walk")
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "320x240x24"]
        server = self.enterContext(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        )
        self.addCleanup(server.terminate)
        self.env = {
            **os.environ,
            "DISPLAY": ":" + server.stdout.readline().strip(),
            "SDL_VIDEODRIVER": "x11",
        }
        command = [PROGRAMS / "kiln-play", self.folder / "out.kiln", "--size", "320x240"]
        player = self.enterContext(
            subprocess.Popen(command, env=self.env, stdout=subprocess.PIPE, text=True)
        )
        self.addCleanup(player.kill)

        self.wait_for("idle, loop, x1")
        for action, title in (
            ("mousemove 160 110 key Right", "walk, loop, x1"),
            ("key Up r m", "walk, once, x-2"),
            ("key space", "paused"),
            ("key Left period period", "idle.*paused at 4.000"),
            ("key comma l", "LOD 0.*paused at 3.967"),
        ):
            subprocess.run(["xdotool", *action.split()], env=self.env, check=True)
            self.wait_for(title)
        subprocess.run(
            ["xdotool", "click", "1", "sleep", "1", "key", "Escape"], env=self.env, check=True
        )
        self.assertRegex(
            player.communicate(timeout=60)[0], r'^hit triangle \d+ at .*material "warden"'
        )
        self.assertEqual(player.returncode, 0)
