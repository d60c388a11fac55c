"""Clip files that cook to blobs of their own, which several models share."""

import numpy as np
from harness import ASSETS, Case

WARDEN = ASSETS / "warden"
QUICK = ["--no-textures", "--no-lods", "--no-collision"]


class SharedClips(Case):
    def test_a_built_and_packed_clip_plays_on_two_models_as_their_own_does(self):
        meshes = {"a": WARDEN / "warden.md5mesh", "b": ASSETS / "crypt/cinder/cinder.md5mesh"}
        for name, mesh in meshes.items():
            self.write(f"src/models/{name}.md5mesh", mesh.read_bytes())
        self.write("src/clips/walk.md5anim", (WARDEN / "walk.md5anim").read_bytes())
        self.write("src/clips/walk.md5anim.yaml", "event: walk:step@3\n")
        self.assertEqual(self.kiln("build", "src", "-o", "cooked", *QUICK).stderr, "")
        report = self.inspect("cooked/clips/walk.md5anim.kiln")
        self.assertEqual((report["meshes"], report["clips"][0]["events"][0]["name"]), ([], "step"))
        self.kiln("pack", "cooked", "-o", "game.kpak")

        view = ["--time", 0.3, "--camera", "3,1.5,2,0,1,0", "--no-ground", "--no-shadows"]
        for name in meshes:
            self.assertEqual(self.inspect(f"cooked/models/{name}.md5mesh.kiln")["clips"], [])
            self.cook(f"src/models/{name}.md5mesh", "src/clips/walk.md5anim", *QUICK)
            own = self.screenshot(*view)
            args = [f"models/{name}.md5mesh", "--bind", "clips/walk.md5anim", *view]
            self.assertLess(np.abs(self.screenshot(*args, blob="game.kpak") - own).mean(), 0.1)
            self.assertGreater(np.abs(self.screenshot("--rest", *view) - own).mean(), 0.5)

    def test_a_broken_clip_on_its_own_does_not_fail_a_build(self):
        self.write("src/walk.md5anim", "MD5Version 10\n")
        said = self.kiln("build", "src", "-o", "cooked").stderr
        self.assertRegex(said, "walk.md5anim.*warning")

    def test_clips_only_and_a_model_that_does_not_fit(self):
        mesh = self.write("a.md5mesh", (WARDEN / "warden.md5mesh").read_bytes())
        self.assertIn("no clip", self.refusal(mesh, "--clips-only"))
        self.kiln("cook", mesh, WARDEN / "run.md5anim", "--clips-only", "-o", "run.kiln")
        report = self.inspect("run.kiln")
        self.assertEqual((report["meshes"], report["materials"]), ([], []))
        self.cook(mesh, *QUICK)
        self.screenshot("--bind", "run.kiln", "--clip", "run")
        self.cook(mesh, *QUICK, "--scale", 2)
        args = ["out.kiln", "--bind", "run.kiln", "--screenshot", "shot.png"]
        self.assertRegex(
            self.run_program("kiln-play", *args, status=1).stderr,
            '^out.kiln: error: clip "run" does not fit the model, .*skeletons differ.*"pelvis"',
        )
