"""kiln-view: what the panels do to the view, and Copy as C."""

import re
import subprocess

import numpy as np
from figures import Figure
from harness import ASSETS, PROGRAMS, ROOT
from PIL import Image
from viewer_case import ON_FLAG, ON_NOTHING, ON_SIGN, ViewerCase, require_viewer, signs

FLAG_TOP, FLAG_FOOT, ABOVE_FLAG = (0.75, 0.38), (0.75, 0.62), (0.75, 0.32)
CAPTION_ROWS = 56


def setUpModule():
    require_viewer()


def build_setting(name):
    cache = (PROGRAMS.parent / "CMakeCache.txt").read_text()
    return re.search(rf"^{name}:\w+=(.*)", cache, re.MULTILINE)[1]


class View(ViewerCase):
    def open_from_the_front(self):
        window = self.open("signs.gltf")
        window.click("Camera", "Front")
        return window

    def numbers(self, start):
        line = next(text for text in self.window.report["texts"] if text.startswith(start))
        return [float(word) for word in line.removeprefix(start).split()]

    def assert_changes_view(self, action, pane="View"):
        before = self.window.pixels(pane)
        action()
        changed = np.abs(self.window.pixels(pane) - before).max(axis=2) > 8
        self.assertGreater(changed.sum(), 10)

    def test_nodes_are_picked_measured_hidden_and_isolated(self):
        window = self.open_from_the_front()
        window.click("View", at=ON_SIGN)
        self.assert_shows("Selected: sign", "2 triangles, 4 vertices")
        self.assertEqual(self.numbers("Local Position"), [-0.2, 0, 0])
        self.assertEqual(self.numbers("Local Rotation"), [0, 180, 0])
        self.assertEqual(self.numbers("Local Scale"), [0.5, 0.5, 0.5])
        self.assertEqual(self.numbers("Local Matrix"), [-0.5, 0, 0, -0.2])
        self.assertEqual(self.numbers("World Position"), [-0.6, 0, 0])

        window.click("post")
        for key, hues in (("h", "grey red"), ("i", "green grey"), ("u", "green red")):
            window.press(key)
            self.assertEqual([self.hue_at(ON_SIGN), self.hue_at(ON_FLAG)], hues.split())
        window.click("View", at=ON_NOTHING)
        self.assertNotIn("Selected", window.text)

        window.click("flag")
        window.press("f")
        self.assertEqual(self.hue_at(ON_SIGN), "red")
        window.click("Blob")
        self.assertIn("vertex_data", window.labels)
        window.click("Source")
        self.assertIn("post", " ".join(window.labels))

    def test_clips_morphs_and_weights_show_in_the_view_and_on_the_vertex_page(self):
        window = self.open_from_the_front()
        window.click("Animation", "c")
        window.press("Right", "Right", "Left")
        self.assert_shows("Frame 1 of 30")
        self.assertEqual(self.hue_at(ABOVE_FLAG), "grey")
        window.enter("Time", "1")
        self.assertEqual(self.hue_at(ABOVE_FLAG), "red")
        window.click("Morph sag", at=(0.99, 0.5))
        self.assertEqual(self.hue_at(ON_SIGN), "grey")

        window.click("Vertex")
        window.click("View", at=(0.85, 0.32))
        np.testing.assert_allclose(self.numbers("Position Model"), [1.1, 1, 0, 1], atol=2e-3)
        np.testing.assert_allclose(self.numbers("Position World"), [1.1, 1.3, 0, 1], atol=2e-3)
        # The corner in the image is where the Vertex page says.
        x, y, _ = self.numbers("Position Window")
        window.click("Display")
        window.press("Escape")
        image = window.pixels("View")
        rows, columns = np.nonzero(image[..., 0] > image[..., 1] + 100)
        np.testing.assert_allclose([columns.max() + 1, rows.min()], [x, y], atol=1)

        window.click(
            "Animation", "Rest pose", "Reset all", "Display", "Debug view", "Skin weights", "tip"
        )
        self.assertEqual([self.hue_at(FLAG_TOP), self.hue_at(FLAG_FOOT)], ["red", "blue"])
        window.click("View", at=FLAG_FOOT)
        self.assert_shows("Selected: base")
        self.assertEqual([self.hue_at(FLAG_TOP), self.hue_at(FLAG_FOOT)], ["blue", "red"])
        window.click("Debug view", "Mirrored UVs")
        self.assertEqual([self.hue_at(ON_SIGN), self.hue_at(ON_FLAG)], ["blue", "red"])

        window.press("space")
        window.wait(lambda: re.search("Frame [1-9]", window.text), "a later frame")

    def test_the_bone_map_and_both_rigs_side_by_side(self):
        source = Figure("mixamo")
        self.write("knight.glb", Figure("unreal", 1.5).gltf().binary())
        self.write("moves/walk.fbx", source.fbx(source.walk).binary())
        self.write("knight.glb.yaml", "clips: [moves/walk.fbx]\n")
        window = self.open("knight.glb")
        window.click("Animation", "mixamo.com")
        self.assert_shows("walk.fbx", "Retargeted", "× 1.5")

        def left_half():
            image = window.pixels("View")
            return image[:, : image.shape[1] // 3]

        window.click("Side by side")
        window.wait_until_idle()
        window.click("pelvis")
        self.assert_shows("Selected: pelvis")
        before = left_half()
        window.enter("Time", "0.25")
        self.assertGreater(np.count_nonzero(left_half() != before), 300)

    def test_overlays_and_the_camera_change_the_view(self):
        self.cook(ASSETS / "valley" / "crate.x", "--no-textures", "--lod-error", "100")
        window = self.open("out.kiln")
        for label in ("LOD 1", "Tangent frames", "Hulls", "Octree", "Shadow volumes", "Wireframe"):
            self.assert_changes_view(lambda: window.click(label))
        self.assert_changes_view(lambda: window.click("Depth", at=(0.01, 0.5)))
        window.click("Shadow volumes", "Camera")
        self.assert_changes_view(lambda: window.drag("View", (0.5, 0.5), (0.7, 0.4)))
        self.assert_changes_view(lambda: window.drag("View", (0.5, 0.5), (0.6, 0.5), button=3))
        self.assert_changes_view(lambda: window.wheel("View", -2))
        window.click("Show it in a second view")
        self.assert_changes_view(lambda: window.click("Field of view"), "Second pane")

    def test_a_lod_shows_beside_the_full_mesh_with_its_error(self):
        self.cook(ASSETS / "valley" / "crate.x", "--no-textures", "--lod-error", "100")
        window = self.open("out.kiln")
        window.click("Beside LOD 0")
        self.assert_shows("Full mesh", "from the other surface")
        self.assert_changes_view(lambda: window.click("Paint the error"))
        self.assert_changes_view(lambda: window.click("Paint the error"), "Second pane")
        self.assert_changes_view(lambda: window.wheel("View", -2), "Second pane")

    def test_a_texture_shows_by_channel_and_mip_beside_its_source(self):
        window = self.open("signs.gltf")
        window.click("Textures")
        self.assert_shows("Cooked: bc7, 8 × 8", "Source: paint.png")
        above, below = (0.5, 0.4), (0.5, 0.6)
        self.assertEqual([self.hue_at(above), self.hue_at(below)], ["green", "blue"])
        window.click("Channel", "Blue")
        np.testing.assert_allclose([self.color_at(above), self.color_at(below) - 255], 0, atol=2)
        window.click("Mip", at=(0.99, 0.5))
        self.assert_shows("Cooked: bc7, 1 × 1")
        # Half the light, in sRGB.
        np.testing.assert_allclose([self.color_at(above), self.color_at(below)], 188, atol=3)
        np.testing.assert_allclose(self.color_at(below, "Second pane"), 255, atol=2)

    def compile(self, text):
        """Against the public headers and the shared libraries, as strictly as Kiln itself."""
        libraries = PROGRAMS.parent / "lib"
        command = [build_setting("CMAKE_C_COMPILER"), self.write("view.c", text), "-o", "view"]
        command += "-std=c17 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror".split()
        command += ["-DKILN_NO_COMPAT"]  # The program must use only the current names.
        command += [f"-I{ROOT / part / 'include'}" for part in ("runtime", "formats")]
        if sanitizers := build_setting("KILN_SANITIZE"):
            command += [f"-fsanitize={sanitizers}", ROOT / "tests/sanitizers/window_leaks.c"]
        command += [f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-lkiln", "-lm"]
        command += [f"-lkiln-{name}" for name in ("window", "stage", "render", "pack")]
        subprocess.run(command, cwd=self.folder, check=True)

    def assert_copy_is_the_same(self, rows=slice(-CAPTION_ROWS)):
        self.window.point_at("View")
        self.window.press("Control_L+c")
        self.assert_shows("Copied a program that shows this view")
        self.compile(self.window.clipboard())
        self.run_program(self.folder / "view", "--screenshot", "copy.png")
        with Image.open(self.folder / "copy.png") as copy:
            got, wanted = np.asarray(copy.convert("RGB"), int), self.window.pixels("View")
        self.assertEqual(got.shape, wanted.shape)
        self.assertGreater(len(np.unique(wanted[rows].reshape(-1, 3), axis=0)), 2)
        np.testing.assert_array_equal(got[rows], wanted[rows])

    def test_the_copied_program_draws_the_same_model(self):
        name = self.write('a "sign"??(é %s.gltf', signs())
        self.kiln("cook", name)
        window = self.open(name)
        window.click("Animation", "c", "Time", "Morph sag", "Materials")
        window.enter("Colour", "0.5", at=(0.3, 0.5))
        window.click("Lights", "+ Spot", "Pipeline", "Clip Y", "Kind", "Linear", "tip")
        window.drag("View", (0.5, 0.5), (0.55, 0.6))
        self.assert_copy_is_the_same()

        window.click("Red", "Camera", "Projection", "Orthographic", "flag", "Hide")
        window.press("w")
        self.assert_copy_is_the_same()
        window.click("Textures", "Mip")
        self.assert_copy_is_the_same(slice(CAPTION_ROWS, None))

    def test_the_copied_program_draws_the_same_scene_from_a_pack(self):
        nodes = "- {name: left, model: signs.gltf}\n- {model: signs.gltf, position: [3, 0, 0]}\n"
        self.write("yard.scene.yaml", "nodes:\n" + nodes)
        self.kiln("build", ".", "-o", ".built", "--cache", ".cache")
        self.kiln("pack", ".built", "-o", "yard.kpak", "--start", "yard.scene.yaml")
        window = self.open("yard.kpak")
        window.click("left")
        self.assert_changes_view(lambda: window.click("Hide"))
        self.assert_copy_is_the_same()
