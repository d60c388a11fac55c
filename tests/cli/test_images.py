"""Images as artists save them: TIFF, WebP, PSD, TGA, colour profiles, orientation and cut files."""

import base64
import io
import json
import struct
import zlib

import numpy as np
from PIL import Image, ImageCms, ImageOps, PngImagePlugin

from gltf_files import Gltf
from harness import Case
from image_files import icc_profile, png_chunk, psd, tga, tiff

RGBA = np.random.default_rng(1).integers(1, 256, (19, 21, 4), np.uint8)
RGB, GRAY = RGBA[..., :3], RGBA[..., 0]
SMOOTH = np.asarray(Image.fromarray(RGB[:2, :2]).resize((48, 32), Image.BILINEAR))


def saved(image, kind, **options):
    file = io.BytesIO()
    (Image.fromarray(image) if isinstance(image, np.ndarray) else image).save(file, kind, **options)
    return file.getvalue()


def widened(image):
    return (image.astype(int) * 257).astype(">u2")


def as_rgba(image):
    image = Image.open(io.BytesIO(image)) if isinstance(image, bytes) else Image.fromarray(image)
    return np.asarray(image.convert("RGBA"))


class Images(Case):
    def texels(self, content, *options, role="data", layout="rgba8", warning=None):
        """Cooks a file whose name says nothing of its format, and returns the stored texels."""
        options = "--as", role, "--format", layout, "--no-mips", "--diagnostics", "json", *options
        said = self.cook(self.write("a.png", content), *options).splitlines()
        self.assertEqual([json.loads(line)["code"] for line in said], [warning] if warning else [])
        report = self.inspect()
        (texture,), blob = report["textures"], (self.folder / "out.kiln").read_bytes()
        (start,) = (s["offset"] for s in report["sections"] if s["type"] == "TEXL")
        shape = texture["height"], texture["width"], 4
        values = np.frombuffer(blob, "u1" if layout == "rgba8" else "<f2", np.prod(shape), start)
        return values.reshape(shape).astype(float)

    def assert_reads_as(self, content, want, *options, within=0, **settings):
        np.testing.assert_allclose(self.texels(content, *options, **settings), want, atol=within)

    def assert_refused(self, content, code):
        said = self.refusal(self.write("a.png", content), "--diagnostics", "json")
        self.assertEqual(json.loads(said.splitlines()[-1])["code"], code, said)


class Tiff(Images):
    def test_what_pillow_writes_reads_as_pillow_reads_it(self):
        for mode, compression in (
            ("RGB", "raw"),
            ("RGBA", "tiff_lzw"),
            ("LA", "tiff_adobe_deflate"),
            ("P", "packbits"),
            ("1", "group4"),
            ("YCbCr", "jpeg"),
        ):
            with self.subTest(mode):
                image = Image.fromarray(RGBA if "A" in mode else RGB).convert(mode)
                file = saved(image, "TIFF", compression=compression)
                self.assert_reads_as(file, as_rgba(file))

    def test_every_layout_and_sample_type(self):
        want = RGBA / 255
        for kind in "<u2", ">u2", ">u4", "<f2", ">f8":
            scale = np.iinfo(kind).max if "u" in kind else 1
            for layout in {}, {"planar": True}, {"tile": 16}, {"tile": 16, "planar": True}:
                with self.subTest((kind, layout)):
                    file = tiff((want * scale).astype(kind), **layout)
                    self.assert_reads_as(file, want, layout="rgba16f", within=5e-4)

    def test_floats_and_signed_integers_keep_their_values(self):
        heights = GRAY.astype("<i2") * 4 - 1
        for file in saved(heights.astype("f4"), "TIFF"), tiff(heights[..., None]):
            np.testing.assert_array_equal(self.texels(file, layout="rgba16f")[..., 2], heights)

    def test_white_may_be_zero_and_alpha_may_be_associated(self):
        self.assert_reads_as(tiff(GRAY[..., None], tags={262: [0]}), as_rgba(255 - GRAY))
        file = tiff(np.full((4, 4, 4), (20, 40, 10, 51), "u1"), tags={338: [1]})
        self.assertEqual(self.texels(file, role="color")[0, 0].tolist(), [100, 200, 50, 51])

    def test_what_is_left_out_is_reported(self):
        pages = saved(RGB, "TIFF", save_all=True, append_images=[Image.fromarray(GRAY)])
        self.assert_reads_as(pages, as_rgba(RGB), warning="ignored-feature")
        self.assert_reads_as(tiff(np.dstack([RGBA, GRAY])), RGBA, warning="ignored-feature")
        self.assert_refused(saved(Image.new("CMYK", (4, 4)), "TIFF"), "unsupported-feature")

    def test_its_orientation_is_applied(self):
        for orientation in range(2, 9):
            image = Image.fromarray(RGBA)
            image.getexif()[274] = orientation
            file, want = tiff(RGBA, tags={274: [orientation]}), ImageOps.exif_transpose(image)
            self.assert_reads_as(file, np.asarray(want), warning="image-orientation")


class Webp(Images):
    def test_lossless_lossy_and_animated(self):
        self.assert_reads_as(saved(RGBA, "WEBP", lossless=True), RGBA)
        lossy = saved(RGBA, "WEBP", quality=60)
        self.assert_reads_as(lossy, as_rgba(lossy))
        frames = {"save_all": True, "append_images": [Image.fromarray(255 - RGB)]}
        animated = saved(RGB, "WEBP", lossless=True, **frames)
        self.assert_reads_as(animated, as_rgba(RGB), warning="ignored-feature")

    def test_a_material_may_use_webp_or_tiff(self):
        vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
        self.write("a.obj", f"mtllib a.mtl\n{vertices}usemtl a\nf 1/1 2/1 3/1\n")
        for kind in "webp", "tiff":
            self.write("a.mtl", f"newmtl a\nmap_Kd {self.write('b.' + kind, saved(RGB, kind))}\n")
            self.assertEqual(self.cook("a.obj"), "")
            self.assertEqual(self.inspect()["textures"][0]["width"], 21)

    def test_a_gltf_may_embed_webp_or_tiff(self):
        for kind in "webp", "tiff":
            gltf = Gltf()
            gltf.node("a", mesh=0)
            scene, data = json.loads(gltf.text()), base64.b64encode(saved(RGB, kind)).decode()
            scene["images"] = [{"uri": f"data:image/{kind};base64,{data}"}]
            scene["textures"] = [{"source": 0}]
            scene["materials"] = [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]
            scene["meshes"][0]["primitives"][0]["material"] = 0
            self.cook(self.write("a.gltf", json.dumps(scene)))
            self.assertEqual(self.inspect()["textures"][0]["width"], 21)

    def test_a_tree_builds_though_a_tiff_in_it_cannot_be_cooked(self):
        self.write("tree/good.webp", saved(RGB, "WEBP"))
        self.write("tree/print.tif", saved(Image.new("CMYK", (4, 4)), "TIFF"))
        said = self.kiln("build", "tree", "-o", "out", "--cache", "cache").stderr
        self.assertRegex(said, "print.tif: warning: .*CMYK")
        self.assertEqual([p.name for p in self.folder.glob("out/*.kiln")], ["good.webp.kiln"])


class Psd(Images):
    def test_every_mode_depth_and_compression(self):
        self.assertEqual(as_rgba(psd(RGBA, packed=True)).tolist(), RGBA.tolist())  # checks psd()
        for image in GRAY[..., None], RGBA[..., :2], RGB, RGBA:
            want = as_rgba(np.ascontiguousarray(image.squeeze())) / 255
            for kind, scale, options in (
                ("u1", 255, {"packed": True}),
                (">u2", 65535, {"packed": True, "large": True}),
                (">f4", 1, {}),
            ):
                with self.subTest((image.shape, kind)):
                    file = psd((image / 255 * scale + (scale > 1) / 2).astype(kind), **options)
                    self.assert_reads_as(file, want, layout="rgba16f", within=5e-4)
        indexed = psd(GRAY[..., None], mode=2, palette=bytes(range(255, -1, -1)) * 3)
        self.assert_reads_as(indexed, as_rgba(255 - GRAY))

    def test_the_white_matte_is_removed_only_from_transparency(self):
        matted = np.full((4, 4, 4), (224, 244, 204, 51), "u1")
        self.assert_reads_as(psd(matted, layer_count=1), matted)
        for image in matted, widened(matted):
            file = psd(image, layer_count=-1)
            self.assertEqual(self.texels(file)[0, 0].tolist(), [100, 200, 0, 51])

    def test_what_is_left_out_is_reported(self):
        self.assert_reads_as(psd(np.dstack([RGBA, GRAY])), RGBA, warning="ignored-feature")
        self.assert_refused(psd(RGBA, mode=4), "unsupported-feature")
        no_merged_image = psd(RGB, layer_count=1, resources={1057: bytes(5)})
        self.assert_refused(no_merged_image, "unsupported-feature")


class Tga(Images):
    def test_what_pillow_writes(self):
        for mode, orientation in ("P", 1), ("LA", -1), ("RGB", -1), ("RGBA", 1):
            image = Image.fromarray(RGBA if "A" in mode else RGB).convert(mode)
            file = saved(image, "TGA", orientation=orientation, rle=mode != "RGB")
            self.assert_reads_as(file, np.asarray(image.convert("RGBA")))

    def test_a_palette_starts_at_its_first_index(self):
        palette = {"palette": bytes([1, 2, 3, 4, 5, 6]), "first_index": 7}
        self.assert_reads_as(tga(8, 0, b"\x08\x07", **palette), [[(6, 5, 4, 255), (3, 2, 1, 255)]])
        self.assert_refused(tga(8, 0, b"\x08\x06", **palette), "invalid-data")

    def test_alpha_bits(self):
        words, texels = struct.pack("<2H", 0xFC00, 0x001F), bytes([1, 2, 3, 255, 4, 5, 6, 9])
        self.assert_reads_as(tga(16, 1, words), [[(255, 0, 0, 255), (0, 0, 255, 0)]])
        self.assert_reads_as(tga(16, 0, words), [[(255, 0, 0, 255), (0, 0, 255, 255)]])
        kept, opaque = [[(3, 2, 1, 255), (6, 5, 4, 9)]], [[(3, 2, 1, 255), (6, 5, 4, 255)]]
        self.assert_reads_as(tga(32, 8, texels), kept)
        self.assert_reads_as(tga(32, 0, texels), opaque, warning="undeclared-alpha")
        self.assert_reads_as(tga(32, 0, texels), kept, "--alpha", 8)
        self.assert_reads_as(tga(32, 0, texels, attributes=3), kept)


class Metadata(Images):
    def test_a_profile_converts_colours_as_pillow_does_and_never_data(self):
        profile, muted = icc_profile(gamma=1.8), RGB // 8 + 100
        want = ImageCms.profileToProfile(
            Image.fromarray(muted), io.BytesIO(profile), ImageCms.createProfile("sRGB"), 1
        )
        want = np.asarray(want.convert("RGBA"))
        self.assertGreater(abs(want[..., :3] - muted.astype(int)).max(), 20)
        kinds = "PNG", "TIFF", "WEBP"
        files = [saved(muted, kind, icc_profile=profile, lossless=True) for kind in kinds]
        files += [psd(widened(muted), resources={1039: profile})]
        for file in files:
            self.assert_reads_as(file, want, role="color", within=1)
            self.assert_reads_as(file, as_rgba(muted))
        jpeg = saved(np.full((8, 8), 100, "u1"), "JPEG", icc_profile=icc_profile(1, gray=True))
        self.assertEqual(self.texels(jpeg, role="color")[0, 0].tolist(), [168, 168, 168, 255])

    def test_floats_take_only_the_primaries(self):
        file = psd(np.full((2, 2, 3), (2, 1, 1), ">f4"), resources={1039: icc_profile(1)})
        # ProPhoto's red is (2.034, -0.229, -0.009) in linear sRGB.
        got = self.texels(file, role="color", layout="rgba16f")[0, 0]
        np.testing.assert_allclose(got, (3.034, 0.771, 0.991, 1), atol=0.004)

    def test_an_srgb_profile_changes_nothing(self):
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        self.assert_reads_as(saved(RGBA, "PNG", icc_profile=profile), RGBA, role="color")

    def test_colours_that_cannot_be_converted_are_reported(self):
        vivid = saved(RGB, "PNG", icc_profile=icc_profile(1.8))
        self.texels(vivid, role="color", warning="out-of-gamut")
        linear = PngImagePlugin.PngInfo()
        linear.add(b"gAMA", struct.pack(">I", 100000))
        for file in saved(RGBA, "PNG", icc_profile=b"nonsense"), saved(RGBA, "PNG", pnginfo=linear):
            self.assert_reads_as(file, RGBA, role="color", warning="ignored-color-space")
            self.assert_reads_as(file, RGBA)

    def test_an_exif_orientation_is_reported_and_not_applied(self):
        exif = Image.Exif()
        exif[274] = 6
        for kind in "JPEG", "PNG", "WEBP":
            got = self.texels(saved(RGB, kind, exif=exif.tobytes()), warning="image-orientation")
            self.assertEqual(got.shape, RGBA.shape)


class MissingData(Images):
    def test_a_header_that_claims_more_than_the_data_holds(self):
        huge = struct.pack(">2H", 16384, 16384)
        for progressive in False, True:
            jpeg = saved(SMOOTH, "JPEG", progressive=progressive)
            self.assert_refused(jpeg.replace(struct.pack(">2H", 32, 48), huge, 1), "truncated-file")
            self.assert_refused(jpeg[:-12] + b"\xff\xd9", "truncated-file")
        png = saved(SMOOTH, "PNG")
        for height, code in (16384, "truncated-file"), (33, "invalid-data"):
            header = struct.pack(">2I5B", 48, height, 8, 2, 0, 0, 0)
            self.assert_refused(png[:8] + png_chunk(b"IHDR", header) + png[33:], code)
        self.assert_refused(tiff(0 * RGB, tags={256: [16384]}), "truncated-file")
        self.assert_refused(tiff(RGB, tags={256: [22]}), "invalid-data")
        short_strips = tiff(RGB, compress=lambda data: zlib.compress(data)[:-9])
        self.assert_refused(short_strips, "invalid-data")
        lossy = saved(SMOOTH, "WEBP")
        enlarged = lossy[:26] + struct.pack("<2H", 4000, 4000) + lossy[30:]
        self.assert_refused(enlarged, "invalid-data")

    def test_a_file_cut_at_any_byte_is_refused_unless_nothing_is_lost(self):
        small = RGBA[:3, :3]
        for name, file in (
            ("a.tif", tiff(small, tags={274: [1]})),
            ("b.tif", saved(small, "TIFF", compression="tiff_lzw")),
            ("a.webp", saved(small, "WEBP")),
            ("a.psd", psd(small, packed=True, layer_count=-1, resources={1047: b"abc"})),
            ("a.jpg", saved(small[..., :3], "JPEG", progressive=True)),
        ):
            outcomes = self.run_program("cut-and-cook", self.write(name, file)).stdout
            self.assertRegex(outcomes, "^r+s*$", name)
