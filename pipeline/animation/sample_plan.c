#include "pipeline/animation/sample_plan.h"

#include <stdlib.h>

// Adds samples for `node` at each key, and between keys at most half a frame apart.
static void add_samples(arena *memory, sample_plan *plan, const scene_clip *clip, time_list keys,
                        uint32_t node) {
    double gap = 0.5 / clip->frame_rate;
    for (uint32_t i = 0; i < keys.count; i++) {
        double from = keys.items[i],
               to = i + 1 < keys.count ? keys.items[i + 1] : (float)clip->duration;
        uint32_t pieces = to > from ? (uint32_t)fmax(ceil((to - from) / gap - 0.01), 2) : 0;
        for (uint32_t piece = 0; piece < pieces; piece++)
            PUSH(memory, plan->samples,
                 (error_sample){(float)(from + (to - from) * piece / pieces), node});
        // The value just before a step must be checked too.
        bool before_step = i + 2 < keys.count && keys.items[i + 2] == to && to > from;
        if (before_step)
            PUSH(memory, plan->samples, (error_sample){nextafterf((float)to, 0), node});
    }
    PUSH(memory, plan->samples, (error_sample){(float)clip->duration, node});
}

static int compare_samples(const void *a, const void *b) {
    const error_sample *left = a, *right = b;
    if (left->time != right->time) return left->time < right->time ? -1 : 1;
    return (left->node > right->node) - (left->node < right->node);
}

// Samples each track at its own keys, and only for the nodes that it affects.
static void add_samples_by_track(arena *memory, sample_plan *plan, const scene_clip *clip,
                                 dense_track_list tracks) {
    float start = 0;
    add_samples(memory, plan, clip, (time_list){&start, 1, 1}, KILN_NONE);
    time_list track_times = {0};
    for (uint32_t i = 0; i < tracks.count; i++) {
        const dense_track *track = tracks.items[i];
        if (track->keys.count == 1 || track->kind == KILN_TRACK_ROOT_MOTION) continue;
        track_times.count = 0;
        EACH(const scene_key, key, track->keys) {
            PUSH(memory, track_times, (float)key->time);
        }
        add_samples(memory, plan, clip, track_times,
                    track->kind == KILN_TRACK_MORPH ? KILN_NONE : track->target);
    }
    qsort(plan->samples.items, plan->samples.count, sizeof(error_sample), compare_samples);
    uint32_t kept = 0;
    EACH(const error_sample, next, plan->samples) {
        if (kept == 0 || compare_samples(&plan->samples.items[kept - 1], next) != 0)
            plan->samples.items[kept++] = *next;
    }
    plan->samples.count = kept;
}

// Returns the plan's cost: the number of nodes to pose, summed over its samples.
static double plan_cost(const sample_plan *plan, uint32_t total_nodes) {
    double count = 0;
    EACH(const error_sample, sample, plan->samples) {
        count += sample->node == KILN_NONE ? total_nodes : nodes_in_sample(plan, *sample).count;
    }
    return count;
}

buckets find_children(arena *memory, const scene *model) {
    uint32_t count = model->nodes.count, *parents = ALLOC(memory, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        parents[i] =
            model->nodes.items[i].parent == KILN_NONE ? count : model->nodes.items[i].parent;
    return bucket_sort(memory, parents, count, count + 1);
}

sample_plan plan_samples(arena *memory, const scene *model, const scene_clip *clip,
                         dense_track_list tracks, time_list key_times, uint32_t total_nodes) {
    uint32_t count = model->nodes.count;
    sample_plan all_nodes = {.model = model,
                             .all = union_find_make(memory, count),
                             .subset = ALLOC(memory, uint32_t, count),
                             .children = find_children(memory, model)};
    sample_plan per_track = all_nodes;
    add_samples(memory, &all_nodes, clip, key_times, KILN_NONE);
    if (key_times.count <= 4 * (clip->duration * clip->frame_rate + 1)) return all_nodes;

    // If tracks share few key times, posing all nodes at all times is quadratic in the node count.
    add_samples_by_track(memory, &per_track, clip, tracks);
    return plan_cost(&per_track, total_nodes) < plan_cost(&all_nodes, total_nodes) ? per_track
                                                                                   : all_nodes;
}

index_list nodes_in_sample(const sample_plan *plan, error_sample sample) {
    const scene_node *nodes = plan->model->nodes.items;
    if (sample.node == KILN_NONE) return (index_list){plan->all, plan->model->nodes.count, 0};
    index_list list = {.items = plan->subset};
    for (uint32_t node = sample.node; node != KILN_NONE; node = nodes[node].parent) list.count++;
    for (uint32_t node = sample.node, at = list.count; at > 0; node = nodes[node].parent)
        list.items[--at] = node;
    const uint32_t *starts = plan->children.starts;
    for (uint32_t at = list.count - 1; at < list.count; at++)
        for (uint32_t i = starts[list.items[at]]; i < starts[list.items[at] + 1]; i++)
            list.items[list.count++] = plan->children.items[i];
    return list;
}
