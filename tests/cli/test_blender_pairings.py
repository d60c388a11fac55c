"""A model and a clip that Blender exported from one rig with unrelated settings."""

import sys
import unittest

from harness import PROGRAMS, ROOT, Case, is_sanitized

sys.path.insert(0, str(ROOT / "tests" / "blender"))
from host import has_blender  # noqa: E402
from pairings import TOLERANCE, export_pairings, measure_pairing  # noqa: E402

SEEDS = range(1, 17)


@unittest.skipUnless(has_blender(), "Blender is missing; run `scripts/packages blender`")
class Pairings(Case):
    def test_every_pairing_poses_as_in_blender(self):
        if is_sanitized():
            self.skipTest("the build without sanitizers runs this")
        export_pairings(self.folder, SEEDS)
        for seed in SEEDS:
            with self.subTest(seed=seed):
                error, said = measure_pairing(PROGRAMS, self.folder, seed, seed)
                self.assertEqual(said, "")
                self.assertLess(error, TOLERANCE)
        # Another seed's model has other vertices, so the comparison must fail.
        self.assertGreater(measure_pairing(PROGRAMS, self.folder, 1, 2)[0], 10 * TOLERANCE)
