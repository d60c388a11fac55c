"""Custom properties and vertex attributes in cooked models, and models far from the origin."""

import numpy as np
from fbx_files import TETRA, TETRA_FACES, Fbx
from gltf_layouts import build_model, grid_attributes
from test_gltf import Files, tetras

FAR = np.array([512345.1, 200.3, 5412345.7])


class CustomData(Files):
    def properties(self):
        rows = self.inspect()["custom_properties"]
        return {(row["owner"], row["index"], row["name"]): row["value"] for row in rows}

    def test_extras_of_every_kind_of_item(self):
        g = self.gltf
        extras = {"id": 2**64 - 1, "low": -(2**63), "odd": 2**53 + 1, "loot": [{"name": "é"}, 0.5]}
        g.keys(g.node("part", mesh=0, extras=extras), "scale", [0, 1], [(1, 1, 1), (2, 2, 2)])
        g["scenes"][0]["extras"] = {"fog": True}
        g["animations"][0]["extras"] = {"loop": None}
        g["meshes"][0]["extras"] = 5
        g["meshes"][0]["primitives"] = [
            {**g.primitive, "material": g.add("materials", extras={"sound": sound})}
            for sound in ("wood", "stone")
        ]
        for _ in self.each_form():
            self.assertEqual(
                self.properties(),
                {
                    ("model", 0, "fog"): True,
                    ("node", 0, "id"): str(2**64 - 1),
                    ("node", 0, "low"): -(2**63),
                    ("node", 0, "odd"): 2**53 + 1,
                    ("node", 0, "loot.0.name"): "é",
                    ("node", 0, "loot.1"): 0.5,
                    ("mesh", 0, "extras"): 5,
                    ("material", 0, "sound"): "wood",
                    ("material", 1, "sound"): "stone",
                    ("clip", 0, "loop"): None,
                },
            )
        extras["id"] += 1
        self.assertIn("over 64 bits", self.warnings())

    def read_attribute(self, name, component):
        report = self.inspect()
        (row,) = (row for row in report["custom_attributes"] if row["name"] == name)
        (section,) = (section for section in report["sections"] if section["type"] == "CVRT")
        count = report["meshes"][0]["vertices"] * row["components"]
        data = (self.folder / "out.kiln").read_bytes()
        values = np.frombuffer(data, component, count, section["offset"] + row["offset"])
        return values.reshape(-1, row["components"])

    def test_attributes_follow_their_vertices(self):
        self.gltf = g = build_model(self.picture("a.png", (9, 9, 9)))
        points = grid_attributes()["POSITION"]
        g.attributes["_WIND"] = g.encode(points * 2)
        g.attributes["_ID"] = g.encode(np.arange(len(points)) + 2**32 - 999, "u4")
        self.assertEqual(self.warnings(), "")
        got = self.export().positions
        np.testing.assert_allclose(self.read_attribute("_WIND", "f4"), got * 2, atol=1e-3)
        ids = self.read_attribute("_ID", "u4").ravel().astype("i8") - (2**32 - 999)
        np.testing.assert_allclose(points[ids], got, atol=1e-3)

    def test_an_attribute_splits_vertices_and_its_matrix_columns_are_padded(self):
        g = self.gltf
        g.attributes["POSITION"] = g.accessor(np.array(TETRA)[np.ravel(TETRA_FACES)])
        g.attributes["NORMAL"] = g.accessor([(0, 1, 0)] * 12)
        del g.primitive["indices"]
        columns = [(i + 256, 9999, 2 + 3 * 256, 9999) for i in range(12)]
        g.attributes["_M"] = g.accessor(columns, "u2")
        g["accessors"][-1].update(type="MAT2", componentType=5121)
        g.node("part", mesh=0)
        self.assertEqual(self.warnings(), "")
        got = sorted(self.read_attribute("_M", "u4").tolist())
        self.assertEqual(got, [[i, 1, 2, 3] for i in range(12)])


class FarFromOrigin(Files):
    def origin(self):
        return np.array([row["value"] for row in self.inspect()["custom_properties"]])

    def test_text_and_doubles_are_recentred_before_they_are_rounded(self):
        points = np.array(TETRA) + FAR
        lines = [f"v {x} {y} {z}" for x, y, z in points]
        lines += [f"f {a + 1} {b + 1} {c + 1}" for a, b, c in TETRA_FACES]
        fbx = Fbx()
        fbx.mesh("part", points=points.tolist())
        for name in self.write("a.obj", "\n".join(lines)), self.write("a.fbx", fbx.binary()):
            self.assertRegex(self.cook(name), "5437 km from the origin.* 0.5 m; --recenter")
            self.assertEqual(self.cook(name, "--recenter"), "")
            self.assert_same_points(self.export().positions + self.origin(), points)
        proxy = "\n".join([*lines, "v 512445 200 5412345", "f 1 2 5"])
        self.cook("a.obj", "--recenter", "--collision", self.write("b.obj", proxy))
        got = self.export("--part", "collision").positions + self.origin()
        self.assert_same_points(got, [*points, (512445, 200, 5412345)])

    def test_nodes_and_clips_are_recentred(self):
        g = self.gltf
        group = g.node("site")
        g.node("still", group, mesh=0, translation=FAR.tolist())
        lift = g.node("lift", group, mesh=0, translation=[512350, 200, 5412345])
        g.keys(lift, "translation", [0, 1], [(512350, 200, 5412345), (512350, 203, 5412345)])
        self.assertIn("from the origin", self.warnings())
        self.assertEqual(self.cook("a.gltf", "--recenter"), "")
        got = self.pose("c", 0.5).positions + self.origin()
        self.assert_same_points(got, tetras(FAR, (512350, 201.5, 5412345)), 5e-3)
