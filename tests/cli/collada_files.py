"""Writes small COLLADA documents."""

from fbx_files import TETRA, TETRA_FACES

IDENTITY = "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"


def flat(rows):
    return " ".join(str(x) for row in rows for x in row)


def source(name, values, params="X", kind="float", param_type="float", offset=0):
    """`params` are names separated by spaces, of which "-" stands for a param with no name."""
    stride = len(params.split()) * (16 if param_type == "float4x4" else 1)
    size = len(values.split())
    listed = "".join(f'<param name="{p}" type="{param_type}"/>' for p in params.split())
    listed = listed.replace(' name="-"', "")
    return f"""<source id="{name}">
<{kind}_array id="{name}-a" count="{size}">{values}</{kind}_array>
<technique_common><accessor source="#{name}-a" count="{(size - offset) // stride}"
 offset="{offset}" stride="{stride}">{listed}</accessor></technique_common></source>"""


def geometry(name, points=TETRA, primitives=None, sources=None):
    """In `primitives`, VERTEX stands for the input of that name."""
    triangles = f'<triangles count="4" material="m">VERTEX\n<p>{flat(TETRA_FACES)}</p></triangles>'
    primitives = primitives or triangles
    vertex = f'<input semantic="VERTEX" source="#{name}-v" offset="0"/>'
    return f"""<geometry id="{name}"><mesh>
{sources or source(f"{name}-p", flat(points), "X Y Z")}
<vertices id="{name}-v"><input semantic="POSITION" source="#{name}-p"/></vertices>
{primitives.replace("VERTEX", vertex)}</mesh></geometry>"""


def document(nodes, libraries="", geometries=None, asset=""):
    return f"""<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset>{asset}</asset><library_geometries>{geometries or geometry("g")}</library_geometries>
{libraries}<library_visual_scenes><visual_scene id="w">
{nodes}
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene></COLLADA>"""


def library(kind, *items):
    return f"<library_{kind}>{''.join(items)}</library_{kind}>"


def part(attributes='id="n"', x=0, inside=""):
    return f"""<node {attributes}><translate sid="t">{x} 0 0</translate>{inside}
<instance_geometry url="#g"/></node>"""


def animation(
    target, values, times="0 1", params="X", mode="LINEAR", tangents=None, name="k", **options
):
    """`tangents` are the in-tangents, the out-tangents and their params."""
    sources = {
        "INPUT": source(f"{name}-INPUT", times, "TIME"),
        "OUTPUT": source(f"{name}-OUTPUT", values, params, **options),
        "INTERPOLATION": source(
            f"{name}-INTERPOLATION", f"{mode} " * len(times.split()), "I", "Name"
        ),
    }
    for semantic, numbers in zip(("IN_TANGENT", "OUT_TANGENT"), tangents or ()):
        sources[semantic] = source(f"{name}-{semantic}", numbers, tangents[2])
    inputs = "".join(f'<input semantic="{s}" source="#{name}-{s}"/>' for s in sources)
    return f"""<animation id="{name}">{"".join(sources.values())}<sampler id="{name}-s">{inputs}
</sampler><channel source="#{name}-s" target="{target}"/></animation>"""


def rise(node):
    return library("animations", animation(f"{node}/t.Y", "0 3"))


def skin(base="g", joints="0 0 0 0", bind_shape=IDENTITY, kind="Name", joint="Bone"):
    return f"""<controller id="c"><skin source="#{base}">
<bind_shape_matrix>{bind_shape}</bind_shape_matrix>{source("j", joint, "JOINT", kind)}
{source("m", IDENTITY, "TRANSFORM", param_type="float4x4")}{source("h", "1")}
<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#m"/>
</joints><vertex_weights count="4"><input semantic="JOINT" source="#j" offset="0"/>
<input semantic="WEIGHT" source="#h" offset="1"/><vcount>1 1 1 1</vcount>
<v>{flat((j, 0) for j in joints.split())}</v></vertex_weights></skin></controller>"""


def morph(method="NORMALIZED", weight=0):
    return f"""<controller id="mo"><morph source="#g" method="{method}">
{source("targets", "smile", "T", "IDREF")}{source("weights", str(weight))}<targets>
<input semantic="MORPH_TARGET" source="#targets"/><input semantic="MORPH_WEIGHT" source="#weights"/>
</targets></morph></controller>"""
