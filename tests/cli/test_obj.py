"""OBJ files and their materials."""

import numpy as np
from harness import Case
from test_commands import OBJ

CUBE = "".join(f"v {i & 1} {i >> 1 & 1} {i >> 2}\n" for i in range(8))
SIDES = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"]


class Obj(Case):
    def test_smoothing_groups_make_the_normals(self):
        for groups, axes_in_normals in (
            ([1] * 6, [3] * 8),
            (["off"] * 6, [1] * 24),
            ([1, 33, 65, 97, 129, 161], [1] * 24),
            ([40, 40, 40, 40, 0, 7], [1] * 8 + [2] * 8),
        ):
            faces = "".join(f"s {group}\nf {side}\n" for group, side in zip(groups, SIDES))
            self.assertEqual(self.cook(self.write("a.obj", CUBE + faces)), "")
            self.assertEqual(
                sorted((abs(self.export().normals) > 0.1).sum(axis=1)), axes_in_normals
            )

    def test_the_crease_angle_decides_only_without_groups(self):
        faces = "".join(f"f {side}\n" for side in SIDES)
        for start, count in (("", 8), ("s off\n", 24)):
            self.cook(self.write("a.obj", CUBE + start + faces), "--crease-angle", 100)
            self.assertEqual(len(self.export().normals), count)

    def test_corners_colours_and_groups(self):
        text = """v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0\nvt 0 0\nvt 1 0.25\nvn 0 0.6 0.8\ns 1
            o wall\ng unused\ng near side\nf -3/1/1 -2/2/1 \\\n -1/1/-1 # a comment\nl 1 2"""
        self.assertIn("1 points and lines", self.cook(self.write("a.obj", text)))
        mesh = self.export()
        order = np.argsort(mesh.positions @ [1, 2, 0])
        np.testing.assert_allclose(mesh.colors[order], [(1, 0, 0), (0, 1, 0), (1, 1, 1)])
        np.testing.assert_allclose(mesh.uvs[order], [(0, 0), (1, 0.25), (0, 0)], atol=1e-4)
        np.testing.assert_allclose(mesh.normals, [(0, 0.6, 0.8)] * 3, atol=1e-3)
        self.assertEqual(
            [node["name"] for node in self.inspect()["nodes"]], ["a.obj", "wall", "near side"]
        )

    def test_unknown_statements_are_named(self):
        said = self.cook(self.write("a.obj", f"{CUBE}f {SIDES[0]}\nmg 0\nwobble 1\nwobble 2"))
        self.assertEqual(
            said, "a.obj:11:1: warning: `wobble` is left out, here and in 1 more places\n"
        )

    def test_decimal_commas_among_points_and_colours_in_bytes(self):
        text = "v 0 0 0 255 0 0\nv 1.5 0 0 255 0 0\nv 0 1 2,5 255 0 0\nf 1 2 3"
        self.assertEqual(self.cook(self.write("a.obj", text)), "")
        mesh = self.export()
        self.assert_same_points(mesh.positions, [(0, 0, 0), (1.5, 0, 0), (0, 1, 2.5)])
        np.testing.assert_allclose(mesh.colors, [(1, 0, 0)] * 3)

    def test_roughness_and_metal(self):
        self.write("a.mtl", "newmtl old steel\nPr 0.25\nPm 1\nnewmtl paint\nNs 50\n")
        text = f"mtllib a.mtl\n{CUBE}usemtl old steel\nf {SIDES[0]}\nusemtl paint\nf {SIDES[1]}"
        self.assertEqual(self.cook(self.write("a.obj", text)), "")
        steel, paint = self.inspect()["materials"]
        self.assertEqual(
            [steel[key] for key in ("name", "shading", "roughness", "metallic")],
            ["old steel", "metal-roughness", 0.25, 1],
        )
        self.assertEqual(paint["shading"], "phong")

    def test_a_library_may_be_very_short(self):
        self.write("a.obj", f"mtllib a.mtl\n{CUBE}f {SIDES[0]}")
        for text in "", "\r\n", "\ufeff":
            self.write("a.mtl", text)
            self.assertIn("a.mtl: warning: the file is empty", self.cook("a.obj"))
        self.write("a.mtl", "#\n")
        self.assertEqual(self.cook("a.obj"), "")

    def test_triangles_with_no_area_are_counted_in_a_note(self):
        self.write("tree/a.obj", OBJ + "v 2 0 0\nf 1 2 5\nf 1 1 2\n")
        note = "tree/a.obj: note: 2 triangles have no area, and are dropped\n"
        self.assertEqual(self.cook("tree/a.obj", "--strict"), note)
        for output in ("cooked", "cached"):
            done = self.kiln("build", "tree", "-o", output, "--cache", "cache", "--strict")
            self.assertEqual(done.stderr, note)
