"""Runs inside Blender: builds the scene given as JSON on stdin, and exports it as binary FBX."""

import datetime
import functools
import json
import os
import sys
from pathlib import Path
from typing import Any

import bpy
from bpy_extras.node_shader_utils import PrincipledBSDFWrapper
from io_scene_fbx import export_fbx_bin
from mathutils import Matrix

SLOTS = {
    "colour": "base_color_texture",
    "normal": "normalmap_texture",
    "specular": "specular_texture",
    "glow": "emission_color_texture",
}


def build_material(name: str, source: dict[str, Any], folder: Path) -> None:
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    shader = PrincipledBSDFWrapper(material, is_readonly=False)
    shader.base_color = (1.0, 1.0, 1.0)
    shader.roughness = source["roughness"]
    shader.specular = source["specular"]
    if "glow" in source["textures"]:
        shader.emission_color = (1.0, 1.0, 1.0)
    for role, file in source["textures"].items():
        image = bpy.data.images.load(str(folder / file), check_existing=True)
        getattr(shader, SLOTS[role]).image = image


def build_mesh(name: str, source: dict[str, Any]) -> None:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(source["points"], [], source["faces"])
    mesh.uv_layers.new().data.foreach_set("uv", [value for uv in source["uvs"] for value in uv])
    mesh.polygons.foreach_set("use_smooth", [True] * len(mesh.polygons))
    mesh.use_auto_smooth = True
    mesh.normals_split_custom_set(source["normals"])
    mesh.materials.append(bpy.data.materials[source["material"]])
    if "colours" in source:
        layer = mesh.color_attributes.new("colour", "BYTE_COLOR", "CORNER")
        layer.data.foreach_set("color_srgb", [v for rgb in source["colours"] for v in (*rgb, 1.0)])


def build_skin(node: Any, weights: dict[str, list[float]], rests: dict[str, Any]) -> None:
    """Make a bone for each joint in the node's parent, which is an armature."""
    rig = node.parent
    bpy.context.view_layer.objects.active = rig
    bpy.ops.object.mode_set(mode="EDIT")
    for joint, shares in weights.items():
        bone = rig.data.edit_bones.new(joint)
        bone.tail = (0.0, 0.1, 0.0)
        bone.matrix = Matrix(rests[joint])
        group = node.vertex_groups.new(name=joint)
        for index, share in enumerate(shares):
            if share > 0.0:
                group.add([index], share, "REPLACE")
    bpy.ops.object.mode_set(mode="OBJECT")
    node.modifiers.new("skin", "ARMATURE").object = rig


def build_nodes(scene: dict[str, Any]) -> dict[str, Any]:
    """Each node's object, or its bone if it is a joint."""
    skins = {name: mesh["weights"] for name, mesh in scene["meshes"].items() if "weights" in mesh}
    rigs = {source["parent"] for source in scene["nodes"] if source["name"] in skins}
    nodes = {}
    for source in scene["nodes"]:
        name = source["name"]
        if source["parent"] in rigs and name not in skins:
            continue
        data = bpy.data.armatures.new(name) if name in rigs else bpy.data.meshes.get(source["mesh"])
        nodes[name] = bpy.data.objects.new(name, data)
        nodes[name].parent = nodes.get(source["parent"])
        bpy.context.scene.collection.objects.link(nodes[name])
    for name, weights in skins.items():
        build_skin(nodes[name], weights, {node["name"]: node["rest"] for node in scene["nodes"]})
        for bone in nodes[name].parent.pose.bones:
            bone.rotation_mode = "XYZ"
            nodes[bone.name] = bone
    return nodes


def pose(node: Any, matrix: list[list[float]]) -> None:
    local = Matrix(matrix)
    if isinstance(node, bpy.types.PoseBone):
        local = node.bone.matrix_local.inverted() @ local
    node.location = local.to_translation()
    node.rotation_euler = local.to_euler("XYZ", node.rotation_euler)


def key_timeline(scene: dict[str, Any], nodes: dict[str, Any]) -> dict[str, tuple[int, int]]:
    """Key the rest pose at frame 0 and the clips after it. Returns each clip's frames."""
    rest = {node["name"]: [node["rest"]] for node in scene["nodes"]}
    ranges = {}
    start = 0
    for clip, tracks in (("", rest), *scene["clips"].items()):
        for name, track in tracks.items():
            node = nodes[name]
            node.rotation_euler = (0.0, 0.0, 0.0)
            for frame, matrix in enumerate(track, start):
                pose(node, matrix)
                node.keyframe_insert("location", frame=frame)
                node.keyframe_insert("rotation_euler", frame=frame)
        if clip:
            ranges[clip] = (start, frame)
        start = frame + 1
    bpy.context.scene.frame_set(0)
    return ranges


def adapt_exporter(ranges: dict[str, tuple[int, int]], folder: Path) -> None:
    """Change three things for which the exporter has no option."""

    def animations(data: Any) -> tuple[list[Any], set[Any], int, int]:
        stacks = [
            export_fbx_bin.fbx_animations_do(data, bpy.data.actions.new(name), *frames, True)
            for name, frames in ranges.items()
        ]
        animated = {
            (element, channel)
            for stack in stacks
            for element, (_, channels) in stack[1].items()
            for channel in channels
        }
        data.scene.frame_set(0)
        return stacks, animated, 0, max((b - a for a, b in ranges.values()), default=0)

    # It makes a take for each object's action, where a clip must move many objects.
    export_fbx_bin.fbx_animations = animations
    # It stores an absolute path beside each relative one.
    export_fbx_bin._gen_vid_path = lambda image, _: (os.path.relpath(image.filepath, folder),) * 2
    # It stamps the time, so that no two exports are the same.
    export_fbx_bin.fbx_header_elements = functools.partial(
        export_fbx_bin.fbx_header_elements, time=datetime.datetime(2000, 1, 1)
    )


def main() -> None:
    path = Path(sys.argv[-1])
    scene = json.load(sys.stdin)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = scene["rate"]
    for name, source in scene["materials"].items():
        build_material(name, source, path.parent)
    for name, source in scene["meshes"].items():
        build_mesh(name, source)
    adapt_exporter(key_timeline(scene, build_nodes(scene)), path.parent)
    # The scene is already Y-up, so the axes only label it. Modifiers would undo the instancing.
    bpy.ops.export_scene.fbx(
        filepath=str(path),
        axis_up="Y",
        axis_forward="-Z",
        use_space_transform=False,
        apply_scale_options="FBX_SCALE_ALL",
        use_mesh_modifiers=False,
        add_leaf_bones=False,
        bake_anim_simplify_factor=0.0,
    )


if __name__ == "__main__":
    main()
