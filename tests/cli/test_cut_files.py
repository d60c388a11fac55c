"""A small file of each format, cut at every byte. tests/unit does so for images, blobs and packs.

cut-and-cook gives a letter for each length: refused, warned of, the same blob, or a different one.
"""

import re
import shutil
import subprocess
import unittest

import collada_files
import test_x
from fbx_files import Fbx
from gltf_files import Gltf
from harness import Case
from samples import hero, write_samples
from test_interface import boxes_font
from test_sounds import STEREO, wav


class Cuts(Case):
    makes_its_own_files = False

    def setUp(self):
        super().setUp()
        write_samples(self.folder)
        self.picture("skin.png", (200, 90, 40))

    def outcomes(self, name, *sources):
        letters = self.run_program("cut-and-cook", name, *sources).stdout
        self.assertEqual(len(letters), (self.folder / name).stat().st_size)
        return letters

    def assert_always_refused(self, name):
        self.assertEqual(set(self.outcomes(name)), {"r"}, name)

    def assert_refused_unless_nothing_is_lost(self, name, *sources):
        self.assertRegex(self.outcomes(name, *sources), "^r[rs]*$", name)

    def test_fbx(self):
        old = Fbx(6100)
        old.mesh("a")
        for fbx in hero(), old:
            self.assert_always_refused(self.write("a.fbx", fbx.binary()))
            self.assert_refused_unless_nothing_is_lost(self.write("a.fbx", fbx.ascii()))

    def test_x(self):
        self.assert_refused_unless_nothing_is_lost("lantern.x")
        self.assert_always_refused(self.write("a.x", test_x.to_binary(test_x.PLAIN, 32)))
        self.assert_always_refused(self.write("a.x", test_x.compressed(test_x.PLAIN.encode())))

    def test_md5(self):
        self.assert_refused_unless_nothing_is_lost("arm.md5mesh")
        self.assert_refused_unless_nothing_is_lost("wave.md5anim", "arm.md5mesh", "wave.md5anim")

    def test_gltf_and_collada(self):
        gltf = Gltf()
        gltf.keys(gltf.node("a", mesh=0), "translation", [0, 1], [(0, 0, 0), (1, 0, 0)])
        self.assert_always_refused(self.write("a.gltf", gltf.text()))
        self.assert_always_refused(self.write("a.glb", gltf.binary()))
        collada = collada_files.document(collada_files.part('id="p"', 1))
        self.assert_always_refused(self.write("a.dae", collada))

    def test_wav(self):
        self.assert_always_refused(self.write("a.wav", wav(STEREO[:50])))

    @unittest.skipUnless(shutil.which("oggenc"), "needs vorbis-tools")
    def test_vorbis(self):
        source = self.write("a.wav", wav(STEREO[:50]))
        subprocess.run(["oggenc", "-Q", source], cwd=self.folder, check=True)
        self.assert_always_refused("a.ogg")

    def test_fonts(self):
        for truetype in True, False:
            boxes_font(truetype).save(self.folder / "a.otf")
            self.assert_refused_unless_nothing_is_lost("a.otf")

    # Nothing marks the end of the rest, so a part of one may be a sound file.

    def test_obj_cooks_only_with_a_face_of_three_corners(self):
        text = (self.folder / "box.obj").read_text()
        for size, letter in enumerate(self.outcomes("box.obj")):
            last_line = text[:size].rstrip().rpartition("\n")[2]
            if not re.match(r"f( \S+){3}", last_line):
                self.assertEqual(letter, "r", last_line)
        self.assertRegex(self.outcomes("box.mtl", "box.obj"), "^w+d+w[wd]*s+$")

    def test_definitions_are_refused_with_a_bracket_open(self):
        for name in "fire.effect.yaml", "hill.terrain.yaml", "main.menu.yaml", "yard.scene.yaml":
            text = (self.folder / name).read_text()
            for size, letter in enumerate(self.outcomes(name)):
                if sum((c in "[{") - (c in "]}") for c in text[:size]):
                    self.assertEqual(letter, "r", text[:size])
