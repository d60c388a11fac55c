"""A few seeds of the differential test against Blender, and proof that its comparison can fail."""

import copy
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from harness import PROGRAMS, ROOT, is_sanitized

sys.path.insert(0, str(ROOT / "tests" / "blender"))
from differential import FORMATS, check_export, export_seeds, read_expected  # noqa: E402
from host import has_blender  # noqa: E402

# The last has a skin under a mirrored node.
SEEDS = (*range(1, 12), 26)


def setUpModule():
    if not has_blender() or not shutil.which("assimp"):
        raise unittest.SkipTest("Blender or assimp is missing; run `scripts/packages blender`")
    if is_sanitized():
        raise unittest.SkipTest("the build without sanitizers runs this")


class Differential(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        export_seeds(cls.folder, SEEDS)

    def check(self, expected):
        return "\n".join(check_export(PROGRAMS, self.folder, expected))

    def test_every_export_cooks_to_what_blender_evaluates(self):
        for seed in SEEDS:
            for name in FORMATS:
                with self.subTest(seed=seed, format=name):
                    self.assertEqual(self.check(read_expected(self.folder, seed, name)), "")

    def test_a_wrong_cook_is_noticed(self):
        expected = read_expected(self.folder, 4, "fbx")
        for options, words in (
            (["--scale", "1.005"], "positions of .* at rest"),
            (["--split-clip", "late=2-3"], "positions of skin .* in the clip"),
            (["--no-textures"], "textured of paint"),
            (["--strip-channels"], "uvs of"),
        ):
            self.assertRegex(self.check({**expected, "options": options}), words)

    def test_a_small_error_in_each_value_is_noticed(self):
        original = read_expected(self.folder, 4, "fbx")
        (index, *_) = (i for i, p in enumerate(original["poses"][0]) if "normals" in p)
        material = original["poses"][0][index]["material"]

        def check_changed(change, words):
            expected = copy.deepcopy(original)
            change(expected)
            self.assertRegex(self.check(expected), words)

        def nudge(container, key):
            container[key] += 0.03

        for name in ("positions", "normals", "colors"):
            check_changed(lambda e: nudge(e["poses"][-1][index][name][0], 0), f"{name} .* the clip")
        check_changed(lambda e: nudge(e["poses"][0][index]["uvs"][0][-1], 1), "uvs .* at rest")
        for name in ("alpha", "metallic", "roughness"):
            check_changed(lambda e: nudge(e["materials"][material], name), f"{name} of {material}")
        for name in ("color", "emissive"):
            check_changed(lambda e: nudge(e["materials"][material][name], 2), f"{name} of")
        check_changed(lambda e: nudge(e["materials"][material]["mapping"], "angle"), "uv_transform")
        check_changed(lambda e: [pose.pop() for pose in e["poses"]], "missing or repeated")
        flipped = not original["poses"][0][index]["mirrored"]
        check_changed(lambda e: e["poses"][0][index].update(mirrored=flipped), "winding")
