// Reads a node's light and camera.
#include "pipeline/kinds/scene/scene_cooker.h"

uint32_t read_layer_mask(job *work, const yaml_value *map, const char *key, uint32_t fallback) {
    const yaml_value *value = yaml_member(map, key);
    if (!value) return fallback;
    uint32_t bits = value->kind == VALUE_LIST ? 0 : 1u << yaml_integer(work, value, 0, 31);
    EACH(const yaml_value, layer, value->members) bits |= 1u << yaml_integer(work, layer, 0, 31);
    return bits;
}

static void add_light(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    job *work = cooker->work;
    yaml_check_keys(
        work, keys,
        "type|color|intensity|direction|range|angle|inner-angle|shadows|softness|flicker");
    kiln_light light = {.node = node};
    light.type = yaml_choice_or(work, keys, "type", "directional|point|spot", KILN_LIGHT_POINT);
    light.color = yaml_rgb_or(work, keys, "color", kiln_v3(1, 1, 1));
    light.intensity = yaml_float_or(work, keys, "intensity", 0, 1e9, 1);
    light.direction = yaml_direction_or(work, keys, "direction", kiln_v3(0, 0, -1));
    light.range = yaml_float_or(work, keys, "range", 0.001, 1e9, 0);
    light.outer_angle = yaml_angle_or(work, keys, "angle", 0.1, 180, (float)(PI / 4));
    light.inner_angle = yaml_angle_or(work, keys, "inner-angle", 0, 180, 0.75f * light.outer_angle);
    if (light.inner_angle > light.outer_angle)
        job_fail(work, DIAG_INVALID_VALUE, yaml_member(keys, "inner-angle")->where,
                 "`inner-angle` must not be wider than `angle`");
    light.shadows = yaml_choice_or(work, keys, "shadows", "none|volumes|map", KILN_SHADOWS_NONE);
    light.softness = yaml_float_or(work, keys, "softness", 0, 8, 0.5f);
    light.flicker = yaml_float_or(work, keys, "flicker", 0, 1, 0);
    BLOB_ADD(&cooker->out, lights, &light, 1);
}

// Returns the items of a list that must have `count` of them. `description` is for the error.
static const yaml_value *expect_list_of(job *work, const yaml_value *value, uint32_t count,
                                        const char *description) {
    if (value->kind != VALUE_LIST || value->members.count != count)
        job_fail(work, DIAG_INVALID_VALUE, value->where, "expected %s", description);
    return value->members.items;
}

static void add_camera(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    job *work = cooker->work;
    yaml_check_keys(work, keys, "fov|height|near|far|viewport|render-target|hide-layers");
    kiln_camera camera = {.node = node, .forward = {0, 0, -1}, .up = {0, 1, 0}};
    camera.height = yaml_float_or(work, keys, "height", 1e-6, 1e9, 0);
    camera.vertical_fov = camera.height > 0 ? 0
                                            : yaml_angle_or(work, keys, "fov", 0.1, 170,
                                                            (float)(50 * RADIANS_PER_DEGREE));
    camera.near_plane = yaml_float_or(work, keys, "near", 1e-6, 1e9, 0.1f);
    camera.far_plane = yaml_float_or(work, keys, "far", camera.near_plane * 1.001, 1e12, 0);
    camera.hidden_layers = read_layer_mask(work, keys, "hide-layers", 0);
    const yaml_value *viewport = yaml_member(keys, "viewport"),
                     *render_target = yaml_member(keys, "render-target");
    if (viewport) {
        const yaml_value *rectangle =
            expect_list_of(work, viewport, 4, "[x, y, width, height], as fractions of the frame");
        camera.viewport.x = yaml_float(work, rectangle, 0, 1);
        camera.viewport.y = yaml_float(work, rectangle + 1, 0, 1);
        camera.viewport.width = yaml_float(work, rectangle + 2, 0.001, 1);
        camera.viewport.height = yaml_float(work, rectangle + 3, 0.001, 1);
    }
    if (render_target) {
        const yaml_value *size =
            expect_list_of(work, render_target, 2, "[width, height], in texels");
        camera.target_width = yaml_integer(work, size, 1, KILN_MAX_TEXTURE_SIDE);
        camera.target_height = yaml_integer(work, size + 1, 1, KILN_MAX_TEXTURE_SIDE);
    }
    BLOB_ADD(&cooker->out, cameras, &camera, 1);
}

void add_components(scene_cooker *cooker, uint32_t node, const yaml_value *keys) {
    const yaml_value *light = yaml_member(keys, "light"), *camera = yaml_member(keys, "camera");
    if (light) add_light(cooker, node, light);
    if (camera) add_camera(cooker, node, camera);
}
