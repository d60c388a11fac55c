"""Builds a tiny random scene inside Blender."""

import math
import random
from pathlib import Path
from typing import Any

import bpy
from authoring import Bone, add_armature, add_object, bind_skin, clear_scene, insert_key, make_mesh
from mathutils import Euler, Matrix, Vector

ROTATION_MODES = ("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX", "QUATERNION", "AXIS_ANGLE")
INTERPOLATIONS = ("BEZIER", "LINEAR", "CONSTANT")


class RandomScene:
    """The scene of a seed. `materials` has the values of each material, by name."""

    def __init__(self, seed: int, image: Path) -> None:
        self.random = random.Random(seed)
        self.image = image
        self.first_frame = self.random.choice((0, 1))
        self.last_frame = self.first_frame + self.random.randint(3, 6)
        self.frame_rate = self.random.choice((24, 25, 30, 60))
        self.materials: dict[str, dict[str, Any]] = {}
        self.armature: Any = None
        clear_scene(self.first_frame, self.last_frame, self.frame_rate)
        for index in range(self.random.randint(1, 3)):
            self.add_material(f"paint{index}")
        self.add_hierarchy()
        for action in bpy.data.actions:
            interpolation = self.random.choice(INTERPOLATIONS)
            for key in (key for curve in action.fcurves for key in curve.keyframe_points):
                key.interpolation = interpolation

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def vector(self, low: float, high: float, size: int = 3) -> list[float]:
        return [self.random.uniform(low, high) for _ in range(size)]

    def key_frames(self) -> list[int]:
        middle = self.random.randint(self.first_frame + 1, self.last_frame - 1)
        return [self.first_frame, middle, self.last_frame]

    def add_material(self, name: str) -> None:
        material = bpy.data.materials.new(name)
        material.use_nodes = True
        inputs = material.node_tree.nodes["Principled BSDF"].inputs
        emission, strength = self.vector(0, 1), self.random.choice((0, 0.5, 1, 3))
        values: dict[str, Any] = {
            "color": self.vector(0.05, 1),
            "alpha": self.random.choice((1, 1, 0, self.random.uniform(0.05, 0.95))),
            "metallic": self.random.choice((0, 1, self.random.random())),
            "roughness": self.random.random(),
            "emissive": [value * strength for value in emission],
        }
        inputs["Base Color"].default_value = (*values["color"], 1)
        inputs["Emission"].default_value = (*emission, 1)
        inputs["Emission Strength"].default_value = strength
        for key in ("alpha", "metallic", "roughness"):
            inputs[key.title()].default_value = values[key]
        material.blend_method = "BLEND" if values["alpha"] < 1 else "OPAQUE"
        if self.chance(0.4):
            values.update(color=[1, 1, 1], mapping=self.add_texture(material.node_tree))
        self.materials[name] = values

    def add_texture(self, tree: Any) -> dict[str, Any]:
        """Connects an image to the base colour through a Mapping node, and returns its values."""
        coordinates, mapping, texture = (
            tree.nodes.new(f"ShaderNode{kind}") for kind in ("TexCoord", "Mapping", "TexImage")
        )
        texture.image = bpy.data.images.load(str(self.image), check_existing=True)
        offset, scale = self.vector(-1, 1, 2), self.vector(0.5, 3, 2)
        angle = self.random.choice((0, self.random.uniform(-3, 3)))
        mapping.inputs["Location"].default_value = (*offset, 0)
        mapping.inputs["Rotation"].default_value = (0, 0, angle)
        mapping.inputs["Scale"].default_value = (*scale, 1)
        tree.links.new(coordinates.outputs["UV"], mapping.inputs["Vector"])
        tree.links.new(mapping.outputs["Vector"], texture.inputs["Vector"])
        tree.links.new(texture.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
        return {"offset": offset, "angle": angle, "scale": scale}

    def make_pyramid(self, name: str) -> Any:
        """Returns an uneven pyramid, whose base has 3 to 6 corners, with random attributes."""
        sides = self.random.randint(3, 6)
        points = []
        for side in range(sides):
            angle = (side + self.random.uniform(-0.2, 0.2)) * math.tau / sides
            radius = self.random.uniform(0.3, 0.7)
            points.append([radius * math.cos(angle), radius * math.sin(angle), 0])
        points.append([*self.vector(-0.2, 0.2, 2), self.random.uniform(0.4, 1)])
        faces = [[side, (side + 1) % sides, sides] for side in range(sides)]
        mesh = make_mesh(name, points, [*faces, list(reversed(range(sides)))])

        names = self.random.sample(
            sorted(self.materials), self.random.randint(1, len(self.materials))
        )
        for material in names:
            mesh.materials.append(bpy.data.materials[material])
        for polygon in mesh.polygons:
            polygon.material_index = self.random.randrange(len(names))
            polygon.use_smooth = self.chance(0.6)
        if self.chance(0.4):
            mesh.use_auto_smooth, mesh.auto_smooth_angle = True, self.random.uniform(1, 2.5)
            if self.chance(0.4):
                normals = [(p.normal + Vector(self.vector(-0.3, 0.3))) for p in mesh.vertices]
                mesh.normals_split_custom_set_from_vertices([n.normalized() for n in normals])
        is_textured = any("mapping" in self.materials[material] for material in names)
        for index in range(self.random.randint(is_textured, 4)):
            for corner in mesh.uv_layers.new(name=f"uv{index}").data:
                corner.uv = self.vector(-1, 2, 2)
        if self.chance(0.5):
            kind = self.random.choice(("BYTE_COLOR", "FLOAT_COLOR"))
            colors = mesh.color_attributes.new(
                "tint", kind, self.random.choice(("POINT", "CORNER"))
            )
            for item in colors.data:
                item.color = self.vector(0.02, 1, 4)
            mesh.color_attributes.active_color_index = mesh.color_attributes.render_color_index = 0
        return mesh

    def make_transform(self, mode: str, signs: list[int], uniform: bool) -> dict[str, Any]:
        """Returns the values of an object's or a pose bone's transform properties."""
        angles = self.vector(-2, 2)
        scale = self.vector(0.6, 1.5, 1) * 3 if uniform else self.vector(0.6, 1.5)
        values = {"location": self.vector(-1, 1), "scale": [a * b for a, b in zip(scale, signs)]}
        rotation = Euler(angles).to_quaternion()
        if mode == "QUATERNION":
            return {**values, "rotation_quaternion": rotation}
        if mode == "AXIS_ANGLE":
            return {**values, "rotation_axis_angle": (rotation.angle, *rotation.axis)}
        return {**values, "rotation_euler": angles}

    def place(self, target: Any, may_mirror: bool = True, is_animated: bool = False) -> None:
        target.rotation_mode = self.random.choice(ROTATION_MODES)
        signs = [-1 if may_mirror and self.chance(0.15) else 1 for _ in range(3)]
        uniform = self.chance(0.4)
        for frame in self.key_frames() if is_animated else [0]:
            values = self.make_transform(target.rotation_mode, signs, uniform)
            for name, value in values.items():
                setattr(target, name, value)
            if is_animated:
                insert_key(target, frame, **values)

    def add_shape_keys(self, target: Any) -> None:
        target.shape_key_add(name="Basis")
        for index in range(self.random.randint(1, 3)):
            key = target.shape_key_add(name=f"{target.name}_shape{index}", from_mix=False)
            for point in self.random.sample(list(key.data), self.random.randint(1, len(key.data))):
                point.co = [a + b for a, b in zip(point.co, self.vector(-0.15, 0.15))]
            key.value = self.random.choice((0, self.random.random()))
            for frame in self.key_frames() if self.chance(0.6) else ():
                insert_key(key, frame, value=self.random.random())

    def add_character(self, parent: Any) -> None:
        """Adds an armature with a skinned mesh, and perhaps an object that a bone carries."""
        bones: list[Bone] = []
        for index in range(self.random.randint(1, 6)):
            above = self.random.choice(bones).name if bones and self.chance(0.9) else None
            head = self.vector(-0.5, 0.5)
            tail = [
                value + self.random.choice((-1, 1)) * self.random.uniform(0.1, 0.3)
                for value in head
            ]
            bones.append(Bone(f"joint{index}", above, head, tail, self.random.uniform(-3, 3)))
        self.armature = add_armature("rig", bones, parent)
        self.place(self.armature, may_mirror=False, is_animated=self.chance(0.3))
        for bone in self.armature.pose.bones:
            if self.chance(0.8):
                self.place(bone, may_mirror=False, is_animated=True)

        skin = add_object("skin", self.make_pyramid("skin"), self.armature)
        if self.chance(0.5):
            self.place(skin, may_mirror=False)
        weights = []
        for _ in skin.data.vertices:
            chosen = self.random.sample(bones, self.random.randint(1, len(bones)))
            weights.append({bone.name: self.random.uniform(0.1, 1) for bone in chosen})
        bind_skin(skin, self.armature, weights)
        if self.chance(0.4):
            self.add_shape_keys(skin)
        if self.chance(0.3):
            prop = add_object("prop", self.make_pyramid("prop"), self.armature)
            prop.parent_type, prop.parent_bone = "BONE", self.random.choice(bones).name
            self.place(prop)

    def add_hierarchy(self) -> None:
        parents: list[Any] = [None]
        shareable: list[Any] = []
        for index in range(self.random.randint(1, 4)):
            name, data = f"object{index}", None
            is_instance = bool(shareable) and self.chance(0.25)
            if is_instance:
                data = self.random.choice(shareable)
            elif index == 0 or self.chance(0.6):
                data = self.make_pyramid(name)
            added = add_object(name, data, self.random.choice(parents))
            self.place(added, is_animated=self.chance(0.4))
            if added.parent and self.chance(0.3):
                # With an uneven scale here, the local transform would have shear, which no
                # exporter keeps.
                added.matrix_parent_inverse = Matrix.LocRotScale(
                    self.vector(-1, 1), Euler(self.vector(-2, 2)), self.vector(0.7, 1.4, 1) * 3
                )
            if data and not is_instance:
                if self.chance(0.3):
                    self.add_shape_keys(added)
                else:
                    shareable.append(data)
            parents.append(added)
        if self.chance(0.6):
            self.add_character(self.random.choice(parents) if self.chance(0.3) else None)
