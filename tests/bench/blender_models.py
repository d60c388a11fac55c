"""Exports the large models. Blender runs it, with the kind of model and the path after `--`."""

import sys

import bpy  # type: ignore[import]


def main() -> None:
    kind, path = sys.argv[-2:]
    bpy.ops.wm.read_factory_settings(use_empty=True)
    if kind == "monkey":
        bpy.ops.mesh.primitive_monkey_add()
        subdivision = bpy.context.object.modifiers.new("subdivision", "SUBSURF")
        subdivision.levels = subdivision.render_levels = 5
    else:
        side = int(kind)
        bpy.ops.mesh.primitive_grid_add(x_subdivisions=side, y_subdivisions=side)
    bpy.ops.object.shade_smooth()
    displacement = bpy.context.object.modifiers.new("displacement", "DISPLACE")
    displacement.texture = bpy.data.textures.new("noise", "CLOUDS")
    displacement.texture.noise_scale = 0.1
    displacement.strength = 0.05
    bpy.ops.export_scene.fbx(filepath=path, apply_scale_options="FBX_SCALE_ALL")


if __name__ == "__main__":
    main()
