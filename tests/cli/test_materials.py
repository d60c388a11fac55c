"""Finding textures, material libraries, and how the player renders both."""

import numpy as np
from harness import Case
from test_md5 import MESH

RED, FLAT, GREY = (255, 0, 0), (128, 128, 255), (90, 90, 90)


def card(texture, tiles=1):
    """A square that faces +Z, and fills the middle of the view from CAMERA."""
    low, high = (1 - tiles) / 2, (1 + tiles) / 2
    image = f'TextureFilename {{ "{texture}"; }}' if texture else ""
    return f"""xof 0303txt 0032
Mesh {{ 4; -1.0;1;0;, 1;1;0;, 1;-1;0;, -1;-1;0;; 1; 4;0,1,2,3;;
 MeshTextureCoords {{ 4; {low};{low};, {high};{low};, {high};{high};, {low};{high};; }}
 MeshMaterialList {{ 1; 1; 0; Material card {{ 1;1;1;1;; 0; 0;0;0;; 0;0;0;; {image} }} }} }}"""


class TextureSearch(Case):
    def find_texture(self, written, *files, options=()):
        self.setUp()
        for name in files:
            self.picture(name, RED)
        model = self.write("game/models/a.x", card(written))
        return self.inspect(model, *options)["materials"][0]["textures"]["color"]["found"]

    def test_where_textures_are_found(self):
        for written, wanted in (
            ("maps\\\\Hull.PNG", "game/models/Maps/hull.png"),
            ("W:\\art\\skins\\hull.png", "game/models/skins/hull.png"),
            ("C:/art/hull.tif", "game/models/hull.tga"),
            ("/home/artist/hull.png", "game/models/Textures/hull.png"),
            ("..\\shared\\hull.png", "game/models/../shared/hull.png"),
            ("hull.png", "game/models/../textures/hull.png"),
            ("skins/hull.png", "game/models/../skins/hull.png"),
            ("old%20hull.png", "game/models/old hull.png"),
        ):
            self.assertEqual(self.find_texture(written, wanted), wanted)
        self.assertEqual(
            self.find_texture("hull.png", "far/hull.png", options=("--texture-path", "far")),
            "far/hull.png",
        )
        self.assertEqual(
            self.find_texture("hull.png", "game/models/hull.jpg", "game/models/textures/hull.png"),
            "game/models/textures/hull.png",
        )

    def test_a_missing_texture_is_a_warning_and_a_placeholder(self):
        self.picture("textures/other.png", RED)
        self.assertRegex(
            self.cook(self.write("a.x", card("hull.png"))),
            r'^a.x:4:\d+: warning: texture "hull.png" .*looked in \., textures',
        )
        self.assertIn("placeholder", self.inspect()["textures"][0]["flags"])

    def roles(self):
        report = self.inspect()
        return {
            slot: (t["name"], report["textures"][t["texture"]]["role"])
            for slot, t in report["materials"][0]["textures"].items()
        }

    def test_companions(self):
        self.write("a.x", card(self.picture("hull.png", RED)))
        for name, texels, role in (
            ("hull_bump.tga", GREY, "height"),
            ("Hull_N.png", FLAT, "normal"),
        ):
            self.picture(name, texels)
            self.cook("a.x")
            self.assertEqual(self.roles()["normal"], (name, role))
        self.cook("a.x", "--normal-map", self.picture("all.png", FLAT))
        self.assertEqual(self.roles()["normal"][0], "all.png")

    def test_an_md5_shader_name_finds_its_textures(self):
        for suffix, texels in (("d", RED), ("local", FLAT), ("s", GREY), ("h", GREY)):
            self.picture(f"imp_{suffix}.tga", texels)
        self.cook(
            self.write("a.md5mesh", MESH.replace('shader ""', 'shader "models/monsters/imp"')),
            "--depfile",
            "a.d",
        )
        self.assertEqual(
            self.roles(),
            {
                "color": ("imp_d.tga", "color"),
                "normal": ("imp_local.tga", "normal"),
                "specular": ("imp_s.tga", "color"),
            },
        )
        self.assertIn("imp_h.tga", (self.folder / "a.d").read_text())


class Libraries(Case):
    CAMERA = ("--camera", "0,0,3,0,0,0", "--no-ground", "--sun", "0,0,1")

    def show(self, entry, texture=None, tiles=1, args=()):
        self.write("lib/look.yaml", f"materials:\n  'c*': {entry}\n")
        self.cook(
            self.write("a.x", card(texture, tiles)),
            "--materials",
            "lib/look.yaml",
            "--no-compression",
        )
        return self.screenshot(*self.CAMERA, *args, size="100x100")

    def test_an_unlit_colour_comes_back_as_it_was_written(self):
        np.testing.assert_allclose(
            self.show("{shading: unlit, color: '#c86432'}")[50, 50], (200, 100, 50), atol=1
        )

    def test_point_sampling_and_clamping_are_obeyed(self):
        self.picture("lib/two.png", [[(0, 0, 0), (200, 200, 200)]])
        row = self.show(
            "{shading: unlit, textures: {color: {file: two.png, point: true}}}", tiles=3
        )[50, 8:92, 0]
        self.assertEqual((set(row), np.count_nonzero(np.diff(row))), ({0, 200}, 5))
        row = self.show(
            "{shading: unlit, textures: {color: {file: two.png, clamp-u: true}}}", tiles=3
        )[50, 8:92, 0]
        self.assertTrue((np.diff(row) >= 0).all() and len(set(row)) > 8 and row[-1] == 200)

    def test_alpha_test_blending_and_passes(self):
        backdrop = self.show("{color: [0, 0, 0, 0]}")
        self.picture("leaf.png", [[(0, 200, 0, 255 * (x < 8)) for x in range(16)]] * 16)
        shot = self.show("{shading: unlit}", "leaf.png")
        self.assertEqual(self.inspect()["materials"][0]["blend"], "cutout")
        np.testing.assert_allclose(
            [shot[50, 25], shot[50, 75]], [(0, 200, 0), backdrop[50, 75]], atol=1
        )
        passes = (
            "[{shading: unlit, color: [0, 0.4, 0], blend: add},"
            " {shading: unlit, color: [0.5, 0.5, 1], blend: multiply},"
            " {shading: unlit, color: [0, 0, 1, 0.5]}]"
        )
        shot = self.show(f"{{shading: unlit, color: [0.8, 0, 0], passes: {passes}}}")
        np.testing.assert_allclose(
            shot[50, 50], 255 * (1.055 * np.array([0.2, 0.1, 0.5]) ** (1 / 2.4) - 0.055), atol=1.5
        )

    def test_two_sided(self):
        behind = ("--camera", "0,0,-3,0,0,0")
        self.assertNotEqual(self.show("{shading: unlit, color: 0}", args=behind)[50, 50, 0], 0)
        self.assertEqual(
            self.show("{shading: unlit, color: 0, two-sided: yes}", args=behind)[50, 50, 0], 0
        )

    def test_green_tilts_a_normal_up_and_red_to_the_right(self):
        for texels, sun in (((128, 218, 218), "0,{},1"), ((218, 128, 218), "{},0,1")):
            self.picture("lib/tilt.png", texels)
            entry = "{color: 0.3, textures: {normal: tilt.png}}"
            towards, away = (
                self.show(entry, args=("--sun", sun.format(side)))[50, 50, 0] for side in (1, -1)
            )
            self.assertGreater(towards, away + 50)

    def test_specular_in_alpha(self):
        self.picture("hull.png", [[(0, 0, 0, 128 * (x < 8)) for x in range(16)]] * 16)
        shot = self.show("{shininess: 1, textures: {color: {alpha: specular}}}", "hull.png")
        self.assertEqual(self.inspect()["materials"][0]["blend"], "opaque")
        self.assertTrue(shot[50, 25, 0] > 150 and shot[50, 75, 0] == 0)

    def test_a_mirror_shows_the_sky_behind_the_camera(self):
        colors = [
            (200, 0, 0),
            (0, 200, 0),
            (0, 0, 200),
            (200, 200, 0),
            (0, 200, 200),
            (200, 0, 200),
        ]
        self.kiln(
            "cook",
            *(self.picture(f"{i}.png", color) for i, color in enumerate(colors)),
            "-o",
            "sky.kiln",
        )
        shot = self.show("{reflection: 1}", args=("--sky", "sky.kiln", "--sun", "0,0,-1"))
        np.testing.assert_allclose([shot[50, 50], shot[1, 1]], [colors[4], colors[5]], atol=6)

    def test_errors_give_line_column_and_the_nearest_key(self):
        self.write("a.x", card(None))
        for content, pattern in (
            (
                "materials:\n  other:\n    rougness: 1",
                '3:5: error: unknown key "rougness"; the nearest is "roughness"',
            ),
            ("materials:\n  card:\n    metallic: 2", "3:15: error: expected a number from 0 to 1"),
            ("materials:\n  card:\n    textures: {color: {clampu: yes}}", '3:24: .*"clamp-u"'),
            ("materials:\n  card: {color: [1, 0\n", r"\d+:\d+: error: bad YAML"),
            ("materials:\n  card: {}\n  card: {}", '3:3: .*"card" appears twice'),
            ("```yaml\nversion: 1\n```", "1:1: .*fence"),
            ("version:\u00a01\nmaterials:", "2:10: .*no-break space after its colon"),
            ("version: 2", "1:10: .*later release"),
        ):
            self.assertRegex(
                self.refusal("a.x", "--materials", self.write("m.yaml", content)),
                "^m.yaml:" + pattern,
            )
