"""glTF, against its specification."""

import struct

import numpy as np
from fbx_files import TETRA, move, moved, turn
from gltf_files import Gltf
from harness import Case


def tetras(*places):
    return np.concatenate([moved(move(place)) for place in places])


def hermite(times, keys, time):
    """`keys` has a tangent in, a value and a tangent out for each time."""
    k = int(np.searchsorted(times, time)) - 1
    length = times[k + 1] - times[k]
    t = (time - times[k]) / length
    return (
        (2 * t**3 - 3 * t**2 + 1) * keys[k, 1]
        + length * (t**3 - 2 * t**2 + t) * keys[k, 2]
        + (3 * t**2 - 2 * t**3) * keys[k + 1, 1]
        + length * (t**3 - t**2) * keys[k + 1, 0]
    )


class Files(Case):
    def setUp(self):
        super().setUp()
        self.gltf = Gltf()

    def each_form(self):
        """Cooks the file in each of its containers."""
        self.write("the data.bin", self.gltf.data)
        for name, content in (
            ("a.gltf", self.gltf.text()),
            ("a.gltf", self.gltf.text("the%20data.bin")),
            ("a.glb", self.gltf.binary()),
        ):
            self.assertEqual(self.cook(self.write(name, content)), "")
            yield name

    def warnings(self):
        return self.cook(self.write("a.gltf", self.gltf.text()))

    def error(self):
        return self.refusal(self.write("a.gltf", self.gltf.text()))

    def records(self, section, layout):
        entry = next(s for s in self.inspect()["sections"] if s["type"] == section)
        data = (self.folder / "out.kiln").read_bytes()[entry["offset"] :][: entry["size"]]
        return list(struct.iter_unpack(layout, data))


class Nodes(Files):
    def test_keys_move_and_morph_their_own_node_whatever_its_name(self):
        g = self.gltf
        g.primitive["targets"] = [{"POSITION": g.accessor([(0, 0, 1)] * 4)}]
        g.node("part", mesh=0)
        second = g.node("part", mesh=0, translation=[5, 0, 0])
        g.node("part", mesh=0, translation=[9, 0, 0], weights=[0.5])
        g.keys(second, "translation", [0, 1], [(5, 0, 0), (5, 3, 0)])
        g.keys(second, "weights", [0, 1], [0, 1])
        for _ in self.each_form():
            self.assert_same_points(
                self.pose("c", 1).positions, tetras((0, 0, 0), (5, 3, 1), (9, 0, 0.5)), 6e-3
            )
            self.assertEqual([node["name"] for node in self.inspect()["nodes"]][1:], ["part"] * 3)

    def test_two_rigs_with_one_mesh_and_the_same_names(self):
        g = self.gltf
        g.bind_to_first_joint()
        for x in (10, 20):
            joint = g.node("bone", translation=[x, 0, 0])
            matrices = g.accessor([move((0, -x, 0)).T])
            g.node(
                "body", mesh=0, skin=g.add("skins", joints=[joint], inverseBindMatrices=matrices)
            )
        for _ in self.each_form():
            self.assert_same_points(self.export().positions, tetras((10, -10, 0), (20, -20, 0)))

    def test_missing_inverse_bind_matrices_are_identities(self):
        g = self.gltf
        g.bind_to_first_joint()
        g.attributes["JOINTS_0"] = g.accessor([(4, 0, 0, 0)] * 4, "u2")
        joints = [g.node(f"j{i}", translation=[0, 0, i]) for i in range(5)]
        g.node("body", mesh=0, skin=g.add("skins", joints=joints))
        for _ in self.each_form():
            self.assert_same_points(self.export().positions, tetras((0, 0, 4)))
        g["skins"][0]["inverseBindMatrices"] = g.accessor([np.eye(4)])
        self.assertRegex(self.error(), r"^a.gltf:\d+:\d+: error: skins\[0\] has 5 joints")

    def test_a_node_that_turns_keeps_the_axis_that_it_mirrors(self):
        node = self.gltf.node("part", mesh=0, scale=[1, -1, 1])
        quarter = self.gltf.accessor(
            [(0, 0, 0, 32767), (0, 0, 23170, 23170)], "i2", normalized=True
        )
        self.gltf.keys(node, "rotation", [0, 1], quarter)
        self.warnings()
        self.assert_same_points(
            self.pose("c", 1).positions, moved(turn((0, 0, 90)) @ np.diag([1, -1, 1, 1])), 3e-3
        )

    def test_shared_lights_and_cameras(self):
        g = self.gltf
        g["extensionsUsed"] = ["KHR_lights_punctual"]
        light = {"type": "point", "range": 7, "intensity": 0.5, "color": [1, 0.5, 0]}
        g["extensions"] = {"KHR_lights_punctual": {"lights": [light]}}
        g.add("cameras", type="perspective", perspective={"yfov": 0.75, "znear": 1, "zfar": 8})
        for _ in range(2):
            g.node("lamp", camera=0, extensions={"KHR_lights_punctual": {"light": 0}})
        self.assertEqual(self.warnings(), "")
        self.assertEqual(
            self.records("LITE", "<I16x5f56x"), [(node, 1, 0.5, 0, 0.5, 7) for node in (1, 2)]
        )
        self.assertEqual(
            self.records("CAMS", "<I24x5f48x"), [(node, 0.75, 0, 0, 1, 8) for node in (1, 2)]
        )


class Keys(Files):
    def test_cubic_keys_follow_their_curve(self):
        g, random = self.gltf, np.random.default_rng(5)
        times = np.array([0, 0.5, 2])
        places, turns, weights = (random.uniform(-1, 1, (3, 3, n)) for n in (3, 4, 2))
        turns[:, 1, 3] += 2
        turns[:, 1] /= np.linalg.norm(turns[:, 1], axis=1, keepdims=True)
        g.primitive["targets"] = [{"POSITION": g.accessor([row] * 4)} for row in np.eye(3)[:2]]
        node = g.node("part", mesh=0)
        g.keys(node, "translation", times, places.reshape(-1, 3), "CUBICSPLINE")
        g.keys(node, "rotation", times, turns.reshape(-1, 4), "CUBICSPLINE")
        g.keys(node, "weights", times, weights.ravel(), "CUBICSPLINE")
        self.assertEqual(self.warnings(), "")
        for time in (0.1, 0.37, 0.9, 1.3, 1.85):
            q = hermite(times, turns, time)
            q /= np.linalg.norm(q)
            points = np.array(TETRA) + [*hermite(times, weights, time), 0]
            points += 2 * np.cross(q[:3], np.cross(q[:3], points) + q[3] * points)
            self.assert_same_points(
                self.pose("c", time).positions, points + hermite(times, places, time), 3e-3
            )

    def test_sparse_keys(self):
        g = self.gltf
        places, values = g.accessor([1], "u2"), g.accessor([(0, 4, 0)])
        sparse = {
            "count": 1,
            "indices": {"bufferView": g["accessors"][places]["bufferView"], "componentType": 5123},
            "values": {"bufferView": g["accessors"][values]["bufferView"]},
        }
        output = g.add("accessors", count=3, type="VEC3", componentType=5126, sparse=sparse)
        g.keys(g.node("part", mesh=0), "translation", [0, 1, 2], output)
        self.warnings()
        self.assert_same_points(self.pose("c", 1.5).positions, tetras((0, 2, 0)), 3e-3)

    def test_faulty_keys(self):
        for times, rows, count, words in (
            ([0, 1], 3, 3, "wrong number of values"),
            ([1, 0], 2, 2, "out of order"),
            ([0, 1], 2, 900, "runs past the end"),
        ):
            self.gltf = g = Gltf()
            output = g.accessor([(0, 0, 0)] * rows)
            g["accessors"][output]["count"] = count
            g.keys(g.node("part", mesh=0), "scale", times, output)
            self.assertRegex(self.error(), rf"^a.gltf:\d+:\d+: error: .*{words}")


class Losses(Files):
    def test_further_sets_and_scenes_are_named(self):
        g = self.gltf
        g.node("part", mesh=0)
        for i in range(4):
            g.attributes[f"TEXCOORD_{i}"] = g.accessor(np.array(TETRA)[:, :2])
        g.attributes["COLOR_0"] = g.accessor(np.eye(4))
        self.assertEqual(self.warnings(), "")
        g.attributes.update(TEXCOORD_4=g.attributes["TEXCOORD_0"], COLOR_1=g.attributes["COLOR_0"])
        g.add("scenes", name="attic", nodes=[g.add("nodes", mesh=0)])
        said = self.warnings()
        for words in ("TEXCOORD_4 is left out", "COLOR_1 is left out", '("attic") is not the'):
            self.assertIn(words, said)

    def test_a_weakened_occlusion_is_named(self):
        g = self.gltf
        g.node("part", mesh=0)
        g.attributes["TEXCOORD_0"] = g.accessor(np.array(TETRA)[:, :2])
        image = g.add("images", uri=self.picture("dirt.png", (9, 9, 9)))
        occlusion = {"index": g.add("textures", source=image), "strength": 1}
        g.primitive["material"] = g.add("materials", name="wall", occlusionTexture=occlusion)
        self.assertEqual(self.warnings(), "")
        occlusion["strength"] = 0.5
        self.assertIn('occlusionTexture.strength of "wall" is left out', self.warnings())

    def test_extensions_are_carried_or_named(self):
        g = self.gltf
        g.node("part", mesh=0)
        extensions = {
            "KHR_materials_emissive_strength": {"emissiveStrength": 5},
            "KHR_materials_transmission": {"transmissionFactor": 1},
        }
        g["extensionsUsed"] = [*extensions, "EXT_mesh_gpu_instancing"]
        g.add("materials", name="unused")
        g.primitive["material"] = g.add(
            "materials", name="glass", emissiveFactor=[1, 0.5, 0], extensions=extensions
        )
        self.assertRegex(
            self.warnings(),
            r"^a.gltf:\d+:\d+: warning: materials\[1\].extensions."
            r'KHR_materials_transmission of "glass" is left out\n$',
        )
        material = self.inspect()["materials"][0]
        self.assertEqual((material["name"], material["emissive"]), ("glass", [5, 2.5, 0]))
        g["extensionsRequired"] = ["KHR_materials_emissive_strength", "KHR_texture_basisu"]
        self.assertRegex(self.error(), r"^a.gltf:\d+:\d+: error: .* has KHR_texture_basisu")


class MirroredSkins(Files):
    def test_faces_point_outward_whether_or_not_the_mirror_is_baked_into_the_vertices(self):
        mirror = np.diag([-1.0, 1, 1, 1])
        for baked in (np.eye(4), mirror):
            self.gltf = g = Gltf()
            g.attributes["POSITION"] = g.accessor(moved(baked))
            g.bind_to_first_joint()
            root = g.node("root", scale=[-1, 1, 1])
            joints = [g.node("joint", root)]
            skin = g.add("skins", joints=joints, inverseBindMatrices=g.accessor([baked.ravel()]))
            g.node("skin", root, mesh=0, skin=skin)
            self.assertEqual(self.warnings(), "")
            shape = self.export()
            self.assert_same_points(shape.positions, moved(mirror))
            self.assertGreater(shape.volume(), 0)
            self.assertTrue(((shape.normals[shape.faces[:, 0]] * shape.areas()).sum(1) > 0).all())
