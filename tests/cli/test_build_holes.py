"""A pack has no hole and no ghost, and a build passes over no art in silence."""

import random
import shutil
import subprocess
import time

from harness import PROGRAMS
from trees import BuildCase, children_of, wait_until

PACK = ["pack", "out", "-o", "game.kpak"]


class AbsentSources(BuildCase):
    def setUp(self):
        super().setUp()
        self.noise("src/a.png")
        self.noise("share/props/b.png", 1)
        (self.folder / "src/kit.v2").symlink_to("../share")
        self.build()
        self.before = self.contents()

    def assert_fails_and_deletes_nothing(self, code):
        report = self.build(status=1)
        self.assertEqual([entry["code"] for entry in report["diagnostics"]], [code])
        self.assert_same(self.contents(), self.before)
        self.assertIn("stopped early", self.kiln(*PACK, status=1).stderr)

    def test_a_dead_link_with_or_without_the_history(self):
        (self.folder / "share").rename(self.folder / "away")
        self.assert_fails_and_deletes_nothing("dead-link")
        shutil.rmtree(self.folder / "out/.kiln-build")
        self.assert_fails_and_deletes_nothing("dead-link")
        (self.folder / "src/kit.v2").unlink()
        self.assertEqual(self.build()["removed"], ["kit.v2/props/b.png.kiln"])

    def test_a_dead_link_that_never_had_assets(self):
        (self.folder / "src/notes.txt").symlink_to("nowhere")
        self.assertIn("notes.txt: warning: this link leads nowhere", self.build()["stderr"])
        (self.folder / "src/library").symlink_to("nowhere")
        self.assertIn("library: error:", self.build(status=1, out="new")["stderr"])
        self.write("src/kiln.yaml", "rules: [{match: [library, notes.txt], skip: true}]")
        self.assertEqual(self.build()["stderr"], "")

    def test_an_empty_mount_point(self):
        (self.folder / "share").rename(self.folder / "away")
        (self.folder / "share").mkdir()
        self.assert_fails_and_deletes_nothing("unmounted-folder")
        self.assertEqual(len(self.build("--force")["removed"]), 1)

    def test_a_folder_whose_files_were_deleted_is_no_share(self):
        shutil.rmtree(self.folder / "share/props")
        self.assertEqual(len(self.build()["removed"]), 1)

    def test_a_real_unmount(self):
        unshare = ["unshare", "--mount", "--map-root-user"]
        if subprocess.run([*unshare, "true"], capture_output=True).returncode:
            self.skipTest("a private tmpfs cannot be mounted here")
        script = """mkdir src/disk && mount -t tmpfs tmpfs src/disk && cp src/a.png src/disk &&
            "$1" build src -o out"""
        command = [*unshare, "sh", "-c", script, "sh", PROGRAMS / "kiln"]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        self.before = self.contents()
        self.assertIn("disk/a.png.kiln", self.before)
        self.assert_fails_and_deletes_nothing("unmounted-folder")


class Packing(BuildCase):
    def setUp(self):
        super().setUp()
        self.tree()

    def test_after_a_failed_build(self):
        self.write("src/bad.png", "junk")
        self.build(status=1)
        printed = self.kiln(*PACK, status=1).stderr
        self.assertRegex(printed, "failed to cook bad.png; .*--allow-incomplete")
        self.assertFalse((self.folder / "game.kpak").exists())
        self.assertRegex(self.kiln(*PACK, "--allow-incomplete").stderr, "warning: .*bad.png")
        self.assertEqual(self.kiln(*PACK, "--only", "ships").stderr, "")
        (self.folder / "out/.kiln-build/history").unlink()
        self.assertIn("history is lost", self.kiln(*PACK, status=1).stderr)

    def test_after_an_interrupted_build_even_if_another_shard_finishes(self):
        self.build()
        self.noise("src/ui/icon.tga", 9)
        with self.cache_keys_locked("cache"):
            process = self.start("build", "src", "-o", "out", "--cache", "cache")
            wait_until(lambda: children_of(process), "a worker")
            process.kill()
            process.wait()
        for shard in "0/2", "1/2":
            if not self.build("--shard", shard, "--dry-run")["stale"]:
                self.build("--shard", shard)
            self.assertIn("while cooking ui/icon.tga;", self.kiln(*PACK, status=1).stderr)
        self.build()
        self.assertEqual(self.kiln(*PACK).stderr, "")
        (self.folder / "out/ui/icon.tga.kiln").unlink()
        self.assertIn("the pack lacks ui/icon.tga", self.kiln(*PACK).stderr)

    def test_orphans_go_without_the_history(self):
        for lose in ["history", ""]:
            self.tree()
            self.build()
            self.write("out/notes.png.kiln", "not a blob")
            self.kiln("cook", "src/ui/icon.tga", "-o", "out/icon.kiln")
            shutil.rmtree(self.folder / "src/ships")
            path = self.folder / "out/.kiln-build" / lose
            path.unlink() if lose else shutil.rmtree(path)
            self.build()
            actual = self.contents()
            del actual["notes.png.kiln"], actual["icon.kiln"]
            self.assert_same(actual, self.clean_build())

    def test_blobs_that_were_there_before_the_first_build_stay(self):
        self.cook("src/ui/icon.tga")
        self.write("out/extra.png.kiln", (self.folder / "out.kiln").read_bytes())
        self.assertEqual(self.build()["removed"], [])


class IgnoredFiles(BuildCase):
    def test_unreadable_art_is_one_warning(self):
        self.model("src/hero.obj")
        for name in ["hero.max", "a.max", "b.ma", "c.USD", "old/d.blend", "notes.txt"]:
            self.write(f"src/{name}", "x")
        self.write("src/kiln.yaml", "rules: [{match: old, skip: true}]")
        self.assertRegex(
            self.build("--strict")["stderr"],
            r"\Asrc/a.max: warning: .*export it.*\(also in 2 more files\)\n\Z",
        )

    def test_misnamed_settings(self):
        self.model("src/hero.obj")
        self.model("src/ship.obj")
        self.write("src/ship.yaml", "materials: {paint: {reflection: 0.5}}")
        self.write("src/ship.obj.yaml", "materials: [ship.yaml]")
        meant = {
            "hero.obj.yaml.txt": "hero.obj.yaml",
            "hero.yaml": "hero.obj.yaml",
            "kiln.yaml.txt": "kiln.yaml",
            "s.scene.yml": "s.scene.yaml",
        }
        for name in [*meant, "ci.yml", "data.yaml"]:
            self.write(f"src/{name}", "scale: 2")
        found = self.build()["diagnostics"]
        self.assertEqual([entry["file"] for entry in found], list(meant))
        for entry in found:
            self.assertIn(f"rename it to {meant[entry['file']]},", entry["message"])


class RandomFaults(BuildCase):
    STEPS = ["edit", "edit", "rename", "delete", "break", "link", "history", "kill", "cache"]

    def status(self, *args):
        command = [PROGRAMS / "kiln", *args]
        done = subprocess.run(command, cwd=self.folder, capture_output=True)
        self.assertIn(done.returncode, [0, 1], done.stderr)
        return done.returncode

    def pack(self, out):
        refused = self.status("pack", out, "-o", "game.kpak", "--level", "1")
        return None if refused else (self.folder / "game.kpak").read_bytes()

    def disturb(self, rng, step, number):
        sources = sorted(self.folder.glob("src/free/*.png"))
        state = self.folder / "out/.kiln-build"
        if step in ["edit", "kill"]:
            self.noise(f"src/free/{rng.randrange(6)}.png", number)
            self.noise("src/textures/hull.png", rng.randrange(3), 32)
        elif step == "rename" and sources:
            rng.choice(sources).rename(self.folder / f"src/free/moved{number}.png")
        elif step == "delete" and sources:
            rng.choice(sources).unlink()
        elif step == "break":
            self.write("src/bad.png", "junk")
        elif step == "link":
            (self.folder / "share").rename(self.folder / "away")
        elif step == "history":
            if sources:
                rng.choice(sources).unlink()
            rng.choice(
                [
                    lambda: (state / "history").unlink(missing_ok=True),
                    lambda: (state / "history").write_text("torn"),
                    lambda: shutil.rmtree(state),
                ]
            )()
        elif step == "cache":
            (self.folder / "out/ships/small.obj.kiln").unlink(missing_ok=True)
            for path in sorted(self.folder.glob("cache/[br]*/*/*")):
                if rng.random() < 0.5:
                    path.write_bytes(path.read_bytes()[: rng.randrange(200)])

    def test_a_pack_is_refused_or_equals_a_clean_builds(self):
        rng, outcomes = random.Random(11), []
        self.tree()
        self.write("src/free/notes.txt", "x")
        self.noise("share/far.png")
        (self.folder / "src/linked").symlink_to("../share")
        build = ["build", "src", "-o", "out", "--cache", "cache"]
        self.kiln(*build)
        for number in range(60):
            step = rng.choice(self.STEPS)
            self.disturb(rng, step, number)
            sources = [self.contents(name) for name in ["src", "share", "away"]]
            if step == "kill":
                process = self.start(*build)
                self.wait_for_log(process, "[1/")
                time.sleep(rng.random() / 200)
                process.kill()
                process.wait()
            else:
                self.assertEqual(self.status(*build), step in ["break", "link"], (number, step))
            actual = self.pack("out")
            outcomes.append(actual is None)
            self.assertEqual(sources, [self.contents(name) for name in ["src", "share", "away"]])
            if step != "kill":
                self.assertEqual(actual is None, step in ["break", "link"], (number, step))
            if actual:
                self.clean_build()
                self.assertTrue(actual == self.pack("clean"), (number, step))
            (self.folder / "src/bad.png").unlink(missing_ok=True)
            if step == "link":
                (self.folder / "away").rename(self.folder / "share")
        self.assertEqual(set(outcomes), {False, True})
