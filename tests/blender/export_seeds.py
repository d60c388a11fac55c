"""Runs in Blender. Exports the scene of each seed in every format, with what Blender evaluates.

usage: FOLDER SEED...

For each export it writes SEED-FORMAT.json, which has the name of the file, the options to cook it
with, the times of the poses, the polygons of each pose and the materials. Whatever the format or
its exporter cannot hold is left out of that, or set to what the exporter writes in its place."""

import json
import random
from pathlib import Path
from typing import Any

import bpy
from authoring import evaluate_polygons, export_fbx, export_gltf, export_obj, script_arguments
from random_scene import RandomScene

Expected = dict[str, Any]


def evaluate(scene: RandomScene, rest_in_bind_pose: bool = False) -> Expected:
    """Evaluates the rest pose, and every frame."""
    frames = range(scene.first_frame, scene.last_frame + 1)
    poses = [evaluate_polygons(frame) for frame in frames]
    if rest_in_bind_pose and scene.armature:
        scene.armature.data.pose_position = "REST"
    rest = evaluate_polygons(scene.first_frame)
    if scene.armature:
        scene.armature.data.pose_position = "POSE"
        bpy.context.view_layer.update()
    # Blender computes the normals of a deformed mesh anew, and an engine transforms them.
    for polygon in (polygon for pose in (rest, *poses) for polygon in pose):
        if polygon["object"] in scene.deformed:
            del polygon["normals"]
    return {
        "times": [(frame - scene.first_frame) / scene.frame_rate for frame in frames],
        "poses": [rest, *poses],
        "materials": json.loads(json.dumps(scene.materials)),
        "options": [],
    }


def write_fbx(scene: RandomScene, choose: random.Random, stem: Path) -> Expected:
    expected = evaluate(scene)
    up, forward = (choose.choice(("", "-")) + axis for axis in choose.sample("XYZ", 2))
    primary, secondary = (choose.choice(("", "-")) + axis for axis in choose.sample("XYZ", 2))
    settings = {
        "axis_up": up,
        "axis_forward": forward,
        "primary_bone_axis": primary,
        "secondary_bone_axis": secondary,
        "apply_scale_options": f"FBX_SCALE_{choose.choice(('NONE', 'UNITS', 'CUSTOM', 'ALL'))}",
        "add_leaf_bones": choose.random() < 0.5,
        "armature_nodetype": choose.choice(("NULL", "ROOT", "LIMBNODE")),
        "mesh_smooth_type": choose.choice(("OFF", "FACE", "EDGE")),
        "use_mesh_modifiers": choose.random() < 0.5,
        "use_mesh_edges": choose.random() < 0.5,
        "use_custom_props": choose.random() < 0.5,
        "bake_anim_use_all_bones": choose.random() < 0.5,
    }
    if choose.random() < 0.5:
        settings.update(path_mode="COPY", embed_textures=True)
    export_fbx(stem.with_suffix(".fbx"), **settings)
    return {**expected, "file": f"{stem.name}.fbx", "settings": settings}


def write_gltf(scene: RandomScene, choose: random.Random, stem: Path) -> Expected:
    expected = evaluate(scene, rest_in_bind_pose=True)
    settings = {
        "export_yup": choose.random() < 0.7,
        "export_morph_normal": choose.random() < 0.5,
        "export_all_influences": True,
        "export_current_frame": False,
    }
    path = stem.with_suffix(choose.choice((".glb", ".gltf")))
    export_gltf(path, **settings)
    options = [] if settings["export_yup"] else ["--up", "z"]
    return {**expected, "file": path.name, "settings": settings, "options": options}


def write_obj(scene: RandomScene, choose: random.Random, stem: Path) -> Expected:
    """OBJ holds one frame, already deformed, with one UV set."""
    polygons = evaluate_polygons(choose.randint(scene.first_frame, scene.last_frame))
    is_z_up, scale = choose.random() < 0.3, choose.choice((1, 1, 100))
    settings = {
        "forward_axis": "Y" if is_z_up else "NEGATIVE_Z",
        "up_axis": "Z" if is_z_up else "Y",
        "global_scale": scale,
        "export_colors": True,
        "export_pbr_extensions": choose.random() < 0.5,
        "export_triangulated_mesh": False,
        "export_object_groups": choose.random() < 0.3,
        "export_material_groups": choose.random() < 0.3,
        "export_smooth_groups": choose.random() < 0.3,
    }
    export_obj(stem.with_suffix(".obj"), **settings)
    for polygon in polygons:
        polygon["uvs"] = [sets[:1] for sets in polygon["uvs"]]
        # OBJ has colours only for points, and no alpha.
        colors = bpy.data.objects[polygon["object"]].data.color_attributes
        by_point = colors and colors[0].domain == "POINT"
        polygon["colors"] = [[*c[:3], 1] if by_point else [1] * 4 for c in polygon["colors"]]
    materials = json.loads(json.dumps(scene.materials))
    for values in materials.values():
        if "mapping" in values:
            values["mapping"]["angle"] = 0  # MTL has no rotation
        if not settings["export_pbr_extensions"]:
            del values["metallic"], values["roughness"]
    return {
        "file": f"{stem.name}.obj",
        "settings": settings,
        "options": ["--scale", str(1 / scale), *(["--up", "z"] if is_z_up else [])],
        "times": [],
        "poses": [polygons],
        "materials": materials,
    }


def write_collada_source(scene: RandomScene, choose: random.Random, stem: Path) -> Expected:
    """Debian's Blender has no COLLADA exporter, so this writes glTF for assimp to convert."""
    for target in bpy.data.objects:
        if target.type == "MESH" and target.data.shape_keys:
            target.shape_key_clear()  # assimp writes no morphs
    expected = evaluate(scene, rest_in_bind_pose=True)
    export_gltf(stem.with_suffix(".glb"), export_all_influences=True)
    return {**expected, "convert": f"{stem.name}.glb", "file": f"{stem.name}.dae", "settings": {}}


# COLLADA is last, because it changes the scene.
WRITERS = {"fbx": write_fbx, "gltf": write_gltf, "obj": write_obj, "dae": write_collada_source}


def main() -> None:
    folder, *seeds = script_arguments()
    image = bpy.data.images.new("tile", 4, 4)
    image.filepath_raw, image.file_format = f"{folder}/tile.png", "PNG"
    image.save()
    for seed in map(int, seeds):
        scene = RandomScene(seed, Path(folder, "tile.png"))
        for name, write in WRITERS.items():
            stem = Path(folder, f"{seed}-{name}")
            expected = write(scene, random.Random(stem.name), stem)
            stem.with_suffix(".json").write_text(json.dumps(expected))


if __name__ == "__main__":
    main()
