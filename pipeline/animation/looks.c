#include "pipeline/animation/looks.h"

#include <stdlib.h>

static void add_looks(arena *memory, look_plan *plan, const scene_clip *clip, time_list keys,
                      uint32_t node) {
    double gap = 0.5 / clip->frame_rate;
    for (uint32_t i = 0; i < keys.count; i++) {
        double from = keys.items[i],
               to = i + 1 < keys.count ? keys.items[i + 1] : (float)clip->duration;
        uint32_t pieces = to > from ? (uint32_t)fmax(ceil((to - from) / gap - 0.01), 2) : 0;
        for (uint32_t piece = 0; piece < pieces; piece++)
            PUSH(memory, plan->looks, (look){(float)(from + (to - from) * piece / pieces), node});
        // The instant before a step is as much a key as the one after it.
        bool before_step = i + 2 < keys.count && keys.items[i + 2] == to && to > from;
        if (before_step) PUSH(memory, plan->looks, (look){nextafterf((float)to, 0), node});
    }
    PUSH(memory, plan->looks, (look){(float)clip->duration, node});
}

static int compare_looks(const void *a, const void *b) {
    const look *left = a, *right = b;
    if (left->time != right->time) return left->time < right->time ? -1 : 1;
    return (left->node > right->node) - (left->node < right->node);
}

static void add_looks_by_track(arena *memory, look_plan *plan, const scene_clip *clip,
                               dense_track_list tracks) {
    float start = 0;
    add_looks(memory, plan, clip, (time_list){&start, 1, 1}, KILN_NONE);
    time_list own = {0};
    for (uint32_t i = 0; i < tracks.count; i++) {
        const dense_track *track = tracks.items[i];
        if (track->keys.count == 1 || track->kind == KILN_TRACK_ROOT_MOTION) continue;
        own.count = 0;
        EACH(const scene_key, key, track->keys) {
            PUSH(memory, own, (float)key->time);
        }
        add_looks(memory, plan, clip, own,
                  track->kind == KILN_TRACK_MORPH ? KILN_NONE : track->target);
    }
    qsort(plan->looks.items, plan->looks.count, sizeof(look), compare_looks);
    uint32_t kept = 0;
    EACH(const look, next, plan->looks) {
        if (kept == 0 || compare_looks(&plan->looks.items[kept - 1], next) != 0)
            plan->looks.items[kept++] = *next;
    }
    plan->looks.count = kept;
}

static double nodes_looked_at(const look_plan *plan) {
    double count = 0;
    EACH(const look, each, plan->looks) {
        count += nodes_in_look(plan, *each).count;
    }
    return count;
}

look_plan plan_looks(arena *memory, const scene *model, const scene_clip *clip,
                     dense_track_list tracks, time_list key_times) {
    uint32_t count = model->nodes.count, *parents = ALLOC(memory, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        parents[i] =
            model->nodes.items[i].parent == KILN_NONE ? count : model->nodes.items[i].parent;
    look_plan together = {.model = model,
                          .all = sets_make(memory, count),
                          .some = ALLOC(memory, uint32_t, count),
                          .children = bucket_sort(memory, parents, count, count + 1)};
    look_plan apart = together;
    add_looks(memory, &together, clip, key_times, KILN_NONE);
    if (key_times.count <= 4 * (clip->duration * clip->frame_rate + 1)) return together;

    // Where tracks share few times, all nodes at all times would be the square of the nodes.
    add_looks_by_track(memory, &apart, clip, tracks);
    return nodes_looked_at(&apart) < nodes_looked_at(&together) ? apart : together;
}

index_list nodes_in_look(const look_plan *plan, look which) {
    const scene_node *nodes = plan->model->nodes.items;
    if (which.node == KILN_NONE) return (index_list){plan->all, plan->model->nodes.count, 0};
    index_list list = {.items = plan->some};
    for (uint32_t node = which.node; node != KILN_NONE; node = nodes[node].parent) list.count++;
    for (uint32_t node = which.node, at = list.count; at > 0; node = nodes[node].parent)
        list.items[--at] = node;
    const uint32_t *starts = plan->children.starts;
    for (uint32_t at = list.count - 1; at < list.count; at++)
        for (uint32_t i = starts[list.items[at]]; i < starts[list.items[at] + 1]; i++)
            list.items[list.count++] = plan->children.items[i];
    return list;
}
