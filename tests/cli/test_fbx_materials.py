"""FBX's materials and textures, on generated files."""

import base64

import numpy as np
from fbx_case import FbxCase
from fbx_files import TETRA, Fbx, array, layer_element, node

MAYA, MAX = {"program": "Maya"}, {"program": "3ds Max"}
BLENDER = {"creator": "Blender (stable FBX IO) - 3.4.1 - 4.37.5"}


def uv_set(channel, name, size):
    uvs = array("UV", np.array(TETRA)[:, :2] * size)
    return layer_element(f"{channel}UV", "ByVertice", uvs, name=name)


class Materials(FbxCase):
    def test_materials_by_polygon_and_duplicates_merge(self):
        fbx = Fbx()
        slots = layer_element(
            "Material",
            "ByPolygon",
            array("Materials", [0, 1, 2, 0], "i"),
            reference="IndexToDirect",
        )
        model, _ = fbx.mesh("a", layers=[slots])
        for name, color in (
            ("red", (1, 0, 0)),
            ("blue", (0, 0, 1)),
            ("also red", (1, 0, 0)),
            ("unused", (0, 1, 0)),
        ):
            fbx.add("Material", name, "", {"DiffuseColor": color, "DiffuseFactor": 0.5}, to=model)
        self.assertEqual(sorted(self.load(fbx).materials), ["blue", "red", "red", "red"])
        self.assertEqual(
            [m["color"] for m in self.inspect()["materials"]], [[0.5, 0, 0, 1], [0, 0, 0.5, 1]]
        )
        self.assertEqual(len(set(self.load(fbx, "--keep-materials").materials)), 3)

    def material(self, properties, slots, creator="test"):
        fbx = Fbx(creator=creator)
        model, _ = fbx.mesh(
            "a", layers=[layer_element("UV", "ByVertice", array("UV", np.array(TETRA)[:, :2]))]
        )
        material = fbx.add("Material", "m", "", properties, to=model)
        for number, slot in enumerate(slots):
            image = (self.folder / self.picture("gone.png", (128, 128 + number, 255))).read_bytes()
            fbx.texture(f"C:\\art\\{number}.png", material, slot, base64.b64encode(image).decode())
        self.load(fbx)
        (result,) = self.inspect()["materials"]
        return result, {slot: texture["name"] for slot, texture in result["textures"].items()}

    def test_phong_with_embedded_textures(self):
        values = {
            "SpecularColor": (1, 1, 0),
            "SpecularFactor": 0.5,
            "ShininessExponent": 64.0,
            "Opacity": 0.25,
        }
        result, images = self.material(values, ["DiffuseColor", "NormalMap", "EmissiveColor"])
        self.assertEqual(images, {"color": "0", "normal": "1", "emissive": "2"})
        self.assertEqual(
            [result[key] for key in ("specular", "shininess", "blend")],
            [[0.5, 0.5, 0], 64, "alpha"],
        )
        self.assertEqual(self.said, "")

    def test_physical_materials_of_three_tools(self):
        cases = (
            (
                {"Shininess": 56.25, "ReflectionFactor": 0.5},
                "ShininessExponent",
                "Blender (stable FBX IO) - 3.4.1 - 4.37.5",
            ),
            (
                {
                    "Maya|baseColor": (1, 0, 0),
                    "Maya|specularRoughness": 0.25,
                    "Maya|metalness": 0.5,
                },
                "Maya|specularRoughness",
                "",
            ),
            (
                {
                    f"3dsMax|Parameters|{key}": value
                    for key, value in dict(
                        base_color=(1, 0, 0), roughness=0.75, roughness_inv=1, metalness=0.5
                    ).items()
                },
                "3dsMax|Parameters|roughness_map",
                "",
            ),
        )
        for properties, slot, creator in cases:
            result, _ = self.material(properties, [], creator)
            self.assertEqual(
                [result[key] for key in ("shading", "metallic", "roughness")],
                ["metal-roughness", 0.5, 0.25],
            )
            self.assertEqual(self.material(properties, [slot], creator)[1], {"roughness": "0"})

    def cook_material(self, origin, properties, slot=None, children=(), **placement):
        fbx = Fbx(**origin)
        model, _ = fbx.mesh("a", layers=[uv_set("", "", 1)])
        material = fbx.add("Material", "m", "", properties, to=model)
        if slot:
            files = [node("RelativeFilename", self.picture("a.png", (128, 128, 255))), *children]
            fbx.add("Texture", "t", "", placement, files, material, slot)
        self.load(fbx)
        is_assumed = "program" in origin and "Rotation" in placement
        self.assertRegex(self.said, "^[^\n]*convention is assumed.*\n$" if is_assumed else "^$")
        return self.inspect()["materials"][0]

    def test_transparency_follows_the_exporter(self):
        white, black, grey = (1, 1, 1), (0, 0, 0), (0.25, 0.25, 0.25)
        for origin, factor, color, opacity, wanted in (
            (MAYA, 1.0, grey, None, 0.75),
            (MAYA, 1.0, white, None, 0),
            (MAYA, 1.0, black, 1.0, 1),
            (MAYA, 0.5, black, 1.0, 1),
            (MAX, 0.25, white, 0.75, 0.75),
            (MAX, None, white, 0.5, 0.5),
            (BLENDER, 0.75, (0.9, 0.1, 0.1), 0.25, 0.25),
            (BLENDER, 1.0, white, 0.0, 0),
            ({}, 0.75, None, None, 0.25),
            ({}, 0.75, black, 1.0, 0.25),
            ({}, 1.0, black, None, 1),
            ({}, 1.0, white, None, 1),
            ({}, 0.0, white, None, 1),
        ):
            values = {"TransparencyFactor": factor, "TransparentColor": color, "Opacity": opacity}
            with self.subTest(**origin, **values):
                result = self.cook_material(
                    origin, {k: v for k, v in values.items() if v is not None}
                )
                self.assertEqual(result["color"][3], wanted)
                self.assertEqual(result["blend"], "opaque" if wanted == 1 else "alpha")

    def test_texture_placement_follows_the_exporter(self):
        """Each case gives the points of the image at UV (0, 0), (1, 0) and (0, 1), with v up."""
        quarter, tiled = (0, 0, 90), {"Scaling": (2, 4, 1), "Translation": (0.25, 0.5, 0)}
        old = [node("ModelUVScaling", 2.0, 4.0), node("ModelUVTranslation", 0.25, 0.5)]
        plain = [(0.25, 0.5), (2.25, 0.5), (0.25, 4.5)]
        # A Mapping node with a scale of (2, 4), a quarter turn and an offset.
        mapping = {**tiled, "Scaling": (0.5, 0.25, 1), "Rotation": (0, 0, -np.pi / 2)}
        # A tiling of (2, 4) and no offset.
        centred = {"Scaling": (2, 4, 1), "Translation": (-0.5, -1.5, 0), "Rotation": quarter}
        for origin, placement, wanted in (
            *((origin, tiled, plain) for origin in (MAYA, MAX, {})),
            ({}, {"children": old}, plain),
            (BLENDER, mapping, [(0.25, 0.5), (0.25, 2.5), (-3.75, 0.5)]),
            (MAYA, {"Rotation": quarter}, [(0, 1), (0, 0), (1, 1)]),
            (MAX, {"Rotation": quarter}, [(1, 0), (1, 1), (0, 0)]),
            (MAX, centred, [(1.5, -1.5), (1.5, 2.5), (-0.5, -1.5)]),
            ({}, {"Rotation": quarter}, [(0, 0), (0, 1), (-1, 0)]),
            (
                {},
                {"Rotation": quarter, "TextureRotationPivot": (1, 0, 0)},
                [(1, -1), (1, 0), (0, -1)],
            ),
            (
                {},
                {"Scaling": (2, 2, 1), "TextureScalingPivot": (1, 1, 0)},
                [(-1, -1), (1, -1), (-1, 1)],
            ),
            ({}, {"UVSwap": 1}, [(0, 0), (0, 1), (1, 0)]),
        ):
            with self.subTest(**origin, **placement):
                result = self.cook_material(origin, {}, "DiffuseColor", **placement)
                rows = np.reshape(result["textures"]["color"]["uv_transform"], (2, 3))
                got = np.array([(0, 1, 1), (1, 1, 1), (0, 0, 1)]) @ rows.T
                np.testing.assert_allclose(got * (1, -1) + (0, 1), wanted, atol=1e-5)

    def test_the_strength_of_a_normal_map(self):
        for origin, factor, wanted in ((BLENDER, 0.5, 0.5), (BLENDER, 0.0, 0), ({}, 0.0, 1)):
            result = self.cook_material(origin, {"BumpFactor": factor}, "NormalMap")
            self.assertEqual(result["normal_scale"], wanted)

    def test_6_1_assigns_textures_per_face(self):
        fbx = Fbx(6100)
        model, _ = fbx.mesh(
            "a", layers=[layer_element("Texture", "ByPolygon", node("TextureId", 0, 1, 1, 1))]
        )
        for name in ("brick.png", "moss.png"):
            fbx.texture(self.picture(name, (9, 9, len(name))), model, None)
        self.load(fbx)
        self.assertEqual(
            [m["textures"]["color"]["name"] for m in self.inspect()["materials"]],
            ["brick.png", "moss.png"],
        )

    def sets_of_textures(self):
        (material,) = self.inspect()["materials"]
        return {slot: texture["uv_set"] for slot, texture in material["textures"].items()}

    def test_a_texture_names_its_uv_set_and_a_repeated_set_counts_once(self):
        fbx = Fbx()
        sets = [("Specular", "map1", 1), ("Emissive", "glow", 3), ("", "map1", 1), ("", "dirt", 2)]
        model, _ = fbx.mesh("a", layers=[uv_set(*each) for each in sets])
        material = fbx.add("Material", "m", "", {}, to=model)
        uses = {"DiffuseColor": "dirt", "SpecularColor": "map1", "EmissiveColor": "glow"}
        for slot, name in uses.items():
            fbx.texture(self.picture(f"{name}.png", (9, 9, 9)), material, slot, UVSet=name)
        self.assertAlmostEqual(self.load(fbx).uvs.max(), np.max(np.array(TETRA)[:, :2]), 3)
        self.assertEqual(self.said, "")
        self.assertEqual(self.sets_of_textures(), {"color": 1, "specular": 0, "emissive": 2})

    def test_6_1_gives_a_texture_the_uv_set_of_its_channel(self):
        fbx = Fbx(6100)
        layers = [uv_set("", "", 1), uv_set("Emissive", "", 2)]
        for number, kind in enumerate(("Texture", "Emissive_Textures")):
            layers.append(layer_element(kind, "AllSame", node("TextureId", number)))
        model, _ = fbx.mesh("a", layers=layers)
        for name in ("brick.png", "embers.png"):
            fbx.texture(self.picture(name, (9, 9, len(name))), model, None)
        self.load(fbx)
        self.assertEqual(self.sets_of_textures(), {"color": 0, "emissive": 1})

    def test_a_fifth_uv_set_is_named(self):
        fbx = Fbx()
        fbx.mesh("a", layers=[*(uv_set("", name, 1) for name in "abcd"), uv_set("Bump", "e", 2)])
        self.load(fbx)
        self.assertIn('set "e" of "a" is left out', self.said)
