"""Diagnostic codes: `--diagnostics json`, `--allow`, and `kiln codes`."""

import json
import re

from harness import ROOT, Case

TRIANGLE = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n"
KEYS = {"severity", "code", "file", "line", "column", "message"}


def declared_codes():
    table = (ROOT / "pipeline/base/diagnostic_codes.h").read_text()
    return re.findall(r'^CODE\((\w+), "([^"]+)", "(.*)"\)$', table, re.M)


class Diagnostics(Case):
    def setUp(self):
        super().setUp()
        self.write("art/a.obj", TRIANGLE)
        self.write("art/a.mtl", "newmtl m\nmap_Kd gone.png\n")

    def diagnostics(self, *words, status):
        lines = self.kiln(*words, "--diagnostics", "json", status=status).stderr.splitlines()
        entries = [json.loads(line) for line in lines]
        for entry in entries:
            self.assertLessEqual(KEYS, set(entry))
        return entries

    def test_each_line_is_an_object_with_a_code_and_a_place(self):
        self.write('b "\t".md5mesh', "MD5Version 10\nnumJoints x\n")
        [error] = self.diagnostics("cook", 'b "\t".md5mesh', status=1)
        self.assertEqual(
            [error[key] for key in ("severity", "code", "file", "line", "column")],
            ["error", "syntax-error", 'b "\t".md5mesh', 2, 11],
        )
        [warning] = self.diagnostics("cook", "art/a.obj", status=0)
        self.assertEqual((warning["severity"], warning["code"]), ("warning", "missing-texture"))

    def test_every_command_reports_in_json(self):
        self.write("junk.kiln", "junk")
        for words, status, code in [
            (["cook", "none.fbx"], 1, "file-not-found"),
            (["cook", "art/a.obj", "--bogus"], 2, "wrong-usage"),
            (["inspect", "junk.kiln"], 1, "unknown-format"),
            (["verify", "junk.kiln"], 1, "unknown-format"),
            (["raycast", "junk.kiln"], 1, "unknown-format"),
            (["export", "junk.kiln", "-o", "a.obj"], 1, "unknown-format"),
            (["build", "none", "-o", "out"], 1, "file-not-found"),
        ]:
            with self.subTest(words):
                self.assertEqual(self.diagnostics(*words, status=status)[0]["code"], code)

    def test_allow_accepts_one_code_under_strict(self):
        self.assertIn("--allow missing-texture", self.refusal("art/a.obj", "--strict"))
        self.refusal("art/a.obj", "--strict", "--allow", "ignored-feature")
        self.assertIn(
            "warning: texture", self.cook("art/a.obj", "--strict", "--allow", "missing-texture")
        )

    def test_allow_works_in_yaml(self):
        self.write("art/kiln.yaml", "strict: true\n")
        self.kiln("build", "art", "-o", "out", status=1)
        self.write("art/kiln.yaml", "strict: true\nallow: [ignored-feature, missing-texture]\n")
        self.kiln("build", "art", "-o", "out")

    def test_an_unknown_code_is_refused_with_the_nearest(self):
        stderr = self.kiln("cook", "art/a.obj", "--allow", "missing-textures", status=2).stderr
        self.assertIn('the nearest is "missing-texture"', stderr)

    def test_each_code_is_unique_and_in_use(self):
        codes = declared_codes()
        self.assertEqual(len({name for _, name, _ in codes}), len(codes))
        listed = [line.split(None, 1) for line in self.kiln("codes").stdout.splitlines()]
        self.assertEqual(listed, [[name, meaning] for _, name, meaning in codes])
        source = "".join(path.read_text() for path in (ROOT / "pipeline").rglob("*.c"))
        used = set(re.findall(r"\bDIAG_(\w+)", source))
        self.assertEqual([code for code, _, _ in codes if code not in used], [])
