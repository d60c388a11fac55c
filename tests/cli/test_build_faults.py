"""Whatever goes wrong, no output is partial, and the next build gives the clean result."""

import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time

from harness import PROGRAMS
from trees import BuildCase, children_of, wait_until


class Recovery(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()
        self.expected = self.clean_build()

    def assert_no_partial_output(self, *versions, out="out"):
        for name, content in self.contents(out).items():
            self.assertIn(content, [version.get(name, "absent") for version in versions], name)

    def assert_recovers(self, *args):
        self.build(*args)
        self.assert_same(self.contents(), self.expected)
        self.assertEqual(list(self.folder.glob("out/.kiln-build/*.tmp")), [])

    def test_kill_at_random_moments(self):
        rng, interrupted = random.Random(3), 0
        shutil.copytree(self.folder / "src", self.folder / "other")
        for number in range(30):
            self.model(f"other/more/{number}/m.obj", "../../textures/hull.png", number + 1)
        self.noise("other/textures/hull.png", 5, 64)
        other = self.clean_build(source="other")
        for _ in range(12):
            shutil.rmtree(self.folder / "out/.kiln-build/cache", ignore_errors=True)
            process = self.start("build", "other", "-o", "out", "-j3")
            self.wait_for_log(process, "cooked", rng.randrange(30))
            time.sleep(rng.random() / 500)
            process.kill()
            interrupted += process.wait() == -signal.SIGKILL
            self.assert_no_partial_output(self.expected, other)
            # Back to the first tree, so what the killed build wrote must be found and removed.
            self.assert_recovers()
        self.assertGreater(interrupted, 0)

    def test_a_full_disk(self):
        if subprocess.run(
            ["unshare", "--mount", "--map-root-user", "true"], capture_output=True
        ).returncode:
            self.skipTest("a private tmpfs cannot be mounted here")
        (self.folder / "disk").mkdir()
        script = """mount -t tmpfs -o "size=$2" tmpfs disk || exit
            "$1" build src -o disk/out; echo "status $?"; cp -r disk/out full
            mount -o remount,size=16m disk && "$1" build src -o disk/out && cp -r disk/out out"""
        for size in ["4k", "24k", "48k", "80k"]:
            with self.subTest(size):
                command = [
                    "unshare",
                    "--mount",
                    "--map-root-user",
                    "sh",
                    "-c",
                    script,
                    "sh",
                    PROGRAMS / "kiln",
                    size,
                ]
                done = subprocess.run(
                    command, cwd=self.folder, capture_output=True, text=True, errors="replace"
                )
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn("status 1", done.stdout)
                self.assertRegex(done.stderr, "disk/out/.*: error: .*No space left on device")
                self.assert_no_partial_output(self.expected, out="full")
                self.assert_same(self.contents(), self.expected)
            for name in ["full", "out"]:
                shutil.rmtree(self.folder / name, ignore_errors=True)

    def test_a_write_that_stops_halfway(self):
        for limit in [100, 700, 1500]:
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            done = subprocess.run(
                [PROGRAMS / "kiln", "build", "src", "-o", "out"],
                cwd=self.folder,
                capture_output=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
            )
            self.assertEqual(done.returncode, 1)
            self.assertIn(b"File too large", done.stderr)
            self.assert_no_partial_output(self.expected)
            self.assert_recovers()

    def test_damaged_cache_entries(self):
        rng = random.Random(5)

        def flip(data):
            at = rng.randrange(len(data))
            return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]

        self.build("--cache", "cache")
        for subfolder in ["blobs", "results"]:
            paths = sorted(self.folder.glob(f"cache/{subfolder}/*/*"))
            another = paths[0].read_bytes()
            for damage in [flip, lambda data: data[:-1], lambda data: b"", lambda data: another]:
                for path in paths:
                    path.write_bytes(damage(path.read_bytes()))
                shutil.rmtree(self.folder / "out")
                self.assertIn(
                    "the cache had damaged entries", self.build("--cache", "cache")["stderr"]
                )
                self.assert_same(self.contents(), self.expected)
        self.assertEqual(self.build("--cache", "cache", out="repaired")["cached"], 10)

    def test_a_cache_that_cannot_be_written_is_only_a_warning(self):
        self.write("cache", "a file")
        self.assertIn(
            "warning: cannot write to the cache", self.build("--cache", "cache")["stderr"]
        )
        self.assert_same(self.contents(), self.expected)

    def test_a_damaged_history(self):
        self.build()
        self.write("out/.kiln-build/history", "nonsense" * 9)
        self.assertIn("the record of the last build is damaged", self.build()["stderr"])
        self.assert_same(self.contents(), self.expected)

    def test_two_builds_at_once(self):
        def start(out):
            return self.start(
                "build", "src", "-o", out, "--cache", "cache", "--report", f"{out}.json"
            )

        with self.cache_keys_locked("cache"):
            first, beside = start("out"), start("beside")
            wait_until(lambda: children_of(first) and children_of(beside), "workers")
            second = self.start("build", "src", "-o", "out", "--cache", "cache")
            self.wait_for_log(second, "waiting for another build")
        self.assertEqual([process.wait() for process in (first, second, beside)], [0] * 3)
        self.assertIn("10 unchanged", second.log.read_text())
        reports = [
            json.loads((self.folder / f"{out}.json").read_text()) for out in ("out", "beside")
        ]
        self.assertEqual(sum(report["cooked"] for report in reports), 10)
        self.assert_same(self.contents(), self.expected)
        self.assert_same(self.contents("beside"), self.expected)

    def test_no_link_in_the_output_is_followed(self):
        self.build()
        shutil.move(self.folder / "out/ships", self.folder / "outside")
        (self.folder / "out/ships").symlink_to("../outside")
        (self.folder / "out/ui/icon.tga.kiln").unlink()
        (self.folder / "out/ui/icon.tga.kiln").symlink_to("../../outside/hull.obj.kiln")
        self.write("outside.kiln", "precious")
        self.write("out/.kiln-build/journal", "\0../outside\n")
        outside = self.contents("outside")
        self.model("src/ships/tug.obj", size=9)
        (self.folder / "src/ships/hull.obj").unlink()
        self.assertIn(
            "a link or a file stands where its folder should", self.build(status=1)["stderr"]
        )
        self.assert_same(self.contents("outside"), outside)
        self.assertTrue((self.folder / "outside.kiln").exists())


class Workers(BuildCase):
    """All is in the cache but the largest asset, on which the one worker starts and waits."""

    def setUp(self):
        super().setUp()
        self.tree()
        self.expected = self.clean_build("--cache", "cache")
        self.noise("src/victim.png", side=128)
        self.args = ["-j1", "--cache", "cache"]

    def assert_only_victim_failed(self, printed, cause):
        self.assertRegex(
            printed, f"1 asset failed:\n  victim.png\n    src/victim.png: error: {cause}"
        )
        self.assert_same(self.contents(), self.expected)

    def test_a_crash_fails_one_asset(self):
        with self.cache_keys_locked("cache"):
            process = self.start("build", "src", "-o", "out", *self.args)
            os.kill(wait_until(lambda: children_of(process), "a worker")[0], signal.SIGABRT)
            self.assertEqual(process.wait(), 1)
        self.assert_only_victim_failed(process.log.read_text(), "the cooker crashed")
        self.assertEqual(self.rebuilt(*self.args), {"victim.png": "it failed last time"})

    def test_a_hang_fails_one_asset(self):
        with self.cache_keys_locked("cache"):
            printed = self.build(*self.args, "--time-limit", 2, status=1)["stderr"]
        self.assert_only_victim_failed(printed, "cooking it took over 2 s")

    def test_too_much_memory_fails_one_asset(self):
        self.write("src/victim.png.yaml", "as: cubemap\nsize: 8192\n")
        printed = self.build(*self.args, "--memory-limit", 200, status=1)["stderr"]
        self.assert_only_victim_failed(printed, "cooking it took over 200 MiB")

    def test_a_pipe_and_a_dead_link_fail_by_name(self):
        (self.folder / "src/victim.png").unlink()
        os.mkfifo(self.folder / "src/victim.png")
        self.assert_only_victim_failed(self.build(status=1)["stderr"], "this is a device or a pipe")
        (self.folder / "src/victim.png").unlink()
        (self.folder / "src/victim.png").symlink_to("nowhere")
        self.assert_only_victim_failed(self.build(status=1)["stderr"], "cannot open the file")


class Trimming(BuildCase):
    def usage(self, *args):
        return json.loads(self.kiln("cache", "cache", "--json", *args).stdout)

    def test_the_least_recently_used_entries_go_first(self):
        self.noise("src/a.png", 1, 64)
        self.noise("old/b.png", 2, 64)
        self.build("--cache", "cache")
        one = self.usage()["bytes"]
        self.build("--cache", "cache", source="old", out="old_out")
        files = list(self.folder.glob("cache/*/*/*"))
        self.assertEqual(self.usage()["bytes"], sum(path.stat().st_size for path in files))
        for path in files:
            os.utime(path, (1e9, 1e9))
        self.assertEqual(self.build("--cache", "cache", out="second")["cached"], 1)
        self.write("cache/blobs/00/mine.txt", "not the cache's")
        self.assertEqual(self.usage("--trim", one + 1)["bytes"], one)
        self.assertEqual(self.usage("--older-than", 1)["bytes"], one)
        self.assertEqual(self.build("--cache", "cache", out="third")["cached"], 1)
        self.assertEqual(self.usage("--trim", "0G")["bytes"], 0)
        self.assertTrue((self.folder / "cache/blobs/00/mine.txt").exists())
        self.kiln("cache", "cache", "--trim", "lots", status=2)
