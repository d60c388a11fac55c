"""MTL material libraries, and how an OBJ file finds them."""

import numpy as np
from harness import Case

TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl paint\nf 1/1 2/1 3/1\n"


class Mtl(Case):
    def load(self, body, warning=None):
        self.picture("2 b.png", (0, 200, 0))
        self.write("a.mtl", f"  newmtl paint\n{body}")
        said = self.cook(self.write("a.obj", "mtllib a.mtl\n" + TRIANGLE))
        self.assertRegex(said, f"^a.mtl:2:.*{warning}" if warning else "^$")
        return self.inspect()["materials"][0]

    def test_colours_and_opacity(self):
        for body, color in (
            ("Kd 0.5", (0.5, 0.5, 0.5, 1)),
            ("\tKD 1 0,5 0 # orange\nTr 0.25", (1, 0.5, 0, 0.75)),
            ("d 0.5\nTr 1\nKd xyz 0.9505 1 1.089", (1, 1, 1, 0.5)),
            ("Ka 1 1 1\nTf 1 1 1\nNi 1.45\nillum 4\nPc 0\nPcr 0.03", (0.6, 0.6, 0.6, 1)),
        ):
            np.testing.assert_allclose(self.load(body)["color"], color, atol=1e-3)

    def test_illumination_model_1_has_no_highlight(self):
        for model, specular in (1, 0), (2, 0.5):
            self.assertEqual(self.load(f"Ks .5\nNs 9\nillum {model}")["specular"], [specular] * 3)

    def test_map_options_and_names(self):
        for arguments, transform in (
            ("2 b.png", (1, 0, 0, 0, 1, 0)),
            ('-s 2 "2 b.png"', (2, 0, 0, 0, 1, 0)),
            ("-o 0.5 0.25 0 -s 4 2 1 2 b.png # wood", (4, 0, 0.5, 0, 2, -1.25)),
            (
                "-blendu off -cc on -mm 0 1 -texres 8 -clamp on 2 b.png -s 3 3", (3, 0, 0, 0, 3, -2)
            ),
        ):
            got = self.load(f"map_Kd {arguments}")["textures"]["color"]
            self.assertEqual((got["name"], tuple(got["uv_transform"])), ("2 b.png", transform))

    def test_maps_go_to_their_slots(self):
        for statement, channels in (
            ("map_Ks", {"specular": "rgb"}),
            ("map_Ke", {"emissive": "rgb"}),
            ("map_d -imfchan g", {"opacity": "g"}),
            ("map_ORM", {"occlusion": "r", "roughness": "g", "metallic": "b"}),
        ):
            got = self.load(f"{statement} 2 b.png")["textures"]
            self.assertEqual({slot: got[slot]["channel"] for slot in got}, channels)

    def test_what_is_left_out_is_named(self):
        for body, words in (
            ("Pc 0.5", "`Pc` is left out"),
            ("map_Wobble a.png", "`map_Wobble`"),
            ("map_Kd -mm 0.2 0.5 2 b.png", "`-mm`"),
            ("map_Kd -wobble 1 b.png", "`-wobble`"),
            ("refl -type sphere 2 b.png", "reflection map"),
            ("Kd spectral a.rfl", "spectral"),
            ("Kd 1 red", "expected a number"),
        ):
            self.picture("b.png", (0, 0, 0))
            self.load(body, words)

    def test_several_libraries(self):
        self.write("one.mtl", "newmtl other\n")
        self.write("two words.mtl", 'newmtl "paint"\nKd 0 0 1\n')
        self.write("late.mtl", "newmtl paint\nKd 1 0 0\n")
        for names in (
            "one.mtl two words.mtl late.mtl",
            '"two words.mtl" one.mtl',
            "C:\\art\\Two Words.MTL",
        ):
            self.assertEqual(self.cook(self.write("a.obj", f"mtllib {names}\n{TRIANGLE}")), "")
            self.assertEqual(self.inspect()["materials"][0]["color"], [0, 0, 1, 1])

    def test_an_unknown_material_keeps_its_name(self):
        self.write("a.mtl", "newmtl other\n")
        said = self.cook(self.write("a.obj", "mtllib a.mtl\n" + TRIANGLE))
        self.assertIn('a.obj:6:8: warning: no material library defines "paint"', said)
        self.assertEqual(self.inspect()["materials"][0]["name"], "paint")
