"""LODs that an artist made: meshes named NAME_LOD0, NAME_LOD1 and so on, and FBX LOD groups."""

import numpy as np
from fbx_files import TETRA, TETRA_FACES, Fbx
from gltf_files import Gltf
from harness import Case

# A LOD is recognized in an export by its size and by how many of the tetrahedron's faces it has.
SIZES = (1, 1.25, 1.5)


def add_lod(gltf, name, lod, parent=None, more=None, **fields):
    attributes = {"POSITION": gltf.accessor(np.array(TETRA) * SIZES[lod]), **(more or {})}
    indices = gltf.accessor(np.ravel(TETRA_FACES[: 4 - lod]), "u2")
    primitive = {"attributes": attributes, "indices": indices}
    mesh = gltf.add("meshes", primitives=[primitive])
    return gltf.node(name, parent, mesh=mesh, **fields)


class ArtistLods(Case):
    def cook_gltf(self, gltf, *options):
        return self.cook(self.write("a.gltf", gltf.text()), *options)

    def chains(self):
        return [[lod["triangles"] for lod in mesh["lods"]] for mesh in self.inspect()["meshes"]]

    def assert_spans(self, points, *options):
        got = self.export(*options).positions
        for limit in np.min, np.max:
            np.testing.assert_allclose(limit(got, axis=0), limit(points, axis=0), atol=2e-3)

    def test_named_meshes_become_one_chain(self):
        gltf = Gltf()
        for lod in 2, 0, 1:
            add_lod(gltf, f"Rock_{'lod' if lod else 'LOD'}{lod}", lod, translation=[5, 0, 0])
        add_lod(gltf, "Tree_LOD0", 0)
        self.assertEqual(self.cook_gltf(gltf), "")
        self.assertEqual(sorted(self.chains()), [[4], [4, 3, 2]])
        errors = [lod["error"] for mesh in self.inspect()["meshes"] for lod in mesh["lods"][1:]]
        longest = np.linalg.norm(TETRA, axis=1).max()
        for error, size in zip(errors, SIZES[1:]):
            self.assertGreaterEqual(error, (size - 1) * longest)
        for lod, size in enumerate(SIZES):
            self.assert_spans([*TETRA, *(np.array(TETRA) * size + (5, 0, 0))], "--lod", lod)
        self.assert_spans([*TETRA, *(np.array(TETRA) + (5, 0, 0))], "--part", "collision")
        self.cook_gltf(gltf, "--no-lods")
        self.assertEqual(self.chains(), [[4], [4]])

    def test_names_of_parents_and_copies(self):
        gltf = Gltf()
        for lod in 0, 1:
            group = gltf.node(f"Cart_LOD{lod}")
            add_lod(gltf, "body", lod, group)
            add_lod(gltf, "wheel", 2 * lod, group, translation=[4, 0, 0], scale=[-1, 1, 1])
            add_lod(gltf, f"Rock_LOD{lod}", lod)
            add_lod(gltf, f"Rock_LOD{lod}.001", 2 * lod)
        self.assertNotIn("LOD", self.cook_gltf(gltf))
        self.assertEqual(sorted(self.chains()), [[4, 2], [4, 3], [8, 5]])

    def test_copies_under_different_parents_share_a_mesh(self):
        gltf = Gltf()
        first = gltf.node("first")
        meshes = [gltf["nodes"][add_lod(gltf, f"Rock_LOD{n}", n, first)]["mesh"] for n in (0, 1)]
        second = gltf.node("second", translation=[9, 0, 0])
        for lod, mesh in enumerate(meshes):
            gltf.node(f"Rock_LOD{lod}", second, mesh=mesh)
        self.cook_gltf(gltf)
        self.assertEqual(self.chains(), [[4, 3]])
        self.assert_spans([(0, 0, 0), *(np.array(TETRA) * SIZES[1] + (9, 0, 0))], "--lod", 1)

    def test_each_lod_keeps_its_skin_and_morph_targets(self):
        gltf = Gltf()
        joints = [gltf.node("a"), gltf.node("b")]
        gltf.keys(joints[1], "translation", [0, 1], [(0, 0, 0), (0, 7, 0)])
        for lod in 0, 1:
            more = {
                "JOINTS_0": gltf.accessor([(1 - lod, 0, 0, 0)] * 4, "u2"),
                "WEIGHTS_0": gltf.accessor([(1, 0, 0, 0)] * 4),
            }
            skin = gltf.add("skins", joints=joints[::-1] if lod else joints)
            node = add_lod(gltf, f"Hero_LOD{lod}", lod, more=more, skin=skin)
            mesh = gltf["meshes"][-1]
            mesh["primitives"][0]["targets"] = [{"POSITION": gltf.accessor([(2, 0, 0)] * 4)}]
            mesh["extras"] = {"targetNames": ["smile"]}
            if lod == 0:
                gltf.keys(node, "weights", [0, 1], [0, 1])
        self.cook_gltf(gltf)
        for lod in 0, 1:
            want = np.array(TETRA) * SIZES[lod] + (2, 7, 0)
            self.assert_spans(want, "--lod", lod, "--clip", "c", "--time", 1)

    def cook_group(self, version, **settings):
        fbx = Fbx(version)
        if version < 7000:
            group = fbx.model("rock", subclass="LodGroup", S=(2, 2, 2), **settings)
        else:
            group = fbx.model("rock", subclass="LodGroup", S=(2, 2, 2))
            fbx.add("NodeAttribute", "rock", "LodGroup", settings, to=group)
        # Maya saves whichever LOD was showing, and hides the others.
        for lod, name in enumerate(("near", "middle", "far")):
            parent = fbx.model(f"LOD_{lod}", group, Visibility=float(lod == 1))
            fbx.mesh(name, parent, np.array(TETRA) * SIZES[lod], TETRA_FACES[: 4 - lod])
        said = self.cook(self.write("a.fbx", fbx.ascii()))
        self.assertEqual(self.chains(), [[4, 3, 2]])
        self.assertEqual([instance["flags"] for instance in self.inspect()["instances"]], [[]])
        return said, [lod.get("distance", 0) for lod in self.inspect()["meshes"][0]["lods"]]

    def test_an_fbx_lod_group_keeps_its_distances(self):
        thresholds = {"Thresholds|Level0": 10.0, "Thresholds|Level1": 40.0}
        for version in 7400, 6100:
            said, distances = self.cook_group(version, **thresholds, **{"DisplayLevels|Level1": 1})
            self.assertEqual(said, "")
            # They are in the mesh's units, and the group is scaled by 2.
            np.testing.assert_allclose(distances, [0, 5, 20], rtol=1e-4)
        self.assertEqual(self.cook_group(7400)[1], [0, 0, 0])
        self.assertIn("minimum and a maximum", self.cook_group(7400, MinMaxDistance=1)[0])

    def test_thresholds_may_be_parts_of_the_screen(self):
        thresholds = {"Thresholds|Level0": 50.0, "Thresholds|Level1": 10.0}
        _, distances = self.cook_group(7400, ThresholdsUsedAsPercentage=1, **thresholds)
        size = np.linalg.norm(np.ptp(TETRA, axis=0))
        heights = size / (2 * np.tan(np.radians(30)) * np.array(distances[1:]))
        np.testing.assert_allclose(heights, [0.5, 0.1], rtol=1e-3)

    def test_bad_ratios_are_refused(self):
        gltf = Gltf()
        add_lod(gltf, "rock", 0)
        source = self.write("a.gltf", gltf.text())
        for ratios in "0.2,0.5", "1", "0", "0.5,", "half", "nan":
            said = self.kiln("cook", source, "--lod-ratios", ratios, status=2).stderr
            self.assertIn("descending numbers", said)
