"""Where `kiln cook` takes its options from, and which of them it refuses."""

from harness import Case
from test_commands import OBJ
from test_md5 import CLIP, MESH

SIDECAR = """scale: 2
clips: ["moves/*.md5anim", "../more/**/j?mp.md5anim"]
rename-clip: walk=stroll
materials:
  "*": {color: [0, 1, 0]}
"""


class Sidecars(Case):
    def setUp(self):
        super().setUp()
        self.source = self.write("tree/hero/a.md5mesh", MESH)
        self.write(self.source + ".yaml", SIDECAR)
        for name in ("hero/moves/walk", "hero/moves/run", "hero/moves/old/limp", "more/x/y/jump"):
            self.write(f"tree/{name}.md5anim", CLIP)

    def clips(self, *args):
        return [clip["name"] for clip in self.inspect(*args)["clips"]]

    def test_a_cook_gives_the_bytes_of_a_build(self):
        self.assertEqual(self.cook(self.source, "--depfile", "out.d"), "")
        self.assertEqual(self.clips(), ["run", "stroll", "jump"])
        self.assertEqual(self.inspect()["materials"][0]["color"], [0, 1, 0, 1])
        self.kiln("build", "tree", "-o", "built", "--embed-textures", "--cache", "cache")
        self.assertEqual(
            (self.folder / "out.kiln").read_bytes(),
            (self.folder / "built/hero/a.md5mesh.kiln").read_bytes(),
        )
        self.assertIn("tree/hero/a.md5mesh.yaml", (self.folder / "out.d").read_text())
        self.assertEqual(self.clips(self.source), ["run", "stroll", "jump"])

    def test_the_command_line_wins(self):
        for args, height in (([], 6), (["--scale", 3], 9), (["--no-sidecar"], 3)):
            self.cook(self.source, *args)
            self.assertAlmostEqual(self.inspect()["bounds"]["max"][1], height, 3)
        self.assertEqual(self.clips(self.source, "--no-sidecar"), [])
        self.cook(
            self.source,
            "tree/hero/moves/old/limp.md5anim",
            self.folder / "tree/more/x/y/jump.md5anim",
        )
        self.assertEqual(self.clips(), ["run", "stroll", "limp", "jump"])

    def test_edits_to_clips_that_the_command_line_leaves_out_are_not_errors(self):
        self.write(self.source + ".yaml", "event: [walk:step@1, run:step@1]\nadditive: walk")
        for name in ("walk", "run"):
            self.write(f"tree/hero/{name}.md5anim", CLIP)
        for args in (["tree/hero/run.md5anim"], ["--keep-clip", "run"]):
            self.cook(self.source, *args, "--strict")
            self.assertEqual(self.clips(), ["run"])
        self.assertIn(
            '"walk"', self.refusal(self.source, "tree/hero/run.md5anim", "--additive", "walk")
        )

    def test_profiles_and_skip_are_for_builds_and_errors_have_a_location(self):
        self.write(self.source + ".yaml", "skip: true\nprofiles: {dev: {scale: 5}}")
        self.cook(self.source)
        self.assertAlmostEqual(self.inspect()["bounds"]["max"][1], 3, 3)
        for text in ("scal: 2", "split-clip: foo"):
            self.write(self.source + ".yaml", "\n" + text)
            self.assertRegex(self.refusal(self.source), r"^tree/hero/a.md5mesh.yaml:2:\d+: error")

    def test_an_override_that_matches_nothing_is_a_warning_only_in_a_sidecar(self):
        overrides = "materials:\n  vizor: {glow: 1}\n  vis*: {glow: 1}\n"
        self.write("ships/a.mtl", "newmtl visor\nKd 1 1 1\n")
        self.write("ships/a.obj", "mtllib a.mtl\nusemtl visor\n" + OBJ)
        build = ("build", "ships", "-o", "built", "--cache", "cache")
        self.assertEqual(
            self.cook("ships/a.obj", "--materials", self.write("ships/kiln.yaml", overrides)), ""
        )
        self.assertEqual(self.kiln(*build).stderr, "")
        self.write("ships/a.obj.yaml", overrides)
        for said in (self.cook("ships/a.obj"), self.kiln(*build).stderr):
            self.assertRegex(
                said, '^ships/a.obj.yaml:2:3: warning: .*"vizor".*nearest.*"visor".*\n$'
            )

    def test_the_faces_of_a_cubemap(self):
        faces = [self.picture(f"f{i}.png", (40 * i, 0, 0)) for i in range(6)]
        self.write("f0.png.yaml", f"faces: [{', '.join(faces[1:])}]")
        for args in (faces[:1], faces):
            self.cook(*args)
            self.assertEqual(self.inspect()["kind"], "cubemap")


class FlagsWithNoEffect(Case):
    def test_a_flag_that_could_do_nothing_is_wrong_usage(self):
        self.picture("a.png", (1, 2, 3))
        self.cook(self.write("a.obj", OBJ))
        for line, hint in (
            ("cook a.obj --as normal", "--as .* a model"),
            ("cook a.png --scale 2", "--scale .* an image"),
            ("cook a.png --texture-path x", "--texture-path .* an image"),
            ("cook a.terrain.yaml --no-lods", "--no-lods .* a terrain"),
            ("cook a.obj --root-joint hips", "without --root-motion"),
            ("cook a.obj --size 64", "without --env"),
            ("cook a.png --as color --size 64", "--max-size"),
            ("cook a.obj gone.fbx --no-clips", "further sources"),
            ("cook a.obj --no-collision --leaf-size 4", "with no-collision"),
            ("cook a.obj --split-clip foo", "FIRST-LAST"),
            ("cook a.obj --split-clip a=5-1", "FIRST-LAST"),
            ("cook a.obj --rename-clip foo", "OLD=NEW"),
            ("cook a.obj --event walk@3", "NAME@FRAME"),
            ("cook a.png --format bc8", r"bc1\|bc2\|bc3"),
            ("inspect a.png --up z", "--up .* an image"),
            ("inspect out.kiln --scale 2", "cooked already"),
            ("export out.kiln -o x.obj --mip 3", "--mip .* a model"),
            ("export out.kiln -o x.png --clip run", "--clip .* an image"),
            ("export out.kiln -o x.obj --part shadow --lod 1", "--lod does nothing"),
        ):
            with self.subTest(line):
                self.assertRegex(self.kiln(*line.split(), status=2).stderr, hint)

    def test_each_format_is_the_one_asked_for(self):
        self.picture("a.png", (1, 2, 3))
        for name in "rgba8 rgba16f bc1 bc3 bc4 bc5 bc6h bc7".split():
            self.cook("a.png", "--format", name)
            self.assertEqual(self.inspect()["textures"][0]["format"], name)

    def test_a_build_may_set_any_option_over_mixed_sources(self):
        self.picture("tree/a.png", (128, 128, 255))
        self.write("tree/a.obj", OBJ)
        self.write("tree/kiln.yaml", "as: normal\nscale: 2\nsize: 16")
        self.assertEqual(
            self.kiln("build", "tree", "-o", "built", "--cache", "cache", "--up", "z").stderr, ""
        )
