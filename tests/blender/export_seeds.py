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
from mathutils import Color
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
    for pose in (rest, *poses):
        for polygon in pose:
            target = bpy.data.objects[polygon["object"]]
            is_skinned = target.modifiers and not (pose is rest and rest_in_bind_pose)
            if is_skinned or target.data.shape_keys:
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
    settings: dict[str, Any] = {
        "axis_up": up,
        "axis_forward": forward,
        "primary_bone_axis": primary,
        "secondary_bone_axis": secondary,
        "apply_scale_options": f"FBX_SCALE_{choose.choice(('NONE', 'UNITS', 'CUSTOM', 'ALL'))}",
        "global_scale": choose.choice((1, 1, 0.01, 2.54)),
        "add_leaf_bones": choose.random() < 0.5,
        "armature_nodetype": choose.choice(("NULL", "ROOT", "LIMBNODE")),
        "mesh_smooth_type": choose.choice(("OFF", "FACE", "EDGE")),
        "use_mesh_modifiers": choose.random() < 0.5,
        "use_mesh_edges": choose.random() < 0.5,
        "use_custom_props": choose.random() < 0.5,
        "bake_anim_use_all_bones": choose.random() < 0.5,
    }
    if "prop" in bpy.data.objects:
        # The exporter turns the bones to other axes without turning their child objects back.
        settings.update(primary_bone_axis="Y", secondary_bone_axis="X")
    if choose.random() < 0.5:
        settings.update(path_mode="COPY", embed_textures=True)
    export_fbx(stem.with_suffix(".fbx"), **settings)
    options = ["--scale", str(1 / settings["global_scale"])]
    return {**expected, "file": f"{stem.name}.fbx", "settings": settings, "options": options}


def remove_corner_colors(poses: list[list[dict[str, Any]]]) -> None:
    """Leaves out the colours of meshes that have one for each corner and not for each point."""
    for polygon in (polygon for pose in poses for polygon in pose):
        colors = bpy.data.objects[polygon["object"]].data.color_attributes
        if colors and colors[0].domain == "CORNER":
            del polygon["colors"]


def remove_axis_angle_keys() -> None:
    """Removes the keys of objects whose rotation is an axis and an angle. Bones keep theirs."""
    for target in bpy.data.objects:
        if target.rotation_mode == "AXIS_ANGLE" and target.animation_data:
            curves = target.animation_data.action.fcurves
            for curve in [curve for curve in curves if "pose.bones" not in curve.data_path]:
                curves.remove(curve)


def write_gltf(scene: RandomScene, choose: random.Random, stem: Path) -> Expected:
    remove_axis_angle_keys()  # the exporter takes their radians for degrees
    settings = {
        "export_yup": choose.random() < 0.7,
        "export_morph_normal": choose.random() < 0.5,
        "export_all_influences": True,
        # When it exports the bind pose, the exporter misplaces the child objects of bones.
        "export_current_frame": choose.random() < 0.3 or "prop" in bpy.data.objects,
    }
    path = stem.with_suffix(choose.choice((".glb", ".gltf")))
    options = [] if settings["export_yup"] else ["--up", "z"]
    return {**export_and_evaluate_gltf(scene, path, settings), "options": options}


def is_conformal(matrix: Any) -> bool:
    """Returns whether a matrix keeps angles, having neither shear nor uneven scale."""
    squared = matrix.transposed() @ matrix
    return all(
        abs(squared[i][j] / squared[0][0] - (i == j)) < 1e-4 for i in range(3) for j in range(3)
    )


def export_and_evaluate_gltf(scene: RandomScene, path: Path, settings: dict[str, Any]) -> Expected:
    expected = evaluate(scene, rest_in_bind_pose=not settings["export_current_frame"])
    export_gltf(path, **settings)
    bpy.context.scene.frame_set(scene.first_frame)
    # The exporter looks up the colour of a corner by the index of its point.
    remove_corner_colors(expected["poses"])
    # It transforms a skin's normals by the armature's matrix, and not by its inverse transpose.
    if scene.armature and not is_conformal(scene.armature.matrix_world.to_3x3()):
        for polygon in expected["poses"][0]:
            if polygon["object"] == "skin":
                polygon.pop("normals", None)
    # A glTF clip starts at frame 0, wherever its first key is.
    times = [time + scene.first_frame / scene.frame_rate for time in expected["times"]]
    return {**expected, "times": times, "file": path.name, "settings": settings}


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
        polygon["colors"] = [[*color[:3], 1] for color in polygon["colors"]]
    remove_corner_colors([polygons])  # OBJ has colours only for points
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
    settings = {"export_all_influences": True, "export_current_frame": "prop" in bpy.data.objects}
    expected = export_and_evaluate_gltf(scene, stem.with_suffix(".gltf"), settings)
    for polygon in (polygon for pose in expected["poses"] for polygon in pose):
        # assimp copies glTF's linear colours without alpha, and COLLADA's are taken as sRGB.
        for color in polygon.get("colors", ()):
            color[:] = [*Color(color[:3]).from_srgb_to_scene_linear(), 1]
        # COLLADA has no equivalent of glTF's rule that a mirrored node flips a skin's winding.
        if polygon["object"] == "skin" and polygon["mirrored"]:
            del polygon["mirrored"]
    for values in expected["materials"].values():
        # assimp writes Phong, with no texture transform and no emissive strength.
        del values["metallic"], values["roughness"]
        if "mapping" in values:
            values["mapping"] = {"offset": (0, 0), "angle": 0, "scale": (1, 1)}
        if max(values["emissive"]) > 1:
            del values["emissive"]
        # Kiln takes a transparency of 0 as opaque, which is what most exporters mean by it.
        values["alpha"] = values["alpha"] or 1
    return {**expected, "convert": expected["file"], "file": f"{stem.name}.dae"}


# The last two simplify the scene, so the order matters.
WRITERS = {"fbx": write_fbx, "obj": write_obj, "gltf": write_gltf, "dae": write_collada_source}


def allow_zero_normals(expected: Expected) -> None:
    """Blender sometimes evaluates a custom normal to zero. Kiln then warns, and makes another."""
    expected["allowed_codes"] = []
    for polygon in (polygon for pose in expected["poses"] for polygon in pose):
        if not all(any(normal) for normal in polygon.get("normals", ())):
            del polygon["normals"]
            expected["allowed_codes"] = ["invalid-normals"]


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
            allow_zero_normals(expected)
            stem.with_suffix(".json").write_text(json.dumps(expected))


if __name__ == "__main__":
    main()
