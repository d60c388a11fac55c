"""md5 meshes and clips, against the format's definition."""

import numpy as np
from fbx_files import TETRA, move, moved, turn
from harness import Case

TO_KILN = turn((-90, 0, 0))
MESH = """MD5Version 10
commandline "a "quoted" word"
numJoints 2
numMeshes 1
joints {
 "root" -1 ( 0 0 0 ) ( 0 0 0 )
 "upper arm" 0 ( 0 0 1.0 ) ( 0 0 0 )
}
mesh {
 shader ""
 numverts 4
 vert 0 ( 0 0 ) 0 1
 vert 1 ( 1 0 ) 1 1
 vert 2 ( 0 1 ) 2 2
 vert 3 ( 1 1 ) 4 1
 numtris 4
 tri 0 0 1 2
 tri 1 0 3 1
 tri 2 0 2 3
 tri 3 1 3 2
 numweights 5
 weight 0 0 1 ( 0 0 0 )
 weight 1 0 1 ( 1 0 0 )
 weight 2 0 0.25 ( 0 2 0 )
 weight 3 1 0.75 ( 0 2 -1 )
 weight 4 1 1 ( 0 0 2 )
}
"""
# The flags pick Ty and Qx. With w negative, a positive x turns backwards.
CLIP = """MD5Version 10
commandline ""
numFrames 2
numJoints 2
frameRate 12.5
numAnimatedComponents 2
hierarchy {
 "root" -1 0 0
 "upper arm" 0 10 0
}
bounds {
 ( 0 0 0 ) ( 1 1 1 )
 ( 0 0 0 ) ( 1 1 1 )
}
baseframe {
 ( 0 0 0 ) ( 0 0 0 )
 ( 0.5 7 1 ) ( 0 0 0 )
}
frame 0 { 0 0 }
frame 1 { 4 0.70710678 }
"""


class Md5(Case):
    def test_the_bind_pose_and_a_clip_between_frames(self):
        self.assertEqual(
            self.cook(self.write("a.md5mesh", MESH), self.write("Bend it.md5anim", CLIP)), ""
        )
        shape = self.export()
        self.assert_same_points(shape.positions, moved(TO_KILN))
        self.assertGreater(shape.volume(), 0)
        arm = moved(move((0.5, 2, 1)) @ turn((-45, 0, 0)), [(0, 2, -1), (0, 0, 2)])
        expected = [*TETRA[:2], 0.25 * np.array(TETRA[2]) + 0.75 * arm[0], arm[1]]
        self.assert_same_points(
            self.pose("Bend it", 0.04).positions, moved(TO_KILN, expected), 3e-3
        )

    def test_what_a_clip_leaves_unused_is_reported(self):
        for old, new, words in (
            ("0 10 0", "0 2 0", "no joint uses 1 of the 2 components .* number 1"),
            ("frame 1", "frame 5", "frame 5 stands where frame 1 should"),
        ):
            clip = self.write("a.md5anim", CLIP.replace(old, new))
            self.assertRegex(self.cook(self.write("a.md5mesh", MESH), clip), words)
        from_one = CLIP.replace("frame 1", "frame 2").replace("frame 0", "frame 1")
        self.assertEqual(self.cook("a.md5mesh", self.write("a.md5anim", from_one)), "")

    def test_normals_are_shared_across_uv_seams(self):
        split = MESH.replace("numverts 4", "numverts 5\n vert 4 ( 0.5 0.5 ) 4 1").replace(
            "tri 3 1 3 2", "tri 3 1 4 2"
        )
        self.cook(self.write("a.md5mesh", split))
        shape = self.export()
        tip = shape.normals[shape.positions[:, 1] > 2.9]
        self.assertGreater(len(tip), 1)
        np.testing.assert_allclose(tip, tip[[0] * len(tip)], atol=1e-6)

    def test_every_spelling_gives_the_same_bytes(self):
        spellings = (
            lambda text: text,
            lambda text: text.replace("( ", "(").replace(" )", ")").replace(" {", "{"),
            lambda text: text.replace("\n", " // a } remark\r\n").replace(
                " (", " /* and\nanother */ ("
            ),
            lambda text: text.replace("\n", " ")
            .replace("numverts", "NumVerts")
            .replace("  ", "\u00a0\t"),
            lambda text: text.encode("utf-16"),
            lambda text: "\ufeff" + text.replace(".", ","),
        )
        blobs = set()
        for spell in spellings:
            self.cook(self.write("a.md5mesh", spell(MESH)), self.write("b.md5anim", spell(CLIP)))
            blobs.add((self.folder / "out.kiln").read_bytes())
        self.assertEqual(len(blobs), 1)

    def test_clips_beside_the_mesh_are_picked_up_if_they_fit(self):
        for name, content in (
            ("walk", CLIP),
            ("Idle", CLIP),
            ("other", CLIP.replace("upper arm", "tail").replace("root", "spine")),
            ("cut", CLIP[:-9]),
        ):
            self.write(f"{name}.md5anim", content)
        said = self.cook(self.write("a.md5mesh", MESH))
        self.assertEqual([clip["name"] for clip in self.inspect()["clips"]], ["Idle", "walk"])
        self.assertRegex(said, r"^cut.md5anim:20:\d+: warning: [^\n]*left out\n$")
        self.cook("a.md5mesh", "walk.md5anim")
        self.assertEqual(len(self.inspect()["clips"]), 1)
        self.assertRegex(
            self.refusal("a.md5mesh", "other.md5anim"),
            '^other.md5anim: error: .*clip has "spine", "tail". The model has "root", "upper arm"',
        )

    def test_a_clip_that_nearly_fits_is_a_warning_unless_it_has_a_mesh_of_its_own(self):
        self.write("wag.md5anim", CLIP.replace("upper arm", "tail"))
        self.assertRegex(
            self.cook(self.write("a.md5mesh", MESH)),
            '^wag.md5anim:\\d+:.*warning: .*lacks the joint "upper arm".*left out\n$',
        )
        self.write("dog.md5mesh", MESH.replace("upper arm", "tail"))
        self.assertEqual(self.cook("a.md5mesh"), "")

    def test_errors_give_line_and_column(self):
        faults = (
            ("Version 10", "Version 6", "1:12: .*version 6, and 10 is"),
            ('arm" 0', 'arm" 1', '7:14: .*"upper arm" is its own parent'),
            ("numverts 4", "numverts 2000000000", "11:11: .*cannot hold"),
            ("weight 4 1", "weight 4 40", "26:11: .*joint 40, but there are 2 joints"),
            ("tri 3 1 3", "tri 3 1 9", "20:10: .*vertex 9, but there are 4"),
            (") 4 1\n", ") 4 2\n", "15:7: .*there are 5 weights"),
            ("( 1 0 0 )", "( 1 -1.#IND00 0 )", "23:19: .*a finite number"),
            ("numMeshes 1", "numMeshes 2", "28:1: .*mesh 2 of 2, but found the end of the file"),
        )
        for old, new, pattern in faults:
            self.assertRegex(
                self.refusal(self.write("a.md5mesh", MESH.replace(old, new))),
                "^a.md5mesh:" + pattern,
            )
