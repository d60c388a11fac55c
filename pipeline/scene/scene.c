// Building a scene: adding nodes, and the defaults of materials.
#include "pipeline/scene/scene.h"

#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"

scene scene_make(const char *path) {
    return (scene){.path = path, .axes = AFFINE_IDENTITY, .unit = 1};
}

uint32_t scene_add_node(job *work, scene *model, const char *name, uint32_t parent,
                        transform rest) {
    PUSH(work->memory, model->nodes,
         (scene_node){.name = string_copy(work->memory, name), .parent = parent, .rest = rest});
    return model->nodes.count - 1;
}

// A translation, rotation and scale cannot express shear, so a sheared matrix becomes two nodes.
uint32_t scene_add_matrix_node(job *work, scene *model, source_location where, const char *name,
                               uint32_t parent, const affine *matrix, bool animated) {
    transform outer, inner = TRANSFORM_IDENTITY;
    if (!affine_decompose(matrix, &outer, &inner.rotation))
        return scene_add_node(work, model, name, parent, outer);
    if (animated) {
        job_warn(work, DIAG_SHEAR_DROPPED, where,
                 "\"%s\" is both sheared and animated, so its shear is dropped", name);
        return scene_add_node(work, model, name, parent, affine_approximate(matrix));
    }
    uint32_t helper =
        scene_add_node(work, model, string_format(work->memory, "%s$shear", name), parent, outer);
    LAST(model->nodes).flags = KILN_NODE_HELPER;
    return scene_add_node(work, model, name, helper, inner);
}

affine *scene_rest_matrices(arena *memory, const scene *model) {
    affine *matrices = ALLOC(memory, affine, model->nodes.count);
    for (uint32_t i = 0; i < model->nodes.count; i++) {
        const scene_node *node = &model->nodes.items[i];
        matrices[i] = affine_from(node->rest);
        if (node->parent != KILN_NONE)
            matrices[i] = affine_multiply(matrices[node->parent], matrices[i]);
    }
    return matrices;
}

scene_material scene_material_make(const char *name) {
    scene_material material = {.name = name,
                               .values = {.next_pass = KILN_NONE,
                                          .color = {0.6f, 0.6f, 0.6f, 1},
                                          .shininess = 32,
                                          .roughness = 0.5f,
                                          .alpha_cutoff = 0.5f,
                                          .normal_scale = 1}};
    for (kiln_slot slot = 0; slot < KILN_MAX_SLOTS; slot++) {
        bool is_color = slot <= KILN_SLOT_EMISSIVE;
        material.values.maps[slot] =
            (kiln_map){.texture = KILN_NONE,
                       .channel = is_color ? KILN_CHANNEL_RGB : KILN_CHANNEL_RED,
                       .uv_transform = {{1, 0, 0}, {0, 1, 0}}};
    }
    material.values.maps[KILN_SLOT_COLOR].channel = KILN_CHANNEL_RGBA;
    return material;
}

void scene_map_set_transform(kiln_map *map, kiln_vec2 scale, double radians, kiln_vec2 offset) {
    float cosine = (float)portable_cos(radians), sine = (float)portable_sin(radians);
    // Kiln's v points down, so v is flipped (v -> 1 - v) before and after the transform.
    const float rows[2][3] = {{cosine * scale.x, sine * scale.y, offset.x - sine * scale.y},
                              {-sine * scale.x, cosine * scale.y, 1 - offset.y - cosine * scale.y}};
    for (int r = 0; r < 2; r++)
        for (int c = 0; c < 3; c++) map->uv_transform[r][c] = rows[r][c] + 0.0f;
}

void scene_keep_instances(job *work, scene *model, const bool *marked) {
    scene old = *model;
    uint32_t *remap = ALLOC(work->memory, uint32_t, old.meshes.count); // the new index plus 1, or 0
    model->instances.items = NULL, model->instances.count = model->instances.capacity = 0;
    model->meshes.items = NULL, model->meshes.count = model->meshes.capacity = 0;
    for (uint32_t i = 0; i < old.instances.count; i++) {
        kiln_instance instance = old.instances.items[i];
        if (!marked[i]) continue;
        if (!remap[instance.mesh])
            remap[instance.mesh] =
                1 + APPEND(work->memory, model->meshes, &old.meshes.items[instance.mesh], 1);
        instance.mesh = remap[instance.mesh] - 1;
        PUSH(work->memory, model->instances, instance);
    }
}
