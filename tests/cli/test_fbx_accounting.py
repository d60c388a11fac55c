"""What the FBX reader does with data that is not part of the look: it carries custom data, and
names whatever it leaves out."""

import numpy as np
from fbx_case import FbxCase
from fbx_files import TETRA, Fbx, Letter, User, array, layer_element, node


class Unread(FbxCase):
    def setUp(self):
        super().setUp()
        self.fbx = Fbx()
        self.model, self.geometry = self.fbx.mesh("a")

    def assert_reported(self, *phrases):
        self.load(self.fbx)
        self.assertEqual(len(self.said.splitlines()), len(phrases), self.said)
        for phrase in phrases:
            self.assertIn(phrase, self.said)

    def test_unknown_objects_properties_and_layer_elements(self):
        fbx = self.fbx
        fbx.add("Cloth", "cape")
        fbx.add("Cloth", "flag")
        fbx.add("Deformer", "wobble", "Lattice", to=self.geometry)
        holes = layer_element("Hole", "ByPolygon", array("Holes", [0, 1, 0, 0], "i"))
        fbx.mesh("b", layers=[holes], Wobble=2.0, Off=0.0)
        fbx.add("Material", "m", "", {"Maya|coat": 0.5, "Maya|coatIOR": 1.5}, to=self.model)
        fbx.settings["Gravity"] = 9.8
        self.assert_reported(
            'Cloth "cape" is left out, like 1 more',
            'connection from Deformer (Lattice) "wobble" to Geometry (Mesh) "a"',
            'LayerElementHole of Geometry (Mesh) "b" is left out',
            'Wobble of Model (Mesh) "b" is left out',
            'Maya|coat of Material "m" is left out',
            "Gravity of GlobalSettings",
        )

    def test_a_property_whose_neutral_value_is_one(self):
        self.fbx.model("casts", **{"Casts Shadows": 1})
        self.fbx.model("does not", **{"Casts Shadows": 0})
        self.assert_reported('Casts Shadows of Model (Null) "does not"')

    def test_connections_that_are_not_followed(self):
        fbx = self.fbx
        first, second = fbx.model("first"), fbx.model("second")
        child = fbx.model("child", first)
        fbx.link(child, second)
        fbx.link(child, first)
        fbx.link(fbx.mesh("b")[1], self.model)
        fbx.links.append(node("C", "PP", first, "Lcl Rotation", second, "Lcl Scaling"))
        self.assert_reported(
            'from Model (Null) "child" to Model (Null) "second"',
            'from Geometry (Mesh) "b" to Model (Mesh) "a"',
            'from Model (Null) "first" to Lcl Scaling of Model (Null) "second"',
        )

    def test_what_cannot_change_the_result_is_not_reported(self):
        fbx = self.fbx
        fbx.add("Material", "unused", "", {"Maya|coat": 1.0})
        fbx.add("CollectionExclusive", "layer", "DisplayLayer", {"Color": (1, 0, 0)})
        fbx.model("limited", RotationMinX=1, RotationMin=(-9, 0, 0), Size=33.0)
        stack, layer = fbx.stack("take", 0, 1)
        fbx.animate(layer, self.model, "Lcl Translation", [(0, 0), (1, 1)])
        fbx.animate(layer, self.model, "Visibility", [(0, 1), (1, 1)])
        muted = fbx.add("AnimationLayer", "muted", "", {"Mute": 1}, to=stack)
        fbx.animate(muted, self.model, "Visibility", [(0, 1), (1, 0)])
        self.assert_reported()

    def test_a_constant_curve_that_differs_from_the_value_at_rest(self):
        shown = self.fbx.model("shown", Visibility=1.0)
        _, layer = self.fbx.stack("take", 0, 1)
        self.fbx.animate(layer, shown, "Visibility", [(0, 0), (1, 0)])
        self.assert_reported('the animation of Visibility on "shown" is left out')

    def test_a_take_whose_target_is_missing(self):
        channel = node("Channel", "Visibility", children=[node("Default", 0)])
        target = node("Model", "Model::gone", children=[channel])
        self.fbx.takes.append(node("Take", "walk", children=[target]))
        self.assert_reported('take "walk" animates "Model::gone", which is not in the file')

    def test_subdivision_and_light_falloff(self):
        self.fbx.creator = "Blender (stable FBX IO) - 3.4.1 - 4.37.5"
        self.fbx.mesh("cage", layers=[node("Smoothness", 2), node("PreviewDivisionLevels", 1)])
        for name, kind, decay in (("sun", 1, 0), ("square", 0, 2), ("linear", 0, 1)):
            self.fbx.model(name, subclass="Light", LightType=kind, DecayType=decay)
        self.assert_reported('"cage" is shown subdivided', 'DecayType of Model (Light) "linear"')

    def test_no_mesh_is_lost_in_silence(self):
        fbx = self.fbx
        fbx.mesh("cloud", faces=[])
        fbx.link(999, fbx.model("broken", subclass="Mesh"))
        fbx.mesh("odd", layers=[layer_element("UV", "ByPatch", array("UV", [0, 0]))])
        self.assert_reported(
            '"cloud" has 4 vertices and no polygons',
            '"broken" has no geometry',
            'LayerElementUV of "odd" has the unknown mapping "ByPatch"',
        )

    def test_a_geometry_with_no_subclass_is_a_mesh(self):
        name, values, children = self.fbx.objects[-1]
        self.fbx.objects[-1] = (name, [*values[:2], ""], children)
        self.assert_same_points(self.load(self.fbx).positions, TETRA)


class CustomData(FbxCase):
    def properties(self):
        rows = self.inspect()["custom_properties"]
        return {(row["owner"], row["name"]): row["value"] for row in rows}

    def test_user_properties_in_every_encoding(self):
        values = {
            "odd": User("LongLong", 2**53 + 1),
            "health": User("Integer", -5, -100, 100),
            "speed": User("Number", 2, 0, 10),
            "solid": User("Bool", Letter("Y")),
            "open": User("bool", 0),
            "team": User("Enum", 1, "red~blue"),
            "tag": User("KString", "porte é"),
            "aim": User("Vector", 1.0, 2.0, 0.5),
            "currentUVSet": User("KString", "map1"),
        }
        wanted = {"odd": 2**53 + 1, "health": -5, "speed": 2.0, "solid": True, "open": False}
        wanted |= {"team": 1, "tag": "porte é", "aim.0": 1.0, "aim.1": 2.0, "aim.2": 0.5}
        for version in (6100, 7400):
            fbx = Fbx(version)
            fbx.mesh("a", **values)
            for content in (fbx.ascii(), fbx.binary()):
                self.assertEqual(self.cook(self.write("a.fbx", content)), "")
                got = {name: value for (_, name), value in self.properties().items()}
                self.assertEqual(got, wanted)
                self.assertEqual(
                    [type(got[name]) for name in wanted], [*map(type, wanted.values())]
                )

    def test_every_owner(self):
        fbx = Fbx()
        model, geometry = fbx.mesh("a", id=User("ULongLong", 2**64 - 1), data=User("Blob", 3))
        fbx.objects[geometry - 1][2][0] = fbx.properties({"area": User("int", 1)})
        fbx.add(
            "NodeAttribute", "", "Null", {"id": User("int", 0), "size": User("int", 2)}, to=model
        )
        fbx.add("Material", "m", "", {"sound": User("KString", "wood")}, to=model)
        stack = fbx.add("AnimationStack", "take", "", {"loop": User("bool", 1)})
        layer = fbx.add("AnimationLayer", "base", to=stack)
        fbx.animate(layer, model, "Lcl Translation", [(0, 0), (1, 1)])
        self.load(fbx)
        self.assertEqual(
            self.properties(),
            {
                ("node", "id"): str(2**64 - 1),
                ("node", "size"): 2,
                ("mesh", "area"): 1,
                ("material", "sound"): "wood",
                ("clip", "loop"): True,
            },
        )
        self.assertIn('data of Model (Mesh) "a" is left out', self.said)
        self.assertIn('id of NodeAttribute (Null) "" is left out', self.said)

    def test_further_colour_sets_and_user_data_follow_their_vertices(self):
        wind = np.c_[np.array(TETRA) / 4, np.ones(4)]
        ids = [2**24 + 1 + int(sum(point)) for point in TETRA]
        data = [node("UserDataType", "Integer"), array("UserData", ids, "i")]
        layers = [
            layer_element("Color", "AllSame", array("Colors", [1, 0, 0, 1]), name="paint"),
            layer_element("Color", "ByVertice", array("Colors", wind), name="wind"),
            layer_element("Color", "ByVertice", array("Colors", wind * 2), name="wind"),
            layer_element("UserData", "ByVertice", node("UserDataArray", children=data), name="id"),
        ]
        fbx = Fbx()
        fbx.mesh("a", layers=layers)
        shape = self.load(fbx)
        self.assertEqual(self.said, "")
        np.testing.assert_array_equal(shape.colors, [[1, 0, 0]] * len(shape.positions))
        report, blob = self.inspect(), (self.folder / "out.kiln").read_bytes()
        (start,) = (row["offset"] for row in report["sections"] if row["type"] == "CVRT")
        got = {
            row["name"]: np.frombuffer(
                blob,
                "i4" if row["name"] == "id" else "f4",
                len(shape.positions) * row["components"],
                start + row["offset"],
            ).reshape(len(shape.positions), -1)
            for row in report["custom_attributes"]
        }
        points = shape.positions.round()
        self.assertEqual(set(got), {"wind", "COLOR_1", "id"})
        np.testing.assert_array_equal(got["wind"][:, :3], points / 4)
        np.testing.assert_array_equal(got["COLOR_1"][:, :3], points / 2)
        np.testing.assert_array_equal(got["id"][:, 0], 2**24 + 1 + points.sum(axis=1))
