"""Finding textures in the layouts of asset kits, and the other maps of a texture set."""

import unicodedata

import numpy as np
from harness import Case
from PIL import Image
from test_materials import FLAT, GREY, RED, card
from test_md5 import MESH


class Search(Case):
    def found(self, model):
        return self.inspect(model)["materials"][0]["textures"]["color"]["found"]

    def test_a_kit_keeps_its_atlas_in_a_sibling_folder(self):
        for models, images in [
            ("props", "texture"),
            ("OBJ format", "art"),
            ("props", "Atlas 2k"),
            ("models/fbx", "Textures"),
        ]:
            with self.subTest(models=models, images=images):
                self.setUp()
                self.picture(f"kit/{images}/atlas.png", RED)
                model = self.write(f"kit/{models}/a.x", card("atlas.png"))
                self.assertEqual(self.cook(model), "")
                self.assertRegex(self.found(model), f"/{images}/atlas.png$")

    def test_an_unrelated_sibling_is_a_warning(self):
        self.picture("kit/stuff/skin.png", RED)
        model = self.write("kit/hero/a.x", card("skin.png"))
        self.assertIn("may be unrelated", self.cook(model))
        self.assertEqual(self.cook(model, "--texture-path", "kit/stuff"), "")

    def test_an_ambiguous_image_or_another_models_is_not_taken(self):
        self.picture("kit/orc/skin.png", RED)
        self.write("kit/orc/orc.x", card("skin.png"))
        model = self.write("kit/hero/a.x", card("skin.png"))
        self.assertEqual(self.found(model), "missing")
        self.picture("kit/red/skin.png", RED)
        self.picture("kit/grey/skin.png", GREY)
        self.assertEqual(self.found(model), "missing")

    def test_a_build_notices_a_new_sibling_folder(self):
        self.write("kit/obj/a.x", card("atlas.png"))
        self.assertIn("is missing", self.kiln("build", "kit", "-o", "out").stderr)
        self.write("kit/notes.txt", "")
        self.assertIn("0 cooked", self.kiln("build", "kit", "-o", "out").stdout)
        self.picture("kit/art/atlas.png", RED)
        self.assertIn("2 cooked", self.kiln("build", "kit", "-o", "out").stdout)
        self.assertEqual(self.inspect("out/obj/a.x.kiln")["textures"][0]["asset"], "art/atlas.png")

    def test_a_tiff_that_cannot_be_decoded_gives_way_as_in_release_0_1(self):
        self.write("a.x", card("hull.tif"))
        self.write("hull.tif", b"II*\0 and then nothing")
        self.assertRegex(self.cook("a.x"), "hull.tif: note: .*not used(.|\n)*warning: .*missing")
        self.picture("hull.png", RED)
        self.assertNotIn("warning", self.cook("a.x", "--strict"))
        self.assertEqual(self.found("a.x"), "hull.png")
        self.picture("hull.tif", GREY)
        self.assertEqual(self.found("a.x"), "hull.tif")

    def test_names_match_in_any_normalization_form_and_case(self):
        for written, stored in [("NFC", "NFD"), ("NFD", "NFC")]:
            for name in "Été/béton.png", "벽/돌がき.png":
                with self.subTest(written=written, name=name):
                    self.setUp()
                    path = self.picture(unicodedata.normalize(stored, name.upper()), RED)
                    self.picture(unicodedata.normalize(stored, "ÉTÉ/BÈTON.PNG"), GREY)
                    self.write("a.x", card(unicodedata.normalize(written, name)))
                    self.assertEqual(self.found("a.x"), path)


class Companions(Case):
    def maps(self):
        textures = self.inspect()["materials"][0]["textures"]
        return {slot: (t["name"], t["channel"], *t["flags"]) for slot, t in textures.items()}

    def cook_set(self, color, others, *options):
        self.setUp()
        # Each image differs, because equal images become one texture.
        for i, name in enumerate(others):
            self.picture(name, (128, 200, 230, 255) if "nor" in name.lower() else (i, 99, 199, 50))
        return self.cook(
            self.write("a.x", card(self.picture(color, RED))), "--no-compression", *options
        )

    def normal_green(self):
        index = self.inspect()["materials"][0]["textures"]["normal"]["texture"]
        self.kiln("export", "out.kiln", "-o", "n.png", "--texture", index)
        with Image.open(self.folder / "n.png") as image:
            return np.asarray(image)[0, 0, 1]

    def test_the_sets_of_each_tool(self):
        for color, wanted in {
            "M_BaseColor.png": {
                "normal": ("M_Normal_OpenGL.png", "rgb"),
                "roughness": ("M_Roughness.png", "r"),
                "metallic": ("M_Metallic.png", "r"),
                "occlusion": ("M_Mixed_AO.png", "r"),
                "emissive": ("M_Emissive.png", "rgb"),
            },
            "M_AlbedoTransparency.png": {
                "roughness": ("M_MetallicSmoothness.png", "a", "invert"),
                "metallic": ("M_MetallicSmoothness.png", "r"),
            },
            "rock_02_diff_2k.png": {
                "normal": ("rock_02_nor_gl_2k.png", "rgb"),
                "occlusion": ("rock_02_arm_2k.png", "r"),
                "roughness": ("rock_02_arm_2k.png", "g"),
                "metallic": ("rock_02_arm_2k.png", "b"),
            },
            "Tiles004_1K-PNG_Color.png": {
                "normal": ("Tiles004_1K-PNG_NormalGL.png", "rgb"),
                "roughness": ("Tiles004_1K-PNG_Roughness.png", "r"),
                "metallic": ("Tiles004_1K-PNG_Metalness.png", "r"),
                "occlusion": ("Tiles004_1K-PNG_AmbientOcclusion.png", "r"),
                "opacity": ("Tiles004_1K-PNG_Opacity.png", "r"),
            },
        }.items():
            with self.subTest(color):
                others = {entry[0] for entry in wanted.values()} | {"rock_02_rough_4k.png"}
                self.assertRegex(self.cook_set(color, others, "--strict"), "note: .*texture set")
                maps = self.maps()
                del maps["color"]
                self.assertEqual(maps, wanted)
                material = self.inspect()["materials"][0]
                self.assertEqual(material["shading"], "metal-roughness")
                self.assertEqual(material["roughness"], 1)

    def test_an_ordinary_name_brings_no_set(self):
        self.assertEqual(self.cook_set("a_diffuse.png", ["a_roughness.png"]), "")
        self.assertEqual(set(self.maps()), {"color"})

    def test_a_directx_normal_map_is_flipped(self):
        for others, is_flipped in [
            (["a_NormalGL.png", "a_NormalDX.png"], False),
            (["a_NormalDX.png"], True),
            (["a_Normal.png"], False),
            (["a_Normal.png", "a_OcclusionRoughnessMetallic.png"], True),
        ]:
            with self.subTest(others):
                self.cook_set("a_Color.png", others)
                self.assertEqual(self.normal_green() < 128, is_flipped)

    def test_an_override_wins_over_the_set(self):
        self.cook_set("a_Color.png", ["a_Roughness.png", "a_Metallic.png"])
        for entry, slots in [
            ("{roughness: 0.25}", {"color", "metallic"}),
            ("{shading: phong}", {"color"}),
            ("{textures: {metallic: none}}", {"color", "roughness"}),
        ]:
            self.write("a.x.yaml", f"materials:\n  card: {entry}\n")
            self.cook("a.x")
            self.assertEqual(set(self.maps()), slots, entry)

    def test_an_md5_shader_with_an_extension(self):
        for shader, color in [("imp.tga", "imp.png"), ("imp_d.tga", "imp_d.tga"),
                              ("imp.tga", "imp_d.tga")]:
            with self.subTest(shader=shader, color=color):
                self.setUp()
                for name, texels in (color, RED), ("imp_local.tga", FLAT), ("imp_s.tga", GREY):
                    self.picture(name, texels)
                self.cook(self.write("a.md5mesh", MESH.replace('shader ""', f'shader "{shader}"')))
                self.assertEqual(
                    {slot: entry[0] for slot, entry in self.maps().items()},
                    {"color": color, "normal": "imp_local.tga", "specular": "imp_s.tga"},
                )
