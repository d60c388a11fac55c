"""Inputs that once took quadratic time. The tests check results and count work; none is timed."""

import large_inputs
from large_inputs import MD5_CLIP, MD5_MESH
from trees import BuildCase


class Md5Folders(BuildCase):
    COUNT = 12

    def setUp(self):
        super().setUp()
        large_inputs.write_md5_folder(self.folder / "src", self.COUNT)

    def clips(self, mesh):
        return [clip["name"] for clip in self.inspect(f"out/mesh{mesh}.md5mesh.kiln")["clips"]]

    def test_each_mesh_gets_its_own_clip_as_it_does_when_cooked_alone(self):
        self.assertEqual(self.build()["stderr"], "")
        for mesh in range(self.COUNT):
            self.assertEqual(self.clips(mesh), [f"clip{mesh}"])
        self.assertEqual(self.cook("src/mesh7.md5mesh", "--depfile", "out.d"), "")
        self.assertEqual([clip["name"] for clip in self.inspect()["clips"]], ["clip7"])
        self.assertIn("src/clip3.md5anim", (self.folder / "out.d").read_text())

    def test_an_edit_cooks_only_the_meshes_that_it_affects(self):
        self.build()
        self.write("src/clip3.md5anim", MD5_CLIP.replace("TIP", "tip3").replace("0.5", "0.7"))
        self.assertEqual(list(self.rebuilt()), ["mesh3.md5mesh"])
        self.write("src/clip3.md5anim", MD5_CLIP.replace("TIP", "tip4"))
        self.assertEqual(list(self.rebuilt()), ["mesh3.md5mesh", "mesh4.md5mesh"])
        self.assertEqual((self.clips(3), self.clips(4)), ([], ["clip3", "clip4"]))
        self.write("src/twin.md5mesh", MD5_MESH.replace("TIP", "tip5"))
        self.assertEqual(list(self.rebuilt()), ["twin.md5mesh"])
        (self.folder / "src/clip5.md5anim").unlink()
        self.assertEqual(list(self.rebuilt()), ["mesh5.md5mesh", "twin.md5mesh"])
        self.assertEqual(self.rebuilt(), {})
        self.assert_same(self.contents(), self.clean_build())

    def test_a_clip_that_loses_its_mesh_is_reported_by_the_others(self):
        self.build()
        (self.folder / "src/mesh0.md5mesh").unlink()
        self.assertIn("clip0.md5anim", self.build()["stderr"])
        self.write("src/mesh0.md5mesh", MD5_MESH.replace("TIP", "tip0"))
        self.assertEqual(self.build()["stderr"], "")
