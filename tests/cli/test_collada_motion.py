"""COLLADA's animation, skins and morphs, against formulas."""

import numpy as np
from collada_files import (
    IDENTITY,
    animation,
    document,
    flat,
    geometry,
    library,
    morph,
    part,
    rise,
    skin,
)
from fbx_files import TETRA, move, moved, turn
from harness import Case

SMILE = geometry("g") + geometry("smile", [(x, y, z + 2) for x, y, z in TETRA])
BONE = '<node id="bone" sid="Bone" type="JOINT"><translate sid="t">0 0 0</translate></node>'
CONTROLLED = '<node><instance_controller url="#{}"/></node>'


def tetras(*offsets):
    return [np.add(point, offset) for offset in offsets for point in TETRA]


class Motion(Case):
    def load(self, *args, **options):
        self.assertEqual(self.cook(self.write("a.dae", document(*args, **options))), "")

    def assert_pose(self, time, points, clip="animation"):
        self.assert_same_points(self.pose(clip, time).positions, points, 8e-3)

    def test_every_target_syntax(self):
        inside = f'<rotate sid="r.z">0 0 1 0</rotate><matrix sid="m">{IDENTITY}</matrix>'
        matrices = IDENTITY + " " + flat(turn((0, 0, 120)))
        for keys, expected in (
            (animation("n/t", "0 0 0 2 4 6", params="X Y Z"), move((1, 2, 3))),
            (animation("n/t.Z", "0 4"), move((0, 0, 2))),
            (animation("n/t(1)", "0 4"), move((0, 2, 0))),
            (animation("n/r.z.ANGLE", "0 900"), turn((0, 0, 450))),
            (animation("n/r.z", "0 0 1 0 0 0 1 60", params="X Y Z A"), turn((0, 0, 30))),
            (animation("n/m(3)(1)", "0 4"), move((0, 2, 0))),
            (animation("n/m(1)(3)", "0 4"), move((0, 2, 0))),
            (animation("n/m", matrices, param_type="float4x4"), turn((0, 0, 60))),
            (animation("n/m", matrices), turn((0, 0, 60))),
        ):
            self.load(part(inside=inside), library("animations", keys))
            self.assert_pose(0.5, moved(expected))

    def test_every_interpolation(self):
        def eased(t):
            return 2 * (3 * t * t - 2 * t**3)

        for mode, tangents, curve in (
            ("STEP", None, lambda t: (t, 2 * (t >= 1))),
            ("BEZIER", ("0 0 .66667 2", ".33333 0 0 0", "X Y"), lambda t: (t, eased(t))),
            ("BEZIER", ("0 0 0 2", "0 0 0 0", "X Y"), lambda t: (t**3, eased(t))),
            ("BEZIER", ("0 0", "0 0", "Y"), lambda t: (t, eased(t))),
            ("HERMITE", ("0 4", "0 0", "Y"), lambda t: (t, 2 * t * t)),
            ("HERMITE", ("0 0 1 4", "1 0 0 0", "X Y"), lambda t: (t, 2 * t * t)),
        ):
            keys = animation("n/t.X", "0 2", mode=mode, tangents=tangents)
            self.load(part(), library("animations", keys))
            for time, x in map(curve, (0.4, 0.8, 1)):
                self.assert_pose(time, tetras((x, 0, 0)))

    def test_named_clips_and_takes(self):
        slide = animation("n/t.X", "0 3", "0 3", name="slide")
        clips = library(
            "animation_clips",
            *(
                f'<animation_clip {span}><instance_animation url="#slide"/></animation_clip>'
                for span in ('name="walk" end="1"', 'id="jump" start="1"')
            ),
        )
        self.load(part(), library("animations", slide) + clips)
        durations = [(clip["name"], clip["duration"]) for clip in self.inspect()["clips"]]
        self.assertEqual(durations, [("walk", 1), ("jump", 2)])
        self.assert_pose(0.25, tetras((1.25, 0, 0)), "jump")

        takes = (
            f'<animation name="{name}">{animation("n/t.X", f"0 {x}", name=name)}</animation>'
            for name, x in (("left", -2), ("right", 2))
        )
        self.load(part(), library("animations", *takes))
        self.assert_pose(0.5, tetras((-1, 0, 0)), "left")
        self.assert_pose(0.5, tetras((1, 0, 0)), "right")

    def test_keys_move_their_own_node_whatever_its_name(self):
        for name, shown in (('name="part"', "part"), ('name="a"', "a"), ("", "b")):
            self.load(part('id="a" name="part"', 0) + part(f'id="b" {name}', 5), rise("b"))
            self.assert_pose(1, tetras((0, 0, 0), (5, 3, 0)))
            names = [node["name"] for node in self.inspect()["nodes"]]
            self.assertEqual(names, ["Scene", "part", shown])

    def test_keys_of_a_library_node_move_every_instance(self):
        nodes = "".join(
            f'<node><translate>{x} 0 0</translate><instance_node url="#n"/></node>' for x in (0, 5)
        )
        self.load(nodes, library("nodes", part()) + rise("n"))
        self.assert_pose(1, tetras((0, 3, 0), (5, 3, 0)))

    def test_other_animation_is_named(self):
        text = document(part(), library("animations", animation("n/visibility", "1 0")))
        self.assertIn('the animation of "n/visibility"', self.cook(self.write("a.dae", text)))

    def test_each_skin_takes_the_joints_of_its_own_skeleton(self):
        nodes = "".join(
            f"""<node id="bone{x}" name="Bone" sid="Bone" type="JOINT">
            <translate sid="t">{x} 0 0</translate></node>
            <node id="body{x}"><instance_controller url="#c"><skeleton> #bone{x} </skeleton>
            </instance_controller></node>"""
            for x in (0, 5)
        )
        self.load(nodes, library("controllers", skin()) + rise("bone5"))
        self.assert_pose(1, tetras((0, 0, 0), (5, 3, 0)))

    def test_the_bind_shape_and_joints_by_id(self):
        controller = skin("g", "0 0 0 -1", flat(move((7, 0, 0))), "IDREF", "bone")
        self.load(BONE + CONTROLLED.format("c"), library("controllers", controller) + rise("bone"))
        self.assert_pose(1, tetras((7, 3, 0))[:3] + tetras((7, 0, 0))[3:])

    def test_morphs_of_both_methods_under_a_skin(self):
        keys = library(
            "animations", animation("weights(0)", "0 1"), animation("bone/t.Y", "0 4", name="b")
        )
        for method, factor in ("NORMALIZED", 0), ("RELATIVE", 1):

            def morphed(weight):
                return np.multiply(TETRA, 1 + factor * weight) + (0, 0, 2 * weight)

            controllers = library("controllers", morph(method, 0.25), skin("mo"))
            self.load(BONE + CONTROLLED.format("c"), controllers + keys, SMILE)
            self.assert_same_points(self.export().positions, morphed(0.25))
            self.assert_pose(0.5, morphed(0.5) + (0, 2, 0))

    def test_the_shape_keys_that_blender_does_not_instance(self):
        asset = "<contributor><authoring_tool>Blender 3.4</authoring_tool></contributor>"
        self.load(part(), library("controllers", morph(weight=0.5)), SMILE, asset)
        self.assert_same_points(self.export().positions, tetras((0, 0, 1)))
        self.assertEqual(self.inspect()["morphs"][0]["name"], "smile")
