"""FBX transforms and geometry in the rest pose, checked against matrix products."""

import numpy as np
from fbx_case import FbxCase
from fbx_files import Fbx, array, layer_element, move, moved, scale, turn
from numpy.linalg import inv

SQUARES = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (2, 0, -1), (2, 1, -1)]
SQUARE_FACES = [(0, 1, 2, 3), (1, 4, 5, 2)]


class Encodings(FbxCase):
    def test_every_version_and_encoding_gives_the_same_bytes(self):
        blobs = set()
        for version in (6100, 7100, 7400, 7500):
            fbx = Fbx(version)
            fbx.mesh("Würfel 猫", T=(1, 2, 3))
            for content in (fbx.ascii(), fbx.binary("<"), fbx.binary(">")):
                self.cook(self.write("a.fbx", content))
                blobs.add((self.folder / "out.kiln").read_bytes())
        self.assertEqual(len(blobs), 1)
        self.assertEqual(self.inspect()["meshes"][0]["name"], "Würfel 猫")
        self.assert_same_points(self.export().positions, moved(move((1, 2, 3))))

    def test_errors_give_their_location(self):
        fbx = Fbx()
        fbx.mesh("Hull", faces=[(0, 1, 7)])
        self.assertRegex(
            self.refusal(self.write("a.fbx", fbx.ascii())),
            r'^a.fbx:\d+:1: error: .*"Hull" has index 7.* 4 vertices',
        )
        self.assertRegex(
            self.refusal(self.write("a.fbx", fbx.binary())),
            r"^a.fbx: error: at byte \d+: .*index 7",
        )
        self.assertIn("end of the file", self.refusal(self.write("a.fbx", fbx.binary()[:400])))
        self.assertIn("end of the file", self.refusal(self.write("a.fbx", fbx.ascii()[:330])))
        self.assertIn(
            "cannot hold",
            self.refusal(self.write("a.fbx", fbx.ascii().replace("*12", "*2000000000"))),
        )
        self.assertRegex(
            self.refusal(self.write("a.fbx", Fbx(3000).binary())), "FBX 5.0.*export it again"
        )

    def test_a_node_cannot_be_its_own_ancestor(self):
        fbx = Fbx()
        fbx.link(fbx.add("Model", "a", "Null", to=2), fbx.add("Model", "b", "Null", to=1))
        self.assertIn("its own ancestor", self.refusal(self.write("a.fbx", fbx.ascii())))

    def test_inspect_shows_the_tree_with_positions(self):
        fbx = Fbx()
        fbx.mesh("Hull")
        report = self.inspect(self.write("a.fbx", fbx.ascii()))
        entry = next(e for e in report["tree"] if e["type"] == "Vertices")
        self.assertTrue(fbx.ascii().splitlines()[entry["line"] - 1].startswith("Vertices"))
        self.assertEqual((entry["depth"], report["meshes"][0]["triangles"]), (2, 4))


class Transforms(FbxCase):
    def test_axes_and_units(self):
        z_up = dict(UpAxis=2, FrontAxis=1, FrontAxisSign=-1, UnitScaleFactor=2.54)
        for settings, expected in (
            (z_up, scale([0.0254] * 3) @ turn((-90, 0, 0))),
            (dict(FrontAxisSign=-1), scale((1, 1, -1))),
        ):
            fbx = Fbx(**settings)
            fbx.mesh("a", T=(4, 5, 6), R=(10, 20, 30), S=(1, 2, 3))
            shape = self.load(fbx)
            self.assert_same_points(
                shape.positions,
                moved(expected @ move((4, 5, 6)) @ turn((10, 20, 30)) @ scale((1, 2, 3))),
            )
            self.assertGreater(shape.volume(), 0)
        self.assertEqual(self.inspect()["nodes"][0]["scale"], [1, 2, 3])

    def test_up_and_scale_override_the_file(self):
        fbx = Fbx()
        fbx.mesh("a")
        for up, axis in (("z", 2), ("-x", 0), ("-y", 1)):
            shape = self.load(fbx, "--up", up, "--scale", 2)
            height = shape.positions[:, 1].min() if "-" in up else shape.positions[:, 1].max()
            self.assertAlmostEqual(abs(height), 2 * (axis + 1), 3)
            self.assertAlmostEqual(shape.volume(), 8, 2)

    def test_pivots_offsets_and_every_rotation_order(self):
        random = np.random.default_rng(1)
        for number, order in enumerate(("XYZ", "XZY", "YZX", "YXZ", "ZXY", "ZYX")):
            t, s, r_off, r_pivot, s_off, s_pivot, g_t, g_s = map(
                tuple, random.uniform(0.5, 2, (8, 3))
            )
            r, pre, post, g_r = map(tuple, random.uniform(-180, 180, (4, 3)))
            fbx = Fbx()
            parent, _ = fbx.mesh(
                "a",
                T=t,
                R=r,
                S=s,
                RotationOrder=number,
                PreRotation=pre,
                PostRotation=post,
                RotationOffset=r_off,
                RotationPivot=r_pivot,
                ScalingOffset=s_off,
                ScalingPivot=s_pivot,
                GeometricTranslation=g_t,
                GeometricRotation=g_r,
                GeometricScaling=g_s,
            )
            fbx.mesh("child", parent, InheritType=1)
            world = (
                move(t) @ move(r_off) @ move(r_pivot) @ turn(pre) @ turn(r, order) @ inv(turn(post))
            )
            world = (
                world
                @ inv(move(r_pivot))
                @ move(s_off)
                @ move(s_pivot)
                @ scale(s)
                @ inv(move(s_pivot))
            )
            expected = [*moved(world @ move(g_t) @ turn(g_r) @ scale(g_s)), *moved(world)]
            self.assert_same_points(self.load(fbx).positions, expected)

    def test_an_inactive_rotation_space_is_ignored(self):
        fbx = Fbx()
        fbx.mesh("a", R=(10, 20, 30), RotationOrder=5, PreRotation=(90, 0, 0), RotationActive=0)
        self.assert_same_points(self.load(fbx).positions, moved(turn((10, 20, 30))))

    def test_the_three_inherit_modes(self):
        own, outer, inner = scale((1, 2, 0.5)), turn((0, 40, 0)), turn((30, 0, 50))
        for size in ((2, 2, 2), (3, 1, 0.5), (0, 1, 2)):
            above = scale(size)
            place = move((outer @ above @ [1, 1, 1, 1])[:3])
            modes = (
                place @ outer @ inner @ above @ own,
                place @ outer @ above @ inner @ own,
                place @ outer @ inner @ own,
            )
            for mode, expected in enumerate(modes):
                fbx = Fbx()
                fbx.mesh(
                    "b",
                    fbx.model("a", R=(0, 40, 0), S=size),
                    T=(1, 1, 1),
                    R=(30, 0, 50),
                    S=(1, 2, 0.5),
                    InheritType=mode,
                )
                self.assert_same_points(self.load(fbx).positions, moved(expected))

    def test_instances_share_a_mesh_and_mirrors_face_outward(self):
        fbx = Fbx()
        _, geometry = fbx.mesh("a")
        fbx.link(geometry, fbx.model("b", subclass="Mesh", T=(5, 0, 0), S=(-1, 1, 1)))
        shape = self.load(fbx)
        self.assertAlmostEqual(shape.volume(), 2, 3)
        self.assertTrue(((shape.areas() * shape.normals[shape.faces[:, 0]]).sum(axis=1) > 0).all())
        self.assertEqual([len(self.inspect()[key]) for key in ("meshes", "instances")], [1, 2])

    def test_cameras_and_lights(self):
        fbx = Fbx(UnitScaleFactor=1.0)
        lens = {
            "ApertureMode": 3,
            "FocalLength": 50.8,
            "FilmWidth": 4.0,
            "FilmHeight": 2.0,
            "NearPlane": 10.0,
        }
        fbx.add("NodeAttribute", "", "Camera", lens, to=fbx.model("eye", subclass="Camera"))
        lamp = {"LightType": 2, "Color": (1, 0.5, 0), "Intensity": 200.0, "OuterAngle": 60.0}
        fbx.add("NodeAttribute", "", "Light", lamp, to=fbx.model("lamp", subclass="Light"))
        self.cook(self.write("a.fbx", fbx.ascii()))
        (camera,), (light,) = self.inspect()["cameras"], self.inspect()["lights"]
        np.testing.assert_allclose(
            [camera["vertical_fov"], camera["near"], *camera["forward"]],
            [2 * np.arctan(0.5), 0.1, 1, 0, 0],
            1e-5,
        )
        np.testing.assert_allclose(
            [light["intensity"], light["outer_angle"], *light["direction"]],
            [2, np.pi / 6, 0, -1, 0],
            1e-5,
        )

    def test_what_is_left_out_is_named(self):
        fbx = Fbx()
        _, geometry = fbx.mesh("a")
        fbx.model("vase", subclass="NurbsSurface")
        fbx.add("Constraint", "aim", "Aim")
        fbx.add("Deformer", "cloth", "VertexCacheDeformer", to=geometry)
        self.load(fbx)
        for words in ('"vase" is a NURBS', '"aim" is a constraint', '"cloth" is a geometry cache'):
            self.assertIn(words, self.said)
        self.assertIn("error:", self.refusal("a.fbx", "--strict"))


class Layers(FbxCase):
    def squares(self, *layers):
        fbx = Fbx()
        fbx.mesh("a", points=SQUARES, faces=SQUARE_FACES, layers=layers)
        return self.load(fbx)

    def test_every_mapping_and_reference_mode(self):
        corners = [
            (face, at, point)
            for face, points in enumerate(SQUARE_FACES)
            for at, point in enumerate(points, 4 * face)
        ]
        for mapping, pick in (
            ("ByPolygon", 0),
            ("ByPolygonVertex", 1),
            ("ByVertice", 2),
            ("ByControlPoint", 2),
            ("AllSame", None),
        ):
            for reference in ("Direct", "IndexToDirect"):
                values = np.random.default_rng(2).uniform(0.1, 1, (8, 4))
                order = np.arange(8) if reference == "Direct" else np.arange(8)[::-1]
                kinds = (
                    ("Normal", "Normals", "NormalsIndex", 3),
                    ("UV", "UV", "UVIndex", 2),
                    ("Color", "Colors", "ColorIndex", 4),
                )
                shape = self.squares(
                    *(
                        layer_element(
                            kind,
                            mapping,
                            array(name, values[:, :width]),
                            array(index, order, "i"),
                            reference=reference,
                        )
                        for kind, name, index, width in kinds
                    )
                )
                rows = values[[order[0 if pick is None else corner[pick]] for corner in corners]]
                places = np.array(SQUARES)[[corner[2] for corner in corners]]
                normals = rows[:, :3] / np.linalg.norm(rows[:, :3], axis=1)[:, None]
                self.assert_same_points(
                    np.c_[shape.positions, shape.normals, shape.colors],
                    np.c_[places, normals, rows[:, :3]],
                    5e-3,
                )
                if pick is not None:
                    self.assert_same_points(
                        np.c_[shape.positions, shape.uvs], np.c_[places, rows[:, :2]]
                    )

    def test_smoothing_groups_and_hard_edges(self):
        for groups, count in (((1, 3), 6), ((1, 2), 8), ((0, 0), 8)):
            shape = self.squares(
                layer_element("Smoothing", "ByPolygon", array("Smoothing", groups, "i"))
            )
            self.assertEqual(len(shape.positions), count)
        for smooth, count in ((1, 6), (0, 8)):
            flags = layer_element(
                "Smoothing", "ByEdge", array("Smoothing", [0, smooth, 0, 0, 0, 0, 0], "i")
            )
            self.assertEqual(
                len(self.squares(flags, array("Edges", [0, 1, 2, 3, 4, 5, 6], "i")).positions),
                count,
            )

    def test_a_second_uv_set_survives_unless_it_is_stripped(self):
        uvs = [
            layer_element("UV", "ByVertice", array("UV", np.array(SQUARES)[:, :2] * size))
            for size in (1, 9)
        ]
        self.squares(*uvs)
        self.assertEqual(
            self.inspect()["meshes"][0]["attributes"],
            ["position", "normal", "tangent", "uv0", "uv1"],
        )
        self.cook("a.fbx", "--strip-channels")
        self.assertEqual(self.inspect()["meshes"][0]["attributes"], ["position", "normal"])
