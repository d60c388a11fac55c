"""Equal content is cooked and stored once."""

import ctypes
import json

import numpy as np

from gltf_files import Gltf
from harness import PROGRAMS, is_sanitized
from trees import BuildCase


class Sharing(BuildCase):
    def piece(self, name, image, material="paint", **image_fields):
        """A GLB that embeds `image`, or that has an image with the given fields."""
        model = Gltf()
        model.attributes["TEXCOORD_0"] = model.accessor([(0, 0), (1, 0), (0, 1), (1, 1)])
        if image:
            content = (self.folder / image).read_bytes()
            place = {"byteOffset": len(model.data), "byteLength": len(content)}
            image_fields["bufferView"] = model.add("bufferViews", buffer=0, **place)
            image_fields["mimeType"] = "image/png"
            model.data += content + bytes(-len(content) % 4)
        texture = model.add("textures", source=model.add("images", **image_fields))
        model.primitive["material"] = model.add(
            "materials",
            name=material,
            pbrMetallicRoughness={"baseColorTexture": {"index": texture}},
        )
        model.node("piece", mesh=0)
        self.write(name, model.binary())

    def cached_blobs(self):
        return json.loads(self.kiln("cache", "out", "--json").stdout)["blobs"]

    def test_an_embedded_image_is_one_blob_whatever_its_name(self):
        self.noise("atlas.png", side=64)
        for number in range(6):
            self.piece(f"src/{'deep/' * number}p.glb", "atlas.png", f"m{number}")
        self.piece("src/q.glb", "atlas.png", mimeType="image/png")
        self.piece("src/other.glb", self.noise("other.png", 1, 64))
        self.build()
        self.assertEqual(len(list(self.folder.glob("out/_embedded/*"))), 2)
        self.assertEqual(self.cached_blobs(), 8 + 2)
        self.cook("src/deep/p.glb")
        built = self.screenshot(blob="out/deep/p.glb.kiln")
        np.testing.assert_array_equal(built, self.screenshot())
        self.assertFalse((built == self.screenshot(blob="out/other.glb.kiln")).all())
        (self.folder / "src/other.glb").unlink()
        self.assertEqual(len(self.build()["removed"]), 2)
        self.build("--embed-textures")
        whole = (self.folder / "out.kiln").read_bytes()
        self.assertEqual(self.contents()["deep/p.glb.kiln"], whole)

    def test_a_model_that_is_opened_alone_has_its_embedded_image_as_in_release_0_1(self):
        self.piece("src/deep/p.glb", self.noise("atlas.png", side=20))
        self.build()
        self.cook("src/deep/p.glb")
        blob = "out/deep/p.glb.kiln"
        self.kiln("export", blob, "-o", "built.dds")
        self.kiln("export", "out.kiln", "-o", "cooked.dds")
        self.assertEqual(*((self.folder / f"{n}.dds").read_bytes() for n in ("built", "cooked")))
        [shared] = self.folder.glob("out/_embedded/*")
        if not is_sanitized():
            # kiln_open reads the shared blob too.
            library = ctypes.CDLL(PROGRAMS.parent / "lib/libkiln.so")
            library.kiln_open.restype = ctypes.c_void_p
            self.assertTrue(library.kiln_open(bytes(self.folder / blob), None, None))
            shared.unlink()
            self.assertFalse(library.kiln_open(bytes(self.folder / blob), None, None))
        self.kiln("cook", self.noise("small.png"), "-o", shared)
        stderr = self.kiln("export", blob, "-o", "b.dds", status=1).stderr
        self.assertRegex(stderr, "its texture _embedded/.* comes from a different build")

    def test_an_error_in_an_embedded_image_names_its_model(self):
        self.piece("src/p.glb", self.write("bad.png", b"\x89PNG\r\n\x1a\n" + bytes(40)))
        self.assertRegex(self.build(status=1)["stderr"], r"\Asrc/p.glb")

    def test_copies_of_an_image(self):
        self.noise("src/a/atlas.png", side=256)
        self.build()
        self.kiln("pack", "out", "-o", "one.kpak")
        for name in ["b/atlas.png", "c/atlas.png", "c/renamed.png"]:
            self.noise(f"src/{name}", side=256)
        self.assertEqual(list(self.rows(self.build(), "cooked")), ["c/renamed.png"])
        self.assertEqual(self.cached_blobs(), 2)
        self.assertEqual(len({path.stat().st_ino for path in self.folder.glob("out/*/atlas*")}), 1)
        self.assertEqual(self.build()["unchanged"], 4)

        self.kiln("pack", "out", "-o", "shared.kpak")
        self.kiln("pack", "out", "-o", "old.kpak", "--no-sharing")
        one, shared, old = (
            (self.folder / f"{name}.kpak").read_bytes() for name in ["one", "shared", "old"]
        )
        self.assertEqual([pack[8] for pack in (one, shared, old)], [1, 2, 1])
        self.assertLess(len(shared), 1.1 * len(one))
        self.assertGreater(len(old), 3.9 * len(one))
        self.kiln("verify", "shared.kpak")
        self.assertEqual(
            self.inspect("shared.kpak", "c/renamed.png"), self.inspect("out/c/renamed.png.kiln")
        )

        self.noise("src/b/atlas.png", 1, 256)
        self.assertEqual(list(self.rebuilt()), ["b/atlas.png"])
        self.assert_same(self.contents(), self.clean_build())

    def test_one_cause_in_a_kit_is_one_line(self):
        for number in range(203):
            self.piece(f"src/{number:03}.glb", None, f"paint{number}", uri="atlas.png")
        self.assertRegex(
            self.build()["stderr"],
            r"\Asrc/000.glb.*paint0.*\(and missing-texture in 202 more assets;.*\n\Z",
        )
