"""FBX's skins, morph targets, curves and layers, and the artist's controls over clips."""

import numpy as np
from fbx_files import (
    CONSTANT,
    CUBIC,
    TETRA,
    TICKS,
    Fbx,
    Letter,
    array,
    move,
    moved,
    node,
    scale,
    turn,
)
from harness import Case
from numpy.linalg import inv

SLIDE = "Lcl Translation"


class MotionCase(Case):
    def setUp(self):
        super().setUp()
        self.fbx = Fbx()
        self.model, self.geometry = self.fbx.mesh("a")

    def load(self, *options):
        return self.cook(self.write("a.fbx", self.fbx.ascii()), "--clip-error", 0.01, *options)

    def assert_slides(self, expected, clip="take"):
        """`expected` gives the mesh's x at each time."""
        got = {time: self.pose(clip, time).positions[:, 0].min() for time in expected}
        np.testing.assert_allclose(list(got.values()), list(expected.values()), atol=3e-3)

    def slide(self, keys, stop=4, extra=()):
        self.stack, layer = self.fbx.stack("take", 0, stop)
        self.fbx.animate(layer, self.model, SLIDE, keys, extra=extra)
        return self.load()


class Curves(MotionCase):
    def test_linear_and_constant_keys(self):
        self.slide([(0, 0), (1, 2, CONSTANT), (2, 5, CONSTANT | 0x100), (3, 9)])
        self.assert_slides({0.3: 0.6, 1.999: 2, 2: 5, 2.001: 9, 3.5: 9})

    def test_a_cubic_follows_its_slopes_between_frames(self):
        self.slide([(0, 0, CUBIC, 12, -6), (1, 1, CUBIC, -6)])
        self.assert_slides(
            {
                t: 12 * (t**3 - 2 * t**2 + t)
                + (3 * t**2 - 2 * t**3)
                - 6 * (t**3 - t**2)
                for t in (0.02, 0.31, 0.77)
            }
        )

    def test_weighted_handles_bend_time(self):
        self.slide([(0, 0, CUBIC | 0x3000000, 0, 0, 9000 | 1000 << 16), (1, 1, CUBIC)])
        self.assert_slides(
            {
                2.7 * s * (1 - s) ** 2 + 2.7 * s * s * (1 - s) + s**3: 3 * s * s - 2 * s**3
                for s in (0.2, 0.5, 0.8)
            }
        )

    def test_automatic_tangents_do_not_overshoot(self):
        self.slide([(time, value, 0x6108) for time, value in ((0, 0), (1, 1), (2, 4), (3, 4))])
        self.assert_slides({0.5: 0.5 - 2 / 8, 1.5: 2.5 + 2 / 8, 2.5: 4})

    def test_extrapolation(self):
        cases = {"R": (1, 0.5), "M": (1, 0.5), "A": (3, 4.5), "K": (3, 4.5), "C": (2, 2)}
        for kind, (first, second) in cases.items():
            self.setUp()
            rule = node(
                "Post-Extrapolation", children=[node("Type", Letter(kind)), node("Repetition", -1)]
            )
            self.slide([(0, 0), (1, 2)], extra=[rule])
            self.assert_slides(
                {1.5: first, 2.25: second, 1.1: {"R": 0.2, "M": 1.8, "C": 2}.get(kind, 2.2)}
            )

    def test_a_spin_of_several_turns_about_a_pivot(self):
        fbx = self.fbx = Fbx()
        model, _ = fbx.mesh("a", RotationPivot=(3, 0, 0))
        fbx.animate(fbx.stack("take", 1, 2)[1], model, "Lcl Rotation", [(1, 0), (2, 1800)], "Y")
        self.load()
        self.assertEqual(self.inspect()["clips"][0]["duration"], 1)
        for time in (0.013, 0.31):
            self.assert_same_points(
                self.pose("take", time).positions,
                moved(move((3, 0, 0)) @ turn((0, 1800 * time, 0)) @ move((-3, 0, 0))),
                5e-3,
            )

    def test_layers_add_override_and_mute(self):
        for properties, expected in (
            ({"Weight": 50.0}, 7),
            ({"BlendMode": 1}, 10),
            ({"BlendMode": 2, "Weight": 25.0}, 4),
            ({"Mute": 1}, 2),
        ):
            self.setUp()
            self.slide([(0, 2)])
            self.fbx.animate(
                self.fbx.add("AnimationLayer", "top", "", properties, to=self.stack),
                self.model,
                SLIDE,
                [(0, 10)],
            )
            self.load()
            self.assert_slides({1: expected})

    def test_an_additive_layer_composes_rotation_and_scale(self):
        stack, base = self.fbx.stack("take", 0, 1)
        top = self.fbx.add("AnimationLayer", "top", "", {"Weight": 50.0}, to=stack)
        for layer, slot, axis, value in (
            (base, "Rotation", "X", 70),
            (top, "Rotation", "Z", 80),
            (base, "Scaling", "Y", 3),
            (top, "Scaling", "Y", 4),
        ):
            self.fbx.animate(layer, self.model, f"Lcl {slot}", [(0, value)], axis)
        self.load()
        self.assert_same_points(
            self.pose("take", 0.5).positions,
            moved(turn((70, 0, 0)) @ turn((0, 0, 40)) @ scale((1, 6, 1))),
            3e-3,
        )

    def test_a_child_that_ignores_an_animated_scale(self):
        fbx = self.fbx = Fbx()
        parent = fbx.model("a")
        fbx.mesh("b", parent, T=(2, 0, 0), R=(0, 0, 45), InheritType=2)
        fbx.animate(fbx.stack("take", 0, 1)[1], parent, "Lcl Scaling", [(0, 1), (1, -1)])
        self.load()
        for time in (0.25, 0.5, 1):
            self.assert_same_points(
                self.pose("take", time).positions,
                moved(move((2 - 4 * time, 0, 0)) @ turn((0, 0, 45))),
                3e-3,
            )

    def test_the_takes_of_6_1(self):
        fbx = self.fbx = Fbx(6100)
        model, _ = fbx.mesh("a")
        words = [
            0,
            0.0,
            "U",
            "s",
            12.0,
            -6.0,
            "n",
            TICKS,
            1.0,
            "C",
            "s",
            2 * TICKS,
            5.0,
            "L",
            3 * TICKS,
            7.0,
            "L",
        ]
        channel = node("Key", *[Letter(word) if isinstance(word, str) else word for word in words])
        for name in ("X", "T", "Transform"):
            channel = node("Channel", name, children=[channel])
        fbx.takes.append(
            node(
                "Take",
                "take",
                children=[
                    node("LocalTime", 0, 3 * TICKS),
                    node("Model", model, children=[channel]),
                ],
            )
        )
        for content in (fbx.ascii(), fbx.binary()):
            self.cook(self.write("a.fbx", content))
            self.assert_slides({0.5: 0.5 + 18 / 8, 1.9: 1, 2.5: 6})


class Deformers(MotionCase):
    def test_skinning_types(self):
        """Every point is shared equally by a still joint and one that turns 120 degrees."""
        dual = moved(turn((0, 60, 0)), TETRA)
        linear = (np.array(TETRA) + moved(turn((0, 120, 0)), TETRA)) / 2
        blend = [array("Indexes", [3, 1], "i"), array("BlendWeights", [0.25, 7])]
        for kind, arrays, amounts in (
            ("Linear", [], [0] * 4),
            ("DualQuaternion", [], [1] * 4),
            ("Blend", blend, [0, 1, 0, 0.25]),
            ("Blend", [], [0] * 4),
        ):
            fbx = self.fbx = Fbx()
            parts = [node("SkinningType", kind), *arrays]
            skin = fbx.add("Deformer", "", "Skin", None, parts, fbx.mesh("a")[1])
            for degrees in (0, 120):
                joint = fbx.model(f"joint{degrees}", subclass="LimbNode", R=(0, degrees, 0))
                parts = [array("Indexes", range(4), "i"), array("Weights", [0.5] * 4)]
                parts.append(array("Transform", np.eye(4)))
                fbx.link(joint, fbx.add("Deformer", "", "Cluster", None, parts, skin))
            self.assertEqual(self.load(), "")
            wanted = linear + (dual - linear) * np.array(amounts)[:, None]
            self.assert_same_points(self.export().positions, wanted)
            attributes = self.inspect()["meshes"][0]["attributes"]
            self.assertEqual("dual_quaternion" in attributes, any(amounts))

    def test_a_transformed_and_partly_skinned_mesh(self):
        fbx = self.fbx = Fbx()
        model, geometry = fbx.mesh("a", T=(1, 0, 0), R=(0, 30, 0), GeometricTranslation=(0, 0, 1))
        bone = fbx.model("bone", subclass="LimbNode", T=(0, 1, 0), R=(0, 0, 90))
        mesh, bound = move((1, 0, 0)) @ turn((0, 30, 0)), move((0, 1, 0))
        skin = fbx.add(
            "Deformer", "", "Skin", None, [node("SkinningType", "DualQuaternion")], geometry
        )
        parts = [
            array("Indexes", [2, 3], "i"),
            array("Weights", [1, 0.5]),
            array("Transform", (inv(bound) @ mesh).T),
        ]
        fbx.link(bone, fbx.add("Deformer", "", "Cluster", None, parts, skin))
        self.assertEqual(self.load(), "")
        still = mesh @ move((0, 0, 1))
        bent = bound @ turn((0, 0, 90)) @ inv(bound) @ still
        self.assert_same_points(
            self.export().positions, [*moved(still, TETRA[:2]), *moved(bent, TETRA[2:])]
        )

    def add_channel(self, percent, weights, *shapes):
        blend = self.fbx.add("Deformer", "", "BlendShape", to=self.geometry)
        channel = self.fbx.add(
            "Deformer",
            "smile",
            "BlendShapeChannel",
            {"DeformPercent": percent},
            [array("FullWeights", weights)],
            blend,
        )
        for points, offsets in shapes:
            self.fbx.add(
                "Geometry",
                "",
                "Shape",
                None,
                [array("Indexes", points, "i"), array("Vertices", offsets)],
                channel,
            )
        return channel

    def test_in_betweens_and_a_default_weight(self):
        channel = self.add_channel(25.0, [50, 100], ([2], [(4, 0, 0)]), ([2], [(0, 4, 0)]))
        self.fbx.animate(
            self.fbx.stack("take", 0, 2)[1],
            channel,
            "DeformPercent",
            [(0, -50), (2, 150)],
            "DeformPercent",
        )
        self.load()
        self.assertEqual(self.inspect()["morphs"], [{"name": "smile", "weight": 0.25}])
        tips = [
            (self.export(), (2, 2)),
            (self.pose("take", 0), (-4, 2)),
            (self.pose("take", 1.25), (2, 4)),
            (self.pose("take", 2), (-4, 10)),
        ]
        for shape, tip in tips:
            self.assert_same_points(shape.positions, [*TETRA[:2], (*tip, 0), TETRA[3]], 3e-3)
        # Flat faces keep the normals of their new planes.
        shape = self.pose("take", 1.5)
        np.testing.assert_allclose(
            shape.normals[shape.faces[:, 0]],
            shape.areas() / np.linalg.norm(shape.areas(), axis=1)[:, None],
            atol=3e-3,
        )

    def test_blender_weights_a_morph_target_by_vertex(self):
        self.fbx.creator = "Blender (stable FBX IO) - 4.4.0 - 5.12.4"
        self.add_channel(100.0, [100, 25], ([2, 3], [(4, 0, 0), (4, 0, 0)]))
        self.load()
        self.assert_same_points(self.export().positions, [*TETRA[:2], (4, 2, 0), (1, 0, 3)])


class Clips(MotionCase):
    def clip_file(self, name, joint, **settings):
        fbx = Fbx(**settings)
        fbx.animate(
            fbx.stack("take", 0, 1)[1],
            fbx.model(joint, fbx.model("rig", T=(100, 0, 0))),
            SLIDE,
            [(0, 0), (1, 200)],
        )
        return self.write(name, fbx.binary())

    def test_a_file_of_animation_alone_in_other_units_and_a_namespace(self):
        self.slide([(0, 0)])
        said = self.cook("a.fbx", self.clip_file("run.fbx", "mixamo:a", UnitScaleFactor=1.0))
        self.assertIn('this one is named "run"', said)
        self.assert_slides({0: 1, 0.5: 2}, "run")
        self.assertRegex(
            self.refusal("a.fbx", self.clip_file("other.fbx", "tail")),
            'other.fbx: error: .*does not fit a.fbx.*"tail"',
        )

    def test_splitting_renaming_choosing_and_events(self):
        self.fbx.animate(self.fbx.stack("take", 1, 5)[1], self.model, SLIDE, [(1, 0), (5, 8)])
        splits = [
            "--split-clip=a=24-48",
            "--split-clip",
            "b=take:60-120",
            "--split-clip",
            "c=24-24",
        ]
        self.load(
            *splits,
            "--rename-clip",
            "b=run",
            "--keep-clip",
            "r*",
            "--keep-clip",
            "c",
            "--event",
            "run:step@72",
        )
        clips = self.inspect()["clips"]
        self.assertEqual(
            [(c["name"], c["duration"], c["events"]) for c in clips],
            [("run", 2.5, [{"name": "step", "time": 0.5}]), ("c", 0, [])],
        )
        self.assert_slides({0: 3, 2.5: 8}, "run")
        self.assertIn("frames 24 to 120", self.refusal("a.fbx", "--split-clip", "a=0-48"))
        self.assertIn('the nearest is "take"', self.refusal("a.fbx", "--keep-clip", "tkae"))

    def test_root_motion_leaves_the_clip_in_place(self):
        self.slide([(0, 0), (4, 8)])
        self.load("--root-motion", "*")
        self.assert_slides({3: 0})
        self.assertEqual(self.inspect()["clips"][0]["flags"], ["root-motion"])

    def test_a_clip_of_absurd_length_is_refused(self):
        self.fbx.animate(self.fbx.stack("take", 0, 1e7)[1], self.model, SLIDE, [(0, 0), (1, 1)])
        self.assertIn("the limit is", self.refusal(self.write("a.fbx", self.fbx.ascii())))
