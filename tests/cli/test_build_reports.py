"""What a build tells people and CI servers."""

import contextlib
import json
import os
import pty
import subprocess
from xml.etree import ElementTree

from harness import PROGRAMS
from trees import ODD_NAME, BuildCase


class Reports(BuildCase):
    def setUp(self):
        super().setUp()
        for number, side in enumerate([16, 64, 32]):
            self.noise(f"src/{number}.png", side=side)
        self.write(f"src/{ODD_NAME}.md5mesh", "MD5Version 10\nnumJoints x\n")

    def on_terminal(self, out, **env):
        controller, terminal = pty.openpty()
        command = [PROGRAMS / "kiln", "build", "src", "-o", out]
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **env}
        with subprocess.Popen(command, cwd=self.folder, stdout=terminal, stderr=terminal, env=env):
            os.close(terminal)
            output = b""
            with contextlib.suppress(OSError):
                while part := os.read(controller, 4096):
                    output += part
        os.close(controller)
        return output.decode()

    def test_a_log_has_plain_lines_largest_first_and_failures_last(self):
        report = self.build("-j1", status=1)
        lines = report["stdout"].splitlines()
        self.assertEqual(
            lines[:-1],
            [
                "[1/4] cooked 1.png",
                "[2/4] cooked 2.png",
                "[3/4] cooked 0.png",
                f"[4/4] failed {ODD_NAME}.md5mesh",
            ],
        )
        self.assertRegex(
            lines[-1], r"^3 cooked, 0 cached, 0 unchanged, 1 failed, 0 removed in [\d.]+ s$"
        )
        self.assertIn(
            f"1 asset failed:\n  {ODD_NAME}.md5mesh\n    src/{ODD_NAME}.md5mesh:2:11: error:",
            report["stderr"],
        )
        error = self.rows(report, "failed")[f"{ODD_NAME}.md5mesh"]["diagnostics"][0]
        self.assertEqual((error["severity"], error["line"], error["column"]), ("error", 2, 11))

    def test_a_terminal_has_a_bar_and_color_unless_disabled(self):
        output = self.on_terminal("a")
        self.assertIn("\r\x1b[K[------------------------] 0/4", output)
        self.assertIn("\x1b[31m", output)
        self.assertNotIn("cooked 1.png", output)
        self.assertNotRegex(self.on_terminal("b", NO_COLOR="1"), "\x1b\\[\\d*m")
        self.assertNotIn("\x1b", self.on_terminal("c", TERM="dumb"))

    def test_junit_and_the_trace_survive_any_name(self):
        self.write(os.fsdecode(b"src/\x1b[2J\n\xff.png"), "no image")
        report = self.build("--junit", "out.xml", "--trace", "trace.json", "-j2", status=1)
        self.assertNotIn("\x1b", report["stdout"] + report["stderr"])
        suite = ElementTree.parse(self.folder / "out.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("5", "2"))
        failed = [case.get("name") for case in suite if case.find("failure") is not None]
        self.assertEqual(failed, ["?[2J\n?.png", f"{ODD_NAME}.md5mesh"])
        events = json.loads((self.folder / "trace.json").read_text())["traceEvents"]
        cooking = next(event for event in events if event["name"] == "cook")
        spans = [event for event in events if event["cat"] != "phase"]
        self.assertEqual((len(spans), {span["tid"] for span in spans}), (5, {1, 2}))
        for span in spans:
            self.assertLessEqual(cooking["ts"], span["ts"])
            self.assertLessEqual(span["ts"] + span["dur"], cooking["ts"] + cooking["dur"] + 1)

    def test_a_build_that_cannot_start_still_reports(self):
        self.write("src/kiln.yaml", "nonsense: 1")
        report = self.build("--junit", "out.xml", status=1)
        self.assertEqual(report["diagnostics"][0]["file"], "kiln.yaml")
        self.assertIsNotNone(ElementTree.parse(self.folder / "out.xml").find(".//failure"))
