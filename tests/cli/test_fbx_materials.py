"""FBX's materials and textures, on generated files."""

import base64

import numpy as np
from fbx_case import FbxCase
from fbx_files import TETRA, Fbx, array, layer_element, node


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
