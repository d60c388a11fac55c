"""Real files from Maya, 3ds Max, Blender and others. They are not part of the project."""

import subprocess
import sys
import unittest

import numpy as np
from harness import CORPUS, PROGRAMS, Case
from PIL import Image


def setUpModule():
    if not (CORPUS / "poses.json").exists():
        raise unittest.SkipTest(f"there is no corpus at {CORPUS}")


class Corpus(Case):
    makes_its_own_files = False

    def test_every_pose(self):
        command = [
            sys.executable,
            "-B",
            CORPUS.parent / "check/poses",
            PROGRAMS / "kiln",
            CORPUS / "poses.json",
        ]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_broken_files(self):
        wanted = {
            "face_index_too_high.x": ":16:.*index 9.* 4 vertices",
            "cut_short.x": 'end of the file inside the vertices of "Wedge"',
            "huge_count.x": r":7:\d+: .*cannot hold",
            "huge_count.md5mesh": r":18:\d+: .*cannot hold",
            "joint_out_of_range.md5mesh": ":32:.*joint 40.* 6 joints",
            "own_parent.md5mesh": ':9:.*"arm" is its own parent',
            "version_6.md5mesh": "version 6.* 10 is",
            "empty.fbx": "empty",
            "lfs_pointer.fbx": "Git LFS pointer.*git lfs pull",
        }
        for path in (CORPUS / "broken").iterdir():
            self.assertRegex(self.refusal(path), wanted.get(path.name, "error"))
        self.assertRegex(
            self.refusal(CORPUS / "fbx/max7_cube_5000_binary.fbx"), "FBX 5.0.*export it again"
        )

    def test_warnings(self):
        for name, words in (
            ("quirks/undefined_normals.x", "were regenerated"),
            ("x/anim_test.x", '"joint3", "joint4"'),
        ):
            self.assertIn(words, self.cook(CORPUS / name))

    def test_ordinary_fbx_files_have_nothing_left_over(self):
        unusual = ("max7_", "max_physical_", "maya_dual_quaternion_", "revit_")
        for path in (CORPUS / "fbx").glob("*.fbx"):
            if not path.name.startswith(unusual):
                self.assertEqual(self.cook(path, "--no-textures", "--no-lods"), "")

    def test_a_dual_quaternion_skin_matches_mayas_export(self):
        self.assertEqual(self.cook(CORPUS / "fbx/maya_dual_quaternion_7500_ascii.fbx"), "")
        lines = (CORPUS / "fbx/maya_dual_quaternion.obj").read_text().splitlines()
        wanted = [[float(x) / 100 for x in row.split()[1:]] for row in lines if row[:2] == "v "]
        self.assert_same_points(self.export().positions, wanted, 2e-6)

    def test_materials_by_name(self):
        self.cook(CORPUS / "quirks/materials_by_name.x")
        self.assertEqual(sorted(self.export().materials), ["Blue", "Red", "Red", "Red"])

    def test_textures_go_to_their_slots(self):
        cube = dict(
            color="diffuse",
            specular="specular",
            emissive="emissive",
            occlusion="ambient",
            opacity="transparency",
            reflection="reflection",
        )
        physical = dict(
            color="diffuse", emissive="emissive", metallic="metallic", roughness="roughness"
        )
        for pattern, wanted in (
            ("maya_textured_cube_*", cube),
            ("blender_293_embedded_*", physical),
            ("max_physical_*", {**physical, "normal": "bump"}),
        ):
            for path in (CORPUS / "fbx").glob(pattern + ".fbx"):
                self.cook(self.write("alone.fbx", path.read_bytes()))
                slots = self.inspect()["materials"][0]["textures"]
                self.assertEqual(
                    {slot: slots[slot]["name"].removeprefix("checkerboard_") for slot in wanted},
                    wanted,
                )
        self.assertEqual(self.cook(CORPUS / "fbx/maya_absolute_texture_7700_binary.fbx"), "")

    def test_names_and_channels_survive(self):
        for path in (CORPUS / "fbx").glob("*_unicode_*.fbx"):
            self.cook(path)
            self.assertRegex(" ".join(node["name"] for node in self.inspect()["nodes"]), "a[ßβ]")
        self.cook(CORPUS / "fbx/maya_uv_and_color_sets_7500_binary.fbx")
        self.assertLessEqual({"uv1", "color"}, set(self.inspect()["meshes"][0]["attributes"]))
        self.cook(CORPUS / "fbx/maya_uv_set_tangent_w_7700_binary.fbx")
        self.assertLessEqual({"uv1", "tangent"}, set(self.inspect()["meshes"][0]["attributes"]))

    def test_the_two_orientation_files_give_one_sky(self):
        crosses = []
        for name in ("OrientationCube", "OrientationLatLong"):
            self.cook(CORPUS / f"exr/{name}.exr", "--quality", "fast")
            self.kiln("export", "out.kiln", "-o", "cross.png", "--mip", 3)
            with Image.open(self.folder / "cross.png") as cross:
                crosses.append(np.asarray(cross.convert("RGB"), int))
        self.assertLess(np.abs(crosses[0] - crosses[1]).mean(), 1.5)

    def test_flat_tiles_shade_like_the_bumps_beside_them(self):
        """The second model has its own tangents, and the first gets ours."""
        for name, bump, tiles in (
            ("NormalTangentTest", -0.96, [-0.64]),
            ("NormalTangentMirrorTest", -1.275, [-0.955, -0.63, -0.295]),
        ):
            self.cook(CORPUS / f"gltf/{name}.glb", "--quality", "fast", "--max-size", 1024)
            shot = self.screenshot(
                "--camera",
                "0,0,4,0,0,0",
                "--no-shadows",
                "--no-ground",
                "--sun",
                "1,0.6,0.5",
                size="600x600",
            )

            def patch(x, y, z):
                pixels = 300 / ((4 - z) * np.tan(0.35))
                row, column = round(300 - y * pixels), round(300 + x * pixels)
                return shot[row - 10 : row + 11, column - 10 : column + 11]

            for y in (0.8, 0.4, 0, -0.4, -0.8):
                # The top of a real bump is nearer the camera.
                real = patch(bump, y, 0.07)
                for flat in (patch(x, y, 0) for x in tiles):
                    self.assertLess(
                        np.abs(flat - real).mean(), np.abs(flat[::-1] - real).mean() / 4
                    )
