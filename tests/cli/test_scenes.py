"""Scenes, effects and materials' shaders: cooking, building, packing and playing them."""

import json
import wave

import numpy as np
from harness import Case

TILE = "mtllib tile.mtl\nusemtl glaze\nv -2 0 2\nv 2 0 2\nv 0 0 -2\nvt 0 0\nf 1/1 2/1 3/1\n"
CAMERA = "- {position: [0, 5, 4], look-at: [0, 0, 0], camera: {}}\n"


class SceneCase(Case):
    def setUp(self):
        super().setUp()
        self.write("art/props/tile.obj", TILE)
        self.write("art/props/tile.mtl", "newmtl glaze\nKd 1 1 1\nmap_Kd glaze.png\n")
        self.picture("art/props/glaze.png", (250, 120, 0))

    def scene(self, text):
        return self.write("art/levels/a.scene.yaml", text)


class Errors(SceneCase):
    def test_scene_errors_give_line_and_column(self):
        tile = "../props/tile.obj"
        self.write("art/levels/b.scene.yaml", "nodes:\n- prefab: a.scene.yaml")
        self.write("art/levels/bad.obj", "v 0 0 0\nf 1 2 3\n")
        self.write("art/levels/none.effect.yaml", "emitters: [preset: fire]")
        for text, message in {
            "nodes:\n- model: crate.x": (
                "a.scene.yaml:2:10: error: there is no file art/levels/crate.x"
            ),
            "sky: day.jpg": "a.scene.yaml:1:6: error: there is no file",
            "nodes:\n- model: bad.obj": (
                "a.scene.yaml:2:10: error: art/levels/bad.obj failed to cook"
            ),
            "prefabs:\n  a: {children: [prefab: b]}\n  b: {prefab: a}": (
                ':3:15: error: the prefab "a" includes itself'
            ),
            "nodes: [prefab: b.scene.yaml]": (
                'b.scene.yaml:2:11: error: the prefab "a.scene.yaml" includes itself'
            ),
            "prefabs: {lamp: {}}\nnodes: [prefab: lmap]": (
                ':2:17: error: no prefab is named "lmap"; the nearest is "lamp"'
            ),
            "nodes: [positon: [0, 0, 0]]": ':1:9: error: .*"position"',
            "nodes: [position: [0, 0]]": ":1:19: error: expected three numbers",
            f"nodes:\n- model: {{file: {tile}, clip: run}}": ':2:42: error: no clip is named "run"',
            f"nodes:\n- model: {{file: {tile}, materials: {{glase: {{}}}}}}": (
                ':2:48: error: .*"glaze"'
            ),
            "nodes:\n- {model: box, children: [joint: hand]}": ":2:34: error: no node or joint",
            "nodes:\n- model: none.effect.yaml": ':2:10: error: this must be of the kind "model"',
            "nodes:\n- properties: {next: {asset: b.scene.yaml}}": (
                ":2:30: error: a scene cannot be"
            ),
            "nodes: [follow: loop]": ':1:17: error: no path is named "loop"',
            "nodes: [look-at-node: hero, name: hero]": ":1:23: error: among the nodes above",
            "nodes: [on-ground: true]": ":1:9: error: no node above this one has a terrain",
            "nodes: [model: {shape: box, material: {color-from-camera: tv}}, name: tv]": (
                ':1:59: error: "tv" is not a camera'
            ),
            "nodes: [repeat: {count: [999, 999, 999]}]": ":1:25: error: that is over 1000000 nodes",
            "nodes: [{repeat: {count: 1001}, children: [repeat: {count: 1000}]}]": (
                "over 1000000 nodes"
            ),
            "paths: {a: {curve: bezier, points: [[0, 0, 0], [1, 0, 0]]}}": (
                ":1:36: error: Béziers need"
            ),
            "fog: {type: linear}": ":1:6: error: `end` is missing",
            "# nothing yet": "a.scene.yaml: error: the file is empty",
            "version: 9": ":1:10: error: version 9 needs a later release",
        }.items():
            with self.subTest(text):
                self.assertRegex(self.refusal(self.scene(text)), message)

    def test_effect_errors_give_line_and_column(self):
        for text, message in {
            "emitters: []": ":1:11: error: an effect needs an emitter",
            "emitters: [preset: smok]": ":1:20: error: .*smoke",
            "emitters: [count: 2.5]": ":1:19: error: expected a whole number",
            "emitters: [direction: [0, 0, 0]]": ":1:23: error: a direction cannot be zero",
            "emitters: [texture: puff.png]": ":1:21: error: there is no file puff.png",
        }.items():
            with self.subTest(text):
                self.assertRegex(self.refusal(self.write("a.effect.yaml", text)), message)

    def test_shader_errors_name_the_included_file(self):
        self.write("art/props/tile.obj.yaml", "materials: {glaze: {shader: own.glsl}}")
        hook = "#ifdef FRAGMENT\nvoid change_surface(inout surface s) {\n%s\n}\n#endif\n"
        self.write("art/props/own.glsl", '#include "part.glsl"\n' + hook % "s.colour = 1;")
        self.write("art/props/part.glsl", '// größe\n#include "own.glsl"\n')
        self.assertRegex(self.refusal("art/props/tile.obj"), "own.glsl:4:1: error: .*colour")
        self.write("art/props/part.glsl", "\n\nfloat f() { return g(); }")
        self.assertRegex(self.refusal("art/props/tile.obj"), "part.glsl:3:1: error: .*'g'")


class Building(SceneCase):
    def build(self):
        self.kiln("build", "art", "-o", "out", "--report", "report.json")
        rows = json.loads((self.folder / "report.json").read_text())["assets"]
        return {row["source"] for row in rows if row["status"] != "unchanged"}

    def test_cooked_built_and_packed_scenes_render_the_same(self):
        self.write("art/props/tile.obj.yaml", "scale: 0.5")
        self.picture("art/unused.png", (1, 2, 3))
        self.picture("art/levels/blue.png", (30, 60, 200))
        self.cook(self.scene("sky: blue.png\nnodes:\n- model: ../props/tile.obj\n" + CAMERA))
        self.build()
        self.kiln("pack", "out", "-o", "a.kpak", "--only", "*.scene.yaml")
        cooked = self.screenshot()
        self.assertGreater(np.abs(cooked[60, 80] - cooked[5, 5]).max(), 100)
        for blob in ("out/levels/a.scene.yaml.kiln", "a.kpak"):
            np.testing.assert_allclose(self.screenshot(blob=blob), cooked, atol=1)
        names = [entry["name"] for entry in self.inspect("a.kpak")["entries"]]
        self.assertEqual(names, ["levels/a.scene.yaml", "props/glaze.png", "props/tile.obj"])

        self.assertEqual(self.build(), set())
        self.write("art/props/tile.obj", TILE.replace("v 0 0 -2", "v 0 9 -2"))
        self.assertEqual(self.build(), {"props/tile.obj", "levels/a.scene.yaml"})
        bounds = self.inspect("out/levels/a.scene.yaml.kiln")["bounds"]
        self.assertAlmostEqual(bounds["max"][1], 4.5, places=3)

        (self.folder / "out/props/tile.obj.kiln").unlink()
        blob = "out/levels/a.scene.yaml.kiln"
        result = self.run_program("kiln-play", blob, "--headless", status=1)
        self.assertIn('it uses "props/tile.obj"', result.stderr)

    def test_scatter_obeys_its_filters_and_is_the_same_on_any_thread_count(self):
        self.picture("art/levels/ramp.png", np.tile(np.arange(0, 256, 15), (18, 1)))
        terrain = "heightmap: ramp.png\nsize: 100\nheight-range: [0, 10]"
        self.write("art/levels/a.terrain.yaml", terrain)
        path = self.scene(
            "ambient-occlusion: {cell-size: 10}\nnodes:\n- terrain: a.terrain.yaml\n"
            "- model: box\n  on-ground: true\n"
            "  scatter: {count: 200, area: 90, elevation: [2, 8], exclude: [[0, 0, 15]]}"
        )
        self.kiln("cook", path, "-o", "one.kiln", "-j", 1)
        self.cook(path, "-j", 4)
        self.assertEqual(*((self.folder / name).read_bytes() for name in ("one.kiln", "out.kiln")))
        x, y, z = np.array([node["translation"] for node in self.inspect()["nodes"][1:]]).T
        self.assertEqual(len(x), 200)
        np.testing.assert_allclose(y, 5 + x / 10, atol=0.03)
        self.assertTrue(((2 <= y) & (y <= 8) & (np.hypot(x, z) >= 15) & (np.abs(z) <= 45)).all())


class Playing(SceneCase):
    def test_a_wall_blocks_walking_but_not_flying(self):
        wall = "- {model: {shape: box, material: {shading: unlit, color: %s}},\n"
        wall += "   position: %s, scale: [40, 9, 1]}\n"
        self.cook(
            self.scene(
                "nodes:\n- {collider: plane, scale: 99}\n- {position: [0, 3, 0], camera: {}}\n"
                + wall % ("[0.5, 0, 0]", "[0, 0, -3]")
                + wall % ("[0, 0.5, 0]", "[0, 0, -30]")
            )
        )
        self.write("ahead.replay", "kiln-replay 1\n0 press key:w 120")
        for args, color in (([], (0, 188, 0)), (["--walk"], (188, 0, 0))):
            shot = self.screenshot("--replay", "ahead.replay", *args)
            np.testing.assert_allclose(shot[60, 80], color, atol=1)

    def test_every_other_kind_of_blob_is_shown(self):
        self.picture("heights.png", np.arange(64).reshape(8, 8) * 4)
        self.write("a.terrain.yaml", "heightmap: heights.png")
        self.write("a.effect.yaml", "emitters: [preset: explosion]")
        self.write("a.menu.yaml", "pages: {first: {items: [{binding: Fire, action: fire}]}}")
        with wave.open(str(self.folder / "a.wav"), "wb") as sound:
            sound.setparams((1, 2, 8000, 0, "NONE", ""))
            samples = (np.sin(np.arange(8000) / 5) * 20000).astype("<i2").tobytes()
            sound.writeframes(samples)
        for source in ("a.terrain.yaml", "a.effect.yaml", "a.menu.yaml", "a.wav"):
            with self.subTest(source):
                self.cook(source)
                self.assertGreater(self.screenshot().std(axis=(0, 1)).max(), 5)
        self.kiln("export", "out.kiln", "-o", "back.wav")
        with wave.open(str(self.folder / "back.wav")) as sound:
            self.assertEqual(sound.readframes(8000), samples)
