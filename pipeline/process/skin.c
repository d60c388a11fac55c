#include "pipeline/process/skin.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/process/topology.h"

#include <stdlib.h>

typedef struct share {
    uint32_t joint;
    double weight;
} share;

static int by_joint(const void *a, const void *b) {
    const share *left = a, *right = b;
    if (left->joint != right->joint) return left->joint < right->joint ? -1 : 1;
    return (left->weight > right->weight) - (left->weight < right->weight);
}

static int heaviest_first(const void *a, const void *b) {
    const share *left = a, *right = b;
    return left->weight != right->weight ? (left->weight < right->weight ? 1 : -1) : by_joint(a, b);
}

// Returns the part of the whole weight that did not fit.
static double pack(share *shares, uint32_t count, influences *packed) {
    qsort(shares, count, sizeof *shares, by_joint);
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++)
        if (distinct && shares[distinct - 1].joint == shares[i].joint)
            shares[distinct - 1].weight += shares[i].weight;
        else
            shares[distinct++] = shares[i];
    qsort(shares, distinct, sizeof *shares, heaviest_first);

    double kept = 0, lost = 0;
    for (uint32_t i = 0; i < distinct; i++)
        *(i < KILN_MAX_INFLUENCES ? &kept : &lost) += shares[i].weight;
    // Rounding down and giving the rest to the heaviest keeps both the order and the sum.
    uint32_t rest = UINT16_MAX;
    for (uint32_t i = 0; i < distinct && i < KILN_MAX_INFLUENCES; i++) {
        packed->weights[i] = (uint16_t)(shares[i].weight / kept * UINT16_MAX);
        packed->joints[i] = (uint16_t)(packed->weights[i] ? shares[i].joint : 0);
        rest -= packed->weights[i];
    }
    packed->weights[0] = (uint16_t)(packed->weights[0] + rest);
    return lost / (kept + lost);
}

// Returns each of the mesh's bindings' place in the skin's.
static uint32_t *number_bindings(job *work, arena *scratch, const scene_mesh *mesh, skin *result) {
    bool *used = ALLOC(scratch, bool, mesh->bindings.count);
    EACH(const scene_weight, weight, mesh->weights) {
        used[weight->binding] = true;
    }
    uint32_t *joints = ALLOC(scratch, uint32_t, mesh->bindings.count);
    uint32_t main_binding = scene_mesh_main_binding(work, mesh);
    hash_table seen = {.memory = scratch};
    for (uint32_t turn = 0; turn <= mesh->bindings.count; turn++) {
        uint32_t i = turn ? turn - 1 : main_binding;
        if (!used[i]) continue;
        const scene_binding *binding = &mesh->bindings.items[i];
        const kiln_binding key = {.mesh_to_joint = affine_narrow(&binding->mesh_to_joint),
                                  .node = binding->node};
        joints[i] = hash_table_add(&seen, &key, sizeof key, result->bindings.count);
        if (joints[i] == result->bindings.count) PUSH(work->memory, result->bindings, *binding);
    }
    if (result->bindings.count > UINT16_MAX)
        job_fail(work, DIAG_UNCLASSIFIED, mesh->where,
                 "\"%s\" is skinned to %u joints, and the limit is %d", mesh->name,
                 result->bindings.count, UINT16_MAX);
    return joints;
}

skin build_skin(job *work, const scene_mesh *mesh) {
    const double visible = 1e-3;
    skin result = {0};
    if (mesh->weights.count == 0) return result;
    arena *scratch = arena_begin(work->memory);
    const uint32_t *joints = number_bindings(work, scratch, mesh, &result);
    uint32_t *owners = ALLOC(scratch, uint32_t, mesh->weights.count);
    for (uint32_t i = 0; i < mesh->weights.count; i++) owners[i] = mesh->weights.items[i].point;
    buckets by_point = bucket_sort(scratch, owners, mesh->weights.count, mesh->point_count);
    share *shares = ALLOC(scratch, share, mesh->weights.count);
    for (uint32_t i = 0; i < mesh->weights.count; i++) {
        const scene_weight *weight = &mesh->weights.items[by_point.items[i]];
        shares[i] = (share){joints[weight->binding], weight->weight};
    }

    result.points = ALLOC(work->memory, influences, mesh->point_count);
    uint32_t harmed = 0;
    double worst = 0;
    for (uint32_t p = 0; p < mesh->point_count; p++) {
        double lost = pack(shares + by_point.starts[p], by_point.starts[p + 1] - by_point.starts[p],
                           &result.points[p]);
        harmed += lost > visible;
        worst = fmax(worst, lost);
        while (result.most < KILN_MAX_INFLUENCES && result.points[p].weights[result.most])
            result.most++;
    }
    if (harmed)
        job_warn(work, DIAG_UNCLASSIFIED, mesh->where,
                 "%u vertices of \"%s\" have over %d joints; the lightest are dropped, up to "
                 "%.1f%% of a vertex's weight",
                 harmed, mesh->name, KILN_MAX_INFLUENCES, 100 * worst);
    arena_end(scratch);
    return result;
}
