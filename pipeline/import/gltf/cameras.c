// Reads glTF cameras, and the lights of KHR_lights_punctual.
#include "pipeline/import/gltf/reader.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

#include <float.h>

static kiln_camera read_camera(gltf_document *document, const json_t *json, uint32_t node) {
    const double default_far_plane = 1e4; // glTF's default is infinite
    const char *type = gltf_get_string(document, json, "type", "");
    if (!string_equal(type, "perspective") && !string_equal(type, "orthographic"))
        gltf_fail(document, DIAG_INVALID_DATA, json, "type", "must be perspective or orthographic");
    const json_t *lens = gltf_get_object(document, json, type);
    if (!lens) gltf_fail(document, DIAG_INVALID_DATA, json, type, "is missing");
    double half_width = gltf_get_number(document, lens, "xmag", 0),
           half_height = gltf_get_number(document, lens, "ymag", 0),
           aspect = gltf_get_number(document, lens, "aspectRatio", 0);
    if (half_height != 0) aspect = fmin(fabs(half_width / half_height), FLT_MAX);
    return (kiln_camera){.node = node,
                         .forward = {0, 0, -1},
                         .up = {0, 1, 0},
                         .vertical_fov = (float)gltf_get_number(document, lens, "yfov", 0),
                         .height = (float)fmin(fabs(2 * half_height), FLT_MAX),
                         .aspect = (float)aspect,
                         .near_plane = (float)gltf_get_number(document, lens, "znear", 0),
                         .far_plane =
                             (float)gltf_get_number(document, lens, "zfar", default_far_plane)};
}

static kiln_light read_light(gltf_document *document, const json_t *json, uint32_t node) {
    double color[3] = {1, 1, 1};
    gltf_get_numbers(document, json, "color", color, 3);
    kiln_light light = {.node = node,
                        .type = KILN_LIGHT_POINT,
                        .direction = {0, 0, -1},
                        .color = narrow((vec3){color[0], color[1], color[2]}),
                        .intensity = (float)gltf_get_number(document, json, "intensity", 1),
                        .range = (float)gltf_get_number(document, json, "range", 0)};
    const char *type = gltf_get_string(document, json, "type", "point");
    if (string_equal(type, "spot")) {
        const json_t *cone = gltf_get_object(document, json, "spot");
        light.type = KILN_LIGHT_SPOT;
        light.inner_angle = (float)gltf_get_number(document, cone, "innerConeAngle", 0);
        light.outer_angle = (float)gltf_get_number(document, cone, "outerConeAngle", PI / 4);
    } else if (string_equal(type, "directional")) {
        light.type = KILN_LIGHT_DIRECTIONAL;
    } else if (!string_equal(type, "point")) {
        gltf_warn(document, DIAG_IGNORED_FEATURE, json, "type",
                  "is \"%s\", which becomes a point light", type);
    }
    return light;
}

// Adds the camera and the light that a glTF node refers to by index, if it has them. `placement` is
// one occurrence of that node in the scene. Their `extras` become custom properties of the node.
void gltf_read_camera_and_light(gltf_reader *reader, const gltf_placement *placement) {
    gltf_document *document = reader->document;
    arena *memory = reader->work->memory;
    scene *model = reader->model;
    uint32_t node = placement->node;
    const json_t *json = json_array_get(reader->nodes, placement->index),
                 *camera = gltf_follow(document, json, "camera", reader->cameras),
                 *light = gltf_follow(document,
                                      gltf_get_extension(document, json, "KHR_lights_punctual"),
                                      "light", reader->lights);
    if (camera) PUSH(memory, model->cameras, read_camera(document, camera, node));
    if (light) {
        kiln_light record = read_light(document, light, node);
        if (!placement->is_hidden) PUSH(memory, model->lights, record);
    }
    gltf_read_extras(reader, camera, NULL, &model->nodes.items[node].properties);
    gltf_read_extras(reader, light, NULL, &model->nodes.items[node].properties);
}
