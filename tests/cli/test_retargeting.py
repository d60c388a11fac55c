"""Clips on skeletons other than their own, against the poses that figures.py computes."""

import functools
import sys

import numpy as np
from fbx_files import TETRA, move, moved, turn
from figures import CONVENTIONS, MARKER, SIDES, TIMES, Figure, rotate
from gltf_files import Gltf
from harness import PROGRAMS, ROOT, Case
from test_md5 import CLIP, MESH

sys.path.insert(0, str(ROOT / "tests" / "blender"))
from host import read_poses  # noqa: E402

LEAN = ("--no-lods", "--no-collision", "--no-shadow", "--position-error", "0", "-j", "1")
OTHER_BUILD = {"thigh": 1.15, "shin": 0.8, "foot": 1.4, "arm": 1.2, "hips": 1.5}


@functools.cache
def walk_file(convention, skin=True, **settings):
    figure = Figure(convention, **settings)
    return figure.gltf(figure.walk, skin).binary()


def degrees_between(a, b):
    """The angles between two arrays of rotation matrices."""
    return np.degrees(2 * np.arcsin(np.linalg.norm(a - b, axis=(-2, -1)) / np.sqrt(8)))


class FigureCase(Case):
    def transfer(self, figure, clip, *options, name="walk.glb"):
        """Cooks a figure with a clip file. Sets each weighted joint's `positions` and `rotations`
        over the clip, as if the figure faced +Z, and returns the diagnostics."""
        model = self.write("model.glb", figure.gltf().binary())
        said = self.cook(model, self.write(name, clip), *LEAN, *options)
        self.read_joints(figure)
        return said

    def read_joints(self, figure):
        poses = np.array(read_poses(PROGRAMS, self.folder / "out.kiln", TIMES)["poses"])[1:]
        numbers, corners = np.rint(poses[0, :, 11:13] * (128, 4)).T
        self.positions, self.rotations = {}, {}
        for number, key in enumerate(list(figure.joints)[1:]):
            if figure.joints[key].weighted:
                rows = [np.flatnonzero((numbers == number) & (corners == c))[0] for c in range(3)]
                at, x, y = (poses[:, row, 1:4] @ figure.facing[:3, :3] for row in rows)
                x, y = ((end - at) / (MARKER.max() * figure.size) for end in (x, y))
                self.positions[key] = at
                self.rotations[key] = np.stack([x, y, np.cross(x, y)], axis=2)

    def bone_map(self):
        (found,) = self.inspect()["bone_maps"]
        return found

    def measure_bone_error(self, figure):
        """The largest relative change in the distance from a joint to its weighted parent. A joint
        outside the hierarchy has no bone, but must stay in place, give or take the compression."""
        errors = [0]
        for key, joint in figure.joints.items():
            parent = joint.parent if joint.parent in self.positions else joint.carrier
            if key in self.positions and parent in self.positions:
                lengths = np.linalg.norm(self.positions[key] - self.positions[parent], axis=1)
                change = np.abs(lengths - figure.length(key, parent)).max()
                self.assertLess(change, 1.5e-3 * figure.height, key)
                if parent == joint.parent:
                    errors.append(change / figure.length(key, parent))
        return max(errors)

    def measure_slide(self, figure):
        """How far a planted ball or a flat foot's ankle moves, as a fraction of the height."""
        slides = []
        for side in SIDES:
            starts, phases = np.transpose([figure.stride(time, side) for time in TIMES])
            for key, last_phase in ("toe", 0.6), ("foot", 0.35):
                for start in np.unique(starts.round(6)):
                    planted = (np.abs(starts - start) < 1e-5) & (phases <= last_phase)
                    points = self.positions[f"{key}.{side}"][planted]
                    if len(points):
                        floor = figure.joints[f"{key}.{side}"].position[1]
                        slides.append(np.linalg.norm(np.ptp(points, axis=0)))
                        slides.append(np.abs(points[:, 1] - floor).max())
        return max(slides) / figure.height

    def assert_turns_as(self, figure, keys, degrees):
        want = [figure.walk(time) for time in TIMES]
        for key in keys:
            error = degrees_between(self.rotations[key], [pose[key][:3, :3] for pose in want])
            self.assertLess(error.max(), degrees, key)

    def assert_walks(self, figure, fingers=True):
        self.assertLess(self.measure_bone_error(figure), 1e-3)
        self.assertLess(self.measure_slide(figure), 0.01)
        keys = ["hips", figure.chest, "head", "arm.L", "forearm.R", "hand.L", "foot.R", "toe.L"]
        self.assert_turns_as(figure, keys + ["Index1.L", "Index2.R"] * fingers, 1.5)
        self.assert_turns_as(figure, ["thigh.L", "shin.R"], 25)

    def assert_exact(self, figure):
        for key, got in self.positions.items():
            want = [figure.walk(time)[key][:3, 3] for time in TIMES[::8]]
            np.testing.assert_allclose(got[::8], want, atol=1e-3 * figure.height, err_msg=key)


class SameRig(FigureCase):
    def test_equal_rest_poses_need_no_bone_map(self):
        figure = Figure("mixamo")
        self.assertEqual(self.transfer(figure, walk_file("mixamo")), "")
        self.assertEqual(self.inspect()["bone_maps"], [])
        self.assert_exact(figure)

    def test_fbx_with_pre_rotations_and_no_mesh_under_other_prefixes(self):
        source = Figure("mixamo")
        clip = source.fbx(source.walk).binary()
        for prefix, size in ("mixamorig_", 1), ("mixamorig1:", 0.5), ("mixamorig", 2), ("", 1):
            figure = Figure("mixamo", size).rename(lambda _, n: n.replace("mixamorig:", prefix))
            self.assertEqual(self.transfer(figure, clip, name="walk.fbx"), "")
            self.assert_exact(figure)

    def test_a_rig_that_faces_another_way_and_has_other_frames(self):
        figure = Figure("mixamo", facing=140)
        figure.convention = "other axes"
        for skin in True, False:
            self.assertEqual(self.transfer(figure, walk_file("mixamo", skin)), "")
            self.assertEqual(self.bone_map()["method"], "converted")
            self.assert_exact(figure)

    def test_a_model_that_was_exported_in_a_pose(self):
        figure = Figure("unreal", 1.5)
        self.write("model.glb", figure.gltf(stored_pose=figure.walk(0.7)).binary())
        self.cook("model.glb", self.write("walk.glb", walk_file("unreal")), *LEAN)
        self.read_joints(figure)
        self.assert_exact(figure)

    def test_motion_on_an_extra_root_reaches_the_hips(self):
        source, figure = Figure("vrm"), Figure("vrm")
        source.add_beside("mover", "mover", "hips", "root")
        source.reparent("hips", "mover")
        self.assertEqual(self.transfer(figure, source.gltf(source.walk).binary()), "")
        self.assert_exact(figure)

    def test_travel_on_the_armature_object_in_a_file_saved_mid_clip(self):
        source = Figure("mixamo")

        def carried(time):
            point, heading = source.path(time)
            root = move(point)
            root[:3, :3] = heading
            return {**source.walk(time), "root": root}

        for skin in True, False:
            clip = source.gltf(carried, skin, carried(1)).binary()
            figure = Figure("mixamo", 2)
            self.assertEqual(self.transfer(figure, clip), "")
            self.assert_exact(figure)
            figure = Figure("mixamo", 2, **OTHER_BUILD)
            self.assertNotIn("warning", self.transfer(figure, clip))
            self.assert_walks(figure)


class Retargeting(FigureCase):
    def test_from_half_to_twice_the_height(self):
        for size in 0.5, 1, 2:
            with self.subTest(size=size):
                figure = Figure("mixamo", size, **OTHER_BUILD)
                self.assertIn("retargeted", self.transfer(figure, walk_file("mixamo")))
                self.assert_walks(figure)
                self.assertAlmostEqual(self.bone_map()["scale"], size * 0.975, 4)
                travel = self.positions["hips"][-1] - self.positions["hips"][0]
                want = Figure("mixamo", size * 0.975).path(2)[0]
                np.testing.assert_allclose(travel, want, atol=0.01 * size)

    def test_every_convention_as_the_model_and_as_the_clip(self):
        names = list(CONVENTIONS)
        for i, (model, clip) in enumerate(zip(names, names[2:] + names[:2])):
            with self.subTest(model=model, clip=clip):
                figure = Figure(model, 0.6 + 0.2 * i, 45 * (i % 2), 90 * i, **OTHER_BUILD)
                file = walk_file(clip, i % 3 > 0, arms_down=40 * (i % 3 == 1), facing=180 * (i > 3))
                self.assertNotIn("warning", self.transfer(figure, file))
                self.assert_walks(figure)
                source = Figure(clip).joints
                found = {joint["name"]: joint for joint in self.bone_map()["joints"]}
                for key in "hips", "head", "clavicle.R", "shin.L", "Thumb0.L", "Pinky2.R":
                    self.assertEqual(found[figure.joints[key].name]["source"], source[key].name)
                self.assertEqual(found[figure.joints["shin.L"].name]["part"], "left shin")

    def test_a_longer_spine_shares_the_bend_of_a_shorter_one(self):
        figure = Figure("unreal")
        self.transfer(figure, walk_file("humanik"))
        self.assert_turns_as(figure, [f"spine{i}" for i in range(1, 6)], 1.5)

    def test_joints_without_telling_names_are_recognised_by_shape(self):
        for convention, facing in ("mixamo", 180), ("unreal", 0):
            figure = Figure(convention, 1.3, 40, facing, **OTHER_BUILD)
            self.transfer(figure.rename(lambda n, _: f"Bone.{n:03}"), walk_file("vrm"))
            self.assert_walks(figure, fingers=False)

    def test_a_clip_file_that_stores_a_frame_in_place_of_its_rest_pose(self):
        source = Figure("mixamo")
        clip = source.gltf(source.walk, False, source.walk(0.5)).binary()
        figure = Figure("mixamo", 0.7, 45, **OTHER_BUILD)
        self.assertNotIn("warning", self.transfer(figure, clip))
        self.assert_walks(figure)

        # Another rig's joint axes say nothing of this one's, so the head and the toes may be off.
        figure = Figure("unreal", 0.7, 45, **OTHER_BUILD)
        self.assertRegex(self.transfer(figure, clip), "warning: .* in place of its rest pose")
        self.assert_turns_as(figure, ["arm.L", "forearm.R", "hand.L", "foot.R"], 10)
        self.assertLess(self.measure_bone_error(figure), 1e-3)

    def test_root_motion_and_events_work_on_a_body_in_several_hierarchies(self):
        figure = Figure("rigify", 2)
        self.transfer(figure, walk_file("mixamo"), "--root-motion", "c", "--event", "c:step@12")
        (clip,) = self.inspect()["clips"]
        self.assertEqual((clip["flags"], clip["events"][0]["time"]), (["root-motion"], 0.5))
        self.assertLess(np.ptp(self.positions["hips"], axis=0).max(), 0.05)
        self.assertLess(self.measure_bone_error(figure), 1e-3)

    def test_scale_and_morph_tracks_carry_over(self):
        def with_morph(file):
            (primitive,) = file["meshes"][0]["primitives"]
            count = file["accessors"][primitive["attributes"]["POSITION"]]["count"]
            primitive["targets"] = [{"POSITION": file.accessor([(0, 0.5, 0)] * count)}]
            file["meshes"][0]["extras"] = {"targetNames": ["rise"]}
            return file

        source, figure = Figure("mixamo"), Figure("vrm", 2, **OTHER_BUILD)
        clip = with_morph(source.gltf(lambda _: source.rest()))
        names = [node["name"] for node in clip["nodes"]]
        clip.keys(names.index("mixamorig:LeftHand"), "scale", [0, 2], [(1, 1, 1), (3, 3, 3)])
        clip.keys(names.index("Body"), "weights", [0, 1, 2], [0, 1, 0])
        self.write("model.glb", with_morph(figure.gltf()).binary())
        self.cook("model.glb", self.write("grow.glb", clip.binary()), *LEAN)
        self.read_joints(figure)
        finger = self.positions["Ring2.L"][-1] - self.positions["hand.L"][-1]
        self.assertAlmostEqual(np.linalg.norm(finger) / figure.length("Ring2.L", "hand.L"), 3, 2)
        self.assertAlmostEqual(np.ptp(self.positions["head"][:, 1]), 0.5, 2)


def snake(names, length, bend=None):
    """A skinned chain along +Y. With `bend`, a clip turns its second joint."""
    file, joints = Gltf(), []
    for name in names:
        parent = joints[-1] if joints else None
        joints.append(file.node(name, parent, translation=[0, length[len(joints)], 0]))
    count = len(names)
    file.attributes["JOINTS_0"] = file.accessor(
        [(min(i, count - 1), 0, 0, 0) for i in range(4)], "u2"
    )
    file.attributes["WEIGHTS_0"] = file.accessor([(1, 0, 0, 0)] * 4)
    binds = file.accessor([move((0, -y, 0)).T.ravel() for y in np.cumsum(length)])
    file.node("skin", mesh=0, skin=file.add("skins", joints=joints, inverseBindMatrices=binds))
    if bend:
        half = np.radians(bend / 2)
        file.keys(joints[1], "rotation", [0, 1], [(0, 0, 0, 1), (np.sin(half), 0, 0, np.cos(half))])
    return file.binary()


class BoneMapFile(Case):
    def setUp(self):
        super().setUp()
        self.write("eel.glb", snake(["a", 'b "1"', "c\n"], (0, 1, 1)))
        self.write("wag.glb", snake(["x", "y: é", "z"], (0, 2, 1), 90))

    def assert_bends(self, degrees, height=1):
        bend = move((0, height, 0)) @ turn((degrees, 0, 0)) @ move((0, -height, 0))
        want = [*TETRA[:height], *moved(bend, TETRA[height:])]
        self.assert_same_points(self.pose("c", 1).positions, want, 5e-3)

    def test_a_clip_that_does_not_fit_writes_a_map_to_complete(self):
        said = self.refusal("eel.glb", "wag.glb")
        self.assertRegex(said, 'wag.glb: error: .*clip has "x", "y: é", "z". The model has "a", ')
        self.assertIn("wrote refused-bone-map.yaml", said)
        starter = self.folder / "refused-bone-map.yaml"
        text = starter.read_text()
        self.assertIn('#   "y: é"\n', text)
        self.refusal("eel.glb", "wag.glb", "--bone-map", starter)

        text = text.replace('"a":', '"a": x').replace('1\\"":', '1\\"": "y: é"')
        starter.write_text(text)
        self.refusal("eel.glb", "wag.glb")
        self.assertEqual(starter.read_text(), text)
        self.cook("eel.glb", "wag.glb", "--bone-map", starter)
        self.assert_bends(90)
        self.assertIn("source y: é", self.kiln("inspect", "out.kiln").stdout)

    def test_a_map_corrects_the_names_and_serves_several_files(self):
        self.write("own.glb", snake(["a", 'b "1"', "c\n"], (0, 1, 1), 40))
        self.write("map.yaml", "joints:\n  a: [q, x]\n  'b \"1\"': 'y: é'\n")
        self.write("eel.glb.yaml", "clips: [own.glb, wag.glb]\nbone-map: map.yaml\n")
        self.cook("eel.glb")
        self.assert_bends(40)
        self.write("map.yaml", "joints:\n  'b \"1\"': none\n")
        self.write("eel.glb.yaml", "clips: [own.glb]\nbone-map: map.yaml\n")
        self.cook("eel.glb")
        self.assert_bends(40, height=2)

    def test_errors_give_the_place_and_the_nearest_name(self):
        for text, message in (
            ("joints:\n  aa: x\n", 'map.yaml:2:3: error: eel.glb has no joint named "aa".*"a"'),
            ("joints:\n  a: xx\n", 'map.yaml:2:6: warning: wag.glb has no .* "xx".*"x"'),
            (
                "joints:\n  a: xx\n  'b \"1\"': 'y: é'",
                'map.yaml:2:6: error: no clip file has .* "xx"',
            ),
            ("joints:\n  a: {x: y}\n", "map.yaml:2:6: error"),
            ("a: x\n", 'map.yaml:1:1: error: .*"joints"'),
        ):
            self.write("map.yaml", text)
            self.assertRegex(self.refusal("eel.glb", "wag.glb", "--bone-map", "map.yaml"), message)

    def test_a_clip_without_a_skeleton_may_not_distort_the_model(self):
        def clip(y):
            key = f"AnimationKey {{ 2; 2; 0; 3; 0, {y}, 0;;, 4800; 3; 0, {y}, 1;;; }}"
            return self.write(
                "far.x", f"xof 0303txt 0032 AnimationSet s {{ Animation {{ {{b}} {key} }} }}"
            )

        self.write("eel.glb", snake("abc", (0, 1, 1)))
        self.assertRegex(self.refusal("eel.glb", clip(100)), "far.x: error: .* times its size")
        self.assertRegex(self.cook("eel.glb", clip(2)), 'warning: .*distance from "a" to "b"')


class Names(Case):
    def test_a_clip_with_a_stock_name_is_also_found_by_its_file(self):
        figure = Figure("mixamo")
        self.write("model.glb", figure.gltf().binary())
        self.write("idle.fbx", figure.fbx(lambda _: figure.place({"hips": rotate(y=9)})).binary())
        self.write("walk.fbx", figure.fbx(figure.walk).binary())
        self.assertEqual(self.cook("model.glb", "idle.fbx", "walk.fbx", "--event=idle:e@3"), "")
        names = [(clip["name"], clip.get("alias")) for clip in self.inspect()["clips"]]
        self.assertEqual(names, [("mixamo.com", "idle"), ("walk", None)])
        idle, stock, walk = (self.pose(n, 1).positions for n in ("idle", "mixamo.com", "walk"))
        np.testing.assert_array_equal(idle, stock)
        self.assertGreater(np.abs(idle - walk).max(), 0.3)

    def test_an_md5_clip_may_have_more_joints_in_another_order(self):
        self.write("a.md5mesh", MESH)
        self.cook("a.md5mesh", self.write("plain/bend.md5anim", CLIP))
        want = self.pose("bend", 0.08).positions
        clip = CLIP.replace("numJoints 2", "numJoints 4")
        clip = clip.replace(' "upper arm" 0', ' "ik" 0 0 0\n "between" 0 0 0\n "upper arm" 2')
        clip = clip.replace(
            " ( 0.5 7 1 )", " ( 5 5 5 ) ( 0 0 0 )\n ( 0.5 0 0 ) ( 0 0 0 )\n ( 0 7 1 )"
        )
        self.write("bend.md5anim", clip)
        for sources in ["a.md5mesh"], ["a.md5mesh", "bend.md5anim"]:
            self.assertEqual(self.cook(*sources), "")
            self.assert_same_points(self.pose("bend", 0.08).positions, want, 5e-3)

    def test_an_md5_clip_may_move_a_joint_without_children_for_good(self):
        def with_joints(text, last_joint, extra):
            return text.replace("numJoints 2", "numJoints 5").replace(
                last_joint, last_joint + extra
            )

        names = ("wrist", "hand", "lamp")
        joints = "".join(f' "{n}" {i + 1} ( 0 0 {i + 2} ) ( 0 0 0 )\n' for i, n in enumerate(names))
        mesh = with_joints(MESH, "( 0 0 1.0 ) ( 0 0 0 )\n", joints)
        mesh = mesh.replace("weight 4 1 1 ( 0 0 2 )", "weight 4 4 1 ( 0 0 -1 )")
        joints = "".join(f' "{n}" {i + 1} 0 0\n' for i, n in enumerate(names))
        clip = with_joints(CLIP, "0 10 0\n", joints).replace(
            "0.5 7 1 ) ( 0 0 0 )", "0 0 1 ) ( 0 0 0 ) %s"
        )
        offsets = "( 0 0 1 ) ( 0 0 0 ) " * 2 + "( 0 0 3 ) ( 0 0 0 )"
        self.write("hold.md5anim", clip % offsets)
        self.assertEqual(self.cook(self.write("a.md5mesh", mesh)), "")
