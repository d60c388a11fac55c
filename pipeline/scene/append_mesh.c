// Concatenates and transforms polygon meshes, with their skins and morph targets.
#include "pipeline/scene/append_mesh.h"

#include "pipeline/base/string.h"

#include <string.h>

// Returns one array after another. A NULL array stands for zeros, unless both are NULL.
static void *join_arrays(job *work, const void *first, size_t first_count, const void *second,
                         size_t second_count, size_t size) {
    if (!first && !second) return NULL;
    char *joined = arena_alloc(work->memory, first_count + second_count, size);
    if (first) memcpy(joined, first, first_count * size);
    if (second) memcpy(joined + first_count * size, second, second_count * size);
    return joined;
}

#define JOIN(field, count)                                                                         \
    (to->field =                                                                                   \
         join_arrays(work, old.field, old.count, from->field, from->count, sizeof *old.field))

static const scene_attribute *find_attribute(const scene_mesh *mesh, const scene_attribute *like) {
    EACH(const scene_attribute, attribute, mesh->attributes) {
        if (string_equal(attribute->name, like->name)) return attribute;
    }
    return NULL;
}

static void join_attributes(job *work, scene_mesh *to, const scene_mesh *old,
                            const scene_mesh *from) {
    memset(&to->attributes, 0, sizeof to->attributes);
    for (uint32_t i = 0; i < old->attributes.count + from->attributes.count; i++) {
        scene_attribute joined = i < old->attributes.count
                                     ? old->attributes.items[i]
                                     : from->attributes.items[i - old->attributes.count];
        if (find_attribute(to, &joined)) continue;
        const scene_attribute *first = find_attribute(old, &joined),
                              *second = find_attribute(from, &joined);
        if (second &&
            (second->type != joined.type || second->component_count != joined.component_count))
            job_fail(work, DIAG_INVALID_DATA, from->where,
                     "the attribute %s has different types in \"%s\" and \"%s\"", joined.name,
                     old->name, from->name);
        joined.words = join_arrays(work, first ? first->words : NULL, old->corner_count,
                                   second ? second->words : NULL, from->corner_count,
                                   joined.component_count * sizeof(uint32_t));
        PUSH(work->memory, to->attributes, joined);
    }
}

// Returns the mesh's target with the same morph and peak, which it inserts if there is none.
static scene_morph_target *find_or_add_target(job *work, scene_mesh *mesh,
                                              const scene_morph_target *like) {
    uint32_t count = mesh->morph_targets.count, at = 0;
    while (at < count && mesh->morph_targets.items[at].morph != like->morph) at++;
    for (; at < count && mesh->morph_targets.items[at].morph == like->morph; at++) {
        if (mesh->morph_targets.items[at].peak == like->peak) return &mesh->morph_targets.items[at];
        if (mesh->morph_targets.items[at].peak > like->peak) break;
    }
    APPEND(work->memory, mesh->morph_targets, NULL, 1);
    scene_morph_target *target = &mesh->morph_targets.items[at];
    memmove(target + 1, target, (count - at) * sizeof *target);
    *target = (scene_morph_target){.morph = like->morph, .peak = like->peak};
    return target;
}

static void add_deformers(job *work, scene_mesh *to, const scene_mesh *from, uint32_t first_point) {
    uint32_t first_binding = to->bindings.count;
    EACH(const scene_binding, binding, from->bindings) {
        PUSH(work->memory, to->bindings, *binding);
    }
    EACH(const scene_weight, weight, from->weights) {
        PUSH(work->memory, to->weights,
             (scene_weight){weight->point + first_point, weight->binding + first_binding,
                            weight->weight});
    }
    EACH(const scene_morph_target, target, from->morph_targets) {
        scene_morph_target *joined = find_or_add_target(work, to, target);
        EACH(const scene_offset, entry, target->offsets) {
            PUSH(work->memory, joined->offsets,
                 (scene_offset){entry->point + first_point, entry->offset});
        }
    }
}

void scene_mesh_append(job *work, scene_mesh *to, const scene_mesh *from) {
    const scene_mesh old = *to;
    to->point_count += from->point_count;
    to->corner_count += from->corner_count;
    to->face_count += from->face_count;
    to->precise_points = NULL, to->face_groups = NULL, to->hard_edges = NULL, to->tangents = NULL;
    JOIN(points, point_count);
    JOIN(dual_quaternion_blends, point_count);
    JOIN(corners, corner_count);
    JOIN(face_materials, face_count);
    JOIN(normals, corner_count);
    JOIN(colors, corner_count);
    if (old.tangents && from->tangents) JOIN(tangents, corner_count);
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) JOIN(uvs[set], corner_count);
    to->face_starts = join_arrays(work, old.face_starts, old.face_count, from->face_starts,
                                  (size_t)from->face_count + 1, sizeof(uint32_t));
    for (uint32_t i = old.face_count; i <= to->face_count; i++)
        to->face_starts[i] += old.corner_count;
    for (uint32_t i = old.corner_count; i < to->corner_count; i++)
        to->corners[i] += old.point_count;
    for (uint32_t i = 0; to->colors && i < to->corner_count; i++)
        if (!(i < old.corner_count ? old.colors : from->colors))
            to->colors[i] = (kiln_vec4){1, 1, 1, 1};
    join_attributes(work, to, &old, from);
    memset(&to->bindings, 0, sizeof to->bindings);
    memset(&to->weights, 0, sizeof to->weights);
    memset(&to->morph_targets, 0, sizeof to->morph_targets);
    add_deformers(work, to, &old, 0);
    add_deformers(work, to, from, old.point_count);
}

bool scene_mesh_transform(scene_mesh *mesh, const affine *matrix) {
    affine inverse;
    if (!affine_invert(matrix, &inverse)) return false;
    bool mirrors = affine_determinant(matrix) < 0;
    for (uint32_t i = 0; i < mesh->point_count; i++)
        mesh->points[i] = narrow(affine_point(matrix, widen(mesh->points[i])));
    for (uint32_t i = 0; i < mesh->corner_count; i++) {
        vec3 n = widen(mesh->normals[i]);
        mesh->normals[i] = narrow(vec3_normalize((vec3){vec3_dot(affine_column(&inverse, 0), n),
                                                        vec3_dot(affine_column(&inverse, 1), n),
                                                        vec3_dot(affine_column(&inverse, 2), n)}));
        if (!mesh->tangents) continue;
        kiln_vec4 old = mesh->tangents[i];
        kiln_vec3 t = narrow(vec3_normalize(affine_vector(matrix, (vec3){old.x, old.y, old.z})));
        mesh->tangents[i] = (kiln_vec4){t.x, t.y, t.z, mirrors ? -old.w : old.w};
    }
    EACH(scene_morph_target, target, mesh->morph_targets) {
        EACH(scene_offset, entry, target->offsets) {
            entry->offset = narrow(affine_vector(matrix, widen(entry->offset)));
        }
    }
    EACH(scene_binding, binding, mesh->bindings) {
        binding->mesh_to_joint = affine_multiply(binding->mesh_to_joint, inverse);
    }
    if (mirrors) scene_mesh_flip_winding(mesh);
    return true;
}
