"""One glTF model gives the same cooked content in every encoding, within its precision."""

import os
import shutil
import subprocess
import unittest
from pathlib import Path

import numpy as np
from gltf_files import Gltf
from gltf_layouts import build_model, expected_positions, grid_attributes, grid_triangles
from harness import Case

# A folder in which npm has installed the packages that docs/testing.md names.
NPM_FOLDER = os.environ.get("KILN_NPM_FOLDER")


def nearest(points, targets):
    return np.linalg.norm(points[:, None] - targets[None], axis=2).argmin(axis=1)


def canonical(triangles):
    return sorted(tuple(np.roll(triangle, -triangle.argmin())) for triangle in triangles)


class Encodings(Case):
    def setUp(self):
        super().setUp()
        self.image = self.picture("paint.png", (200, 90, 40))

    def run_tool(self, *words):
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def assert_is_the_model(self, name, tolerance):
        self.assertEqual(self.cook(name, "--no-lods", "--no-collision", "--no-shadow"), "")
        want, rest = grid_attributes(), self.export()
        vertices = nearest(rest.positions, want["POSITION"])
        self.assertEqual(canonical(vertices[rest.faces]), canonical(grid_triangles()))
        (material,) = self.inspect()["materials"]
        matrix = np.reshape(material["textures"]["color"]["uv_transform"], (2, 3))
        uvs = (rest.uvs * [1, -1] + [0, 1]) @ matrix[:, :2].T + matrix[:, 2]
        for got, wanted, limit in (
            (rest.positions, want["POSITION"], 2e-4),
            (rest.normals, want["NORMAL"], 3 * tolerance),
            (uvs, want["TEXCOORD_0"], tolerance),
            (rest.colors, 1.055 * want["COLOR_0"] ** (1 / 2.4) - 0.055, tolerance + 1 / 255),
            (self.pose("c", 1).positions, expected_positions(), tolerance + 2e-3),
        ):
            np.testing.assert_allclose(got, wanted[vertices], atol=limit, rtol=0)

    def test_layouts(self):
        for layout in (
            {},
            {"indices": "u4", "strided": True},
            {"indices": "strip", "bits": 16},
            {"indices": "none", "bits": 8, "strided": True},
            {"sparse": True, "split_weights": True},
            {"sparse": True, "strided": True, "bits": 8},
        ):
            with self.subTest(**layout):
                name = self.write("a.glb", build_model(self.image, **layout).binary())
                self.assert_is_the_model(name, 4e-3 if layout.get("bits") == 8 else 1e-4)

    def check_gltfpack(self, command, settings):
        self.write("a.glb", build_model(self.image).binary())
        for flags in settings:
            with self.subTest(flags):
                self.run_tool(*command, "-i", "a.glb", "-o", "b.gltf", *flags.split())
                self.assert_is_the_model("b.gltf", 5e-3)

    @unittest.skipUnless(shutil.which("gltfpack"), "needs gltfpack")
    def test_gltfpack(self):
        self.check_gltfpack(["gltfpack"], ["", "-c", "-cc", "-cf"])

    @unittest.skipUnless(NPM_FOLDER, "needs KILN_NPM_FOLDER")
    def test_current_gltfpack(self):
        self.check_gltfpack(
            ["node", Path(NPM_FOLDER, "node_modules/gltfpack/cli.js")],
            ["", "-noq", "-c", "-cc", "-cf", "-cz", "-c -ce khr", "-cz -vi", "-cc -vpn -vn 12"]
            + ["-cz -vpf -vtf -vnf", "-cz -vc 12 -vp 16", "-cz -noq", "-cc -kn -km -ke -kv -mi"],
        )

    @unittest.skipUnless(NPM_FOLDER, "needs KILN_NPM_FOLDER")
    def test_gltf_transform(self):
        self.write("a.gltf", build_model(self.image).text())
        script = Path(__file__).with_name("gltf_transform.mjs")
        encodings = "interleaved separate unweld sparse quantize meshopt-medium meshopt-high"
        for encoding in [*encodings.split(), "draco-edgebreaker", "draco-sequential"]:
            with self.subTest(encoding):
                self.run_tool("node", script, NPM_FOLDER, encoding, "a.gltf", "b.glb")
                self.assert_is_the_model("b.glb", 5e-3)

    @unittest.skipUnless(shutil.which("draco_encoder"), "needs draco_encoder")
    def test_draco(self):
        points, triangles = grid_attributes()["POSITION"], grid_triangles()
        lines = [f"v {x} {y} {z}" for x, y, z in points]
        lines += [f"f {a} {b} {c}" for a, b, c in triangles + 1]
        self.run_tool("draco_encoder", "-i", self.write("a.obj", "\n".join(lines)), "-o", "a.drc")
        g = Gltf()
        g.node("grid", mesh=0)
        data = (self.folder / "a.drc").read_bytes()
        view = g.add("bufferViews", buffer=0, byteOffset=len(g.data), byteLength=len(data))
        g.data += data
        extension = {"bufferView": view, "attributes": {"POSITION": 0}}
        g.primitive["extensions"] = {"KHR_draco_mesh_compression": extension}
        g["extensionsRequired"] = ["KHR_draco_mesh_compression"]
        for accessor in g["accessors"]:
            del accessor["bufferView"]
        self.assertEqual(self.cook(self.write("a.gltf", g.text())), "")
        got = self.export()
        self.assert_same_points(got.positions, points, 1e-3)
        self.assertEqual(canonical(nearest(got.positions, points)[got.faces]), canonical(triangles))
        g["bufferViews"][view]["byteLength"] //= 2
        self.assertIn("cannot be decoded", self.refusal(self.write("a.gltf", g.text())))
