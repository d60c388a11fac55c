"""COLLADA: nodes that share a name, and the places of faults."""

from fbx_files import TETRA, TETRA_FACES
from harness import Case
from test_gltf import tetras

IDENTITY = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"


def source(name, words, count, params, kind="float"):
    """`params` are pairs of name and type."""
    size = len(words.split())
    listed = "".join(f'<param name="{param}" type="{type_}"/>' for param, type_ in params)
    return f"""<source id="{name}"><{kind}_array id="{name}-a" count="{size}">{words}</{kind}_array>
<technique_common><accessor source="#{name}-a" count="{count}" stride="{size // count}">{listed}
</accessor></technique_common></source>"""


def document(nodes, libraries=""):
    points = " ".join(str(x) for point in TETRA for x in point)
    return f"""<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_geometries><geometry id="g"><mesh>
{source("s", points, 4, [(axis, "float") for axis in "XYZ"])}
<vertices id="v"><input semantic="POSITION" source="#s"/></vertices>
<triangles count="4"><input semantic="VERTEX" source="#v" offset="0"/>
<p>{" ".join(str(i) for face in TETRA_FACES for i in face)}</p></triangles>
</mesh></geometry></library_geometries>{libraries}
<library_visual_scenes><visual_scene id="w">
{nodes}
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene></COLLADA>"""


def part(attributes, x):
    return f"""<node {attributes}><translate sid="t">{x} 0 0</translate>
<instance_geometry url="#g"/></node>"""


def rise(target):
    return f"""<library_animations><animation>
{source("in", "0 1", 2, [("TIME", "float")])}{source("out", "0 3", 2, [("Y", "float")])}
<sampler id="k"><input semantic="INPUT" source="#in"/><input semantic="OUTPUT" source="#out"/>
</sampler><channel source="#k" target="{target}/t.Y"/></animation></library_animations>"""


SKIN = f"""<library_controllers><controller id="c"><skin source="#g">
{source("j", "Bone", 1, [("JOINT", "name")], "Name")}
{source("m", IDENTITY, 1, [("TRANSFORM", "float4x4")])}{source("h", "1", 1, [("WEIGHT", "float")])}
<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#m"/>
</joints><vertex_weights count="4"><input semantic="JOINT" source="#j" offset="0"/>
<input semantic="WEIGHT" source="#h" offset="1"/><vcount>1 1 1 1</vcount><v>0 0 0 0 0 0 0 0</v>
</vertex_weights></skin></controller></library_controllers>"""


class Collada(Case):
    def end_of_clip(self, text):
        self.assertEqual(self.cook(self.write("a.dae", text)), "")
        return self.pose(self.inspect()["clips"][0]["name"], 1).positions

    def test_keys_move_their_own_node_whatever_its_name(self):
        for name, shown in (('name="part"', "part"), ('name="a"', "a"), ("", "b")):
            nodes = part('id="a" name="part"', 0) + part(f'id="b" {name}', 5)
            self.assert_same_points(
                self.end_of_clip(document(nodes, rise("b"))), tetras((0, 0, 0), (5, 3, 0)), 5e-3
            )
            self.assertEqual(
                [node["name"] for node in self.inspect()["nodes"]][1:], ["part", shown]
            )

    def test_keys_of_a_node_in_a_library_are_named(self):
        library = "<library_nodes>" + part('id="b"', 0) + "</library_nodes>"
        nodes = "".join(
            f'<node><translate>{x} 0 0</translate><instance_node url="#b"/></node>' for x in (0, 5)
        )
        said = self.cook(self.write("a.dae", document(nodes, library + rise("b"))))
        self.assertIn('the animation of "b" is left out', said)
        self.assert_same_points(self.export().positions, tetras((0, 0, 0), (5, 0, 0)))

    def test_each_skin_takes_the_joints_of_its_own_skeleton(self):
        nodes = "".join(
            f"""<node id="bone{x}" name="Bone" sid="Bone" type="JOINT">
            <translate sid="t">{x} 0 0</translate></node>
            <node id="body{x}"><instance_controller url="#c"><skeleton>#bone{x}</skeleton>
            </instance_controller></node>"""
            for x in (0, 5)
        )
        self.assert_same_points(
            self.end_of_clip(document(nodes, SKIN + rise("bone5"))),
            tetras((0, 0, 0), (5, 3, 0)),
            5e-3,
        )

    def test_faults_give_line_and_column(self):
        sound = document(part('id="a"', 0))
        for old, new, mark, words in (
            ("</mesh>", "</mosh>", "mosh>", "mismatched tag inside <mesh>"),
            (sound[sound.index("<triangles") + 5 :], "", "<tria", "end of the file inside <mesh>"),
            ("<p>0", "<p>zero", "zero", "whole number in <p>"),
            ("<p>0", "<p>77", "77", "index 77 is out of range"),
            ('"12">0', '"12">nought', "nought", "expected a number"),
            ('count="12"', 'count="15"', "<float_array", "has 12 numbers"),
            ('url="#w"', 'url="#gone"', "<instance_visual", '"#gone", and nothing has that id'),
            ('source="#s"', 'source="#gone"', '<input semantic="POS', '"#gone"'),
        ):
            with self.subTest(words):
                text = sound.replace(old, new)
                before = text[: text.index(mark)].split("\n")
                # assimp keeps what it had built when it gives up on a file.
                env = self.excusing_leaks_of("libassimp.so")
                self.assertRegex(
                    self.refusal(self.write("a.dae", text), env=env),
                    f"^a.dae:{len(before)}:{len(before[-1]) + 1}: error: .*{words}",
                )

    def test_a_bare_ampersand_is_only_a_warning(self):
        said = self.cook(self.write("a.dae", document(part('name="salt & pepper"', 5))))
        self.assertRegex(said, r"^a.dae:\d+:\d+: warning: bad XML")
        self.assert_same_points(self.export().positions, tetras((5, 0, 0)))
