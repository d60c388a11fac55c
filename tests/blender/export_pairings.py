"""Runs in Blender. For each seed, exports one rig twice with unrelated settings: as a model, and as
a file of its animation.

usage: FOLDER SEED...

SEED.json has the names of the two files, their settings, and Blender's vertices at each time."""

import json
import random
from pathlib import Path
from typing import Any

import bpy
from authoring import (
    Bone,
    add_armature,
    add_object,
    bind_skin,
    clear_scene,
    evaluate_polygons,
    export_fbx,
    export_gltf,
    insert_key,
    make_mesh,
    script_arguments,
)
from mathutils import Euler, Matrix, Vector

LAST_FRAME, FRAME_RATE = 4, 24
PREFIXES = ("", "mixamorig:", "mixamorig_", "mixamorig1:")
TRUNK = (
    Bone("Hips", None, (0, 0, 1), (0, 0, 1.1)),
    Bone("Spine", "Hips", (0, 0, 1.1), (0, 0.02, 1.5)),
    Bone("Head", "Spine", (0, 0.02, 1.5), (0, 0, 1.8)),
)
LIMBS = (
    Bone("Arm", "Spine", (0.2, 0, 1.45), (0.5, 0.03, 1.4)),
    Bone("ForeArm", "Arm", (0.5, 0.03, 1.4), (0.8, 0, 1.35)),
    Bone("UpLeg", "Hips", (0.1, 0, 0.95), (0.1, -0.02, 0.5)),
    Bone("Leg", "UpLeg", (0.1, -0.02, 0.5), (0.1, 0, 0.1)),
    Bone("Foot", "Leg", (0.1, 0, 0.1), (0.1, -0.15, 0)),
)


def list_bones(choose: random.Random, has_root: bool) -> list[Bone]:
    bones = list(TRUNK)
    if has_root:
        bones[:1] = [Bone("Root", None, (0, 0, 0), (0, 0.3, 0)), bones[0]._replace(parent="Root")]
    for side, sign in ("Left", 1), ("Right", -1):
        for name, parent, head, tail, _ in LIMBS:
            parent = parent if parent in ("Hips", "Spine") else f"{side}{parent}"
            head, tail = ((sign * point[0], *point[1:]) for point in (head, tail))
            bones.append(Bone(side + name, parent, head, tail))
    return [bone._replace(roll=choose.uniform(-3, 3)) for bone in bones]


def build_scene(seed: int, prefix: str, armature_scale: float, is_animated: bool) -> Any:
    """Builds the seed's figure, which looks and moves the same whatever the other arguments are."""
    choose = random.Random(seed)

    def vector(extent: float) -> Vector:
        return Vector([choose.uniform(-extent, extent) for _ in range(3)])

    clear_scene(0, LAST_FRAME, FRAME_RATE)
    bones = list_bones(choose, has_root=seed % 3 == 0)
    armature = add_armature(
        "Armature",
        (
            Bone(
                prefix + name,
                parent and prefix + parent,
                Vector(head) / armature_scale,
                Vector(tail) / armature_scale,
                roll,
            )
            for name, parent, head, tail, roll in bones
        ),
    )
    armature.scale = [armature_scale] * 3
    skinned = [bone for bone in bones if bone.name != "Root"]
    points = [Vector(bone.tail) + vector(0.1) for bone in skinned for _ in range(3)]
    faces = [range(i, i + 3) for i in range(0, len(points), 3)]
    body = add_object("Body", make_mesh("Body", points, faces), armature)
    body.data.transform(Matrix.Scale(1 / armature_scale, 4))
    bind_skin(body, armature, [{prefix + bone.name: 1.0} for bone in skinned for _ in range(3)])
    for bone in bones if is_animated else ():
        is_leaf = all(other.parent != bone.name for other in bones)
        for frame in 0, LAST_FRAME // 2, LAST_FRAME:
            values = {"rotation_quaternion": Euler(vector(0.7)).to_quaternion()}
            if bone.name in ("Root", "Hips"):
                values["location"] = vector(0.5) / armature_scale
            if is_leaf and seed % 2:
                values["scale"] = vector(0.3) + Vector((1, 1, 1))
            insert_key(armature.pose.bones[prefix + bone.name], frame, **values)
    return body


def export_randomly(choose: random.Random, stem: Path, is_clip: bool) -> dict[str, Any]:
    """Exports the scene, and returns the file's name and the settings."""
    settings: dict[str, Any]
    if choose.random() < 0.6:
        path = stem.with_suffix(".fbx")
        up, forward = (choose.choice(("", "-")) + axis for axis in choose.sample("XYZ", 2))
        primary, secondary = (choose.choice(("", "-")) + axis for axis in choose.sample("XYZ", 2))
        settings = {
            "axis_up": up,
            "axis_forward": forward,
            "primary_bone_axis": primary,
            "secondary_bone_axis": secondary,
            "apply_scale_options": f"FBX_SCALE_{choose.choice(('NONE', 'UNITS', 'CUSTOM', 'ALL'))}",
            "global_scale": choose.choice((1, 0.01, 2.54)) if is_clip else 1,
            "add_leaf_bones": choose.random() < 0.5,
            "armature_nodetype": choose.choice(("NULL", "ROOT", "LIMBNODE")),
            "bake_anim": is_clip,
        }
        export_fbx(path, **settings)
    else:
        path = stem.with_suffix(choose.choice((".glb", ".gltf")))
        settings = {
            "export_yup": not is_clip or choose.random() < 0.6,
            "export_animations": is_clip,
        }
        settings["export_current_frame"] = settings["export_yup"] and choose.random() < 0.3
        export_gltf(path, **settings)
    return {"file": path.name, **settings}


def export_pairing(folder: Path, seed: int) -> None:
    choose = random.Random(f"settings {seed}")
    result: dict[str, Any] = {"times": [frame / FRAME_RATE for frame in range(LAST_FRAME + 1)]}
    for role in "model", "clip":
        is_clip = role == "clip"
        prefix, scale = choose.choice(PREFIXES), choose.choice((1, 1, 0.01))
        is_posed = is_clip or choose.random() < 0.3
        body = build_scene(seed, prefix, scale, is_posed)
        if is_clip:
            result["poses"] = [
                [point for polygon in evaluate_polygons(frame) for point in polygon["positions"]]
                for frame in range(LAST_FRAME + 1)
            ]
        has_mesh = not is_clip or choose.random() < 0.5
        if not has_mesh:
            bpy.data.objects.remove(body)
        bpy.context.scene.frame_set(choose.randint(0, LAST_FRAME))
        settings = export_randomly(choose, folder / f"{seed}-{role}", is_clip)
        result[role] = {**settings, "scale": scale, "posed": is_posed, "mesh": has_mesh}
    (folder / f"{seed}.json").write_text(json.dumps(result))


if __name__ == "__main__":
    target, *seeds = script_arguments()
    for number in seeds:
        export_pairing(Path(target), int(number))
