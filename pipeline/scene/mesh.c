// Operations on a scene's polygon meshes: allocating, copying, flipping and completing skin
// weights.
#include "pipeline/scene/scene.h"

#include <string.h>

void scene_mesh_allocate(job *work, scene_mesh *mesh) {
    if (!mesh->points) mesh->points = ALLOC(work->memory, kiln_vec3, mesh->point_count);
    mesh->corners = ALLOC(work->memory, uint32_t, mesh->corner_count);
    mesh->face_starts = ALLOC(work->memory, uint32_t, (size_t)mesh->face_count + 1);
    mesh->face_materials = ALLOC(work->memory, uint32_t, mesh->face_count);
    for (uint32_t face = 0; face < mesh->face_count; face++) mesh->face_materials[face] = KILN_NONE;
}

void scene_mesh_set_point(job *work, scene_mesh *mesh, uint32_t index, vec3 point) {
    const double min_distance = 4096;
    mesh->points[index] = narrow(point);
    if (!mesh->precise_points && vec3_dot(point, point) > min_distance * min_distance)
        mesh->precise_points = ALLOC(work->memory, vec3, mesh->point_count);
    if (mesh->precise_points) mesh->precise_points[index] = point;
}

#define DUPLICATE(array, count) ((array) = (array) ? COPY(work->memory, array, count) : NULL)
#define DUPLICATE_LIST(list) (DUPLICATE((list).items, (list).count), (list).capacity = (list).count)

scene_mesh scene_mesh_copy(job *work, const scene_mesh *mesh) {
    scene_mesh copy = *mesh;
    DUPLICATE(copy.points, copy.point_count);
    DUPLICATE(copy.precise_points, copy.point_count);
    DUPLICATE(copy.corners, copy.corner_count);
    DUPLICATE(copy.face_starts, (size_t)copy.face_count + 1);
    DUPLICATE(copy.face_materials, copy.face_count);
    DUPLICATE(copy.normals, copy.corner_count);
    DUPLICATE(copy.tangents, copy.corner_count);
    DUPLICATE(copy.colors, copy.corner_count);
    for (int set = 0; set < KILN_MAX_UV_SETS; set++) DUPLICATE(copy.uvs[set], copy.corner_count);
    DUPLICATE_LIST(copy.attributes);
    EACH(scene_attribute, attribute, copy.attributes) {
        DUPLICATE(attribute->words, (size_t)copy.corner_count * attribute->component_count);
    }
    DUPLICATE(copy.face_groups, copy.face_count);
    DUPLICATE(copy.hard_edges, copy.corner_count);
    DUPLICATE_LIST(copy.bindings);
    DUPLICATE_LIST(copy.weights);
    DUPLICATE(copy.dual_quaternion_blends, copy.point_count);
    DUPLICATE_LIST(copy.morph_targets);
    EACH(scene_morph_target, target, copy.morph_targets) {
        DUPLICATE_LIST(target->offsets);
    }
    return copy;
}

// Reverses the elements from `first` up to `end`. Does nothing if `items` is NULL.
static void reverse_range(void *items, size_t size, uint32_t first, uint32_t end) {
    char temporary[KILN_MAX_ATTRIBUTE_COMPONENTS * sizeof(uint32_t)], *all = items;
    for (; items && first + 1 < end; first++, end--) {
        memcpy(temporary, all + first * size, size);
        memcpy(all + first * size, all + (end - 1) * size, size);
        memcpy(all + (end - 1) * size, temporary, size);
    }
}

#define REVERSE(array, first, end) reverse_range(array, sizeof *(array), first, end)

void scene_mesh_flip_winding(scene_mesh *mesh) {
    for (uint32_t face = 0; face < mesh->face_count; face++) {
        // The first corner stays first, so that a quad keeps its diagonal.
        uint32_t second = mesh->face_starts[face] + 1, end = mesh->face_starts[face + 1];
        REVERSE(mesh->corners, second, end);
        REVERSE(mesh->normals, second, end);
        REVERSE(mesh->tangents, second, end);
        REVERSE(mesh->colors, second, end);
        for (int set = 0; set < KILN_MAX_UV_SETS; set++) REVERSE(mesh->uvs[set], second, end);
        EACH(scene_attribute, attribute, mesh->attributes) {
            reverse_range(attribute->words, attribute->component_count * sizeof(uint32_t), second,
                          end);
        }
        REVERSE(mesh->hard_edges, second - 1, end);
    }
}

// Removes weights that are not positive. If any remain, binds each unweighted point to `node`.
void scene_mesh_complete_skin(job *work, scene_mesh *mesh, uint32_t node, affine mesh_to_node) {
    bool *bound = ALLOC(work->memory, bool, mesh->point_count);
    uint32_t kept = 0;
    EACH(const scene_weight, weight, mesh->weights) {
        if (!(weight->weight > 0 && isfinite(weight->weight))) continue;
        bound[weight->point] = true;
        mesh->weights.items[kept++] = *weight;
    }
    mesh->weights.count = kept;
    if (kept == 0) mesh->bindings.count = 0;

    for (uint32_t point = 0; kept && point < mesh->point_count; point++)
        if (!bound[point])
            PUSH(work->memory, mesh->weights, (scene_weight){point, mesh->bindings.count, 1});
    if (mesh->weights.count > kept)
        PUSH(work->memory, mesh->bindings, (scene_binding){node, mesh_to_node});
    arena_free(work->memory, bound);
}

uint32_t scene_mesh_main_binding(job *work, const scene_mesh *mesh) {
    double *totals = ALLOC(work->memory, double, mesh->bindings.count);
    EACH(const scene_weight, weight, mesh->weights) {
        totals[weight->binding] += weight->weight;
    }
    uint32_t heaviest = 0;
    for (uint32_t i = 1; i < mesh->bindings.count; i++)
        if (totals[i] > totals[heaviest]) heaviest = i;
    arena_free(work->memory, totals);
    return heaviest;
}
