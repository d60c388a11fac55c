"""Inputs that once took quadratic time. The tests check results and count work; none is timed."""

import json
import random

import large_inputs
import numpy as np
from collada_files import document, flat, geometry, part
from fbx_files import Fbx, array
from harness import Case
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


class ManyClips(Case):
    COUNT = 200

    def assert_only_object_is_lifted(self, clip, index, triangles_each):
        """Object i stands at x = i, and its clip lifts it by 2 m."""
        posed = self.pose(clip, 1)
        lowest = posed.positions[posed.faces].reshape(self.COUNT, 3 * triangles_each, 3).min(axis=1)
        wanted = [(i, 2 * (i == index), 0) for i in range(self.COUNT)]
        self.assert_same_points(lowest, wanted, 0.05)

    def test_each_fbx_take_moves_only_its_own_object(self):
        fbx = Fbx()
        for i in range(self.COUNT):
            model, layer = fbx.mesh(f"o{i}", T=(i, 0, 0))[0], fbx.stack(f"move{i}", 0, 1)[1]
            fbx.animate(layer, model, "Lcl Translation", [(0, 0), (1, 2)], "Y")
        self.assertEqual(self.cook(self.write("a.fbx", fbx.ascii())), "")
        for i in (0, 77, self.COUNT - 1):
            self.assert_only_object_is_lifted(f"move{i}", i, 4)

    def test_clips_of_one_name_get_the_first_free_numbers(self):
        path = self.folder / "a.gltf"
        large_inputs.write_animated_objects(path, self.COUNT)
        gltf = json.loads(path.read_text())
        for i, clip in enumerate(gltf["animations"]):
            clip["name"] = "a.3" if i == 0 else "a"
        self.cook(self.write("a.gltf", json.dumps(gltf)))
        names = ["a.3", "a", "a.2"] + [f"a.{i}" for i in range(4, self.COUNT + 1)]
        self.assertEqual([clip["name"] for clip in self.inspect()["clips"]], names)
        self.assert_only_object_is_lifted("a.50", 49, 1)


class ManyMorphsAndMaterials(Case):
    COUNT = 200

    def test_a_small_morph_turns_the_normals_around_it_and_no_others(self):
        fbx = Fbx()
        points = [(i // 2, i % 2, 0) for i in range(2 * self.COUNT)]
        faces = [(i, i + 2, i + 3, i + 1) for i in range(0, 2 * self.COUNT - 2, 2)]
        morphs = fbx.add("Deformer", "", "BlendShape", to=fbx.mesh("strip", 0, points, faces)[1])
        for i in range(self.COUNT):
            channel = fbx.add("Deformer", f"raise{i}", "BlendShapeChannel", to=morphs)
            offsets = [array("Indexes", [2 * i, 2 * i + 1], "i"), array("Vertices", [0, 0, 1] * 2)]
            fbx.add("Geometry", f"raise{i}", "Shape", None, offsets, channel)
            if i == 50:
                layer = fbx.stack("up", 0, 1)[1]
                fbx.animate(layer, channel, "DeformPercent", [(0, 0), (1, 100)], "DeformPercent")
        self.cook(self.write("a.fbx", fbx.ascii()))
        posed = self.pose("up", 1)
        for (x, _, z), normal in zip(posed.positions, posed.normals, strict=True):
            self.assertAlmostEqual(z, round(x) == 50, delta=0.05)
            if abs(x - 50) > 0.5:
                slope = {49: -1, 51: 1}.get(round(x), 0)
                self.assertEqual(int(normal[0] > 0.1) - int(normal[0] < -0.1), slope)

    def test_overrides_by_name_and_by_pattern_apply_in_order(self):
        count = range(self.COUNT)
        self.write("a.mtl", "".join(f"newmtl m{i}\nKd 1 1 1\n" for i in count))
        faces = (f"v {i} 0 0\nv {i} 1 0\nv {i} 0 1\nusemtl m{i}\nf -3 -2 -1\n" for i in count)
        self.write("a.obj", "mtllib a.mtl\n" + "".join(faces))
        named = "".join(f"  m{i}: {{shininess: {i + 1}}}\n" for i in count)
        self.write("a.obj.yaml", f"materials:\n{named}  'm*7': {{shininess: 500}}\n")
        self.assertEqual(self.cook("a.obj", "--keep-materials"), "")
        found = {entry["name"]: entry["shininess"] for entry in self.inspect()["materials"]}
        self.assertEqual(found, {f"m{i}": 500 if i % 10 == 7 else i + 1 for i in count})


class ManyHoles(Case):
    def check_sieve(self, side, jitter):
        """Cooks a square with a hole of 0.5 m by 0.5 m in each square metre."""
        rng = random.Random(1)
        points, holes = [(0, 0, 0), (side, 0, 0), (side, side, 0), (0, side, 0)], []
        for i in range(side * side):
            x, y = (at + 0.25 + rng.randint(-jitter, jitter) / 16 for at in divmod(i, side))
            holes.append(f"<h>{flat([range(len(points), len(points) + 4)])}</h>")
            points += [(x, y, 0), (x + 0.5, y, 0), (x + 0.5, y + 0.5, 0), (x, y + 0.5, 0)]
        polygon = f"<polygons>VERTEX<ph><p>0 1 2 3</p>{''.join(holes)}</ph></polygons>"
        self.write("a.dae", document(part(), geometries=geometry("g", points, polygon)))
        only_mesh = ["--no-lods", "--no-shadow", "--no-collision"]
        self.cook("a.dae", "--strict", "--position-error", 0, *only_mesh)
        areas = self.export().areas()[:, 2]
        np.testing.assert_allclose([areas.sum(), abs(areas).sum()], 0.75 * side * side, 1e-6)

    def test_the_most_that_a_polygon_can_hold_stay_within_the_import_budget(self):
        # Bridging is charged to the budget, which a search of the whole outline would exceed.
        self.check_sieve(128, 3)

    def test_holes_in_exact_rows(self):
        self.check_sieve(40, 0)


class LargeFans(Case):
    def test_a_shadow_mesh_is_simplified_with_a_small_error(self):
        large_inputs.write_fan(self.folder / "a.obj", 10000)
        self.cook("a.obj", "--shadow-budget", 5000, "--no-collision")
        blob, found = (self.folder / "out.kiln").read_bytes(), self.inspect()
        # The fan is open, so each of its faces has a back face too.
        self.assertLessEqual(found["meshes"][0]["shadow_faces"], 2 * 5000)
        start = next(s["offset"] for s in found["sections"] if s["holds"] == "shadows")
        error = np.frombuffer(blob, "<f4", 1, start + 24)[0]
        self.assertTrue(0 < error < 0.01, error)
