"""All that earlier releases made or offered still holds. Never change their fixtures to pass."""

import json
import re

import numpy as np
import released
from harness import ROOT, Case
from PIL import Image

RELEASES = sorted(released.RELEASES.iterdir())


class Released(Case):
    def assert_holds(self, now, then, where):
        """A later release may say more, and round differently."""
        if isinstance(then, dict):
            for key in then:
                self.assertIn(key, now, where)
                self.assert_holds(now[key], then[key], f"{where}/{key}")
        elif isinstance(then, list):
            self.assertEqual(len(now), len(then), where)
            for index, pair in enumerate(zip(now, then)):
                self.assert_holds(*pair, f"{where}/{index}")
        elif isinstance(then, float):
            self.assertAlmostEqual(now, then, delta=1e-5 * max(1, abs(then)), msg=where)
        else:
            self.assertEqual(now, then, where)

    def test_blobs_of_every_kind_have_the_same_content(self):
        kinds = set()
        for release in RELEASES:
            for then in map(json.loads, (release / "content.jsonl").read_text().splitlines()):
                blob = release / "blobs" / then.pop("file")
                self.kiln("verify", blob)
                self.assert_holds(released.content(blob), then, blob.name)
                kinds.add(then["kind"])
        header = (ROOT / "formats/include/kiln/format/blob.h").read_text()
        self.assertEqual(kinds, {name.lower() for name in re.findall(r"KILN_KIND_(\w+) =", header)})

    def test_packs_definitions_and_replays_give_the_same_picture(self):
        for release in RELEASES:
            pack = release / "game.kpak"
            self.kiln("verify", pack)
            self.assert_holds(
                self.inspect(pack), json.loads((release / "pack.json").read_text()), ""
            )
            self.kiln("build", release / "sources", "-o", release.name, "--strict")
            with Image.open(release / "yard.png") as shot:
                then = np.asarray(shot.convert("RGB"), int)
            scene = [self.folder / release.name, "yard.scene.yaml"]
            for words in [pack], [release / "blobs/yard.kiln"], scene:
                words += ["--replay", release / "walk.replay"]
                now = released.picture(self.folder / "now.png", *words)
                self.assertLess(np.abs(now - then).mean(), 1.5, words)

    def test_no_flag_is_gone(self):
        current = set(released.flags())
        for release in RELEASES:
            self.assertEqual(set((release / "flags.txt").read_text().splitlines()) - current, set())
