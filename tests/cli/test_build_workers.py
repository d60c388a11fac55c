"""Spawned workers behave as forked ones do. The other build tests use the default, which forks."""

import os
import time
from pathlib import Path
from unittest import mock

import test_build
import test_build_faults
from trees import BuildCase, children_of, wait_until


class Spawning(BuildCase):
    def setUp(self):
        self.enterContext(mock.patch.dict(os.environ, KILN_WORKERS="spawn"))
        super().setUp()


class SpawnedFailures(Spawning, test_build_faults.Workers):
    pass


class SpawnedShards(Spawning, test_build.SameBytes):
    pass


class SpawnedWorkers(Spawning):
    def wait_for_worker(self, process):
        worker = Path(f"/proc/{wait_until(lambda: children_of(process), 'a worker')[0]}")
        wait_until(lambda: b"--worker" in (worker / "cmdline").read_bytes(), "a new program")
        return worker

    def test_the_same_bytes_as_forked_workers_with_a_profile_and_options(self):
        self.tree()
        self.write("src/kiln.yaml", "profiles: {tiny: {max-size: 4}}")
        self.write("src/ui/icon.tga.yaml", "x: [")
        self.write("src/ships/tug.obj.yaml", "")
        args = ["--profile", "tiny", "--scale", 3, "-j3"]
        expected = self.clean_build(*args, status=1, env={"KILN_WORKERS": "fork"})
        self.assertEqual(self.build(*args, status=1)["cooked"], 9)
        self.assert_same(self.contents(), expected)
        self.assertEqual(self.build(*args, status=1)["unchanged"], 9)

    def test_a_sidecar_saved_during_the_build_does_not_reach_a_new_worker(self):
        self.noise("src/first.png", side=64)
        self.noise("src/second.png", side=32)
        self.write("src/second.png.yaml", "max-size: 16")
        with self.cache_keys_locked("cache"):
            process = self.start("build", "src", "-o", "out", "--cache", "cache", "-j1")
            worker = self.wait_for_worker(process)
            self.write("src/second.png.yaml", "max-size: 4")
            os.kill(int(worker.name), 9)
        self.assertEqual(process.wait(), 1)
        self.assertEqual(self.inspect("out/second.png.kiln")["textures"][0]["width"], 16)
        self.assertIn("now max-size=4", self.rebuilt()["second.png"])

    def test_a_worker_dies_with_its_build(self):
        def is_running():
            try:
                return (worker / "stat").read_text().rpartition(")")[2].split()[0] != "Z"
            except OSError:
                return False

        self.noise("src/a.png")
        with self.cache_keys_locked("cache"):
            process = self.start("build", "src", "-o", "out", "--cache", "cache")
            worker = self.wait_for_worker(process)
            time.sleep(0.2)
            process.kill()
            wait_until(lambda: not is_running(), "the worker's end")
        self.assertEqual(self.contents(), {})

    def test_wrong_usage(self):
        self.assertIn("only for", self.kiln("build", ".", "--worker", status=2).stderr)
        self.kiln("build", ".", "-o", "out", status=2, env={"KILN_WORKERS": "thread"})
