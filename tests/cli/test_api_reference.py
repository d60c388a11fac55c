"""The API reference that the build generates is complete, and teaches only current names."""

import re

import abi
from harness import PROGRAMS, ROOT, Case
from manual import PAGES

REFERENCE = PROGRAMS.parent / "docs/reference"
ENTRY = re.compile(r"^### (\w+)\n\n```c\n(.*?)\n```\n(.*?)(?=^#|\Z)", re.M | re.S)


class Reference(Case):
    def setUp(self):
        super().setUp()
        self.pages = {path.name: path.read_text() for path in REFERENCE.glob("*.md")}
        self.entries = {
            name: (code, description)
            for text in self.pages.values()
            for name, code, description in ENTRY.findall(text)
        }

    def test_every_exported_function_has_a_description(self):
        functions = set(abi.exports()) - set(abi.renames())
        self.assertGreater(len(functions), 250)
        self.assertEqual(functions - set(self.entries), set())
        undescribed = [name for name in functions if len(self.entries[name][1].split()) < 3]
        self.assertEqual(sorted(undescribed), [], "add a comment above these in their headers")

    def test_the_signatures_agree_with_the_headers(self):
        """The compiler rejects a declaration that conflicts with an earlier one."""
        signatures = [self.entries[name][0] for name in abi.declared_functions(abi.INCLUDE)]
        source = abi.include_all(abi.INCLUDE) + "\n".join(signatures)
        flags = [f"-I{folder}" for folder in abi.INCLUDE]
        abi.run("gcc", "-xc", "-", "-fsyntax-only", "-DKILN_NO_COMPAT", *flags, stdin=source)

    def test_links_and_anchors(self):
        links = set(re.findall(r"\]\((\w+\.md)#?(\w*)\)", "".join(self.pages.values())))
        self.assertGreater(len(links), 250)
        for page, anchor in links:
            self.assertIn(page, self.pages)
            self.assertTrue(not anchor or f"### {anchor}\n" in self.pages[page].lower(), anchor)

    def test_neither_the_reference_nor_the_manual_teaches_an_old_name(self):
        examples = ROOT.glob("examples/**/*.[ch]")
        texts = self.pages | {str(path): path.read_text() for path in [*PAGES, *examples]}
        old_names = set(abi.renames())
        for name, text in texts.items():
            self.assertEqual(set(re.findall(r"\w+", text)) & old_names, set(), name)

    def test_renamed_fields_appear_only_under_their_new_names(self):
        code = self.entries["kiln_mesh"][0]
        self.assertIn("uint32_t first_target;", code)
        self.assertNotIn("first_shape", code)
        self.assertNotIn("KILN_RENAMED", "".join(self.pages.values()))
