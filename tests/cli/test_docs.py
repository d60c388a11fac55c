"""The manual's commands run, its code compiles, and its links lead somewhere."""

import os
import re
import shutil
import subprocess

from figures import Figure
from harness import ASSETS, PROGRAMS, ROOT, Case
from manual import FENCED, PAGES, blocks, commands, files
from samples import hero, ramp, write_samples

# Commands that need a cluster, a user or a game's art only have their arguments checked, by
# adding --help, which takes effect after all other arguments are parsed.
ONLY_PARSED = re.compile(r"--slurm|--watch|kiln-(view|space|crypt|carpet)")


class Commands(Case):
    def create_example_files(self, folder):
        """Creates the files that the manual's commands mention."""
        write_samples(folder)
        for clip in "run", "jump":
            (folder / f"{clip}.fbx").write_bytes(hero(clip + "ning").binary())
        images = "rock_normal.png grass.jpg grass_normal.png rock.jpg dusk.jpg visor_glow.png"
        for name in images.split() + [f"{sign}{axis}.png" for sign in "pn" for axis in "xyz"]:
            ramp(folder / name)
        shutil.copy(folder / "heights.png", folder / "valley_height.png")
        shutil.copy(folder / "sans.ttf", folder / "noto.otf")
        shutil.copy(ASSETS / "sounds/engine.ogg", folder / "theme.ogg")
        for name, target in {"assets_src": ASSETS, "shaders": ROOT / "shaders"}.items():
            shutil.copytree(target, folder / name, copy_function=os.symlink)
        (folder / "warden").symlink_to(ASSETS / "warden")
        # A page writes a sidecar and a blob into this one, so it must not link to the original.
        shutil.copytree(ASSETS / "skiff", folder / "skiff")
        for subfolder in "art", "art/hero", "art/levels":
            write_samples(folder / subfolder)
        (folder / "art/moves").mkdir()
        shutil.copy(folder / "jump.fbx", folder / "art/moves")
        shutil.copy(folder / "visor_glow.png", folder / "art")
        for args in (
            "cook hero.fbx",
            "cook sky.png -o sky.kiln",
            "export sky.kiln -o sky.exr",
            "build art -o cooked --quality fast",
            "pack cooked -o game.kpak",
        ):
            self.shell(f"kiln {args}", folder)
        (folder / "cache").mkdir()

    @staticmethod
    def create_downloads(folder):
        """Creates a character, and clips for another skeleton."""
        (folder / "knight.glb").write_bytes(Figure("unreal", arms_down=45).gltf().binary())
        source = Figure("mixamo")
        clip = source.fbx(source.walk).binary()
        for name in "idle", "walk", "jump":
            (folder / f"{name}.fbx").write_bytes(clip)

    def shell(self, line, folder):
        result = subprocess.run(
            ["bash", "-o", "pipefail", "-c", line],
            cwd=folder,
            env={**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}"},
            capture_output=True,
            text=True,
        )
        self.assertEqual(result.returncode, 0, f"{line}\n{result.stderr}")

    def test_each_page_in_a_folder_of_its_own(self):
        self.create_example_files(self.folder / "examples")
        count = 0
        for page in PAGES:
            folder = self.folder / page.stem
            shutil.copytree(self.folder / "examples", folder, symlinks=True)
            if page.stem == "retargeting":
                self.create_downloads(folder)
            lines = commands(page)
            for name, text in files(page).items():
                (folder / name).write_text(text)
                if not any(name in line for line in lines):
                    lines += self.commands_to_check(name)
            for line in lines:
                line = line.replace("/shared/cache", "cache").removesuffix(" &")
                if ONLY_PARSED.search(line):
                    line += " --help"
                elif "kiln-play" in line:
                    line += " --headless --size 64x36"
                with self.subTest(page.name, line=line):
                    self.shell(line, folder)
                count += 1
        self.assertGreater(count, 40)

    @staticmethod
    def commands_to_check(name):
        """Returns commands that use a file which its page shows but never uses."""
        if name == "Makefile":
            return ["make hero.kiln"]
        if name.startswith("art/") or not name.endswith(".yaml"):
            return []
        if name.count(".") == 1:
            return [f"kiln cook skiff/skiff.fbx --materials {name} --strict -o skiff.kiln"]
        source = re.sub(r"\.(x|fbx|glb)\.yaml$", r".\1", name)
        return [f"kiln cook {source}"]


class Text(Case):
    def test_the_c_compiles(self):
        """A fragment is compiled as a function body. given_in_docs.h declares its variables."""
        sources = []
        for page in PAGES:
            for number, text in enumerate(blocks(page, "c")):
                if not re.search(r"^(int main|static void)", text, re.M):
                    body = re.sub(r"^(#include.*|\.\.\.)$", "", text, flags=re.M)
                    text = f"int fragment(void) {{\n{body}return 0; }}\n"
                sources.append(self.write(f"{page.stem}_{number}.c", text))
        self.assertGreater(len(sources), 20)
        given = ROOT / "tests/fixtures/given_in_docs.h"
        folders = [f"-I{ROOT / part}" for part in (".", "runtime/include", "formats/include")]
        args = ["cc", "-std=c17", "-fsyntax-only", "-Wall", "-Wno-unused", "-Werror", *folders]
        result = subprocess.run(
            [*args, "-include", given, *sources], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stderr)

    def test_links_and_anchors(self):
        def anchors(page):
            headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.M)
            return [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]

        broken, linked = [], set()
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
                target = (page.parent / path).resolve() if path else page
                linked.add(target)
                if target == ROOT / "docs/reference/index.md":  # the build generates it
                    target = PROGRAMS.parent / "docs/reference/index.md"
                if not target.exists() or (anchor and anchor not in anchors(target)):
                    broken.append(f"{page.name}: {path}#{anchor}")
        self.assertEqual(broken, [])
        self.assertEqual({*PAGES[1:], *(ROOT / "docs/images").glob("*")} - linked, set())

    def test_the_readme_links_to_every_page(self):
        linked = re.findall(r"\]\((docs/[^)#]*)", PAGES[0].read_text())
        self.assertEqual({*PAGES[1:]} - {ROOT / path for path in linked}, set())

    def test_the_functions_that_it_names_exist(self):
        headers = [*ROOT.glob("runtime/**/*.h"), *ROOT.glob("formats/**/*.h")]
        known = set(re.findall(r"\bkiln_\w+", "".join(path.read_text() for path in headers)))
        known |= {"kiln_cook", "kiln_build", "kiln_pack"}
        for page in PAGES:
            named = set(re.findall(r"`(kiln_\w+[a-z])[`(.]", page.read_text()))
            self.assertEqual(named - known, set(), page.name)
