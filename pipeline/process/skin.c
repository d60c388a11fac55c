#include "pipeline/process/skin.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/process/topology.h"

#include <stdlib.h>

typedef struct joint_weight {
    uint32_t joint;
    double weight;
} joint_weight;

static int compare_by_joint(const void *a, const void *b) {
    const joint_weight *left = a, *right = b;
    if (left->joint != right->joint) return left->joint < right->joint ? -1 : 1;
    return (left->weight > right->weight) - (left->weight < right->weight);
}

static int compare_by_weight(const void *a, const void *b) {
    const joint_weight *left = a, *right = b;
    return left->weight != right->weight ? (left->weight < right->weight ? 1 : -1)
                                         : compare_by_joint(a, b);
}

// Merges one point's weights by joint, and normalizes and quantizes the largest. Returns the
// fraction of the total weight that was dropped.
static double pack_influences(joint_weight *entries, uint32_t count, influences *packed) {
    qsort(entries, count, sizeof *entries, compare_by_joint);
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++)
        if (distinct && entries[distinct - 1].joint == entries[i].joint)
            entries[distinct - 1].weight += entries[i].weight;
        else
            entries[distinct++] = entries[i];
    qsort(entries, distinct, sizeof *entries, compare_by_weight);

    double kept = 0, lost = 0;
    for (uint32_t i = 0; i < distinct; i++)
        *(i < KILN_MAX_INFLUENCES ? &kept : &lost) += entries[i].weight;
    // Rounding down and adding the remainder to the largest weight keeps both the order and the
    // sum.
    uint32_t rest = UINT16_MAX;
    for (uint32_t i = 0; i < distinct && i < KILN_MAX_INFLUENCES; i++) {
        packed->weights[i] = (uint16_t)(entries[i].weight / kept * UINT16_MAX);
        packed->joints[i] = (uint16_t)(packed->weights[i] ? entries[i].joint : 0);
        rest -= packed->weights[i];
    }
    packed->weights[0] = (uint16_t)(packed->weights[0] + rest);
    return lost / (kept + lost);
}

// Fills in the skin's bindings, without unused ones and duplicates. Returns the new index of each
// of the mesh's bindings.
static uint32_t *remap_bindings(job *work, arena *scratch, const scene_mesh *mesh, skin *result) {
    bool *used = ALLOC(scratch, bool, mesh->bindings.count);
    EACH(const scene_weight, weight, mesh->weights) {
        used[weight->binding] = true;
    }
    uint32_t *joints = ALLOC(scratch, uint32_t, mesh->bindings.count);
    uint32_t main_binding = scene_mesh_main_binding(work, mesh);
    hash_table seen = {.memory = scratch};
    for (uint32_t step = 0; step <= mesh->bindings.count; step++) {
        uint32_t i = step ? step - 1 : main_binding;
        if (!used[i]) continue;
        const scene_binding *binding = &mesh->bindings.items[i];
        const kiln_binding key = {.mesh_to_joint = affine_narrow(&binding->mesh_to_joint),
                                  .node = binding->node};
        joints[i] = hash_table_add(&seen, &key, sizeof key, result->bindings.count);
        if (joints[i] == result->bindings.count) PUSH(work->memory, result->bindings, *binding);
    }
    if (result->bindings.count > UINT16_MAX)
        job_fail(work, DIAG_LIMIT_EXCEEDED, mesh->where,
                 "\"%s\" is skinned to %u joints, and the limit is %d", mesh->name,
                 result->bindings.count, UINT16_MAX);
    return joints;
}

// A point with one joint is stored as linear, which is cheaper and gives the same result.
static uint16_t *quantize_blends(job *work, const scene_mesh *mesh, const influences *points) {
    uint16_t *blends = NULL;
    for (uint32_t p = 0; mesh->dual_quaternion_blends && p < mesh->point_count; p++) {
        uint16_t blend = (uint16_t)lroundf(mesh->dual_quaternion_blends[p] * UINT16_MAX);
        if (blend == 0 || points[p].weights[1] == 0) continue;
        if (!blends) blends = ALLOC(work->memory, uint16_t, mesh->point_count);
        blends[p] = blend;
    }
    return blends;
}

kiln_binding get_skin_binding(const skin *skinning, uint32_t index) {
    const scene_binding *binding = &skinning->bindings.items[index];
    kiln_binding stored = {.mesh_to_joint = affine_narrow(&binding->mesh_to_joint),
                           .node = binding->node};
    affine to_mesh;
    if (skinning->dual_quaternion_blends && affine_invert(&binding->mesh_to_joint, &to_mesh))
        stored.pivot = narrow(affine_column(&to_mesh, 3));
    if (!kiln_is_finite(stored.pivot)) stored.pivot = kiln_v3(0, 0, 0);
    return stored;
}

skin build_skin(job *work, const scene_mesh *mesh) {
    const double significant = 1e-3;
    skin result = {0};
    if (mesh->weights.count == 0) return result;
    arena *scratch = arena_begin(work->memory);
    const uint32_t *joints = remap_bindings(work, scratch, mesh, &result);
    uint32_t *owners = ALLOC(scratch, uint32_t, mesh->weights.count);
    for (uint32_t i = 0; i < mesh->weights.count; i++) owners[i] = mesh->weights.items[i].point;
    buckets by_point = bucket_sort(scratch, owners, mesh->weights.count, mesh->point_count);
    joint_weight *entries = ALLOC(scratch, joint_weight, mesh->weights.count);
    for (uint32_t i = 0; i < mesh->weights.count; i++) {
        const scene_weight *weight = &mesh->weights.items[by_point.items[i]];
        entries[i] = (joint_weight){joints[weight->binding], weight->weight};
    }

    result.points = ALLOC(work->memory, influences, mesh->point_count);
    uint32_t affected = 0;
    double worst = 0;
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        double lost =
            pack_influences(entries + by_point.starts[p],
                            by_point.starts[p + 1] - by_point.starts[p], &result.points[p]);
        affected += lost > significant;
        worst = fmax(worst, lost);
        while (result.max_influences < KILN_MAX_INFLUENCES &&
               result.points[p].weights[result.max_influences])
            result.max_influences++;
    }
    result.dual_quaternion_blends = quantize_blends(work, mesh, result.points);
    if (affected)
        job_warn(work, DIAG_TOO_MANY_INFLUENCES, mesh->where,
                 "%u vertices of \"%s\" have over %d joints; the lightest are dropped, up to "
                 "%.1f%% of a vertex's weight",
                 affected, mesh->name, KILN_MAX_INFLUENCES, 100 * worst);
    arena_end(scratch);
    return result;
}
