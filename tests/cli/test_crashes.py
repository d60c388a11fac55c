"""A crash in another project's decoder is exit 1 with the file's name, and writes nothing."""

import unittest

import test_x
from harness import Case, is_sanitized
from test_collada import document, part, rise

# assimp 5.2.5 trusts that an array has a count.
ABORTS = document(part('id="p"', 1), rise("p")).replace('"in-a" count="2"', '"in-a"')
FAULTS = document(part('id="p"', 1)).replace('"s-a" count="12"', '"s-a"')


class Crashes(Case):
    def assert_blames(self, name, *words):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        done = self.kiln(*words, status=1, crashes=True)
        self.assertRegex(done.stderr, f"(?m)^{name}: error: the reader crashed")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_an_abort_leaves_the_earlier_output(self):
        self.write("a.dae", ABORTS)
        self.assert_blames("a.dae", "cook", "a.dae", "--depfile", "a.d")
        self.assert_blames("a.dae", "cook", "a.dae", "-o", self.write("out.kiln", "earlier"))
        self.assert_blames("a.dae", "inspect", "a.dae")

    @unittest.skipIf(is_sanitized(), "the sanitizer reports it instead")
    def test_a_wild_read(self):
        self.assert_blames("a.dae", "cook", self.write("a.dae", FAULTS))

    def test_the_file_that_was_being_read_is_named(self):
        self.write("a.x", test_x.PLAIN)
        self.write("clip.dae", ABORTS)
        self.assert_blames("clip.dae", "cook", "a.x", "clip.dae")
        self.write("a.scene.yaml", "nodes: [model: a.x, model: clip.dae]")
        self.assert_blames("clip.dae", "cook", "a.scene.yaml")

    def test_a_name_cannot_drive_the_terminal(self):
        self.assert_blames(r"a\?\[2J.dae", "cook", self.write("a\x1b[2J.dae", ABORTS))

    def test_a_build_names_it_too_and_cooks_the_rest(self):
        self.write("src/a.dae", ABORTS)
        self.write("src/b.x", test_x.PLAIN)
        said = self.kiln("build", "src", "-o", "out", "--cache", "cache", status=1).stderr
        self.assertIn("src/a.dae: error: the cooker crashed", said)
        self.assertEqual([path.name for path in self.folder.glob("out/*.kiln")], ["b.x.kiln"])
