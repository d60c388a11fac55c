"""kiln-view: opening, cooking again, and saving to the sidecar."""

import io
import json

import numpy as np
from PIL import Image
from viewer_case import ON_FLAG, ON_SIGN, ViewerCase, require_viewer, signs

SIDECAR = "signs.gltf.yaml"

# Each is a sidecar, and what it must be once "cloth" is made two-sided.
LAYOUTS = [
    ("# Só\r\nscale: 1", "# Só\r\nscale: 1\r\nmaterials:\r\n  cloth:\r\n    two-sided: true\r\n"),
    (
        "\ufeffmaterials: {paint: {glow: 1}} # é\n",
        "\ufeffmaterials: {paint: {glow: 1}, cloth: {two-sided: true}} # é\n",
    ),
    (
        "materials:\n    'cloth':\n        two-sided: false # why\nup: y\n",
        "materials:\n    'cloth':\n        two-sided: true # why\nup: y\n",
    ),
    (
        "materials:\n  cloth:\n    color:\n    - 1\n    - 0\n    - 0\n\n# Next\nup: y\n",
        "materials:\n  cloth:\n    color:\n    - 1\n    - 0\n    - 0\n    two-sided: true\n"
        "\n# Next\nup: y\n",
    ),
]

# Each is a sidecar that cannot take that change, and the reason.
REJECTED = [
    ("materials: library.yaml\n", 'line 1: "materials" names a library'),
    ('materials:\n  cloth: {glow: 1}\n  "*": {two-sided: false}\n', 'line 3: "*" sets two-sided'),
    ("scale: [1\n", "line 2: did not find expected"),
]


def setUpModule():
    require_viewer()


class Files(ViewerCase):
    def sidecar(self):
        return (self.folder / SIDECAR).read_bytes().decode()

    def cooked_material(self, name, blob="out.kiln"):
        return next(m for m in self.inspect(blob)["materials"] if m["name"] == name)

    def test_a_picked_material_is_changed_and_saved_for_the_next_cook(self):
        before = "# Keep this.\nscale: 2 # and this\nmaterials:\n  paint: {roughness: 0.75}\n"
        self.write(SIDECAR, before)
        window = self.open("signs.gltf")
        window.click("Camera", "Front", "Materials")
        window.click("View", at=ON_FLAG)
        self.assert_shows("Selected: flag")
        self.assertEqual(self.hue_at(ON_FLAG), "red")

        window.enter("Roughness", "0.25")
        window.enter("Colour", "0", at=(0.1, 0.5))
        window.enter("Colour", "1", at=(0.5, 0.5))
        self.assertEqual(self.hue_at(ON_FLAG), "blue")
        self.assertEqual(self.sidecar(), before)
        with window.cooking():
            window.click("Save")
        self.assert_shows(f"Saved {SIDECAR}", "Selected: flag")
        self.assertEqual(self.hue_at(ON_FLAG), "blue")
        added = "  cloth:\n    roughness: 0.25\n    color: [0, 0, 1, 1]\n"
        self.assertEqual(self.sidecar(), before + added)

        self.assertEqual(self.cook("signs.gltf"), "")
        self.kiln("build", ".", "-o", ".built", "--cache", ".cache")
        for blob in ("out.kiln", ".built/signs.gltf.kiln"):
            cloth = self.cooked_material("cloth", blob)
            self.assertEqual((cloth["roughness"], cloth["color"]), (0.25, [0, 0, 1, 1]))
            self.assertEqual(self.cooked_material("paint", blob)["roughness"], 0.75)

    def test_saving_keeps_the_sidecars_layout_or_leaves_it_alone(self):
        self.write("library.yaml", "materials: {}\n")
        window = self.open("signs.gltf")
        window.click("Materials", "Material", "cloth")
        for before, after in LAYOUTS:
            self.save(SIDECAR, before)
            window.click("Two-sided")
            with window.cooking():
                window.press("Control_L+s")
            self.assertEqual(self.sidecar(), after)
            self.assertNotIn("error", window.text)

        self.save(SIDECAR, "")
        window.click("Two-sided")
        for text, reason in REJECTED:
            self.save(SIDECAR, text)
            window.press("Control_L+s")
            self.assert_shows("Nothing was saved", reason)
            self.assertEqual(self.sidecar(), text)
        self.save(SIDECAR, "up: y\n")
        (self.folder / SIDECAR).chmod(0o444)
        window.press("Control_L+s")
        self.assert_shows("is read-only")

        # The change has outlasted all that, and closing the window offers to save it.
        (self.folder / SIDECAR).unlink()
        window.close()
        window.wait(lambda: "Save them" in window.labels, "the question")
        window.stroke("Save them")
        window.wait_for_exit()
        self.assertEqual(self.sidecar(), "materials:\n  cloth:\n    two-sided: true\n")

    def test_a_failed_cook_shows_over_the_last_good_model_until_it_is_fixed(self):
        window = self.open("signs.gltf")
        window.click("Camera", "Front", "sign")
        self.save("signs.gltf", '{\n "asset": {"version": "2.0"},\n "nodes": oops\n}')
        stderr = self.kiln("cook", "signs.gltf", "--diagnostics", "json", status=1).stderr
        self.assert_shows("signs.gltf:3:{column}: error [{code}]".format(**json.loads(stderr)))
        self.assert_shows('3 |  "nodes": oops', "last good cook of signs.gltf")
        self.assertEqual(self.hue_at(ON_FLAG), "red")

        self.save("signs.gltf", signs().replace('"tip"', '"top"'))
        self.assertNotIn("error", window.text)
        self.assertIn("top", window.labels)
        self.assert_shows("Selected: sign")

        image = io.BytesIO()
        Image.fromarray(np.full((8, 8, 3), (255, 0, 0), np.uint8)).save(image, "PNG")
        self.save("paint.png", image.getvalue())
        self.assertEqual(self.hue_at(ON_SIGN), "red")

        self.save(SIDECAR, "materials:\n  clth: {glow: 1}\n")
        self.assertIn("1 warning", window.labels)
        self.assert_shows(f"{SIDECAR}:2:3: warning")

    def test_a_missing_file_is_cooked_in_when_it_appears(self):
        image = (self.folder / "paint.png").read_bytes()
        (self.folder / "paint.png").unlink()
        window = self.open("signs.gltf")
        self.assert_shows("warning [missing-texture]")
        self.save("paint.png", image)
        self.assertNotIn("warning", window.text)

        self.write("flat.obj", "mtllib flat.mtl\nusemtl red\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        with window.cooking():
            window.drop(self.folder / "flat.obj")
        self.assert_shows("flat.mtl")
        self.save("flat.mtl", "newmtl red\nKd 1 0 0\n")
        self.assertNotIn("warning", window.text)

    def test_a_file_name_that_looks_like_a_diagnostic_keeps_its_severity_and_line(self):
        name = "a:7:1: error: b.gltf"
        self.write(name, signs())
        self.write(name + ".yaml", "materials:\n  clth: {glow: 1}\n")
        window = self.open(name)
        self.assertIn("1 warning", window.labels)
        self.assert_shows(f"{name}.yaml:2:3: warning [")
        self.save(name + ".yaml", "scale: oops\n")
        self.assert_shows(f"{name}.yaml:1:", "1 |  scale: oops")

    def test_a_scale_goes_into_the_sidecar_and_the_camera_follows(self):
        self.write(SIDECAR, "scale: 100 # centimetres?\n")
        window = self.open("signs.gltf")
        self.assert_shows("100 m tall")
        window.click("Source")
        with window.cooking():
            window.enter("Scale", "0.5")
        self.assertEqual(self.sidecar(), "scale: 0.5 # centimetres?\n")
        self.assert_shows("50 cm tall", "Grid: 10 cm")

    def test_dropped_files_open_or_say_why_not(self):
        self.cook("signs.gltf")
        self.write("cut.kiln", (self.folder / "out.kiln").read_bytes()[:300])
        self.write("-o $é #.gltf", signs("other"))
        window = self.open()
        self.assert_shows("Drop a model")
        for name, text, label in (
            ("none.fbx", "cannot read none.fbx: No such file", "Copy the messages"),
            ("out.kiln", "2.2 m wide, 1 m tall", "sign"),
            ("cut.kiln", "cut.kiln: error", "sign"),
            ("-o $é #.gltf", "2.2 m wide", "other"),
            ("paint.png", "Source: paint.png", "Mip"),
        ):
            with window.cooking():
                window.drop(self.folder / name)
            self.assert_shows(text)
            self.assertIn(label, window.labels)

    def test_wrong_usage_and_no_display(self):
        for args in (["--size", "9x9"], ["--size"], ["--nothing"], ["one", "two"]):
            self.assertIn("usage:", self.run_program("kiln-view", *args, status=2).stderr)
        self.assertIn('is "--report"', self.run_program("kiln-view", "--repotr", status=2).stderr)
        self.assertNotIn("--frames", self.run_program("kiln-view", "--frame", status=2).stderr)
        bare = {"DISPLAY": "", "WAYLAND_DISPLAY": "", "SDL_VIDEODRIVER": "x11"}
        stderr = self.run_program("kiln-view", status=1, env=bare).stderr
        self.assertRegex(stderr, "^kiln-view: error: .*display")
