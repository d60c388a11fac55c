"""A build merges repeated warnings in text, and keeps each one, with its code, in JSON."""

import json
import os
import signal

from harness import ROOT
from trees import BuildCase, children_of, wait_until

JSON = ["--diagnostics", "json"]


def parse_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def parse_log(process):
    """The diagnostics in a log that has both streams."""
    lines = process.log.read_text().splitlines()
    return [json.loads(line) for line in lines if line[0] != "[" and " cached, " not in line]


class RepeatedWarnings(BuildCase):
    def test_one_cause_is_one_line_with_a_count(self):
        for number in range(12):
            self.model(f"src/{number:02}.obj", "lost.png", number + 1)
        for out in "cooked", "cached":
            report = self.build("--cache", "cache", out=out)
            self.assertEqual(report[out], 12)
            self.assertRegex(
                report["stderr"],
                r"\Asrc/00.mtl:3:1: warning: .*lost.png.* \(also in 11 more assets\)\n\Z"
            )
            codes = [[entry["code"] for entry in row["diagnostics"]] for row in report["assets"]]
            self.assertEqual(codes, [["missing-texture"]] * 12)
        printed = parse_lines(self.build("--cache", "cache", *JSON)["stderr"])
        self.assertEqual(
            sorted((entry["file"], entry["code"]) for entry in printed),
            [(f"src/{number:02}.mtl", "missing-texture") for number in range(12)],
        )

    def test_different_messages_are_shown_only_for_a_few_assets(self):
        for number in range(5):
            self.model(f"src/{number}.obj", f"lost{number}.png")
            self.write(f"src/gone{number}.png.yaml", "quality: best")
        sidecars, *lines = self.build()["stderr"].splitlines()
        self.assertRegex(sidecars, r"no source.*\(also in 4 more files\)")
        self.assertEqual(len(lines), 5)
        for number, line in enumerate(lines):
            self.assertIn(f"lost{number}.png", line)
        self.model("src/5.obj", "lost5.png")
        _, line = self.build(out="other")["stderr"].splitlines()
        self.assertIn("(and missing-texture in 5 more assets;", line)

    def test_errors_are_never_merged(self):
        for number in range(8):
            self.model(f"src/{number}.obj", "lost.png")
        printed = self.build("--strict", status=1)["stderr"].partition("assets failed")[0]
        self.assertEqual(printed.count(": error: "), 8)


class JsonDiagnostics(BuildCase):
    def codes(self, *args, **options):
        printed = self.build(*JSON, *args, status=1, **options)["stderr"]
        return [entry["code"] for entry in parse_lines(printed)]

    def test_failed_assets_and_failed_builds(self):
        self.write("src/empty.png", "")
        self.write("src/gone.png.yaml", "quality: best")
        for mode in "fork", "spawn":
            codes = self.codes(env={"KILN_WORKERS": mode})
            self.assertEqual(codes, ["unused-sidecar", "truncated-file"])
        self.assertEqual(self.codes("--profile", "none"), ["unknown-name"])

    def test_limits_of_workers(self):
        self.noise("src/a.png")
        self.assertEqual(self.codes("--memory-limit", 1), ["memory-limit"])
        with self.cache_keys_locked("cache"):
            self.assertEqual(self.codes("--cache", "cache", "--time-limit", 0.1), ["time-limit"])

    def test_a_killed_worker_and_a_wait_for_the_lock(self):
        self.noise("src/a.png")
        args = ["build", "src", "-o", "out", "--cache", "cache", *JSON]
        with self.cache_keys_locked("cache"):
            first = self.start(*args)
            worker = wait_until(lambda: children_of(first), "a worker")[0]
            second = self.start(*args)
            self.wait_for_log(second, "waiting")
            os.kill(worker, signal.SIGKILL)
            self.assertEqual(first.wait(), 1)
        self.assertEqual(second.wait(), 0)
        self.assertEqual([entry["code"] for entry in parse_log(first)], ["worker-killed"])
        self.assertEqual([entry["code"] for entry in parse_log(second)], ["waiting-for-lock"])

    def test_the_errors_of_another_program_become_a_note(self):
        self.noise("src/a.png")
        self.write("bin/sbatch", "#!/bin/sh\necho 'no such partition' >&2\nexit 1\n")
        (self.folder / "bin/sbatch").chmod(0o755)
        report = self.build(*JSON, "--slurm", 1, status=1, env={"PATH": str(self.folder / "bin")})
        note, error = parse_lines(report["stderr"])
        self.assertEqual((note["code"], note["message"]), ("program-output", "no such partition"))
        self.assertEqual(error["code"], "slurm-failed")


class EarlierRelease(BuildCase):
    def test_its_history_still_says_which_blobs_to_remove(self):
        """Release 0.1 wrote the fixture for kept.obj and gone.obj, each with a warning."""
        history = ROOT / "tests/fixtures/released/0.1/build_history"
        self.write("out/.kiln-build/history", history.read_bytes())
        self.write("out/gone.obj.kiln", "old")
        self.model("src/kept.obj")
        report = self.build()
        self.assertEqual((report["stderr"], report["removed"]), ("", ["gone.obj.kiln"]))
        self.assertIn("the cooker", self.rows(report, "cooked")["kept.obj"]["reason"])
