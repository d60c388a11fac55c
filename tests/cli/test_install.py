"""Kiln as it is installed and packaged, and as it builds in part."""

import os
import re
import shlex
import shutil
import subprocess
import tarfile
import tempfile
import unittest
from pathlib import Path

import abi
from harness import PROGRAMS, ROOT, Case
from manual import blocks, files
from released import RELEASES

BUILD = PROGRAMS.parent
LIBRARIES = {path.stem: path.read_text().split() for path in ROOT.glob("runtime/exports/*.txt")}
BARE = [f"-DKILN_{part}=OFF" for part in ("PIPELINE", "PLAYER", "PHYSICS", "PACKS")]


def setUpModule():
    if re.search(r"KILN_SANITIZE:STRING=.", (BUILD / "CMakeCache.txt").read_text()):
        raise unittest.SkipTest("a sanitized build is not for installing")


class ToolCase(Case):
    def tool(self, *words, **env):
        done = subprocess.run(
            list(map(str, words)),
            cwd=self.folder,
            env={**os.environ, **{name: str(value) for name, value in env.items()}},
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def write_project(self):
        for name, text in files(ROOT / "docs/programmers.md").items():
            self.write(name, text)

    def assert_cooks_and_plays(self, programs):
        self.write_project()
        self.tool(programs / "kiln", "cook", "platform.obj", "-o", "out.kiln")
        self.tool(programs / "kiln-play", "out.kiln", "--size=160x120", "--screenshot", "a.png")
        self.screenshot()
        self.assertEqual(*((self.folder / name).read_bytes() for name in ("a.png", "shot.png")))


class Installed(ToolCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        first = Path(scratch.name) / "first"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", first], capture_output=True)
        cls.prefix = first.rename(first.with_name("moved here"))
        cls.libraries = next(cls.prefix.rglob("libkiln.a")).parent

    def test_the_programs(self):
        self.assert_cooks_and_plays(self.prefix / "bin")

    def test_the_commands_of_the_programmers_page(self):
        """The prefix has no space in it here, since the shell splits pkg-config's output."""
        self.write_project()
        prefix = self.folder / "kiln"
        prefix.symlink_to(self.prefix)
        libraries = prefix / self.libraries.relative_to(self.prefix)
        environment = {
            "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}",
            "CMAKE_PREFIX_PATH": prefix,
            "PKG_CONFIG_PATH": libraries / "pkgconfig",
            "LD_LIBRARY_PATH": libraries,
        }
        with_cmake, without_cmake = blocks(ROOT / "docs/programmers.md", "sh")
        for commands in with_cmake, without_cmake:
            output = self.tool("sh", "-ec", commands, **environment)
            self.assertIn("the ground is at 2.00\n", output)

    def test_the_manual_links_to_the_api_reference(self):
        manual = self.prefix / "share/doc/kiln/docs"
        self.assertIn("](reference/index.md)", (manual / "programmers.md").read_text())
        self.assertIn("kiln_raycast", (manual / "reference/index.md").read_text())

    def test_a_project_finds_it_cooks_and_casts(self):
        self.write_project()
        with (self.folder / "CMakeLists.txt").open("a") as project:
            for kind in "", "-static":
                project.write(
                    f"add_executable(whole{kind} all.c)\ntarget_link_libraries(whole{kind} "
                    + " ".join(f"kiln::{name}{kind}" for name in LIBRARIES)
                    + ")\n"
                )
        self.write_user_of(sum(LIBRARIES.values(), []))
        self.tool("cmake", "-B", "made", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.tool("cmake", "--build", "made")
        self.assertEqual(self.tool("made/drop", "made/platform.kiln"), "the ground is at 2.00\n")
        self.assertNotIn("KILN_NO_COMPAT", self.tool("ninja", "-C", "made", "-t", "commands"))
        self.tool("made/whole")
        self.assertNotIn("libkiln", self.tool("readelf", "-d", "made/whole-static"))

    def write_user_of(self, functions):
        declared = "".join(f"void {name}(void);\n" for name in functions)
        listed = f"void (*volatile all[])(void) = {{{', '.join(functions)}}};\n"
        self.write("all.c", declared + listed + "int main(void) { return !all[0]; }\n")

    def test_pkg_config_links_each_library_both_ways(self):
        for name, functions in LIBRARIES.items():
            self.write_user_of(functions)
            for static in [], ["--static"]:
                words = ["pkg-config", "--cflags", "--libs", *static, name]
                flags = shlex.split(self.tool(*words, PKG_CONFIG_PATH=self.libraries / "pkgconfig"))
                if static:
                    flags = [re.sub(r"^-l(kiln.*)", r"-l:lib\1.a", flag) for flag in flags]
                self.tool("cc", "all.c", "-o", "all", *flags)
                self.tool("./all", LD_LIBRARY_PATH="" if static else self.libraries)

    def test_exactly_the_public_functions_are_exported(self):
        for name, listed in LIBRARIES.items():
            library = self.libraries / f"lib{name}.so"
            exported = self.tool("nm", "-D", "--defined-only", "-j", library).split()
            self.assertEqual(sorted(exported), listed)
            self.assertIn(f"soname: [lib{name}.so.0]", self.tool("readelf", "-d", library))
        needed = re.findall(
            r"library: \[(\w+)", self.tool("readelf", "-d", self.libraries / "libkiln.so")
        )
        self.assertLessEqual(set(needed), {"libc", "libm", "ld"})

        declared = abi.declared_functions([self.prefix / "include"])
        promised = abi.load(RELEASES / "0.1/abi.txt")
        old_names = [old for old in abi.renames() if f"function {old}" in promised]
        self.assertEqual({*declared, *old_names}, set(sum(LIBRARIES.values(), [])))

    def test_each_header_compiles_alone_as_c_and_as_cpp(self):
        headers = self.prefix / "include"
        # ISO C forbids an empty translation unit, and <kiln/compat.h> has only macros.
        sources = [
            self.write(f"{number}.c", f"#include <{path.relative_to(headers)}>\nint unused;\n")
            for number, path in enumerate(headers.rglob("*.h"))
        ]
        strict = ["-fsyntax-only", "-Wall", "-Wextra", "-Wconversion", "-Wpedantic", "-Werror"]
        self.tool("cc", "-std=c17", *strict, f"-I{headers}", *sources)
        self.tool("c++", "-std=c++11", "-xc++", *strict, f"-I{headers}", *sources)

    def test_each_manual_page_has_every_flag_of_its_help(self):
        pages = list(self.prefix.glob("share/man/man1/*.1.gz"))
        self.assertGreater(len(pages), 10)
        for page in pages:
            name = page.name.removesuffix(".1.gz")
            words = [name] if (PROGRAMS / name).exists() else name.split("-")
            wanted = re.findall(r"--[a-z][a-z-]+", self.run_program(*words, "--help").stdout)
            shown = self.tool(
                "sh", "-c", 'zcat "$0" | groff -man -ww -Tascii -P-cbou -rLL=500n', page
            )
            self.assertNotIn("troff:", shown)
            self.assertIn("EXAMPLES", shown)
            self.assertEqual([flag for flag in wanted if flag not in shown], [], name)

    def test_bash_completes(self):
        script = (
            'source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); "_$1"; echo ${COMPREPLY[*]}'
        )
        for line, wanted in {
            "kiln c": "cook cache codes",
            "kiln cook a.fbx --no-sh": "--no-shadow",
            "kiln cook --format bc6": "bc6h",
            "kiln build --quality = f": "fast",
            "kiln export --part c": "collision",
            "kiln verify --": "--diagnostics --help",
            "kiln cook -o c": "",
            "kiln-play --sc": "--screenshot",
        }.items():
            words = line.split()
            completion = self.prefix / "share/bash-completion/completions" / words[0]
            self.assertEqual(self.tool("bash", "-c", script, completion, *words).strip(), wanted)


class Packaged(ToolCase):
    def test_the_deb_and_the_tarball(self):
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake")
        (deb,), (tarball,) = self.folder.glob("*.deb"), self.folder.glob("*.tar.gz")
        depends = self.tool("dpkg-deb", "--field", deb, "Depends")
        for package in "libassimp", "libsdl2", "libegl1", "libode":
            self.assertIn(package, depends)
        self.tool("dpkg-deb", "--extract", deb, "root")
        self.assert_cooks_and_plays(self.folder / "root/usr/bin")
        root = self.folder / "root/usr"
        with tarfile.open(tarball) as archive:
            in_tarball = {name.partition("/")[2] for name in archive.getnames()} - {""}
        self.assertEqual(in_tarball, {str(path.relative_to(root)) for path in root.rglob("*")})


class Parts(ToolCase):
    def configure(self, *options, hidden):
        """As on a machine with none of the packages whose names match `hidden`."""
        (self.folder / "packages").mkdir()
        for folder in (
            self.tool("pkg-config", "--variable=pc_path", "pkg-config").strip().split(":")
        ):
            for package in Path(folder).glob("*.pc"):
                if not re.match(hidden, package.name):
                    shutil.copy(package, self.folder / "packages")
        words = ["-S", ROOT, "-B", "made", "-G", "Ninja", "-DKILN_WERROR=ON", *options]
        self.tool("cmake", *words, PKG_CONFIG_LIBDIR=self.folder / "packages")
        return self.tool("ninja", "-C", "made", "-t", "commands")

    def test_the_pipeline_needs_neither_sdl_nor_gl(self):
        options = ["-DKILN_PLAYER=OFF", "-DKILN_PHYSICS=OFF"]
        steps = self.configure(*options, hidden=r"sdl|gl\.|egl|opengl|cglm|ode|imgui")
        self.assertIn("-o bin/kiln ", steps)
        self.assertNotRegex(steps, r"SDL|glad|libGL")

    def test_the_runtime_needs_none_of_the_readers(self):
        options = ["-DKILN_PIPELINE=OFF", "-DKILN_VIEWER=OFF"]
        steps = self.configure(*options, hidden="assimp|expat|jansson|libdeflate|qhull|yaml")
        self.assertIn("-o bin/kiln-play ", steps)
        self.assertNotRegex(steps, r"assimp|OpenEXR|libstb|-lstb|/pipeline/")

    def test_a_parent_project_keeps_the_old_names(self):
        self.write("game.c", "")
        self.write(
            "CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.25)\nproject(game C)\n"
            f'add_subdirectory("{ROOT}" kiln)\n'
            "add_executable(game game.c)\n"
            "target_link_libraries(game kiln::kiln kiln::kiln-static)\n",
        )
        self.tool("cmake", "-B", "made", "-G", "Ninja", *BARE)
        steps = self.tool("ninja", "-C", "made", "-t", "commands", "game")
        self.assertRegex(steps, r"KILN_NO_COMPAT.*/version\.c")
        self.assertRegex(steps, r"-c \S*/game\.c")
        self.assertNotRegex(steps, r"KILN_NO_COMPAT.*/game\.c")

    @unittest.skipUnless(shutil.which("x86_64-w64-mingw32-gcc"), "scripts/packages windows")
    def test_libkiln_for_windows(self):
        self.configure("--toolchain", ROOT / "cmake/mingw.cmake", *BARE, hidden=".")
        self.tool("cmake", "--build", "made")
        self.tool("cmake", "--install", "made", "--prefix", "kiln")
        self.write_project()
        self.tool("x86_64-w64-mingw32-gcc", "drop.c", "-Ikiln/include", "-Lkiln/lib", "-lkiln")
        table = self.tool("x86_64-w64-mingw32-objdump", "-p", "kiln/bin/libkiln.dll")
        self.assertEqual(re.findall(r"\] (kiln_\w+)", table), LIBRARIES["kiln"])
        self.assertEqual(set(re.findall(r"DLL Name: (\S+)", table)), {"KERNEL32.dll", "msvcrt.dll"})
