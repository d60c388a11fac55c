"""kiln.yaml, sidecars, and the textures that models share."""

import json

import numpy as np
from PIL import Image

from trees import BuildCase


class Rules(BuildCase):
    def width(self, name):
        return self.inspect(f"out/{name}.kiln")["textures"][0]["width"]

    def test_later_settings_win(self):
        for name in "abcde":
            self.noise(f"src/art/{name}.png", side=64)
        self.write(
            "src/kiln.yaml",
            "max-size: 32\n"
            "rules: [{match: 'art/[b-e].png', max-size: 16}]\n"
            "profiles: {small: {rules: [{match: [c.png, d.png], max-size: 8}]}, other: {}}\n",
        )
        self.write("src/art/d.png.yaml", "max-size: 4\n")
        self.write("src/art/e.png.yaml", "profiles: {small: {max-size: 2}}\n")
        for args, expected in [
            ([], [32, 16, 16, 4, 16]),
            (["--profile", "small"], [32, 16, 8, 4, 2]),
            (["--max-size", 1], [1] * 5),
        ]:
            self.build(*args)
            self.assertEqual([self.width(f"art/{name}.png") for name in "abcde"], expected)
        printed = self.build("--profile", "smal", status=1)["stderr"]
        self.assertIn('there is no profile "smal"; the nearest is "small"', printed)

    def test_patterns(self):
        names = ["a.png", "x/a.png", "x/y/b.PNG", "z/x/c[1].png"]
        for name in names:
            self.noise(f"src/{name}")
        for pattern, matched in {
            "*.png": [0, 1, 2, 3],
            "/a.png": [0],
            "./a.png": [0],
            "x/*.png": [1],
            "x\\*.png": [1],
            "x/**/*.png": [1, 2],
            "**/x/?.png": [1],
            "x": [1, 2, 3],
            "y/": [2],
            "x/**": [1, 2],
            "c[1].png": [3],
            "nothing": [],
        }.items():
            with self.subTest(pattern):
                self.write(
                    "src/kiln.yaml", f"rules: [{{match: {json.dumps(pattern)}, skip: true}}]"
                )
                report = self.build("--dry-run")
                left = self.rows(report, "stale")
                self.assertEqual([i for i, name in enumerate(names) if name not in left], matched)
                self.assertEqual("matches no source" in report["stderr"], not matched)

    def test_errors_have_a_location_and_delete_nothing(self):
        self.noise("src/a.png")
        self.build()
        before = self.contents()
        for text, expected in {
            "rules:\n  - match: a\n    no-lod: true": (
                '3:5: error: unknown key "no-lod"; the nearest is "no-lods"'
            ),
            "rule: []": '1:1: error: unknown key "rule"; the nearest is "rules"',
            "profiles:\n  idle: {quality: worst}": "2:19: error: expected normal|fast|best",
            "rules:\n  - size: 4": "2:5: error: a rule needs `match`",
            "rules:\n  - match: *.png": "2:13: error: bad YAML",
            "rules:\n\t- match: a": (
                "2:1: error: bad YAML: found character that cannot start any token while scanning "
                "for the next token; indent with spaces, not tabs"
            ),
            "rules: {match: a}": "1:8: error: expected a list",
            "default-profile: dev": '1:18: error: there is no profile "dev"',
            "new-key: 1\nversion: 2": "2:10: error: version 2 needs a later release",
        }.items():
            with self.subTest(text):
                self.write("src/kiln.yaml", text)
                self.assertIn(f"src/kiln.yaml:{expected}", self.build(status=1)["stderr"])
                self.assert_same(self.contents(), before)

    def test_an_invalid_sidecar_fails_only_its_asset(self):
        self.noise("src/a.png")
        self.noise("src/b.png")
        self.write("src/a.png.yaml", "\nqualty: best")
        self.write("src/gone.png.yaml", "quality: best")
        report = self.build(status=1)
        self.assertIn(
            'a.png.yaml:2:1: error: unknown key "qualty"; the nearest is "quality"',
            report["stderr"],
        )
        self.assertIn("src/gone.png.yaml: warning: this sidecar has no source", report["stderr"])
        self.assertEqual(list(self.contents()), ["b.png.kiln"])

    def test_a_sidecar_overrides_materials_after_the_libraries(self):
        self.model("src/a/hero.obj")
        self.noise("src/a/glow.png")
        self.write("src/library.yaml", "materials: {paint: {glow: 2, reflection: 0.25}}")
        self.write("src/kiln.yaml", "materials: library.yaml")
        for glow in [3, 4]:
            overrides = f"materials:\n  paint: {{glow: {glow}, textures: {{emissive: glow.png}}}}"
            self.write("src/a/hero.obj.yaml", overrides)
            self.build()
            material = self.inspect("out/a/hero.obj.kiln")["materials"][0]
            self.assertEqual((material["glow"], material["reflection"]), (glow, 0.25))
            self.assertEqual(material["textures"]["emissive"]["name"], "glow.png")

    def test_init_writes_a_file_that_works_with_its_examples_too(self):
        self.noise("src/a.png")
        self.kiln("init", "src")
        self.assertEqual(self.build("--profile", "release")["stderr"], "")
        path = self.folder / "src/kiln.yaml"
        lines = path.read_text().splitlines()
        examples = [
            line.replace("# ", "", 1) if line[-1:] not in ".#" else line for line in lines[5:]
        ]
        path.write_text("\n".join(examples))
        self.assertIn("now max-size=2048", self.rebuilt()["a.png"])
        self.assertIn("exists already", self.kiln("init", "src", status=1).stderr)
        self.assertEqual(path.read_text(), "\n".join(examples))


class SharedTextures(BuildCase):
    def texture(self, model):
        return self.inspect(f"out/{model}.kiln")["textures"][0]

    def test_many_models_refer_to_one_blob(self):
        self.noise("src/textures/hull.png", side=256)
        for number in range(12):
            self.model(f"src/ships/{number}.obj", "hull.png", number + 1)
        self.assertEqual(self.build("-j4")["cooked"], 13)
        self.assertEqual(
            {self.texture(f"ships/{i}.obj")["asset"] for i in range(12)}, {"textures/hull.png"}
        )
        sizes = sorted(len(blob) for blob in self.contents().values() if blob)
        self.assertEqual(len(sizes), 13)
        self.assertLess(sizes[-2], sizes[-1] / 8)
        usage = json.loads(self.kiln("cache", "out", "--json").stdout)
        self.assertEqual((usage["blobs"], usage["results"]), (13, 13))

    def test_other_needs_share_a_variant_for_as_long_as_any_has_them(self):
        self.noise("src/hull.png", side=32)
        for name in "ab":
            self.model(f"src/{name}.obj", "hull.png")
            self.write(f"src/{name}.obj.yaml", "max-size: 8")
        self.build()
        variant = self.texture("a.obj")["asset"]
        self.assertEqual(self.texture("b.obj")["asset"], variant)
        self.assertEqual(
            (self.texture(variant)["width"], self.texture("hull.png")["width"]), (8, 32)
        )
        for name, expected in [("a", []), ("b", [f"{variant}.kiln"])]:
            (self.folder / f"src/{name}.obj.yaml").unlink()
            self.assertEqual(self.build()["removed"], expected)

    def test_an_images_own_sidecar_reaches_its_models(self):
        self.noise("src/hull.png", side=32)
        self.model("src/a.obj", "hull.png")
        self.build()
        self.write("src/hull.png.yaml", "max-size: 4")
        self.assertEqual(self.rebuilt()["a.obj"], "the options of hull.png changed")
        self.assertEqual(
            [self.texture("a.obj")[key] for key in ("asset", "width")], ["hull.png", 4]
        )

    def test_an_image_outside_the_tree_is_written_inside_the_output(self):
        self.noise("far/hull.png")
        self.model("src/a.obj", "../far/hull.png")
        self.build(out="deep/out")
        self.assertRegex(
            " ".join(sorted(self.contents("deep"))),
            r"^out out/_outside out/_outside/hull\S+ out/a\S+$",
        )
        self.assertEqual(list(self.contents("far")), ["hull.png"])

    def test_a_referring_model_looks_and_exports_as_a_whole_one_does(self):
        # The name suggests a normal map, and the alpha decides how the material blends.
        self.noise("src/t/leaf.png", 1, 16, 4)
        self.noise("src/t/odd_normal.png", 2, 16)
        extra = "map_d ../../t/leaf.png\nmap_Ke ../../t/odd_normal.png\nKe 1 1 1\n"
        self.model("src/a/b/m.obj", "../../t/leaf.png", extra=extra)
        self.build()
        self.cook("src/a/b/m.obj")
        built, whole = self.inspect("out/a/b/m.obj.kiln"), self.inspect()
        self.assertEqual(built["materials"], whole["materials"])
        self.assertEqual(built["materials"][0]["blend"], "alpha")
        self.assertEqual([texture["role"] for texture in built["textures"]], ["color"] * 2)
        np.testing.assert_array_equal(self.screenshot(blob="out/a/b/m.obj.kiln"), self.screenshot())
        for blob, stem in [("out/a/b/m.obj.kiln", "built"), ("out.kiln", "whole")]:
            self.kiln("export", blob, "-o", f"{stem}.obj", "--with-textures")
        for number in range(2):
            with Image.open(self.folder / f"built_{number}.png") as actual:
                with Image.open(self.folder / f"whole_{number}.png") as expected:
                    self.assertEqual(actual.tobytes(), expected.tobytes())

        (self.folder / "out/t/leaf.png.kiln").unlink()
        for program, flag in [(["kiln", "export"], "-o"), (["kiln-play"], "--screenshot")]:
            done = self.run_program(*program, "out/a/b/m.obj.kiln", flag, "x.png", status=1)
            self.assertIn('refers to the texture "t/leaf.png"', done.stderr)
        self.build("--embed-textures")
        self.assertEqual(self.contents()["a/b/m.obj.kiln"], (self.folder / "out.kiln").read_bytes())

    def test_a_reference_cannot_lead_out_of_its_folder(self):
        self.noise("src/xx/hull.png")
        self.model("src/a.obj", "xx/hull.png")
        self.build()
        self.write("bad.kiln", self.contents()["a.obj.kiln"].replace(b"xx/hull", b"../hull"))
        self.assertIn(
            "texture 0 is a bad reference", self.kiln("inspect", "bad.kiln", status=1).stderr
        )
