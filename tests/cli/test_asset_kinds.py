"""A kind that is one file and one row (tests/toy_kind) works in every command."""

import json

from harness import PROGRAMS, Case

TOY = PROGRAMS.parent / "tests" / "toy-kiln"


class ToyKind(Case):
    def toy(self, *words, **options):
        return self.run_program(TOY, *words, **options)

    def scores(self, *words):
        return json.loads(self.toy("inspect", *words, "--json").stdout)["scores"]

    def test_it_cooks_with_its_option_and_its_sidecar(self):
        self.write("top.scores", "30 20\n10\n")
        self.toy("cook", "top.scores", "--bonus", "5")
        self.assertEqual(self.scores("top.scores.kiln"), [35, 25, 15])
        self.write("top.scores.yaml", "bonus: 1\n")
        self.assertEqual(self.scores("top.scores"), [31, 21, 11])
        self.assertEqual(self.scores("top.scores", "--bonus", "2"), [32, 22, 12])
        self.assertIn("--bonus N", self.toy("cook", "--help").stdout)

    def test_options_apply_only_to_their_own_kind(self):
        self.write("top.scores", "1")
        self.picture("a.png", [1, 2, 3])
        self.assertIn(
            "--no-lods does not apply to top.scores, which is a score table",
            self.toy("cook", "top.scores", "--no-lods", status=2).stderr,
        )
        self.assertIn(
            "--bonus does not apply to a.png, which is an image",
            self.toy("cook", "a.png", "--bonus", "1", status=2).stderr,
        )

    def test_it_is_built_packed_and_exported(self):
        self.write("art/top.scores", "3 2 1")
        self.picture("art/a.png", [1, 2, 3])
        self.assertIn("2 cooked", self.toy("build", "art", "-o", "out").stdout)
        # Its option is in its own cache key, and in no other kind's.
        self.write("art/kiln.yaml", "bonus: 10\n")
        self.assertIn(
            "1 cooked, 0 cached, 1 unchanged", self.toy("build", "art", "-o", "out").stdout
        )
        self.toy("pack", "out", "-o", "game.kpak")
        self.toy("verify", "game.kpak")
        self.assertEqual(self.scores("game.kpak", "top.scores"), [13, 12, 11])
        self.toy("export", "out/top.scores.kiln", "-o", "top.csv")
        self.assertEqual((self.folder / "top.csv").read_text(), "1,13\n2,12\n3,11\n")

    def test_its_errors_and_its_validation_are_reported(self):
        self.write("bad.scores", "1\n2 x")
        self.assertIn(
            "bad.scores:2:3: error: expected a score",
            self.toy("cook", "bad.scores", status=1).stderr,
        )
        self.write("empty.scores", " ")
        self.toy("cook", "empty.scores")
        self.assertIn("no scores", self.toy("verify", "empty.scores.kiln", status=1).stderr)

    def test_a_kiln_without_the_kind_still_opens_its_blobs(self):
        self.write("top.scores", "1")
        self.toy("cook", "top.scores")
        self.kiln("verify", "top.scores.kiln")
        report = self.inspect("top.scores.kiln")
        self.assertEqual(report["kind"], "custom")
        self.assertIn("SCOR", [section["type"] for section in report["sections"]])
        self.kiln("cook", "top.scores", status=1)
