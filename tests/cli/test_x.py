"""DirectX files as exporters and editors write them."""

import re
import struct
import zlib

import numpy as np
from fbx_files import TETRA, move, moved, scale, turn
from harness import Case

HEADER = "xof 0303txt 0032\n"
FLIP = scale((1, 1, -1))
FACES = "4;\n3;0,2,1;,\n3;0,1,3;,\n3;0,3,2;,\n3;1,2,3;;\n"


def numbers(matrix):
    return ",".join(f"{x:.6f}" for x in matrix.T.ravel()) + ";;"


def frame(name, matrix, *inside):
    return f"Frame {name} {{\nFrameTransformMatrix {{ {numbers(matrix)} }}\n{''.join(inside)}}}\n"


def mesh(*inside):
    points = ",\n".join("".join(f"{x:.6f};" for x in point) for point in TETRA)
    return f"Mesh Wedge {{\n4;\n{points};\n{FACES}{''.join(inside)}}}\n"


def material(name, red, *inside):
    values = f"{red};0.0;0.0;1.0;; 8.0; 0.0;0.0;0.0;; 0.0;0.0;0.0;;"
    return f"Material {name} {{ {values} {''.join(inside)} }}\n"


PLAIN = HEADER + frame("Hull", move((3, 1, 2)), mesh())


def to_binary(source, float_bits):
    out = b"xof 0303bin 00%d" % float_bits
    for word in re.findall(r"[\w.-]+|[{}]", source[len(HEADER) :]):
        if word in "{}":
            out += struct.pack("<H", 10 + "{}".index(word))
        elif word[0].isalpha():
            out += struct.pack("<HI", 1, len(word)) + word.encode()
        elif "." in word:
            out += struct.pack("<HI" + ("f" if float_bits == 32 else "d"), 7, 1, float(word))
        else:
            out += struct.pack("<HII", 6, 1, int(word))
    return out


def compressed(whole):
    """In small blocks, each of which refers back to those before it."""
    out = whole[:9] + b"zip" + whole[12:16] + struct.pack("<I", len(whole))
    for at in range(16, len(whole), 100):
        packer = zlib.compressobj(9, wbits=-15, zdict=whole[16:at] or b" ")
        block = b"CK" + packer.compress(whole[at : at + 100]) + packer.flush()
        out += struct.pack("<HH", len(whole[at : at + 100]), len(block)) + block
    return out


class X(Case):
    def load(self, content, *options):
        self.said = self.cook(self.write("a.x", content), *options)
        return self.export()

    def test_every_spelling_gives_the_same_bytes(self):
        shape = self.load(PLAIN)
        self.assert_same_points(shape.positions, moved(FLIP @ move((3, 1, 2))))
        self.assertGreater(shape.volume(), 0)
        expected = (self.folder / "out.kiln").read_bytes()
        custom = "template A { <1-2> array STRING s[n]; [...] }\n"
        custom += 'A b { 2; "x {y}", "//z"; B { { Hull } } }\n'
        spellings = {
            "separators": PLAIN.replace(";;", ";").replace(";,", " ,,"),
            "one line": PLAIN.replace("\n", " "),
            "case": PLAIN.replace("Frame", "FRAME").replace("Mesh", "mesh"),
            "comments": PLAIN.replace(";\n", "; # a }\n").replace(",\n", ", // b {\n"),
            "exponents": PLAIN.replace("3.000000", "+.3E+001"),
            "templates": PLAIN + custom,
            "guid": PLAIN.replace("Hull {", "Hull\n<3d82ab44-62da-11cf-ab39-0020af71e433>\n{"),
            "mark and CRLF": "\ufeff" + PLAIN.replace("\n", "\r\n") + "\x1a",
            "CR": PLAIN.replace("\n", "\r"),
            "UTF-16": PLAIN.encode("utf-16"),
            "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
            "decimal commas": PLAIN.replace(".", ","),
            "binary": to_binary(PLAIN, 32),
            "doubles": to_binary(PLAIN, 64),
            "compressed binary": compressed(to_binary(PLAIN, 32)),
            "compressed text": compressed(PLAIN.encode()),
        }
        for name, content in spellings.items():
            with self.subTest(name):
                self.load(content)
                self.assertEqual((self.folder / "out.kiln").read_bytes(), expected)

    def test_names_in_any_form_and_code_page(self):
        for name, encoding, options in (
            ("Bip01 L-Hand (2)", "utf-8", ()),
            ("3D#é", "cp1252", ()),
            ("右ソ腕", "cp932", ("--codepage", "CP932")),
        ):
            self.load(PLAIN.replace("Hull", name).encode(encoding), *options)
            self.assertEqual(self.inspect()["nodes"][0]["name"], name)
            self.assertEqual("Windows-1252" in self.said, encoding == "cp1252")

    def test_references_shear_and_mirrors(self):
        sheared = np.eye(4)
        sheared[0, 1] = 0.7
        shape = self.load(
            HEADER
            + frame("A", sheared, "{ Wedge }")
            + mesh()
            + frame("B", move((5, 0, 0)) @ scale((-2, 1, 1)), "{wedge}")
        )
        self.assert_same_points(
            shape.positions,
            [*moved(FLIP @ sheared), *moved(FLIP @ move((5, 0, 0)) @ scale((-2, 1, 1)))],
        )
        # A mirrored frame gets no further flip, so the larger copy is inside out.
        self.assertAlmostEqual(shape.volume(), 1 - 2, 3)

    def test_materials_by_name_with_a_short_list(self):
        shape = self.load(
            HEADER
            + mesh("MeshMaterialList { 2; 2; 0,1;; { Dark } {Red} }")
            + material("Red", 1.0)
            + material("Dark", 0.5)
        )
        self.assertEqual(sorted(shape.materials), ["Dark", "Red", "Red", "Red"])
        self.assertAlmostEqual(self.inspect()["materials"][0]["color"][0], 0.214, 3)

    def test_undefined_normals_are_regenerated(self):
        shape = self.load(
            HEADER + mesh("MeshNormals { 4; " + "-1.#IND00;1.#QNAN0;-nan(ind);," * 4 + FACES + "}")
        )
        self.assertIn("were regenerated", self.said)
        np.testing.assert_allclose(np.linalg.norm(shape.normals, axis=1), 1, 1e-5)

    def test_declared_vertex_data(self):
        uvs = np.array([(0, 0), (1, 0), (0.5, 0.25), (0, 1)], "f4")
        words = ",".join(map(str, uvs.view("u4").ravel()))
        for data in (f"DeclData {{ 1; 1;0;5;0;; 8; {words}; }}", f"FVFData {{ 256; 8; {words}; }}"):
            shape = self.load(HEADER + mesh(data))
            self.assert_same_points(
                np.c_[shape.positions, shape.uvs], np.c_[moved(FLIP), uvs[:, 0], 1 - uvs[:, 1]]
            )

    def test_skin_keys_and_rates(self):
        weights = "".join(
            f'SkinWeights {{ "{bone}"; 2; 2,3; 1.0,1.0; {numbers(move((0, -1, 0)))} }}'
            for bone in ("Bone.1", "Lost")
        )
        keys = "AnimationKey { 0; 2; 0;4;1,0,0,0;;, 2400;4;0.707107,0,0,-0.707107;;; }"
        model = HEADER + frame("Hull", np.eye(4), mesh(weights)) + frame("Bone_1", move((0, 1, 0)))
        clip = f"AnimationSet Bend {{ Animation {{ {{ Bone_1 }} {keys} }} }}"
        for rate, seconds in (("", 0.5), ("AnimTicksPerSecond { 1200; }", 2)):
            self.load(model + rate + clip)
            self.assertIn('have no frame, and move nothing: "Lost"', self.said)
            bent = FLIP @ move((0, 1, 0)) @ turn((0, 0, 22.5)) @ move((0, -1, 0))
            self.assert_same_points(
                self.pose("Bend", seconds / 4).positions,
                [*moved(FLIP, TETRA[:2]), *moved(bent, TETRA[2:])],
                3e-3,
            )

    def test_matrix_keys_keep_a_mirror_on_one_axis(self):
        keys = ",".join(
            f"{tick};16;{numbers(turn((0, 0, angle)) @ scale((1, -1, 1)))}"
            for tick, angle in ((0, 0), (4800, 170))
        )
        self.load(
            HEADER
            + frame("Hull", scale((1, -1, 1)), mesh())
            + f"AnimationSet Roll {{ Animation {{ {{Hull}} AnimationKey {{ 4; 2; {keys}; }} }} }}"
        )
        self.assert_same_points(
            self.pose("Roll", 0.5).positions,
            moved(FLIP @ turn((0, 0, 85)) @ scale((1, -1, 1))),
            3e-3,
        )

    def test_decimal_commas_among_points_are_refused(self):
        uvs = "MeshTextureCoords { 4; 0,5;0.5;, 0;0;, 0;0;, 0;0;; }"
        matrix = "FrameTransformMatrix { 1.0,0,0,0, 0,1,0,0, 0,0,1,0, 2,500000,0,0,1;; }"
        for body in mesh(uvs), f"Frame A {{ {matrix} {mesh()} }}":
            self.assertIn("decimal commas", self.refusal(self.write("a.x", HEADER + body)))

    def test_unread_objects_are_named(self):
        text = HEADER + mesh("Wobble { 2; }", "XSkinMeshHeader { 1; 1; 0; }")
        said = self.cook(self.write("a.x", text))
        self.assertRegex(said, r"^a.x:\d+:\d+: warning: Wobble is left out\n$")

    def test_a_guid_that_is_not_closed(self):
        cut = PLAIN.replace("Hull {", "Hull {\n<3d82ab44-62da-11cf-ab39-0020af71e433")
        self.assertIn("a.x:3:1: error: this GUID lacks", self.refusal(self.write("a.x", cut)))

    def test_errors_give_line_and_column(self):
        faults = (
            (PLAIN.replace("3;1,2,3", "3;1,2,9"), "14:7: error: index 9 .* 4 vertices"),
            (PLAIN.replace("Wedge {\n4", "Wedge {\n2000000000"), "5:1: error: .*cannot hold"),
            (PLAIN.replace("Wedge {\n4", "Wedge {\n3"), r"\d+:\d+: error: .*is a count wrong"),
            (
                PLAIN.replace("0.000000;2.000000;", "0.000000;oops;"),
                "8:10: error: expected a number .*`oops`",
            ),
            (
                PLAIN[: PLAIN.index("0.000000;2.000000;")],
                '8:1: error: .*end of the file inside the vertices of "Wedge"',
            ),
            (PLAIN[:-2], '16:1: error: .*end of the file inside Frame "Hull"'),
            (
                HEADER + "Frame A { { B } } Frame B { { A } } Frame C { { A } }",
                "2:.*contains itself",
            ),
            ("<html>", "1:1: error: not a DirectX file"),
        )
        for content, pattern in faults:
            self.assertRegex(self.refusal(self.write("a.x", content)), "^a.x:" + pattern)
