"""What the names of nodes say about collision."""

from fbx_files import TETRA, Fbx
from gltf_files import Gltf
from harness import Case


class Names(Case):
    def check(self, paths, drawn, solid, hulls=None, said=""):
        """Each path is a mesh, under the groups or earlier meshes before its last slash. The sets
        are of places in `paths`."""
        gltf, known = Gltf(), {}
        for number, path in enumerate(paths):
            parent = None
            for name in path.split("/")[:-1]:
                if name not in known:
                    known[name] = gltf.node(name, parent)
                parent = known[name]
            name = path.split("/")[-1]
            mesh = gltf.add("meshes", primitives=[{**gltf.primitive}])
            points = gltf.accessor([(10 * number + x, y, z) for x, y, z in TETRA])
            gltf["meshes"][mesh]["primitives"][0]["attributes"] = {"POSITION": points}
            known[name] = gltf.node(name, parent, mesh=mesh)
        self.assertRegex(self.cook(self.write("a.gltf", gltf.text())), said or "^$")
        self.assert_parts(drawn, solid)
        if hulls is not None:
            self.assertEqual(len(self.inspect()["hulls"]), hulls)

    def assert_parts(self, drawn, solid):
        for part, numbers in (("render", drawn), ("collision", solid)):
            self.assertEqual(set(self.export("--part", part).positions[:, 0] // 10), numbers, part)

    def test_a_piece_replaces_only_the_mesh_that_it_is_named_for(self):
        self.check(["floor", "crate", "UCX_crate"], {0, 1}, {0, 2}, 2)
        self.check(
            ["floor", "rig:Crate", "ubx_crate_01", "rig:UCX_crate_01.001"], {0, 1}, {0, 2, 3}, 3
        )
        self.check(["wall", "wall_01", "UCX_wall_01"], {0, 1}, {0, 2})
        self.check(["wall", "wall.001", "wall-colonly.001"], {0, 1}, {0, 2}, 1)
        self.check(["floor", "house/roof", "house/wall", "UCX_house"], {0, 1, 2}, {0, 3})

    def test_a_piece_with_another_name(self):
        self.check(["floor", "tree", "tree/trunk-convcolonly"], {0, 1}, {0, 2}, 2)
        self.check(["floor", "fence-colonly"], {0}, {0, 1})
        self.check(["rock", "UCX_Cube"], {0}, {1})
        self.check(
            ["floor", "rock", "UCX_rok"], {0, 1}, {0, 1, 2}, said='"UCX_rok" is not named after'
        )

    def test_suffixes(self):
        self.check(["floor", "wall-col", "grass-nocol", "rock-convcol"], {0, 1, 2, 3}, {0, 1, 3}, 2)
        self.check(["wall-col", "UCX_wall"], {0}, {0, 1})

    def test_a_group_marks_all_in_it_and_a_mesh_only_itself(self):
        self.check(["floor", "walls-colonly/inner/a", "walls-colonly/b-col"], {0, 2}, {0, 1, 2})
        self.check(["floor", "plants-nocol/fern"], {0, 1}, {0})
        self.check(["floor", "crate", "UCX_crate/a", "UCX_crate/b"], {0, 1}, {0, 2, 3}, 3)
        self.check(["fence-colonly", "fence-colonly/sign"], {1}, {0, 1})

    def test_a_mesh_on_a_helper_goes_by_its_own_node(self):
        fbx = Fbx()
        for number, name in enumerate(("floor", "crate", "UCX_crate")):
            fbx.mesh(name, T=(10 * number, 0, 0), GeometricTranslation=(1, 0, 0))
        self.cook(self.write("a.fbx", fbx.ascii()))
        self.assertIn("crate$geometry", [node["name"] for node in self.inspect()["nodes"]])
        self.assert_parts({0, 1}, {0, 2})

    def test_nothing_need_collide(self):
        gltf = Gltf()
        gltf.node("fern-nocol", mesh=0)
        self.cook(self.write("a.gltf", gltf.text()))
        self.assertIn("no collision mesh", self.kiln("raycast", "out.kiln", status=1).stderr)
