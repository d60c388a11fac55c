// What a glTF node has beside its mesh. assimp gives a camera or a light to only one of the nodes
// that share it, and a matrix cannot say which axis a node mirrors.
#include "pipeline/import/assimp/gltf.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

static const json_t *node_at(const assimp_reader *reader, size_t index) {
    return json_array_get(json_object_get(reader->gltf->root, "nodes"), index);
}

static vec3 read_vector(const json_t *object, const char *key, double fallback) {
    return (vec3){gltf_component(object, key, 0, fallback),
                  gltf_component(object, key, 1, fallback),
                  gltf_component(object, key, 2, fallback)};
}

uint32_t gltf_node(assimp_reader *reader, size_t index) {
    return hash_table_find_name(&reader->nodes, assimp_label(reader->scratch, index));
}

uint32_t gltf_morphs(assimp_reader *reader, size_t index, uint32_t *first) {
    uint32_t node = gltf_node(reader, index);
    *first = hash_table_find(&reader->morphs, &node, sizeof node);
    if (*first == KILN_NONE) return 0;
    const json_t *mesh =
        gltf_item(reader->gltf->root, "meshes", json_object_get(node_at(reader, index), "mesh"));
    size_t count = json_array_size(
        json_object_get(json_array_get(json_object_get(mesh, "primitives"), 0), "targets"));
    return count <= reader->model->morphs.count - *first ? (uint32_t)count : 0;
}

bool gltf_rest(const assimp_reader *reader, const char *label, transform *rest) {
    const json_t *node = node_at(reader, assimp_label_number(label));
    if (!node || json_object_get(node, "matrix")) return false;
    vec3 axis = read_vector(node, "rotation", 0);
    *rest = (transform){
        read_vector(node, "translation", 0),
        quat_normalize((quat){axis.x, axis.y, axis.z, gltf_component(node, "rotation", 3, 1)}),
        read_vector(node, "scale", 1)};
    return true;
}

static kiln_camera read_camera(const json_t *given, uint32_t node) {
    const double far_for_infinite = 1e4;
    const json_t *lens = json_object_get(given, gltf_string(given, "type"));
    double half_height = gltf_number(lens, "ymag", 0);
    return (kiln_camera){.node = node,
                         .forward = {0, 0, -1},
                         .up = {0, 1, 0},
                         .vertical_fov = (float)gltf_number(lens, "yfov", 0),
                         .height = (float)fabs(2 * half_height),
                         .aspect = (float)(half_height != 0
                                               ? fabs(gltf_number(lens, "xmag", 0) / half_height)
                                               : gltf_number(lens, "aspectRatio", 0)),
                         .near_plane = (float)gltf_number(lens, "znear", 0),
                         .far_plane = (float)gltf_number(lens, "zfar", far_for_infinite)};
}

static kiln_light read_light(const json_t *given, uint32_t node) {
    const char *type = gltf_string(given, "type");
    const json_t *cone = json_object_get(given, "spot");
    bool is_spot = string_equal(type, "spot");
    return (kiln_light){.node = node,
                        .type = is_spot                             ? KILN_LIGHT_SPOT
                                : string_equal(type, "directional") ? KILN_LIGHT_DIRECTIONAL
                                                                    : KILN_LIGHT_POINT,
                        .direction = {0, 0, -1},
                        .color = narrow(read_vector(given, "color", 1)),
                        .intensity = (float)gltf_number(given, "intensity", 1),
                        .range = (float)gltf_number(given, "range", 0),
                        .inner_angle = is_spot ? (float)gltf_number(cone, "innerConeAngle", 0) : 0,
                        .outer_angle =
                            is_spot ? (float)gltf_number(cone, "outerConeAngle", PI / 4) : 0};
}

// NULL if the node has none.
static const json_t *find_attached(assimp_reader *reader, size_t index, const json_t *holder,
                                   const char *kind, const json_t *library) {
    const json_t *number = json_object_get(holder, kind);
    if (!number) return NULL;
    const json_t *found = gltf_item(library, string_format(reader->scratch, "%ss", kind), number);
    if (!found)
        job_fail(reader->work, DIAG_UNCLASSIFIED, gltf_place(reader, "nodes"),
                 "the %s of \"%s\" is missing", kind, reader->node_names.items[index]);
    return found;
}

void gltf_finish_nodes(assimp_reader *reader) {
    static const char LIGHTS[] = "KHR_lights_punctual";
    const json_t *root = reader->gltf->root;
    scene *model = reader->model;
    for (size_t i = 0; i < reader->node_names.count; i++) {
        uint32_t node = gltf_node(reader, i), first = 0;
        if (node == KILN_NONE) continue;
        const json_t *given = node_at(reader, i),
                     *camera = find_attached(reader, i, given, "camera", root),
                     *light = find_attached(reader, i, gltf_extension(given, LIGHTS), "light",
                                            gltf_extension(root, LIGHTS));
        if (camera) PUSH(reader->work->memory, model->cameras, read_camera(camera, node));
        if (light) PUSH(reader->work->memory, model->lights, read_light(light, node));
        for (uint32_t m = 0, count = gltf_morphs(reader, i, &first); m < count; m++) {
            double *weight = &model->morphs.items[first + m].rest_weight;
            *weight = gltf_component(given, "weights", m, *weight);
        }
    }
}
