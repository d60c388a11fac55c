"""`kiln pack`, and packs as `inspect`, `verify` and `kiln-play` see them."""

import numpy as np

from trees import ODD_NAME, BuildCase


class Packs(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()
        self.noise("src/static.png", side=64, channels=4)
        self.write("src/static.png.yaml", "no-compression: true\nno-mips: true")
        self.build()
        self.kiln("pack", "out", "-o", "game.kpak", "--store", "ui,tug.*")
        self.pack = (self.folder / "game.kpak").read_bytes()

    def entries(self, name="game.kpak"):
        return {entry["name"]: entry for entry in self.inspect(name)["entries"]}

    def test_it_holds_every_blob_in_order(self):
        blobs = {name[:-5]: blob for name, blob in self.contents().items() if blob}
        entries = self.entries()
        self.assertEqual(list(entries), sorted(blobs, key=str.encode))
        self.assertTrue(entries["ships/hull.obj"]["compressed"])
        for name in ["ui/icon.tga", "ships/tug.obj", "static.png"]:
            start = entries[name]["offset"]
            self.assertEqual((start % 64, self.pack[start:][: len(blobs[name])]), (0, blobs[name]))
        name = f"{ODD_NAME}/plain.obj"
        self.assertEqual(self.inspect("game.kpak", name), self.inspect(f"out/{name}.kiln"))
        self.kiln("verify", "game.kpak")
        self.kiln("pack", self.folder / "out", "-o", "again.kpak", "--store", "ui,tug.*", "-j1")
        self.assertEqual((self.folder / "again.kpak").read_bytes(), self.pack)

    def test_a_patch_overrides_its_base(self):
        old = self.screenshot("ships/hull.obj", blob="game.kpak")
        np.testing.assert_array_equal(old, self.screenshot(blob="out/ships/hull.obj.kiln"))
        self.noise("src/textures/hull.png", 77, 32)
        self.build()
        self.kiln("pack", "out", "-o", "patch.kpak", "--base", "game.kpak")
        self.assertIn("textures/hull.png", self.entries("patch.kpak"))
        self.assertNotIn("ships/hull.obj", self.entries("patch.kpak"))
        new = self.screenshot("ships/hull.obj", "--mount", "patch.kpak", blob="game.kpak")
        np.testing.assert_array_equal(new, self.screenshot("ships/hull.obj", blob="out"))
        self.assertFalse((new == old).all())

    def test_the_start_is_what_plays(self):
        self.kiln("pack", "out", "-o", "game.kpak", "--start", "ui/icon.tga")
        np.testing.assert_array_equal(
            self.screenshot(blob="game.kpak"), self.screenshot(blob="out/ui/icon.tga.kiln")
        )
        said = self.run_program("kiln-play", "game.kpak", "ships/hul.obj", status=1).stderr
        self.assertIn('the nearest are "ships/hull.obj"', said)

    def test_a_failure_leaves_the_old_pack(self):
        said = self.kiln("pack", "out", "-o", "game.kpak", "--start", "ui/icon", status=1).stderr
        self.assertIn('the nearest are "ui/icon.tga"', said)
        blob = self.contents()["ui/icon.tga.kiln"]
        self.write("out/ui/icon.tga.kiln", blob[:-1] + bytes([blob[-1] ^ 1]))
        said = self.kiln("pack", "out", "-o", "game.kpak", status=1).stderr
        self.assertIn("out/ui/icon.tga.kiln: error: the blob is damaged", said)
        self.assertIn("no blobs", self.kiln("pack", "src", "-o", "game.kpak", status=1).stderr)
        self.assertEqual((self.folder / "game.kpak").read_bytes(), self.pack)
        self.assertEqual(list(self.folder.glob(".kiln*")), [])

    def test_damage_and_missing_textures_are_named(self):
        at = self.entries()["ships/hull.obj"]["offset"] + 30
        self.write("bad.kpak", self.pack[:at] + bytes([self.pack[at] ^ 1]) + self.pack[at + 1 :])
        said = self.kiln("verify", "bad.kpak", status=1).stderr
        self.assertIn('bad.kpak: error: in "ships/hull.obj", the pack is damaged', said)
        said = self.kiln("pack", "out/ships", "-o", "part.kpak").stderr
        self.assertIn("warning: it refers to the texture textures/hull.png", said)
