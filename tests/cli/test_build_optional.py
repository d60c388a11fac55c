"""A file in a format that release 0.1 ignored is skipped if it cannot be cooked."""

import os
import signal
from xml.etree import ElementTree

from harness import PROGRAMS
from trees import BuildCase, children_of, wait_until


class OptionalAssets(BuildCase):
    """The toy kind's *.points files are optional, and its *.scores files are not."""

    def kiln(self, *args, **options):
        return self.run_program(PROGRAMS.parent / "tests" / "toy-kiln", *args, **options)

    def setUp(self):
        super().setUp()
        self.write("src/good.scores", "1")
        self.write("src/a.points", "1 x")

    def assert_skipped(self, report, reason):
        self.assertEqual((report["failed"], list(self.rows(report, "skipped"))), (0, ["a.points"]))
        self.assertRegex(report["stderr"], f"warning: .* is skipped, because .*{reason}")
        self.assertNotIn("error", report["stderr"])
        self.assertFalse((self.folder / "out/a.points.kiln").exists())

    def test_an_error_is_a_warning_even_under_strict(self):
        self.assert_skipped(self.build("--strict", "--junit", "j.xml"), "expected a score")
        suite = ElementTree.parse(self.folder / "j.xml").find("testsuite")
        self.assertEqual((suite.get("failures"), suite.get("skipped")), ("0", "1"))
        self.assertIsNone(suite.find(".//failure"))
        self.kiln("pack", "out", "-o", "game.kpak")
        self.write("src/good.scores", "1 x")
        self.build(status=1)

    def test_it_is_cooked_again_only_when_it_changes(self):
        self.build()
        again = self.build()
        self.assert_skipped(again, "expected a score")
        row = self.rows(again, "skipped")["a.points"]
        self.assertEqual((row["reason"], row["seconds"]), (None, 0))
        self.write("src/a.points", "1 2")
        self.assertEqual(self.rebuilt(), {"a.points": "a.points changed"})
        self.write("src/a.points", "1 y")
        self.assert_skipped(self.build(), "expected a score")

    def test_a_bad_sidecar_skips_it(self):
        self.write("src/a.points", "1")
        self.write("src/a.points.yaml", "bonis: 1")
        self.assert_skipped(self.build(), "bonis")
        self.write("src/a.points.yaml", "bonus: 1")
        self.assertIn("a.points", self.rows(self.build(), "cooked"))

    def test_a_limit_skips_it_until_the_limit_changes(self):
        (self.folder / "src/good.scores").unlink()
        self.write("src/a.points", "1")
        self.assert_skipped(self.build("--memory-limit", 1), "--memory-limit")
        self.assertIn("now memory-limit=8192", self.rebuilt()["a.points"])

    def test_a_scene_that_uses_it_fails(self):
        self.write("src/s.scene.yaml", "nodes: [{model: a.points}]")
        report = self.build(status=1)
        self.assertEqual(list(self.rows(report, "failed")), ["s.scene.yaml"])
        self.assertIn("a.points failed to cook", report["stderr"])


class OptionalImages(BuildCase):
    def test_a_model_that_uses_a_damaged_one_says_so(self):
        self.write("src/paint.tiff", "junk")
        self.model("src/a.obj", "paint.tiff")
        report = self.build("--strict", status=1)
        self.assertEqual(list(self.rows(report, "skipped")), ["paint.tiff"])
        self.assertIn("paint.tiff", str(self.rows(report, "failed")["a.obj"]["diagnostics"]))

    def test_a_crash_skips_it_and_is_not_repeated(self):
        self.write("src/paint.tiff", "junk")
        with self.cache_keys_locked("cache"):
            process = self.start("build", "src", "-o", "out", "--cache", "cache")
            os.kill(wait_until(lambda: children_of(process), "a worker")[0], signal.SIGABRT)
            self.assertEqual(process.wait(), 0)
        self.assertRegex(self.build()["stderr"], "warning: this file is skipped.*crashed")
