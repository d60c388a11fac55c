"""`kiln build --slurm`, on a real one-node Slurm."""

import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ROOT
from trees import ODD_NAME, BuildCase, wait_until

SCRIPT = ROOT / "scripts" / "slurm-local"


def setUpModule():
    global home
    home = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory())) / "slurm"
    # Nothing here may reach a real cluster.
    for name in list(os.environ):
        if name.startswith(("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_")):
            del os.environ[name]
    started = subprocess.run([SCRIPT, "start", home], capture_output=True, text=True)
    if started.returncode:
        raise unittest.SkipTest(f"Slurm cannot start here: {started.stderr}")
    unittest.addModuleCleanup(subprocess.run, [SCRIPT, "stop", home], check=True)
    os.environ["SLURM_CONF"] = str(home / "slurm.conf")


def queued(*args):
    return subprocess.check_output(
        ["squeue", "--noheader", "--format=%i", *args], text=True
    ).split()


class Slurm(BuildCase):
    def test_the_daemons_listen_on_loopback_only(self):
        sockets = set()
        for daemon in ["slurmctld", "slurmd", "munged"]:
            process = (home / f"{daemon}.pid").read_text().strip()
            sockets |= {
                os.path.realpath(link).split("/")[-1]
                for link in Path(f"/proc/{process}/fd").iterdir()
            }
        tables = [path for path in map(Path, ["/proc/net/tcp", "/proc/net/tcp6"]) if path.exists()]
        rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
        listening = [
            row[1].split(":")[0]
            for row in rows
            if row[3] == "0A" and f"socket:[{row[9]}]" in sockets
        ]
        self.assertEqual(listening, ["0100007F"] * 2)

    def test_it_gives_the_same_bytes_and_merges_the_reports(self):
        source, out = f"{ODD_NAME} in", f"{ODD_NAME} out"
        self.tree(source)
        self.write(f"{source}/bad.md5mesh", "MD5Version 10\nnumJoints x\n")
        args = ["--scale", 2, "--texture-path", source]
        expected = self.clean_build(*args, source=source, status=1)
        args += ["--slurm", 3, "--cache", f"{ODD_NAME} cache"]
        report = self.build(*args, source=source, out=out, status=1)
        self.assert_same(self.contents(out), expected)
        self.assertEqual((report["cooked"], report["failed"]), (10, 1))
        self.assertEqual({row["shard"] for row in report["assets"]}, {0, 1, 2})
        self.assertIn(f"{source}/bad.md5mesh:2:11: error:", report["stderr"])
        local = self.build(source=source, out="local", status=1)
        self.assertEqual(
            *(self.rows(each, "failed")["bad.md5mesh"]["diagnostics"] for each in (report, local))
        )
        self.assertEqual(list(self.folder.rglob("pwned")), [])

        (self.folder / source / "bad.md5mesh").unlink()
        report = self.build(*args, source=source, out=out)
        self.assertEqual(report["unchanged"], 10)
        self.assertNotIn("submitted", report["stdout"])

    def test_filters_in_the_environment_hide_no_job(self):
        self.tree()
        env = {"SQUEUE_STATES": "FAILED", "SQUEUE_PARTITION": "none", "SBATCH_WAIT": "1"}
        report = self.build("--slurm", 2, env=env)
        self.assertEqual((report["cooked"], report["diagnostics"]), (10, []))

    def test_shards_beyond_the_largest_array(self):
        for number in range(3):
            self.noise(f"src/{number}.png", number)
        report = self.build("--slurm", 100000)
        self.assertEqual(report["cooked"], 3)
        self.assertGreater(max(row["shard"] for row in report["assets"]), 1001)

    def start_and_wait_for_submission(self):
        process = self.start("build", "src", "-o", "out", "--cache", "cache", "--slurm", 2)
        self.wait_for_log(process, "submitted shards 0,1")
        return process

    def test_a_lost_shard_is_submitted_again(self):
        self.tree()
        with self.cache_keys_locked("cache"):
            process = self.start_and_wait_for_submission()
            victim = wait_until(lambda: queued("--states=RUNNING"), "a shard")[0]
            subprocess.run(["scancel", victim], check=True)
            wait_until(lambda: victim not in queued(), "the shard's end")
        self.assertEqual(process.wait(), 0)
        self.assertRegex(
            process.log.read_text(),
            f"submitted shards {victim[-1]} (.|\n)*was lost(.|\n)*10 cooked",
        )
        self.assert_same(self.contents(), self.clean_build())

    def test_an_interrupt_cancels_the_job(self):
        self.tree()
        with self.cache_keys_locked("cache"):
            process = self.start_and_wait_for_submission()
            process.send_signal(signal.SIGTERM)
            self.assertEqual(process.wait(), 1)
            self.assertEqual(queued("--states=RUNNING,PENDING"), [])
        wait_until(lambda: not queued(), "the job's end")
