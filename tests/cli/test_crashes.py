"""A crash in another project's decoder is exit 1 with the file's name, and writes nothing."""

import unittest

import legacy_files
import test_x
from harness import Case, is_sanitized

# assimp 5.2.5 trusts that an MD2 file with triangles has vertices.
CRASHES = legacy_files.md2()[:24] + bytes(4) + legacy_files.md2()[28:]


@unittest.skipIf(is_sanitized(), "the sanitizer reports the crash instead")
class Crashes(Case):
    def assert_blames(self, name, *words):
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        done = self.kiln(*words, status=1, crashes=True)
        self.assertRegex(done.stderr, f"(?m)^{name}: error: the reader crashed")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_a_crash_leaves_the_earlier_output(self):
        self.write("a.md2", CRASHES)
        self.assert_blames("a.md2", "cook", "a.md2", "--depfile", "a.d")
        self.assert_blames("a.md2", "cook", "a.md2", "-o", self.write("out.kiln", "earlier"))
        self.assert_blames("a.md2", "inspect", "a.md2")

    def test_the_file_that_was_being_read_is_named(self):
        self.write("a.x", test_x.PLAIN)
        self.write("clip.md2", CRASHES)
        self.assert_blames("clip.md2", "cook", "a.x", "clip.md2")
        self.write("a.scene.yaml", "nodes: [model: a.x, model: clip.md2]")
        self.assert_blames("clip.md2", "cook", "a.scene.yaml")

    def test_a_name_cannot_drive_the_terminal(self):
        self.assert_blames(r"a\\x1b\[2J.md2", "cook", self.write("a\x1b[2J.md2", CRASHES))

    def test_a_build_names_it_too_and_cooks_the_rest(self):
        self.write("a.md2", CRASHES)
        self.write("src/a.scene.yaml", "nodes: [model: ../a.md2]")
        self.write("src/b.x", test_x.PLAIN)
        said = self.kiln("build", "src", "-o", "out", "--cache", "cache", status=1).stderr
        self.assertIn("src/a.scene.yaml: error: the cooker crashed", said)
        self.assertEqual([path.name for path in self.folder.glob("out/*.kiln")], ["b.x.kiln"])
