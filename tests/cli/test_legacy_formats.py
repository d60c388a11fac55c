"""The formats that assimp reads: axes, winding, UVs, colours, and what is dropped."""

import legacy_files as files
import numpy as np
from fbx_files import TETRA
from harness import Case

PLAIN = {
    "ascii.ply": files.ply(),
    "little.ply": files.ply("binary_little_endian"),
    "big.ply": files.ply("binary_big_endian"),
    "ascii.stl": files.ascii_stl(),
    "binary.stl": files.binary_stl(),
    "a.lwo": files.lwo(),
}
TEXTURED = {
    "a.3ds": files.max_3ds(),
    "a.md2": files.md2(),
    "a.md3": files.md3(),
    "a.smd": files.smd(),
    "a.iqm": files.iqm(),
}


class LegacyFormats(Case):
    def setUp(self):
        super().setUp()
        self.picture("a.png", (200, 0, 0))

    def test_axes_winding_and_uvs(self):
        for name, content in {**PLAIN, **TEXTURED}.items():
            with self.subTest(name):
                self.assertEqual(self.cook(self.write(name, content)), "")
                mesh = self.export()
                self.assert_same_points(mesh.positions, TETRA)
                self.assertAlmostEqual(mesh.volume(), 1, 2)
                if name in TEXTURED:
                    np.testing.assert_allclose(mesh.uvs, mesh.positions[:, :2] / (2, 4), atol=1e-3)
                    material = self.inspect()["materials"][0]
                    self.assertEqual(material["textures"]["color"]["name"], "a.png")

    def test_ply_colours(self):
        for name in "ascii.ply", "little.ply", "big.ply":
            self.cook(self.write(name, PLAIN[name]))
            mesh = self.export()
            self.assert_same_points(
                np.hstack([mesh.positions, mesh.colors]),
                np.hstack([TETRA, np.divide(files.COLORS, 255)]),
                0.01,
            )

    def test_a_binary_ply_may_start_with_a_line_feed(self):
        header, body = PLAIN["little.ply"].split(b"end_header\n")
        self.cook(self.write("a.ply", header + b"end_header\n\n" + body[1:]))
        self.assert_same_points(self.export().positions, TETRA)

    def test_text_as_editors_save_it(self):
        for name in "ascii.ply", "ascii.stl":
            text = PLAIN[name].decode()
            for content in (
                text.replace("\n", "\r\n").encode("utf-16"),
                "\ufeff" + text.replace(" ", "\t").replace("\n", " \n\n  "),
                text.upper().rstrip(),
            ):
                self.assertEqual(self.cook(self.write(name, content)), "")
                self.assertAlmostEqual(self.export().volume(), 1, 2)

    def test_an_smd_clip_moves_the_skin(self):
        self.write("rise.smd", files.smd(range(31), with_mesh=False))
        self.assertEqual(self.cook(self.write("a.smd", files.smd()), "rise.smd"), "")
        (clip,) = self.inspect()["clips"]
        self.assertEqual((clip["name"], clip["duration"]), ("rise", 1))
        self.assert_same_points(self.pose("rise", 0.5).positions, np.add(TETRA, (0, 15, 0)), 0.02)

    def test_what_is_dropped_is_named(self):
        for name, content, words in (
            ("a.md2", files.md2(3), "3 frames of vertex animation"),
            ("a.md3", files.md3(2), "2 frames of vertex animation"),
            ("a.iqm", files.iqm(2), "2 joints"),
            ("a.ply", files.ply(extra=True), "property `quality`"),
            ("a.lwo", files.lwo(b"PTCH"), "subdivision"),
        ):
            self.assertIn(words, self.cook(self.write(name, content)))
            self.assert_same_points(self.export().positions, TETRA)

    def test_a_truncated_file_is_refused(self):
        for name, content in {**PLAIN, **TEXTURED}.items():
            with self.subTest(name):
                self.assertIn(f"{name}:", self.refusal(self.write(name, content[:-20])))

    def test_a_tree_still_builds_with_a_file_that_cannot_be_cooked(self):
        self.write("src/good.stl", files.binary_stl())
        self.write("src/bad.ply", files.ply()[:-20])
        said = self.kiln("build", "src", "-o", "out", "--cache", "cache").stderr
        self.assertRegex(said, "bad.ply.*warning")
        self.assertEqual([path.name for path in self.folder.glob("out/*.kiln")], ["good.stl.kiln"])
