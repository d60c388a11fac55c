"""COLLADA's geometry, nodes and materials, and the locations of its errors."""

import math

import numpy as np
from collada_files import document, flat, geometry, library, part, source
from fbx_files import TETRA, move, moved, scale, turn
from harness import Case

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
BOUND = """<node><instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="m" target="#paint">{}</instance_material>
</technique_common></bind_material></instance_geometry></node>"""
TEXTURE = '<diffuse><texture texture="{}" texcoord="map">{}</texture></diffuse>'
IMAGE = '<image id="i"><init_from>a%20b.png</init_from></image>'


def extra(content):
    return f'<extra><technique profile="FCOLLADA">{content}</technique></extra>'


class ColladaCase(Case):
    def load(self, text):
        self.assertEqual(self.cook(self.write("a.dae", text)), "")
        return self.export()


class Geometry(ColladaCase):
    def test_every_primitive(self):
        for tag, lists in (
            ("triangles", "<p>0 1 2 0 2 3</p>"),
            ("polylist", "<vcount>4</vcount><p>0 1 2 3</p>"),
            ("polygons", "<p>0 1 2</p><p>0 2 3</p>"),
            ("trifans", "<p>0 1 2 3</p>"),
            ("tristrips", "<p>0 1 3 2 2</p>"),
        ):
            shape = geometry("g", SQUARE, f"<{tag}>VERTEX{lists}</{tag}>")
            mesh = self.load(document(part(), geometries=shape))
            np.testing.assert_allclose(mesh.areas(), [(0, 0, 0.5)] * 2, atol=1e-4)

    def test_holes_of_either_winding(self):
        points = [(0, 0, 0), (9, 0, 0), (9, 9, 0), (5, 8, 0), (0, 9, 0)]
        holes = ""
        for i, (x, y) in enumerate((x, y) for x in (1, 4, 7) for y in (1, 3, 5)):
            ring = list(range(len(points), len(points) + 4))
            holes += f"<h>{flat([ring[:: 1 if i % 2 else -1]])}</h>"
            points += [(x + u, y + v, 0) for u, v, _ in SQUARE]
        shape = geometry(
            "g", points, f"<polygons>VERTEX<ph><p>0 1 2 3 4</p>{holes}</ph></polygons>"
        )
        self.cook(self.write("a.dae", document(part(), geometries=shape)), "--strict")
        areas = self.export().areas()[:, 2]
        self.assertGreater(areas.min(), -1e-3)
        self.assertAlmostEqual(areas.sum(), 81 - 4.5 - 9, 2)

    def test_an_accessor_skips_its_offset_and_unnamed_params(self):
        values = "7 7 " + flat((x, 9, y, z, 9) for x, y, z in TETRA)
        shape = geometry("g", sources=source("g-p", values, "X - Y Z -", offset=2))
        self.assert_same_points(self.load(document(part(), geometries=shape)).positions, TETRA)

    def test_every_spelling_gives_the_same_bytes(self):
        text = document(part('name="caf\xe9"', 1.5))
        self.load(text)
        expected = (self.folder / "out.kiln").read_bytes()
        for content in (
            text.replace("<p>", "<p\n>\n\t").replace("</p>", " <!-- c -->\n</p >"),
            text.replace('url="#g"', "url = ' #g\n'").replace("\n", "\r\n").encode("utf-16"),
            text.replace("<p>0 2", "<p><![CDATA[0]]>&#32;2").replace("1.5 0", "1,5 0"),
            ('<?xml version="1.0" encoding="ISO-8859-1"?>' + text).encode("latin-1"),
            '<!DOCTYPE COLLADA [<!ENTITY x "1.5">]>' + text.replace("1.5 0", "&x; 0"),
        ):
            self.cook(self.write("a.dae", content), "--strict")
            self.assertEqual((self.folder / "out.kiln").read_bytes(), expected)

    def test_errors_give_line_and_column(self):
        valid = document(part())
        for old, new, mark, words in (
            ("</mesh>", "</mosh>", "mosh>", "mismatched tag inside <mesh>"),
            (valid[valid.index("<triangles") + 5 :], "", "<tria", "end of the file inside <mesh>"),
            ("<p>0", "<p>zero", "zero", "whole number in <p>"),
            ("<p>0 2", "<p>0\n77", "77", "index 77 is out of range"),
            ('"12">0', '"12">nought', "nought", "expected a number"),
            ('count="12"', 'count="15"', "<float_array", "has 12 numbers"),
            ('url="#w"', 'url="#gone"', "<instance_visual", '"#gone", and no <visual_scene>'),
            ('source="#g-p"', 'source="#gone"', '<input semantic="POS', '"#gone"'),
            ('url="#g"', 'url="#gone"', "<instance_geometry", "no <geometry>"),
            ('url="#g"', 'url="b.dae#g"', "<instance_geometry", "in another file"),
            ("mesh>", "brep>", "<geometry", "B-rep"),
        ):
            with self.subTest(words):
                text = valid.replace(old, new)
                before = text[: text.index(mark)].split("\n")
                self.assertRegex(
                    self.refusal(self.write("a.dae", text)),
                    f"^a.dae:{len(before)}:{len(before[-1]) + 1}: error: .*{words}",
                )

    def test_entities_and_nesting_are_limited(self):
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
        for declarations, inside, words in (
            (f'<!ENTITY e0 "aaaaaaaaaa">{entities}', "&e9;", "entities expand"),
            ('<!ENTITY e SYSTEM "b.xml">', "&e;", "in another file"),
            ("", "<a>" * 9000, "nested over 8192"),
        ):
            text = f"<!DOCTYPE COLLADA [{declarations}]>" + document(part(), asset=inside)
            self.assertIn(words, self.refusal(self.write("a.dae", text)))

    def test_unescaped_names_are_only_a_warning(self):
        said = self.cook(self.write("a.dae", document(part('name="<salt> & pepper"'))))
        self.assertRegex(said, r"^a.dae:\d+:\d+: warning: bad XML")
        self.assertEqual(self.inspect()["nodes"][1]["name"], "<salt> & pepper")


class Nodes(ColladaCase):
    def test_every_transform_element(self):
        shear = np.eye(4)
        shear[0, 1] = 1
        matrix = move((1, 2, 3)) @ turn((10, 20, 30))
        for elements, expected in (
            (
                "<rotate>0 0 2 30</rotate><scale>1 -2 3</scale>",
                turn((0, 0, 30)) @ scale((1, -2, 3)),
            ),
            ("<scale>1 2 3</scale><rotate>1 0 0 30</rotate>", scale((1, 2, 3)) @ turn((30, 0, 0))),
            (
                f"<matrix>{flat(matrix)}</matrix><translate>1 0 0</translate>",
                matrix @ move((1, 0, 0)),
            ),
            ("<lookat>5 0 0 0 0 0 0 1 0</lookat>", move((5, 0, 0)) @ turn((0, 90, 0))),
            ("<skew>45 0 1 0 1 0 0</skew>", shear),
        ):
            mesh = self.load(document(part(inside=elements)))
            self.assert_same_points(mesh.positions, moved(expected))

    def test_units_and_up_axes(self):
        for axis, angles in ("X", (0, 0, 90)), ("Y", (0, 0, 0)), ("Z", (-90, 0, 0)):
            asset = f'<unit meter="0.5"/><up_axis> {axis}_UP\n</up_axis>'
            mesh = self.load(document(part(x=2), asset=asset))
            self.assert_same_points(mesh.positions, moved(turn(angles) @ move((2, 0, 0))) / 2)

    def test_cameras_and_lights(self):
        lens = "<perspective><xfov>90</xfov><aspect_ratio>2</aspect_ratio></perspective>"
        spot = "<spot><color>4 2 0</color><falloff_angle>60</falloff_angle></spot>"
        libraries = library(
            "cameras",
            f'<camera id="c"><optics><technique_common>{lens}</technique_common></optics></camera>',
        ) + library("lights", f'<light id="l"><technique_common>{spot}</technique_common></light>')
        self.load(
            document(part(inside='<instance_camera url="#c"/><instance_light url="#l"/>'),
                     libraries)
        )
        report = self.inspect()
        (camera,), (light,) = report["cameras"], report["lights"]
        self.assertAlmostEqual(camera["vertical_fov"], 2 * math.atan(0.5), 4)
        self.assertEqual((light["color"], light["intensity"]), ([1, 0.5, 0], 4))
        self.assertAlmostEqual(light["outer_angle"], math.radians(30), 4)

    def test_unread_elements_are_named_unless_they_are_neutral(self):
        self.load(document(part(inside=extra("<layer>3</layer><wobble>0.0</wobble>"))))
        inside = extra("<wobble>2</wobble>") + '<instance_cloth url="#x"/>'
        said = self.cook(self.write("a.dae", document(part(inside=inside) * 2)))
        self.assertIn("<wobble> in <node> is left out, here and in 1 more", said)
        self.assertIn("<instance_cloth> in <node>", said)


class Materials(ColladaCase):
    def material(self, shader, params="", image=IMAGE, binding="", kind="phong", asset=""):
        self.picture("a b.png", (0, 200, 0))
        inputs = "".join(
            f'<input semantic="TEXCOORD" source="#uv" offset="0" set="{n}"/>' for n in (3, 7)
        )
        sources = source("g-p", flat(SQUARE), "X Y Z") + source("uv", flat(SQUARE), "S T P")
        shape = geometry(
            "g", SQUARE, f'<trifans material="m">VERTEX{inputs}<p>0 1 2 3</p></trifans>', sources
        )
        effect = f"""<effect id="e"><profile_COMMON>{params}<technique sid="t">
            <{kind}>{shader}</{kind}></technique></profile_COMMON></effect>"""
        material = '<material id="paint"><instance_effect url="#e"/></material>'
        libraries = (
            library("images", image) + library("effects", effect) + library("materials", material)
        )
        self.load(document(BOUND.format(binding), libraries, shape, asset))
        return self.inspect()["materials"][0]

    def test_colours_and_parameters(self):
        got = self.material(
            """<diffuse><param ref="tint"/></diffuse><specular><color>1 1 0 1</color></specular>
            <shininess><float>50</float></shininess>""" + extra("<double_sided>1</double_sided>"),
            '<newparam sid="tint"><float4>1 0.5 0 1</float4></newparam>',
        )
        self.assertEqual(
            [got[key] for key in ("name", "color", "specular", "shininess", "flags")],
            ["paint", [1, 0.5, 0, 1], [1, 1, 0], 50, ["two-sided"]],
        )
        got = self.material("<emission><color>0 1 0 1</color></emission>", kind="constant")
        self.assertEqual((got["shading"], got["color"]), ("unlit", [0, 1, 0, 1]))

    def test_transparency_modes(self):
        old = "<contributor><authoring_tool>Google SketchUp 6.4</authoring_tool></contributor>"
        for mode, asset, opacity in (
            ("", "", 0.1),
            ("", old, 0.75),
            ('opaque="A_ONE"', old, 0.1),
            ('opaque="A_ZERO"', "", 0.9),
            ('opaque="RGB_ONE"', "", 0.25),
            ('opaque="RGB_ZERO"', "", 0.75),
        ):
            shader = f"""<transparent {mode}><color>.5 .5 .5 .2</color></transparent>
                <transparency><float>.5</float></transparency>"""
            self.assertAlmostEqual(self.material(shader, asset=asset)["color"][3], opacity, 4)

    def test_every_way_to_an_image(self):
        surface = (
            '<newparam sid="f"><surface type="2D"><init_from> i </init_from></surface></newparam>'
        )
        sampler = '<newparam sid="s"><sampler2D>{}</sampler2D></newparam>'
        data = (self.folder / self.picture("c.png", (0, 0, 9))).read_bytes().hex(" ")
        for name, params, image, expected in (
            ("i", "", IMAGE, "a b.png"),
            ("s", surface + sampler.format("<source>f</source>"), IMAGE, "a b.png"),
            ("s", sampler.format('<instance_image url="#i"/>'), IMAGE, "a b.png"),
            ("i", "", f'<image id="i"><data>{data}</data></image>', "i"),
            ("i", "", f'<image id="i"><init_from><hex>{data}</hex></init_from></image>', "i"),
        ):
            got = self.material(TEXTURE.format(name, ""), params, image)
            self.assertEqual(got["textures"]["color"]["name"], expected)

    def test_uv_set_bindings_and_placement(self):
        placement = extra("<repeatU>4</repeatU><offsetU>0.5</offsetU><wrapU>TRUE</wrapU>")
        for number, uv_set in (3, 0), (7, 1):
            binding = f'<bind_vertex_input semantic="map" input_set="{number}"/>'
            got = self.material(TEXTURE.format("i", placement), binding=binding)
            got = got["textures"]["color"]
            self.assertEqual((got["uv_set"], got["uv_transform"]), (uv_set, [4, 0, 0.5, 0, 1, 0]))
