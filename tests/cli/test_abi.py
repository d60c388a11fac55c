"""Programs that were written or built against an earlier release keep working."""

import platform
import re
import shutil
import tarfile
import unittest

import abi
from harness import PROGRAMS, ROOT, Case, is_sanitized
from released import RELEASES

LIBRARIES = PROGRAMS.parent / "lib"


@unittest.skipUnless(platform.machine() == "x86_64", "the baselines are those of x86-64")
class BinaryInterface(Case):
    def test_no_signature_layout_or_constant_has_changed(self):
        current = abi.describe()
        for release in RELEASES.iterdir():
            self.assertEqual(abi.breaks(abi.load(release / "abi.txt"), current), [])

    def test_the_layout_that_release_0_1_recorded_holds(self):
        """It was read with readelf, so this also checks the description against another tool."""
        names = abi.renames()
        current = {key.split()[1]: value.split()[0] for key, value in abi.describe().items()}
        for line in (RELEASES / "0.1/layout.txt").read_text().splitlines():
            name, value = re.sub(r"^\w+", lambda word: names.get(word[0], word[0]), line).split()
            self.assertEqual(current.get(name), str(int(value, 0)), name)

    def test_the_inline_functions_of_release_0_1_are_exported(self):
        baseline = abi.load(RELEASES / "0.1/abi.txt")
        inline = {key.split()[1] for key, value in baseline.items() if value.startswith("inline ")}
        self.assertEqual(len(inline), 52)
        self.assertEqual(inline - set(abi.exports()), set())

    def breaks_after(self, *edits, libraries=None):
        """Edits a copy of the headers, and returns the names of what no longer matches them."""
        baseline, headers = abi.describe(), self.folder / "include"
        for folder in abi.INCLUDE:
            shutil.copytree(folder, headers, dirs_exist_ok=True)
        for name, pattern, replacement in edits:
            path = headers / "kiln" / name
            text, count = re.subn(pattern, replacement, path.read_text(), count=1)
            self.assertEqual(count, 1, pattern)
            path.write_text(text)
        edited = abi.describe([headers], libraries)
        return {line.split()[1] for line in abi.breaks(baseline, edited)}

    def test_breaking_changes_are_reported(self):
        libraries = abi.exports()
        del libraries["kiln_place"], libraries["kiln_close"]
        found = self.breaks_after(
            ("physics.h", r"(kiln_physics_step\(.*)float", r"\1double"),
            ("collision.h", r"kiln_vec3 from, to;", "kiln_vec3 to, from;"),
            ("collision.h", r"bool back_face;", "bool back_face, in_padding;"),
            ("format/clip.h", r"float time;", "uint32_t time;"),
            ("format/font.h", r"float cap_height;", "float no_alias;"),
            ("format/asset.h", r"KILN_VIEW\(uint16_t\)", "KILN_VIEW(uint32_t)"),
            ("world.h", r"(} kiln_body_options)", r"void *appended; \1"),
            ("format/blob.h", r"KILN_KIND_FONT = 7", "KILN_KIND_FONT = 70"),
            libraries=libraries,
        )
        expected = """kiln_place kiln_close kiln_physics_step kiln_segment.from kiln_segment.to
            kiln_hit.in_padding kiln_event.time kiln_font.cap_height kiln_asset.heights
            kiln_body_options kiln_body_options.appended KILN_KIND_FONT"""
        self.assertEqual(found, set(expected.split()))

    def test_compatible_changes_pass(self):
        found = self.breaks_after(
            ("asset.h", r"KILN_END_DECLS", "void kiln_added(void); KILN_END_DECLS"),
            ("path.h", r"float length;", "KILN_RENAMED(float, arc_length, length);"),
            ("format/font.h", r"uint32_t reserved\[(\d+)\]", r"uint32_t added, reserved[\1 - 1]"),
            ("format/asset.h", r"} kiln_asset;", "KILN_VIEW(float) added; } kiln_asset;"),
            ("format/blob.h", r"KILN_KIND_END", "KILN_KIND_ADDED, KILN_KIND_END"),
        )
        self.assertEqual(found, set())


class OldProgram(Case):
    """The program uses release 0.1's names, and checks its own results."""

    def build_and_run(self, compiler, *flags, headers=abi.INCLUDE):
        release = RELEASES / "0.1"
        strict = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror"]
        include = [f"-I{folder}" for folder in headers]
        libraries = [f"-Wl,-rpath,{LIBRARIES}", *LIBRARIES.glob("libkiln*.so"), "-lm"]
        if is_sanitized():
            abi.run(compiler, *flags, *strict, *include, release / "program.c", "-fsyntax-only")
            self.skipTest("sanitized libraries need a sanitized program")
        program = self.folder / "program"
        source = [release / "program.c", "-xnone"]
        abi.run(compiler, *flags, *strict, *include, *source, *libraries, "-o", program)
        self.assertEqual(abi.run(program, release / "blobs"), "ok\n")
        return set(abi.run("nm", "-Duj", program).split())

    def test_as_c(self):
        self.build_and_run("gcc", "-std=c17")

    def test_as_cpp(self):
        # C++ compilers warn of every field that a designated initialiser leaves out.
        self.build_and_run("g++", "-std=c++20", "-xc++", "-Wno-missing-field-initializers")

    def test_compiled_against_the_headers_of_release_0_1(self):
        """It then has that release's struct layouts and inline code, and calls the old symbols."""
        with tarfile.open(RELEASES / "0.1/headers.tar.gz") as archive:
            archive.extractall(self.folder / "include")
        called = self.build_and_run("gcc", "-std=c17", headers=[self.folder / "include"])
        self.assertEqual(set(abi.renames()) & set(abi.exports()) - called, set())


class Version(Case):
    def test_the_library_the_headers_and_the_build_agree(self):
        version = re.search(r"kiln VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
        source = "#include <kiln/kiln.h>\n#include <stdio.h>\n"
        source += 'int main(void) { printf("%s %s", kiln_version(), KILN_VERSION); }\n'
        flags = [f"-I{folder}" for folder in abi.INCLUDE] + [ROOT / "runtime/core/version.c"]
        abi.run("gcc", "-xc", "-", *flags, "-o", self.folder / "version", stdin=source)
        self.assertEqual(abi.run(self.folder / "version"), f"{version} {version}")
