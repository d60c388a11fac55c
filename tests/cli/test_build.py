"""`kiln build` cooks what has changed and nothing else, and always to the same bytes."""

import os
import random
import shutil
import subprocess

from harness import ASSETS, PROGRAMS
from trees import ODD_NAME, BuildCase


class Defaults(BuildCase):
    def test_a_tree_cooks_with_no_configuration(self):
        self.model("src/a/hero.obj")
        self.noise("src/b/PAINT.PNG")
        for junk in ["readme.md", "a/hero.blend", ".git/x.png", "a/._hero.obj", "old.png.kiln"]:
            self.write(f"src/{junk}", "junk")
        report = self.build()
        self.assertEqual([report[key] for key in ("cooked", "cached", "failed")], [2, 0, 0])
        self.assertEqual(report["stderr"], "")
        self.assertEqual(sorted(self.contents()), ["a", "a/hero.obj.kiln", "b", "b/PAINT.PNG.kiln"])
        for name in ["a/hero.obj", "b/PAINT.PNG"]:
            self.cook(f"src/{name}")
            self.assertEqual(
                self.contents()[f"{name}.kiln"], (self.folder / "out.kiln").read_bytes()
            )

    def test_md5_clips_belong_to_the_mesh_beside_them(self):
        def add(name, folder="src"):
            self.write(f"{folder}/{name}", (ASSETS / "warden" / name).read_bytes())

        def clips():
            self.report = self.build("--no-textures", "--no-lods", "--no-collision", "--no-shadow")
            return [clip["name"] for clip in self.inspect("out/warden.md5mesh.kiln")["clips"]]

        add("warden.md5mesh")
        add("pain.md5anim")
        add("aim.md5anim", "src/moves")
        self.assertEqual(clips(), ["pain"])
        self.assertIn("moves/aim.md5anim.kiln", self.contents())
        add("run.md5anim")
        self.assertEqual(clips(), ["pain", "run"])
        self.write("src/warden.md5mesh.yaml", "clips: [run.md5anim, 'moves/*']\n")
        self.assertEqual(clips(), ["run", "aim"])
        self.assertEqual(self.report["stderr"], "")
        self.assertEqual(list(self.contents()), ["warden.md5mesh.kiln"])

    def test_the_output_and_the_cache_are_not_scanned(self):
        self.noise("src/a.png")
        self.noise("src/cooked/shot.png")
        self.noise("src/cache/stray.png")
        self.assertEqual(list(self.rebuilt("--cache", "src/cache", out="src/cooked")), ["a.png"])
        self.assertEqual(self.rebuilt("--cache", "src/cache", out="src/cooked"), {})
        self.kiln("build", "src", "-o", "src/.", status=2)

    def test_link_loops_end(self):
        for name in "abcdefghijkl":
            self.noise(f"src/{name}/{name}.png")
        self.noise("elsewhere/far.png")
        (self.folder / "src/linked").symlink_to("../elsewhere")
        (self.folder / "src/a/up").symlink_to("../..")
        (self.folder / "src/self").symlink_to("self")
        for name in "abcdefghijkl":
            for other in "abcdefghijkl":
                (self.folder / f"src/{name}/to_{other}").symlink_to(f"../{other}")
        report = self.build()
        self.assertIn("warning: this link leads to a folder that holds it", report["stderr"])
        skipped = [(entry["file"], entry["code"]) for entry in report["diagnostics"]]
        self.assertIn(("a/up", "skipped-link"), skipped)
        self.assertIn("linked/far.png.kiln", self.contents())
        self.assertLessEqual(report["cooked"], 2 * 12 + 1)

    def test_names_that_differ_in_case_get_a_warning(self):
        for name in ["Hull.png", "hull.png", "É.png", "é.png", "other.png"]:
            self.noise(f"src/{name}")
        printed = self.build()["stderr"].splitlines()
        self.assertEqual(len(printed), 2)
        self.assertIn(
            "src/hull.png: warning: this differs from Hull.png only in letter case", printed[0]
        )
        self.assertIn("differs from É.png", printed[1])


class IncrementalBuilds(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()
        self.assertEqual(self.build()["cooked"], 10)

    def test_touching_and_copying_cook_nothing(self):
        stamps = {path: path.stat().st_mtime_ns for path in self.folder.glob("out/**/*.kiln")}
        for path in self.folder.glob("src/**/*"):
            path.touch()
        self.write("src/kiln.yaml", "# Reworded.\nrules: [{no-mips: yes, match: 'ui/*'}]\n")
        self.assertEqual(self.build()["unchanged"], 10)
        shutil.copytree(self.folder / "src", self.folder / "moved")
        self.assertEqual(self.build(source="moved")["unchanged"], 10)
        self.assertEqual(stamps, {path: path.stat().st_mtime_ns for path in stamps})

    def test_an_edit_that_keeps_size_and_time_is_seen(self):
        path = self.folder / "src/ships/tug.obj"
        self.build()
        before = path.stat()
        path.write_text(path.read_text().replace("v 2 2", "v 2 3"))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertEqual(self.rebuilt(), {"ships/tug.obj": "ships/tug.obj changed"})

    def test_every_file_read_counts(self):
        self.write("src/ships/tug.mtl", "newmtl paint\nKd 1 0 0\n")
        self.assertEqual(self.rebuilt(), {"ships/tug.obj": "ships/tug.mtl changed"})
        self.noise("src/textures/leaf.png", 9)
        changed = "textures/leaf.png changed"
        self.assertEqual(self.rebuilt(), {"plants/tree.obj": changed, "textures/leaf.png": changed})

    def test_a_file_that_was_missing_counts(self):
        self.noise("src/textures/leaf_bump.png")
        self.noise("src/plants/LOST.tga")
        self.assertEqual(
            self.rebuilt(),
            {
                "plants/bush.obj": "plants/LOST.tga appeared",
                "plants/tree.obj": "textures/leaf_bump.png appeared",
                "plants/LOST.tga": "it is new",
                "textures/leaf_bump.png": "it is new",
            },
        )

    def test_options_recook_only_the_assets_they_affect(self):
        reasons = self.rebuilt("--no-lods")
        self.assertEqual(list(reasons.values()), ["its options changed: now no-lods=true"] * 6)
        self.assertEqual(self.build()["cached"], 6)

    def test_another_cooker_reuses_nothing(self):
        other = self.folder / "kiln"
        shutil.copy(PROGRAMS / "kiln", other)

        def summary():
            return self.run_program(other, "build", "src", "-o", "out", "--explain").stdout

        self.assertIn("0 cooked, 0 cached, 10 unchanged", summary())
        with other.open("ab") as program:
            program.write(b"\0")
        self.assertRegex(summary(), "the cooker .* changed(.|\n)*10 cooked, 0 cached")

    def test_lost_and_altered_outputs_come_back(self):
        whole = self.contents()
        (self.folder / "out/ships/tug.obj.kiln").unlink()
        with (self.folder / "out/ui/icon.tga.kiln").open("r+b") as blob:
            blob.write(b"x")
        self.assertEqual(self.build()["cached"], 2)
        self.assert_same(self.contents(), whole)

    def test_only_outputs_of_deleted_sources_are_removed(self):
        mine = {"plants/notes.txt": b"mine", "by_hand.kiln": b"mine", "empty": None, "plants": None}
        self.write("out/plants/notes.txt", "mine")
        self.write("out/by_hand.kiln", "mine")
        (self.folder / "out/empty").mkdir()
        for name in ["plants", "ships", ODD_NAME]:
            shutil.rmtree(self.folder / "src" / name)
        self.assertEqual(len(self.build()["removed"]), 7 + 2)  # models and images, and variants
        self.assert_same(self.contents(), {**self.clean_build(), **mine})

    def test_a_dry_run_changes_nothing(self):
        self.model("src/ships/tug.obj", size=7)
        (self.folder / "src/ui/icon.tga").unlink()
        before = {path: path.stat().st_mtime_ns for path in self.folder.glob("out/**/*")}
        self.assertEqual(
            self.build("--dry-run", "--explain")["stdout"].splitlines(),
            [
                "would cook ships/tug.obj: ships/tug.obj changed",
                "would remove ui/icon.tga.kiln",
                "1 to cook, 8 unchanged, 1 to remove",
            ],
        )
        self.assertEqual(
            before, {path: path.stat().st_mtime_ns for path in self.folder.glob("out/**/*")}
        )
        self.assertEqual(self.build("--dry-run", out="new")["stale"], 9)
        self.assertFalse((self.folder / "new").exists())


class RandomEdits(BuildCase):
    FOLDERS = ["", "a/", "a/b/", "textures/", "a/textures/"]
    IMAGES = ["hull.png", "hull.tga", "HULL.png", "hull_bump.png", "hull_glow.png", "leaf.png"]
    SIDECARS = [
        "max-size: 4",
        "scale: 2",
        "skip: true",
        "point: true",
        "embed-textures: true",
        "x: [",
    ]

    def edit(self, rng):
        root = self.folder / "src"
        files = sorted(path for path in root.rglob("*") if path.is_file())
        folder, path = "src/" + rng.choice(self.FOLDERS), rng.choice(files)
        kind = rng.choice(
            ["image"] * 3 + ["model"] * 2 + ["sidecar", "rules", "rename", "delete", "cut"]
        )
        if kind == "image":
            self.noise(folder + rng.choice(self.IMAGES), rng.randrange(3), 8, rng.choice([3, 4]))
        elif kind == "model":
            self.model(
                folder + rng.choice("xyz") + ".obj", rng.choice(self.IMAGES), rng.randrange(1, 4)
            )
        elif kind == "sidecar":
            self.write(f"{path}.yaml", rng.choice(self.SIDECARS))
        elif kind == "rules":
            self.write("src/kiln.yaml", f"rules: [{{match: a, {rng.choice(self.SIDECARS[:-1])}}}]")
        elif kind == "rename":
            path.rename(
                self.folder / self.write(folder + "_" * rng.randrange(2) + path.name + "~", "")
            )
            for moved in root.rglob("*~"):
                moved.rename(str(moved)[:-1])
        elif kind == "delete":
            path.unlink()
        elif path.name != "kiln.yaml":
            path.write_bytes(path.read_bytes()[:20])
        return kind

    def outcome(self, out):
        done = subprocess.run(
            [PROGRAMS / "kiln", "build", "src", "-o", out], cwd=self.folder, capture_output=True
        )
        self.assertIn(b" unchanged, ", done.stdout, done.stderr)
        return done.returncode, self.contents(out)

    def test_each_incremental_build_equals_a_clean_one(self):
        rng, statuses = random.Random(7), set()
        for folder in self.FOLDERS:
            self.model(f"src/{folder}x.obj", "hull.png")
        self.noise("src/textures/hull.png")
        for step in range(60):
            kind = self.edit(rng)
            with self.subTest(step=step, kind=kind):
                shutil.rmtree(self.folder / "clean", ignore_errors=True)
                status, actual = self.outcome("out")
                clean_status, expected = self.outcome("clean")
                self.assertEqual(status, clean_status)
                self.assert_same(actual, expected)
                statuses.add(status)
        self.assertEqual(statuses, {0, 1})


class SameBytes(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()
        for name in ["blaster.x", "blaster_glow.png"]:
            self.write(f"src/real/{name}", (ASSETS / "blaster" / name).read_bytes())
        self.write("src/real/blaster_glow.png.yaml", "max-size: 64")
        self.expected = self.clean_build("-j1", "--cache", "cache")

    def test_with_more_workers_in_another_folder_and_locale(self):
        other = f"{ODD_NAME}/deeper/art"
        shutil.copytree(self.folder / "src", self.folder / other)
        env = {**self.german_locale(), "TZ": "Asia/Tokyo"}
        self.assertEqual(self.build("-j8", source=self.folder / other, env=env)["cooked"], 12)
        self.assert_same(self.contents(), self.expected)
        self.assertEqual(list(self.folder.rglob("pwned")), [])

    def test_from_another_checkouts_cache(self):
        shutil.copytree(self.folder / "src", self.folder / "checkout")
        report = self.build(source="checkout", env={"KILN_CACHE": "cache"})
        self.assertEqual((report["cooked"], report["cached"]), (0, 12))
        self.assertIn('warning: texture "lost.png"', report["stderr"])
        self.assert_same(self.contents(), self.expected)

    def test_in_three_shards(self):
        merged, counts = {}, []
        for shard in range(3):
            counts.append(self.build("--shard", f"{shard}/3", out=f"part{shard}")["cooked"])
            merged.update(self.contents(f"part{shard}"))
            self.build("--shard", f"{shard}/3", "--cache", "cache")
        self.assertEqual(sum(counts), 12)
        self.assertNotIn(0, counts)
        self.assert_same(merged, self.expected)
        self.assert_same(self.contents(), self.expected)
        self.assertEqual(self.build()["unchanged"], 12)
        for wrong in ["3/3", "1", "-1/2", "0/0", "0/2x"]:
            self.kiln("build", "src", "-o", "out", "--shard", wrong, status=2)
