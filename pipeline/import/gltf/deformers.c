// Reads the skins and the morph targets of glTF meshes.
#include "pipeline/import/gltf/primitive.h"

#include "pipeline/base/string.h"

void gltf_read_bindings(gltf_reader *reader, const json_t *skin, scene_mesh *mesh) {
    gltf_document *document = reader->document;
    index_list joints = gltf_get_indices(document, skin, "joints", reader->nodes);
    gltf_spend(reader, 16 * (uint64_t)joints.count);
    gltf_skip(document, skin, "skeleton");
    gltf_array matrices = {0};
    if (gltf_peek(skin, "inverseBindMatrices")) {
        matrices = gltf_read_accessor(reader, reader->scratch, skin, "inverseBindMatrices", 16, 16);
        if (matrices.count < joints.count)
            gltf_fail(document, DIAG_INVALID_DATA, skin, NULL,
                      "has %u joints, but only %u inverse bind matrices", joints.count,
                      matrices.count);
    }
    for (uint32_t j = 0; j < joints.count; j++) {
        uint32_t node = reader->placements.items[reader->first_placements[joints.items[j]]].node;
        double numbers[16];
        for (size_t i = 0; matrices.data && i < COUNT_OF(numbers); i++)
            if (!isfinite(numbers[i] = gltf_component(&matrices, j, i)))
                gltf_fail(document, DIAG_INVALID_DATA, skin, "inverseBindMatrices",
                          "has a number that is not finite, for joint %u", j);
        PUSH(reader->work->memory, mesh->bindings,
             (scene_binding){node, matrices.data ? affine_from_numbers(numbers) : AFFINE_IDENTITY});
    }
    arena_free(reader->scratch, joints.items);
}

void gltf_read_weights(gltf_reader *reader, const gltf_primitive *primitive, scene_mesh *mesh) {
    for (uint32_t set = 0;; set++) {
        const char *joints_name = string_format(primitive->memory, "JOINTS_%u", set),
                   *weights_name = string_format(primitive->memory, "WEIGHTS_%u", set);
        if (!gltf_peek(primitive->attributes, joints_name) ||
            !gltf_peek(primitive->attributes, weights_name))
            return;
        gltf_array joints = gltf_read_attribute(reader, primitive, joints_name, 4, 4),
                   weights = gltf_read_attribute(reader, primitive, weights_name, 4, 4);
        // Without a skin on the node, the mesh is drawn rigid.
        if (mesh->bindings.count == 0) continue;
        joints.is_normalized = false;
        for (uint32_t point = 0; point < primitive->point_count; point++)
            for (uint32_t i = 0, vertex = gltf_point_vertex(primitive, point); i < 4; i++) {
                float weight = (float)gltf_component(&weights, vertex, i);
                if (!(weight > 0)) continue;
                uint32_t joint = gltf_index(&joints, vertex, i);
                if (joint >= mesh->bindings.count)
                    gltf_fail(reader->document, DIAG_INVALID_DATA, primitive->attributes,
                              joints_name, "gives vertex %u the joint %u, but the skin has %u",
                              vertex, joint, mesh->bindings.count);
                PUSH(reader->work->memory, mesh->weights,
                     (scene_weight){primitive->first_point + point, joint, weight});
            }
    }
}

void gltf_add_morphs(gltf_reader *reader, const json_t *node, const json_t *mesh_json,
                     scene_mesh *mesh) {
    gltf_document *document = reader->document;
    arena *memory = reader->work->memory;
    const json_t *primitives = gltf_peek(mesh_json, "primitives"),
                 *names = gltf_peek(gltf_peek(mesh_json, "extras"), "targetNames");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(primitives); i++) {
        size_t targets = json_array_size(gltf_peek(json_array_get(primitives, i), "targets"));
        if (targets > count) count = targets;
    }
    // Some exporters put the names on the first primitive.
    if (!names)
        names = gltf_peek(gltf_peek(json_array_get(primitives, 0), "extras"), "targetNames");
    gltf_spend(reader, 16 * (uint64_t)count);
    double *weights = ALLOC(reader->scratch, double, count);
    gltf_get_numbers(document, mesh_json, "weights", weights, count);
    gltf_get_numbers(document, node, "weights", weights, count);
    for (size_t i = 0; i < count; i++) {
        const char *name = json_string_value(json_array_get(names, i));
        name = name && *name ? string_copy(memory, name)
                             : string_format(memory, "%s.%zu", mesh->name, i);
        PUSH(memory, mesh->morph_targets,
             (scene_morph_target){.morph = reader->model->morphs.count, .peak = 1});
        PUSH(memory, reader->model->morphs, (scene_morph){name, weights[i]});
    }
    arena_free(reader->scratch, weights);
}

// Returns whether only the sparse elements can be nonzero, and none of them is given twice.
static bool is_purely_sparse(const gltf_accessor *accessor) {
    const gltf_array *indices = &accessor->sparse_indices;
    for (uint32_t i = 1; i < indices->count; i++)
        if (gltf_index(indices, i, 0) <= gltf_index(indices, i - 1, 0)) return false;
    return accessor->base.stride == 0;
}

static void add_offset(gltf_reader *reader, scene_morph_target *target, uint32_t point,
                       vec3 offset) {
    if (offset.x != 0 || offset.y != 0 || offset.z != 0)
        PUSH(reader->work->memory, target->offsets, (scene_offset){point, narrow(offset)});
}

static void read_offsets(gltf_reader *reader, const gltf_primitive *primitive, const json_t *json,
                         scene_morph_target *target) {
    gltf_accessor accessor = gltf_open_accessor(reader, json, "POSITION", 3, 3);
    gltf_check_vertex_count(reader, primitive, json, "POSITION", accessor.base.count);
    if (is_purely_sparse(&accessor)) {
        for (uint32_t i = 0; i < accessor.sparse_indices.count; i++) {
            uint32_t point =
                gltf_vertex_point(primitive, gltf_index(&accessor.sparse_indices, i, 0));
            if (point != KILN_NONE)
                add_offset(reader, target, primitive->first_point + point,
                           gltf_vec3(&accessor.sparse_values, i));
        }
        return;
    }
    gltf_spend(reader, 3 * (uint64_t)primitive->point_count);
    gltf_array offsets = gltf_apply_sparse(reader, primitive->memory, &accessor);
    for (uint32_t point = 0; point < primitive->point_count; point++)
        add_offset(reader, target, primitive->first_point + point,
                   gltf_vec3(&offsets, gltf_point_vertex(primitive, point)));
}

void gltf_read_morph_offsets(gltf_reader *reader, const gltf_primitive *primitive,
                             scene_mesh *mesh) {
    gltf_document *document = reader->document;
    const json_t *targets = gltf_get_array(document, primitive->json, "targets");
    for (size_t i = 0; i < json_array_size(targets); i++) {
        const json_t *target = gltf_visit(document, targets, i);
        if (!gltf_peek(target, "POSITION")) continue;
        read_offsets(reader, primitive, target, &mesh->morph_targets.items[i]);
        // The cooker derives these from the morphed positions.
        gltf_skip(document, target, "NORMAL");
        gltf_skip(document, target, "TANGENT");
    }
}

// Adds `weight` times a target's deltas to `values`, and returns whether any delta is nonzero.
static bool add_deltas(gltf_reader *reader, const gltf_primitive *primitive,
                       const gltf_array *deltas, double weight, float *values, uint32_t width) {
    gltf_spend(reader, (uint64_t)primitive->point_count * deltas->component_count);
    bool has_effect = false;
    for (uint32_t point = 0; point < primitive->point_count; point++, values += width)
        for (uint32_t c = 0; c < deltas->component_count; c++) {
            double delta = gltf_component(deltas, gltf_point_vertex(primitive, point), c);
            values[c] += (float)weight * (float)delta;
            has_effect |= delta != 0;
        }
    return has_effect;
}

float *gltf_read_morphed_attribute(gltf_reader *reader, const gltf_primitive *primitive,
                                   const scene_mesh *mesh, const char *name,
                                   uint32_t min_components, uint32_t component_count) {
    gltf_array array =
        gltf_read_attribute(reader, primitive, name, min_components, component_count);
    if (!array.data) return NULL;
    float *values = arena_alloc(primitive->memory, primitive->point_count,
                                component_count * sizeof *values),
          *out = values;
    for (uint32_t point = 0; point < primitive->point_count; point++)
        for (uint32_t c = 0; c < component_count; c++)
            *out++ = c < array.component_count
                         ? (float)gltf_component(&array, gltf_point_vertex(primitive, point), c)
                         : 1;

    const json_t *targets = gltf_peek(primitive->json, "targets"), *first_with_effect = NULL;
    for (size_t i = 0; i < json_array_size(targets); i++) {
        const json_t *target = json_array_get(targets, i);
        if (!gltf_peek(target, name)) continue;
        gltf_array deltas = gltf_read_accessor(reader, primitive->memory, target, name,
                                               min_components, component_count);
        gltf_check_vertex_count(reader, primitive, target, name, deltas.count);
        double weight = reader->model->morphs.items[mesh->morph_targets.items[i].morph].rest_weight;
        if (add_deltas(reader, primitive, &deltas, weight, values, component_count) &&
            !first_with_effect)
            first_with_effect = target;
    }
    if (first_with_effect)
        gltf_warn(reader->document, DIAG_IGNORED_FEATURE, first_with_effect, name,
                  "of \"%s\" is fixed at its default weight, because a cooked morph target changes "
                  "only positions and normals",
                  mesh->name);
    return values;
}
