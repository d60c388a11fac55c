"""Builds, evaluates and exports scenes inside Blender. Tests run scripts that import this through
`host.run_in_blender`."""

import sys
from pathlib import Path
from typing import Any, Iterable, NamedTuple, Optional, Sequence

import bpy
from mathutils import Matrix

Point = Sequence[float]

# Blender has Z up, and Kiln has Y up.
TO_KILN = Matrix(((1, 0, 0, 0), (0, 0, 1, 0), (0, -1, 0, 0), (0, 0, 0, 1)))


class Bone(NamedTuple):
    name: str
    parent: Optional[str]
    head: Point
    tail: Point
    roll: float = 0


def script_arguments() -> list[str]:
    return sys.argv[sys.argv.index("--") + 1 :]


def clear_scene(first_frame: int = 0, last_frame: int = 10, frame_rate: int = 24) -> None:
    """Removes everything. This is much quicker than loading the factory settings again."""
    kinds = ("objects", "meshes", "armatures", "materials", "images", "actions")
    bpy.data.batch_remove([item for kind in kinds for item in getattr(bpy.data, kind)])
    scene = bpy.context.scene
    scene.frame_start, scene.frame_end, scene.render.fps = first_frame, last_frame, frame_rate
    scene.frame_set(first_frame)


def add_object(name: str, data: Any = None, parent: Any = None) -> Any:
    """Adds an object to the scene. With no data, it is an empty."""
    result = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(result)
    result.parent = parent
    return result


def make_mesh(name: str, points: Sequence[Point], faces: Sequence[Sequence[int]]) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(points, [], faces)
    return mesh


def add_armature(name: str, bones: Iterable[Bone], parent: Any = None) -> Any:
    """Adds an armature object. Each bone must come after its parent."""
    armature = add_object(name, bpy.data.armatures.new(name), parent)
    bpy.context.view_layer.objects.active = armature
    bpy.ops.object.mode_set(mode="EDIT")
    for bone in bones:
        added = armature.data.edit_bones.new(bone.name)
        added.head, added.tail, added.roll = bone.head, bone.tail, bone.roll
        added.parent = armature.data.edit_bones[bone.parent] if bone.parent else None
    bpy.ops.object.mode_set(mode="OBJECT")
    return armature


def bind_skin(target: Any, armature: Any, weights: Sequence[dict[str, float]]) -> None:
    """Skins a mesh object. `weights` gives each vertex's weights by the name of the bone."""
    for bone in armature.data.bones:
        target.vertex_groups.new(name=bone.name)
    for vertex, influences in enumerate(weights):
        for name, weight in influences.items():
            target.vertex_groups[name].add([vertex], weight, "REPLACE")
    target.modifiers.new("skin", "ARMATURE").object = armature


def insert_key(owner: Any, frame: int, **values: Any) -> None:
    """Sets properties of an object, a pose bone or a shape key, and keys them."""
    for name, value in values.items():
        setattr(owner, name, value)
        owner.keyframe_insert(name, frame=frame)


def get_corner_colors(mesh: Any) -> list[list[float]]:
    """Returns the first colour attribute for each corner, in sRGB with linear alpha, or white."""
    if not mesh.color_attributes:
        return [[1.0] * 4 for _ in mesh.loops]
    colors = mesh.color_attributes[0]
    by_point = colors.domain == "POINT"
    return [
        list(colors.data[loop.vertex_index if by_point else loop.index].color_srgb)
        for loop in mesh.loops
    ]


def evaluate_polygons(frame: int) -> list[dict[str, Any]]:
    """Returns every polygon that Blender draws at a frame, in Kiln's coordinates.

    A polygon has the name of its object and of its material, whether its object is mirrored, and
    for each corner a position, a normal, a colour and the UVs of every set, with v down."""
    bpy.context.scene.frame_set(frame)
    graph = bpy.context.evaluated_depsgraph_get()
    polygons = []
    for original in sorted(bpy.context.scene.objects, key=lambda item: item.name):
        if original.type != "MESH":
            continue
        evaluated = original.evaluated_get(graph)
        mesh = evaluated.to_mesh()
        mesh.calc_normals_split()
        matrix = TO_KILN @ evaluated.matrix_world
        normal_matrix = matrix.to_3x3().inverted().transposed()
        colors = get_corner_colors(mesh)
        for polygon in mesh.polygons:
            loops = [mesh.loops[i] for i in polygon.loop_indices]
            slots = original.material_slots
            polygons.append(
                {
                    "object": original.name,
                    "material": slots[polygon.material_index].name if slots else None,
                    "mirrored": matrix.determinant() < 0,
                    "positions": [(matrix @ mesh.vertices[c.vertex_index].co)[:] for c in loops],
                    "normals": [(normal_matrix @ c.normal).normalized()[:] for c in loops],
                    "colors": [colors[c.index] for c in loops],
                    "uvs": [
                        [(s.data[c.index].uv[0], 1 - s.data[c.index].uv[1]) for s in mesh.uv_layers]
                        for c in loops
                    ],
                }
            )
        evaluated.to_mesh_clear()
    return polygons


def export_fbx(path: Path, **settings: Any) -> None:
    """Exports the scene's animation as one clip, with a key on every frame."""
    defaults = {
        "bake_anim_use_all_actions": False,
        "bake_anim_use_nla_strips": False,
        "bake_anim_simplify_factor": 0,
    }
    bpy.ops.export_scene.fbx(filepath=str(path), **{**defaults, **settings})


def export_gltf(path: Path, **settings: Any) -> None:
    """Exports the scene's animation as one clip, to a .glb or a .gltf file."""
    defaults = {
        "export_format": "GLB" if path.suffix == ".glb" else "GLTF_SEPARATE",
        "export_nla_strips": False,
    }
    bpy.ops.export_scene.gltf(filepath=str(path), **{**defaults, **settings})


def export_obj(path: Path, **settings: Any) -> None:
    """Exports the current frame."""
    bpy.ops.wm.obj_export(filepath=str(path), **settings)
