"""What the tests of kiln-view share: a display, and a small model that has one of everything."""

import unittest

import numpy as np
from gltf_files import Gltf
from harness import PROGRAMS, Case

try:
    import viewer_window
except ImportError:
    viewer_window = None

CORNERS = [(-0.5, 0, 0), (0.5, 0, 0), (0.5, 1, 0), (-0.5, 1, 0)]

# Positions in the viewport, when the camera is in front.
ON_SIGN, ON_FLAG, ON_NOTHING = (0.25, 0.45), (0.75, 0.55), (0.5, 0.05)


def require_viewer():
    if not (viewer_window and (PROGRAMS / "kiln-view").exists()):
        raise unittest.SkipTest("needs kiln-view, Xvfb and Python's Xlib")


def signs(sign_name="sign"):
    """Two upright squares that face +Z. On the left is a textured sign with a morph. On the right
    is a red flag with mirrored UVs, whose top follows the joint "tip", which the clip "c" lifts."""
    file = Gltf()
    file.add("textures", source=file.add("images", uri="paint.png"))

    def square(material, uvs, shift):
        attributes = {
            "POSITION": file.accessor(np.add(CORNERS, (shift, 0, 0))),
            "TEXCOORD_0": file.accessor(uvs),
        }
        indices = file.accessor([0, 1, 2, 0, 2, 3], "u2")
        return {"attributes": attributes, "indices": indices, "material": material}

    def material(name, **values):
        return file.add("materials", name=name, pbrMetallicRoughness=dict(values, metallicFactor=0))

    uvs = [(0, 1), (1, 1), (1, 0), (0, 0)]
    sign = square(material("paint", baseColorTexture={"index": 0}), uvs, 0)
    sign["targets"] = [{"POSITION": file.accessor([(0, 0, 0)] * 2 + [(0, -0.5, 0)] * 2)}]
    flag = square(
        material("cloth", baseColorFactor=[1, 0, 0, 1]), [(1 - u, v) for u, v in uvs], 0.6
    )
    flag["attributes"]["JOINTS_0"] = file.accessor([(0, 0, 0, 0)] * 2 + [(1, 0, 0, 0)] * 2, "u2")
    flag["attributes"]["WEIGHTS_0"] = file.accessor([(1, 0, 0, 0)] * 4)
    file["meshes"] = [
        {"name": "board", "primitives": [sign], "extras": {"targetNames": ["sag"]}},
        {"name": "sheet", "primitives": [flag]},
    ]
    post = file.node("post", translation=[-1, 0, 0], rotation=[0, 1, 0, 0], scale=[2, 2, 2])
    file.node(
        sign_name, post, mesh=0, translation=[-0.2, 0, 0], rotation=[0, 1, 0, 0], scale=[0.5] * 3
    )
    base = file.node("base")
    tip = file.node("tip", base)
    file.node("flag", mesh=1, skin=file.add("skins", joints=[base, tip]))
    file.keys(tip, "translation", [0, 1], [(0, 0, 0), (0, 0.3, 0)])
    return file.text()


class ViewerCase(Case):
    @classmethod
    def setUpClass(cls):
        cls.screen = cls.enterClassContext(viewer_window.virtual_screen("960x540"))

    def setUp(self):
        super().setUp()
        # Green above, and blue below.
        self.picture("paint.png", np.repeat([[(0, 255, 0)] * 8, [(0, 0, 255)] * 8], 4, axis=0))
        self.write("signs.gltf", signs())

    def open(self, *args):
        self.window = self.enterContext(viewer_window.open_viewer(self.screen, self.folder, *args))
        return self.window

    def save(self, name, content):
        """Replaces a file in one step, and waits for the cook that this must start."""
        with self.window.cooking():
            (self.folder / self.write(".drafts/draft", content)).replace(self.folder / name)

    def color_at(self, position, pane="View"):
        image = self.window.pixels(pane)
        return image[int(position[1] * image.shape[0]), int(position[0] * image.shape[1])]

    def hue_at(self, position):
        color = self.color_at(position)
        return "grey" if np.ptp(color) < 30 else ("red", "green", "blue")[color.argmax()]

    def assert_shows(self, *texts):
        for text in texts:
            self.assertIn(text, self.window.text)
