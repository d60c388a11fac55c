"""glTF: primitives, materials and instancing, the report of unread members, and bad input."""

import numpy as np
from fbx_files import TETRA, move, moved, turn
from gltf_files import Gltf
from test_gltf import Files, tetras


class Geometry(Files):
    def test_a_fan_without_normals_is_flat(self):
        g = self.gltf
        g.attributes["POSITION"] = g.accessor([(0, 0, 0), (1, 0, 0), (1, 1, 0.1), (0, 1, 0)])
        g.primitive.update(mode=6, indices=g.accessor(range(4), "u2"))
        g.node("fan", mesh=0)
        self.assertEqual(self.warnings(), "")
        got = self.export()
        areas = got.areas()
        np.testing.assert_allclose(areas[:, 2], [0.5, 0.5], atol=1e-4)
        for face, area in zip(got.faces, areas):
            want = [area / np.linalg.norm(area)] * 3
            np.testing.assert_allclose(got.normals[face], want, atol=1e-3)

    def test_primitives_take_their_part_of_a_shared_accessor(self):
        g = self.gltf
        points = np.random.default_rng(1).uniform(0, 1, (30, 3))
        shared = {"POSITION": g.accessor(points)}
        g["meshes"][0]["primitives"] = [
            {"attributes": shared, "indices": g.accessor(indices, "u2")}
            for indices in ([29, 3, 11], [7, 3, 20])
        ]
        g.node("part", mesh=0)
        self.assertEqual(self.warnings(), "")
        self.assert_same_points(self.export().positions, points[[29, 3, 11, 7, 20]])

    def test_gpu_instances_are_relative_to_their_node(self):
        g = self.gltf
        attributes = {
            "TRANSLATION": g.accessor([(0, 0, 0), (4, 0, 0)]),
            "ROTATION": g.accessor([(0, 0, 0, 1), (0, 0, 0.5**0.5, 0.5**0.5)]),
            "_ID": g.accessor([7, 9], "u2"),
        }
        extensions = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}
        g.node("tree", mesh=0, translation=[0, 0, 9], extensions=extensions)
        self.assertEqual(self.warnings(), "")
        second = moved(move((4, 0, 9)) @ turn((0, 0, 90)))
        self.assert_same_points(self.export().positions, [*tetras((0, 0, 9)), *second])
        report = self.inspect()
        self.assertEqual(len(report["meshes"]), 1)
        self.assertEqual([row["value"] for row in report["custom_properties"]], [7, 9])

    def test_a_colour_morph_holds_its_default_weight(self):
        g = self.gltf
        g.attributes["COLOR_0"] = g.accessor([(1, 0, 0)] * 4)
        g.primitive["targets"] = [{"COLOR_0": g.accessor([(-2, 2, 0)] * 4)}]
        g.node("part", mesh=0, weights=[0.5])
        self.assertIn('COLOR_0 of "part" is fixed at its default weight', self.warnings())
        np.testing.assert_allclose(self.export().colors - [0, 1, 0], 0, atol=1e-3)


class Materials(Files):
    def cook_material(self, **fields):
        g = self.gltf
        g.node("part", mesh=0)
        for name in "TEXCOORD_0", "TEXCOORD_1":
            g.attributes[name] = g.accessor(np.array(TETRA)[:, :2])
        g.add("textures", source=g.add("images", uri=self.picture("a.png", (9, 99, 9))))
        g.primitive["material"] = g.add("materials", **fields)
        self.assertEqual(self.warnings(), "")
        return self.inspect()["materials"][0]

    def test_texture_transform(self):
        transform = {"offset": [0.1, 0.3], "rotation": 0.5, "scale": [2, 3], "texCoord": 1}
        texture = {"index": 0, "extensions": {"KHR_texture_transform": transform}}
        color = self.cook_material(pbrMetallicRoughness={"baseColorTexture": texture})["textures"]
        sine, cosine = np.sin(0.5), np.cos(0.5)
        want = [2 * cosine, 3 * sine, 0.1, -2 * sine, 3 * cosine, 0.3]
        np.testing.assert_allclose(np.ravel(color["color"]["uv_transform"]), want, atol=1e-6)
        self.assertEqual(color["color"]["uv_set"], 1)

    def test_unlit_has_no_emission(self):
        unlit = {"KHR_materials_unlit": {}}
        material = self.cook_material(emissiveFactor=[1, 1, 1], extensions=unlit)
        self.assertEqual(material["emissive"], [0, 0, 0])

    def test_reflectance_and_disabled_extensions(self):
        extensions = {
            "KHR_materials_ior": {"ior": 3},
            "KHR_materials_specular": {"specularColorFactor": [1, 0.5, 8], "specularFactor": 0.5},
            "KHR_materials_clearcoat": {"clearcoatFactor": 0},
        }
        self.cook_material(extensions=extensions)
        (specular,) = self.records("MATL", "<36x3f464x")
        np.testing.assert_allclose(np.array(specular) * 0.04, [0.125, 0.0625, 0.5], atol=1e-6)


class Diagnostics(Files):
    def test_an_unknown_member_is_reported_at_its_line(self):
        g = self.gltf
        for name in "abc":
            g.node(name, mesh=0, extensions={"ACME_wobble": {}})
        g.primitive["shiny"] = True
        g.add("materials", name="unused", sparkle=1)
        lines = g.text().splitlines()
        said = self.warnings().splitlines()
        self.assertEqual(len(said), 2)
        for message, key, text in (
            (said[0], "shiny", "meshes[0].primitives[0].shiny is left out"),
            (said[1], "ACME", 'nodes[0].extensions.ACME_wobble of "a" is left out, like 2 more'),
        ):
            line = next(i for i, content in enumerate(lines) if key in content)
            column = lines[line].index('"')
            self.assertEqual(message, f"a.gltf:{line + 1}:{column + 1}: warning: {text}")

    def test_bad_input_names_the_path(self):
        for array, key, value, text in (
            ("nodes", "mesh", 5, "nodes[0].mesh is 5"),
            ("nodes", "children", [0], "nodes[0] is its own ancestor"),
            ("accessors", "count", -1, "accessors[0].count must be a whole number"),
            ("accessors", "count", 3, "primitives[0].indices has the index 3"),
            ("accessors", "type", "VEC2", "POSITION refers to an accessor with 2 components"),
            ("bufferViews", "byteStride", 4, "accessors[0] has elements of 12 bytes"),
            ("bufferViews", "byteOffset", 999, "bufferViews[0] runs past the end of its buffer"),
        ):
            g = Gltf()
            g.node("part", mesh=0)
            g[array][0][key] = value
            self.assertIn(text, self.refusal(self.write("a.gltf", g.text())))
            self.assertRegex(self.refusal(self.write("a.glb", g.binary())), r"byte \d+")

    def test_deep_nesting_and_repeated_nodes_have_limits(self):
        self.makes_its_own_files = False  # A million nodes would be too slow a seed for the fuzzer.
        g = self.gltf
        g.node("part", mesh=0, extras="deep")
        text = g.text().replace('"deep"', "[" * 100000 + "]" * 100000)
        self.assertIn("nested over 2048 levels", self.refusal(self.write("a.gltf", text)))
        text = g.text().replace('"deep"', "[" * 300 + "]" * 300)
        self.assertIn("nested too deeply", self.cook(self.write("a.gltf", text)))
        g["nodes"] = [{"children": [i + 1, i + 1]} for i in range(40)] + [{}]
        self.assertIn("1000000 nodes", self.error())
