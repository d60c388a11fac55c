"""Cooking terrains, judged by what `kiln raycast`, `export` and `inspect` then show."""

import struct

import numpy as np
from harness import Case
from PIL import Image

SOURCE = "land.terrain.yaml"


def encode_exr(values):
    """An uncompressed EXR with one channel of floats."""
    height, width = values.shape
    window = struct.pack("<4i", 0, 0, width - 1, height - 1)
    attributes = [
        (b"channels\0chlist", b"Y\0" + struct.pack("<4i", 2, 0, 1, 1) + b"\0"),
        (b"compression\0compression", b"\0"),
        (b"dataWindow\0box2i", window),
        (b"displayWindow\0box2i", window),
        (b"lineOrder\0lineOrder", b"\0"),
        (b"pixelAspectRatio\0float", struct.pack("<f", 1)),
        (b"screenWindowCenter\0v2f", bytes(8)),
        (b"screenWindowWidth\0float", struct.pack("<f", 1)),
    ]
    head = b"v/1\x01\x02\0\0\0"
    head += b"".join(name + b"\0" + struct.pack("<i", len(v)) + v for name, v in attributes) + b"\0"
    floats = values.astype("<f4")
    rows = [struct.pack("<2i", y, 4 * width) + row.tobytes() for y, row in enumerate(floats)]
    offsets = len(head) + 8 * height + len(rows[0]) * np.arange(height)
    return head + offsets.astype("<u8").tobytes() + b"".join(rows)


class Terrain(Case):
    def write_16_bit_heightmap(self, fractions):
        Image.fromarray(np.round(fractions * 65535).astype(np.uint16)).save(self.folder / "h.png")

    def cook_text(self, text, *args):
        return self.cook(self.write(SOURCE, text), *args)

    def heights_at(self, xs, zs):
        lines = "".join(f"{x} 5000 {z} {x} -5000 {z}\n" for x, z in np.broadcast(xs, zs))
        hits = self.kiln("raycast", "out.kiln", stdin=lines).stdout.splitlines()
        return np.array([float(hit.split()[3]) for hit in hits])

    def baked_map(self, name, mip=0):
        """The texels of a map that is stored without compression."""
        report = self.inspect()
        start = next(s["offset"] for s in report["sections"] if s["type"] == "TEXR")
        blob = (self.folder / "out.kiln").read_bytes()
        record = start + 64 * report["terrain"][name]
        width, height = struct.unpack_from("<2I", blob, record + 20)
        at = next(s["offset"] for s in report["sections"] if s["type"] == "TEXL")
        at += struct.unpack_from("<Q", blob, record + 48)[0]
        for _ in range(mip):
            at, width, height = at + 4 * width * height, max(width // 2, 1), max(height // 2, 1)
        return np.frombuffer(blob, np.uint8, 4 * width * height, at).reshape(height, width, 4)

    def test_samples_lie_where_the_definition_says(self):
        fractions = np.random.default_rng(1).random((5, 7))
        self.write_16_bit_heightmap(fractions)
        text = "heightmap: h.png\nsize: [12, 20]\nheight-range: [-8, 70]\n"
        self.assertEqual(self.cook_text(text), "")
        xs, zs = np.meshgrid(np.linspace(-6, 6, 7), np.linspace(-10, 10, 5))
        np.testing.assert_allclose(self.heights_at(xs, zs), -8 + 78 * fractions.ravel(), atol=1e-3)
        self.kiln("verify", "out.kiln")

    def test_by_default_samples_are_a_metre_apart_with_rock_on_the_slopes(self):
        self.write_16_bit_heightmap(np.tile(np.clip(np.arange(65) - 30, 0, 4) / 4, (33, 1)))
        self.cook_text("heightmap: h.png\n")
        report = self.inspect()
        np.testing.assert_allclose(report["bounds"]["max"], [32, 8, 16], atol=1e-4)
        self.assertIsNone(report["water"])
        self.assertEqual(list(self.baked_map("blend_map")[9, [5, 32, 60], 1]), [0, 255, 0])

    def test_floats_outside_0_to_1_are_metres(self):
        self.write("h.exr", encode_exr(np.array([[-20.0, 300], [0, 1234.5]])))
        self.cook_text("heightmap: h.exr\nsize: 2\n")
        actual = self.heights_at([-1, 1, -1, 1], [-1, -1, 1, 1])
        np.testing.assert_allclose(actual, [-20, 300, 0, 1234.5], atol=0.011)

    def test_eight_bits_leave_no_terraces_and_keep_cliffs(self):
        x, z = np.meshgrid(np.arange(200), np.arange(100))
        exact = 100 + 0.06 * x + 0.02 * z + 2 * np.sin(x / 30 + z / 40)
        self.picture("h.png", np.round(exact))
        self.cook_text("heightmap: h.png\nheight-range: [0, 255]\n")
        actual = self.heights_at(np.arange(20, 180) - 99.5, 0.5)
        self.assertLess(np.abs(actual - exact[50, 20:180]).max(), 0.25)
        self.assertLess(np.abs(np.diff(actual - exact[50, 20:180])).max(), 0.1)

        self.picture("h.png", np.where(x < 90, 10, 60))
        self.cook_text("heightmap: h.png\nheight-range: [0, 255]\n")
        actual = self.heights_at(np.arange(200) - 99.5, 0.5)
        np.testing.assert_allclose(actual, np.where(x[0] < 90, 10, 60), atol=1e-3)

    def test_the_normal_map_has_green_towards_the_top_row(self):
        x, z = np.meshgrid(np.arange(9), np.arange(5))
        self.write_16_bit_heightmap((x + 2 * z) / 16)
        text = "heightmap: h.png\nsize: [16, 4]\nheight-range: [0, 8]\n"
        self.cook_text(text, "--no-compression")
        normals = self.baked_map("normal_map")
        self.assertEqual(normals.shape, (4, 8, 4))
        expected = np.array([-0.25, 1, 1]) / np.linalg.norm([0.25, 1, 1])
        self.assertLess(np.abs(normals[..., :3] / 127.5 - 1 - expected).max(), 0.01)

    def test_layers_cover_earlier_ones_within_their_ranges(self):
        self.write_16_bit_heightmap(np.tile(np.linspace(0, 1, 101), (9, 1)))
        self.cook_text(
            "heightmap: h.png\nheight-range: [0, 100]\nlayers:\n- {}\n- {slope: [60, 90]}\n"
            "- {elevation: [40, 100], fade: 0.2}\n"
            "- {elevation: [80, 90], slope: [40, 50], fade: 0}\n"
        )
        row = self.baked_map("blend_map")[4]
        strongest = row.argmax(axis=1)
        self.assertEqual(list(strongest[[0, 39, 40, 79, 80, 89, 90]]), [0, 0, 2, 2, 3, 3, 2])
        self.assertEqual(list(row[[33, 46, 99], 2]), [0, 255, 255])
        self.assertTrue(0 < row[36, 2] < row[38, 2] < 128)
        for mip in range(7):
            self.assertTrue((self.baked_map("blend_map", mip).sum(axis=2) == 255).all())

    def test_a_mask_is_normalised_and_without_alpha_leaves_the_rest_to_layer_four(self):
        self.write_16_bit_heightmap(np.zeros((2, 2)))
        text = "heightmap: h.png\nmask: m.png\nlayers: [{}, {}, {}, {}]\n"
        self.picture("m.png", [[[10, 40, 0, 0], [0, 0, 0, 0], [0, 0, 0, 9]]])
        self.cook_text(text)
        weights = self.baked_map("blend_map")[0].tolist()
        self.assertEqual(weights, [[51, 204, 0, 0], [255, 0, 0, 0], [0, 0, 0, 255]])
        self.picture("m.png", [[[255, 0, 0], [0, 55, 0]]])
        self.cook_text(text)
        self.assertEqual(self.baked_map("blend_map").tolist(), [[[255, 0, 0, 0], [0, 55, 0, 200]]])

    def test_textures_are_embedded_once_and_threads_change_nothing(self):
        self.picture("h.png", np.random.default_rng(2).integers(0, 4, (150, 300)))
        self.picture("grass.png", [40, 120, 30])
        self.picture("bumps.png", [128, 128, 255])
        self.picture("tint.png", [188, 188, 188])
        text = (
            "heightmap: h.png\ntint: tint.png\nwater: {level: 2, clarity: 5}\nlayers:\n"
            "- {texture: grass.png, normal: bumps.png, tile: 6}\n"
            "- {texture: grass.png, color: 0.5, slope: [30, 90]}\n"
        )
        self.cook_text(text, "-j", 1)
        report, first = self.inspect(), (self.folder / "out.kiln").read_bytes()
        roles = [texture["role"] for texture in report["textures"]]
        self.assertEqual(roles, ["data", "normal", "color", "color", "normal"])
        used = [(layer["texture"], layer["normal_map"]) for layer in report["layers"]]
        self.assertEqual(used, [(3, 4), (3, None)])
        self.assertEqual((report["water"]["level"], report["water"]["clarity"]), (2, 5))
        self.cook_text(text, "-j", 5)
        self.assertEqual((self.folder / "out.kiln").read_bytes(), first)

    def test_a_build_cooks_again_when_the_heights_change(self):
        self.write("source/" + SOURCE, "heightmap: h.png\nheight-range: [0, 255]\n")
        for level in 10, 20:
            self.picture("source/h.png", np.full((4, 4), level))
            self.kiln("build", "source", "-o", "cooked")
            bounds = self.inspect(f"cooked/{SOURCE}.kiln")["bounds"]
            self.assertAlmostEqual(bounds["max"][1], level, 3)

    def test_errors_give_line_and_column(self):
        self.write_16_bit_heightmap(np.zeros((2, 2)))
        self.picture("thin.png", np.zeros((1, 9)))
        start = "heightmap: h.png\n"
        for text, message in [
            ("size: 5\n", "1:1: error: `heightmap` is missing"),
            ("heightmap: none.png\n", "1:12: error: there is no file"),
            ("heightmap: thin.png\n", "1:12: error: this image is 9 x 1"),
            (start + "size: [4, 0]\n", "2:11: error"),
            (start + "size: [4, 4, 4]\n", "2:7: error: size must be"),
            (start + "height-range: [9, 2]\n", "2:15: error: height-range must rise"),
            (start + "mask: h.png\n", "2:1: error: a mask needs"),
            (start + "layers: [{}, {}, {}, {}, {}]\n", "2:26: error: a terrain has 1 to 4"),
            (start + "layers: [{}, {slope: [0, 91]}]\n", "2:26: error"),
            (start + "water: {levle: 1}\n", "2:9: error: .*level"),
        ]:
            self.assertRegex(self.refusal(self.write(SOURCE, text)), f"{SOURCE}:{message}")
        message = self.cook_text(start + "layers: [{}, {}]\n")
        self.assertIn("2:14: warning: this layer hides", message)
