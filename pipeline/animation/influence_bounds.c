#include "pipeline/animation/influence_bounds.h"

#include "pipeline/base/hash_table.h"

#include <kiln/pose.h>

typedef struct weight_range {
    float min, max;
} weight_range;

// Returns the range of each morph's weight over all clips. It always includes 0 to 1, which a game
// may set.
static weight_range *morph_weight_ranges(arena *memory, const scene *model) {
    weight_range *ranges = ALLOC(memory, weight_range, model->morphs.count);
    for (uint32_t i = 0; i < model->morphs.count; i++) {
        float rest = (float)model->morphs.items[i].rest_weight;
        ranges[i] = (weight_range){kiln_min(rest, 0), kiln_max(rest, 1)};
    }
    EACH(const scene_clip, clip, model->clips) {
        EACH(const scene_track, track, clip->tracks) {
            for (uint32_t i = 0; track->kind == KILN_TRACK_MORPH && i < track->keys.count; i++) {
                weight_range *range = &ranges[track->target];
                float weight = (float)track->keys.items[i].value[0];
                *range = (weight_range){kiln_min(range->min, weight), kiln_max(range->max, weight)};
            }
        }
    }
    return ranges;
}

// Returns the bounds of one vertex over all morph weights in `ranges`.
static kiln_bounds morphed_vertex_bounds(const cooked_mesh *mesh, const weight_range *ranges,
                                         size_t vertex) {
    kiln_bounds range = {mesh->positions[vertex], mesh->positions[vertex]};
    const uint32_t *runs = mesh->streams[KILN_ATTRIBUTE_DELTAS];
    for (uint32_t i = 0; runs && i < runs[2 * vertex + 1]; i++) {
        const kiln_delta *delta = &mesh->deltas.items[runs[2 * vertex] + i];
        const kiln_morph_target *target = &mesh->morph_targets.items[delta->target];
        kiln_vec3 offset =
            kiln_scale(kiln_v3(delta->position[0], delta->position[1], delta->position[2]),
                       target->position_step);
        kiln_bounds swept = kiln_bounds_include((kiln_bounds){0}, offset);
        swept = kiln_bounds_include(
            swept, kiln_scale(offset, kiln_morph_target_weight(target, ranges[target->morph].min)));
        swept = kiln_bounds_include(
            swept, kiln_scale(offset, kiln_morph_target_weight(target, ranges[target->morph].max)));
        range = (kiln_bounds){kiln_add(range.min, swept.min), kiln_add(range.max, swept.max)};
    }
    return range;
}

// Returns the bounds of a rigid mesh, and grows the boxes of a skinned one's joints.
static kiln_bounds add_mesh_bounds(arena *scratch, const cooked_mesh *mesh,
                                   const weight_range *ranges, kiln_bounds *boxes) {
    const skin *skinning = &mesh->skinning;
    kiln_affine *to_joint = ALLOC(scratch, kiln_affine, skinning->bindings.count);
    for (uint32_t i = 0; i < skinning->bindings.count; i++)
        to_joint[i] = affine_narrow(&skinning->bindings.items[i].mesh_to_joint);
    kiln_bounds whole = kiln_bounds_empty();
    for (uint32_t v = 0; v < mesh->record.vertex_count; v++) {
        kiln_bounds range = morphed_vertex_bounds(mesh, ranges, v);
        if (!skinning->points) {
            whole = kiln_bounds_union(whole, range);
            continue;
        }
        for (uint32_t i = 0;
             i < skinning->max_influences && skinning->points[mesh->points[v]].weights[i]; i++) {
            uint32_t joint = skinning->points[mesh->points[v]].joints[i];
            kiln_bounds *box = &boxes[skinning->bindings.items[joint].node];
            *box = kiln_bounds_union(*box, kiln_affine_bounds(&to_joint[joint], range));
        }
    }
    return whole;
}

// Adds a cluster for each set of a mesh's dual-quaternion vertices whose joints are equal, and
// whose weights are equal in their top `bits` bits.
static void add_clusters(job *work, arena *scratch, const cooked_mesh *mesh,
                         const weight_range *ranges, int bits, vertex_cluster_list *clusters) {
    const skin *skinning = &mesh->skinning;
    if (!skinning->dual_quaternion_blends) return;
    kiln_binding *bindings = ALLOC(work->memory, kiln_binding, skinning->bindings.count);
    for (uint32_t i = 0; i < skinning->bindings.count; i++)
        bindings[i] = get_skin_binding(skinning, i);
    hash_table seen = {.memory = scratch};
    for (uint32_t v = 0; v < mesh->record.vertex_count; v++) {
        vertex_cluster own = {bindings, skinning->points[mesh->points[v]],
                              skinning->dual_quaternion_blends[mesh->points[v]],
                              morphed_vertex_bounds(mesh, ranges, v)};
        if (own.blend == 0) continue;
        uint32_t key[KILN_MAX_INFLUENCES + 1] = {(uint32_t)own.blend >> (16 - bits)};
        for (int i = 0; i < KILN_MAX_INFLUENCES; i++)
            key[i + 1] =
                (uint32_t)own.skin.joints[i] << 16 | (uint32_t)own.skin.weights[i] >> (16 - bits);
        uint32_t index = hash_table_add(&seen, key, sizeof key, clusters->count);
        if (index == clusters->count) PUSH(work->memory, *clusters, own);
        clusters->items[index].box = kiln_bounds_union(clusters->items[index].box, own.box);
    }
}

// Raises each morph's entry in `sensitivities` to the largest displacement per unit of weight that
// it causes on this instance of the mesh.
static void add_morph_sensitivities(const cooked_mesh *mesh, const affine *rest, uint32_t node,
                                    double *sensitivities) {
    double stretch = mesh->skinning.points ? 0 : affine_stretch(&rest[node]);
    EACH(const scene_binding, binding, mesh->skinning.bindings) {
        affine matrix = affine_multiply(rest[binding->node], binding->mesh_to_joint);
        stretch = fmax(stretch, affine_stretch(&matrix));
    }
    EACH(const kiln_morph_target, target, mesh->morph_targets) {
        double gap = fabsf(target->peak - target->start);
        // One in-between fades out as the next fades in, so two move at once.
        if (!(target->flags & KILN_MORPH_TARGET_LAST))
            gap = fmin(gap, fabsf(target->end - target->peak));
        if (target->flags != (KILN_MORPH_TARGET_FIRST | KILN_MORPH_TARGET_LAST)) gap /= 2;
        sensitivities[target->morph] =
            fmax(sensitivities[target->morph], stretch * target->position_step * INT16_MAX / gap);
    }
}

influence_bounds compute_influence_bounds(job *work, const scene *model, const cooked_mesh *meshes,
                                          kiln_bounds rest_bounds) {
    arena *scratch = arena_begin(work->memory);
    influence_bounds result = {ALLOC(work->memory, kiln_bounds, model->nodes.count),
                               ALLOC(work->memory, double, model->morphs.count),
                               .diagonal = kiln_distance(rest_bounds.min, rest_bounds.max)};
    if (!(result.diagonal > 0)) result.diagonal = 1;
    for (uint32_t i = 0; i < model->nodes.count; i++) result.boxes[i] = kiln_bounds_empty();
    const weight_range *ranges = morph_weight_ranges(scratch, model);
    const affine *rest = scene_rest_matrices(scratch, model);
    kiln_bounds *rigid = ALLOC(scratch, kiln_bounds, model->meshes.count);
    for (uint32_t i = 0; i < model->meshes.count; i++) {
        rigid[i] = add_mesh_bounds(scratch, &meshes[i], ranges, result.boxes);
        add_clusters(work, scratch, &meshes[i], ranges, 16, &result.clusters);
        add_clusters(work, scratch, &meshes[i], ranges, 2, &result.coarse_clusters);
    }
    EACH(const kiln_instance, instance, model->instances) {
        result.boxes[instance->node] =
            kiln_bounds_union(result.boxes[instance->node], rigid[instance->mesh]);
        add_morph_sensitivities(&meshes[instance->mesh], rest, instance->node,
                                result.morph_sensitivities);
    }
    arena_end(scratch);
    return result;
}
