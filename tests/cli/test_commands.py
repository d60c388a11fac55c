"""The commands' contract: exit status, outputs, and the same bytes every time."""

import base64
import json
import shutil
import subprocess

import numpy as np
from fbx_files import TETRA, TETRA_FACES, Fbx, move, moved, turn
from harness import ASSETS, PROGRAMS, Case
from test_x import PLAIN

OBJ = "".join(f"v {x} {y} {z}\n" for x, y, z in TETRA) + "".join(
    f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in TETRA_FACES
)


class Cooking(Case):
    def test_the_same_bytes_on_any_threads_folder_locale_and_processor(self):
        other = {
            "LC_ALL": "de_DE.UTF-8",
            "TZ": "Asia/Tokyo",
            "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2",
            "MALLOC_PERTURB_": "77",
        }
        shutil.copytree(ASSETS, self.folder / "elsewhere")
        for source in ("warden/warden.md5mesh", "skiff/skiff.fbx", "blaster/blaster.x"):
            options = ("--max-size", 64, "--size", 16)
            self.kiln(
                "cook",
                ASSETS / source,
                "--env",
                ASSETS / "sky/dusk_sky.jpg",
                *options,
                "-j1",
                "-o",
                "a.kiln",
                "--strict",
            )
            self.kiln(
                "cook",
                f"elsewhere/{source}",
                "--env",
                "elsewhere/sky/dusk_sky.jpg",
                *options,
                "-j",
                8,
                "-o",
                "b.kiln",
                env=other,
            )
            self.assertEqual(
                (self.folder / "a.kiln").read_bytes(), (self.folder / "b.kiln").read_bytes()
            )

    def test_the_pipeline_calls_none_of_the_c_librarys_inexact_math(self):
        symbols = subprocess.check_output(
            ["nm", "--undefined-only", PROGRAMS.parent / "lib/libkiln-pipeline.a"], text=True
        )
        self.assertRegex(symbols, r"\bfrexp\b")
        self.assertNotRegex(
            symbols, r"U (a?(sin|cos|tan)h?|sincos|atan2|exp2?|log(2|10)?|pow|cbrt|hypot)f?\n"
        )

    def test_a_failed_cook_leaves_the_earlier_output(self):
        self.cook(self.write("a.x", PLAIN))
        before = (self.folder / "out.kiln").read_bytes()
        for content, args in (
            (PLAIN[:90], "end of the file"),
            ("", "empty"),
            ("version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        ):
            self.assertIn(
                args,
                self.kiln("cook", self.write("a.x", content), "-o", "out.kiln", status=1).stderr,
            )
        self.assertRegex(self.refusal("gone.fbx"), "^gone.fbx: error: .*No such file")
        self.assertEqual((self.folder / "out.kiln").read_bytes(), before)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.x", "out.kiln"])

    def test_a_source_is_never_overwritten(self):
        self.kiln("cook", self.write("a.x", PLAIN), "-o", "./a.x", status=1)
        self.kiln("cook", "a.x")
        self.assertEqual(
            ((self.folder / "a.x").read_text(), self.inspect("a.x.kiln")["kind"]), (PLAIN, "model")
        )

    def test_wrong_usage(self):
        for args, hint in (
            (["coook"], '"cook"'),
            (["cook"], "usage"),
            (["cook", "a.x", "--no-lod"], '"no-lods"'),
            (["cook", "a.x", "--scale", "big"], "a number"),
            (["export", "a.kiln", "-o", "a.stl"], ".obj"),
        ):
            self.assertIn(hint, self.kiln(*args, status=2).stderr)

    def test_parts_can_be_left_out(self):
        self.cook(self.write("a.x", PLAIN), "--no-collision", "--no-shadow")
        self.assertFalse(
            {"CELL", "SHDW", "HULL"} & {section["type"] for section in self.inspect()["sections"]}
        )
        self.assertIn("no collision mesh", self.kiln("raycast", "out.kiln", status=1).stderr)


class Reading(Case):
    def test_verify_names_each_damaged_file(self):
        self.cook(self.write("a.x", PLAIN))
        damaged = bytearray((self.folder / "out.kiln").read_bytes())
        damaged[-1] ^= 1
        done = self.kiln(
            "verify", self.write("bad.kiln", bytes(damaged)), "out.kiln", "a.x", status=1
        )
        self.assertEqual(done.stdout, "out.kiln: ok\n")
        self.assertRegex(done.stderr, "^bad.kiln: error: .*checksum\na.x: error: not a Kiln blob")

    def test_raycast_agrees_with_the_exported_collision_mesh(self):
        self.cook(ASSETS / "skiff/skiff.fbx", "--no-textures")
        shape = self.export("--part", "collision")
        a, b, c = (shape.positions[shape.faces[:, i]] for i in range(3))
        segments = (
            np.random.default_rng(1).uniform(a.min(axis=0), a.max(axis=0), (200, 2, 3)).astype("f4")
        )
        lines = self.kiln(
            "raycast",
            "out.kiln",
            stdin="".join(" ".join(map(repr, s.ravel().tolist())) + "\r\n" for s in segments),
        ).stdout
        self.assertGreater(lines.count("hit"), 40)
        for (start, end), line in zip(segments.astype(float), lines.splitlines(), strict=True):
            sides = np.stack([np.tile(start - end, (len(a), 1)), b - a, c - a], axis=2)
            t, u, v = np.linalg.solve(sides, start - a).T
            t[(u < 0) | (v < 0) | (u + v > 1) | (t < 0) | (t > 1)] = 2
            self.assertEqual(line == "miss", t.min() == 2)
            if line != "miss":
                self.assertAlmostEqual(float(line.split()[1]), t.min(), 4)
                self.assertAlmostEqual(t[int(line.split()[8])], t.min(), 4)
        self.assertRegex(
            self.kiln("raycast", "out.kiln", stdin="0 0 0 1 1 1\n0 0 x", status=1).stderr,
            "^<stdin>:2:5: error",
        )

    def test_custom_collision_meshes(self):
        fbx = Fbx()
        for number, name in enumerate(
            ("body", "UCX_body_01", "UCX_body_02", "wall-colonly", "floor-col.001")
        ):
            fbx.mesh(name, T=(10 * number, 0, 0))
        self.cook(self.write("a.fbx", fbx.ascii()))
        self.assertEqual(set(self.export().positions[:, 0] // 10), {0, 4})
        self.assertEqual(
            set(self.export("--part", "collision").positions[:, 0] // 10), {1, 2, 3, 4}
        )
        self.assertEqual([hull["vertices"] for hull in self.inspect()["hulls"]][:2], [4, 4])
        self.cook("a.fbx", "--collision", self.write("solid.obj", OBJ))
        self.assert_same_points(self.export("--part", "collision").positions, TETRA, 0)


class ObjSources(Case):
    def test_obj(self):
        self.write("a.mtl", "newmtl gold\nKd 1 0.5 0\n")
        self.cook(
            self.write("a.obj", ("mtllib a.mtl \nusemtl gold\t\n  " + OBJ).encode("utf-16")),
            "--up",
            "z",
        )
        self.assert_same_points(self.export().positions, moved(turn((-90, 0, 0))))
        self.assertEqual(self.inspect()["materials"][0]["color"], [1, 0.5, 0, 1])
        self.assertRegex(
            self.refusal(self.write("b.obj", OBJ + "f 1 2 9\n")), "^b.obj:9:7: error: index 9"
        )
        self.assertIn(
            "gone.mtl is missing", self.cook(self.write("b.obj", "mtllib gone.mtl\n" + OBJ))
        )
        self.write("gone.mtl", "")
        self.assertIn("gone.mtl: warning: the file is empty", self.cook("b.obj"))

    def test_gltf_with_a_skin_a_morph_and_steps(self):
        arrays = [
            ("VEC3", np.array(TETRA, "f4")),
            ("SCALAR", np.array(TETRA_FACES, "u2").reshape(-1, 1)),
            ("VEC4", np.zeros((4, 4), "u2")),
            ("VEC4", np.tile(np.array([1, 0, 0, 0], "f4"), (4, 1))),
            ("VEC3", np.array([(0, 0, 0)] * 3 + [(0, 0, 2)], "f4")),
            ("MAT4", move((0, -1, 0)).T.astype("f4").reshape(1, 16)),
            ("SCALAR", np.array([[0], [1]], "f4")),
            ("VEC3", np.array([(0, 1, 0), (5, 1, 0)], "f4")),
        ]
        gltf = {
            "asset": {"version": "2.0"},
            "scene": 0,
            "scenes": [{"nodes": [0, 1]}],
            "nodes": [
                {"name": "body", "mesh": 0, "skin": 0},
                {"name": "bone", "translation": [0, 1, 0]},
            ],
            "skins": [{"joints": [1], "inverseBindMatrices": 5}],
            "meshes": [
                {
                    "primitives": [
                        {
                            "attributes": {"POSITION": 0, "JOINTS_0": 2, "WEIGHTS_0": 3},
                            "indices": 1,
                            "targets": [{"POSITION": 4}],
                        }
                    ]
                }
            ],
            "animations": [
                {
                    "name": "hop",
                    "samplers": [
                        {"input": 6, "output": 7, "interpolation": "STEP"},
                        {"input": 6, "output": 6},
                    ],
                    "channels": [
                        {"sampler": 0, "target": {"node": 1, "path": "translation"}},
                        {"sampler": 1, "target": {"node": 0, "path": "weights"}},
                    ],
                }
            ],
            "buffers": [
                {
                    "byteLength": a.nbytes,
                    "uri": "data:application/octet-stream;base64,"
                    + base64.b64encode(a.tobytes()).decode(),
                }
                for _, a in arrays
            ],
            "bufferViews": [
                {"buffer": i, "byteLength": a.nbytes} for i, (_, a) in enumerate(arrays)
            ],
            "accessors": [
                {
                    "bufferView": i,
                    "count": len(a),
                    "type": kind,
                    "componentType": 5126 if a.dtype == "f4" else 5123,
                }
                for i, (kind, a) in enumerate(arrays)
            ],
        }
        self.cook(self.write("a.gltf", json.dumps(gltf, indent=1)))
        self.assert_same_points(self.pose("hop", 0.5).positions, [*TETRA[:3], (0, 0, 4)], 3e-3)
        self.assert_same_points(
            self.pose("hop", 1).positions, moved(move((5, 0, 0)), [*TETRA[:3], (0, 0, 5)]), 3e-3
        )
        self.assertRegex(
            self.refusal(self.write("a.gltf", json.dumps(gltf, indent=1)[:200])),
            r"^a.gltf:\d+:\d+: error: bad JSON",
        )

    def test_fbx_and_x_on_request(self):
        self.cook(ASSETS / "skiff/skiff.fbx", "--no-textures", "--no-clips")
        ours = self.inspect()["bounds"]
        self.cook(ASSETS / "skiff/skiff.fbx", "--no-textures", "--importer", "assimp")
        np.testing.assert_allclose(
            list(self.inspect()["bounds"].values()), list(ours.values()), atol=1e-3
        )
        self.cook(self.write("a.x", PLAIN), "--importer", "assimp")
        self.assertAlmostEqual(self.export().volume(), 1, 3)
