#include "pipeline/animation/clip_subset.h"

#include "pipeline/animation/clip_error.h"
#include "pipeline/base/hash_table.h"
#include "pipeline/base/sort.h"

#include <stdlib.h>

static static_nodes join_summaries(static_nodes a, const static_nodes *b) {
    return (static_nodes){a.count + b->count, kiln_max(a.error, b->error),
                          kiln_bounds_union(a.source_bounds, b->source_bounds),
                          kiln_bounds_union(a.played_bounds, b->played_bounds),
                          kiln_bounds_union(a.origins, b->origins)};
}

animated_model animated_model_make(arena *memory, const scene *model, const kiln_asset *skeleton,
                                   influence_bounds influence) {
    size_t count = model->nodes.count;
    animated_model whole = {model,
                            skeleton,
                            influence,
                            find_children(memory, model),
                            ALLOC(memory, static_nodes, 2 * count),
                            model->morphs.count * sizeof(float)};
    measure_rest_pose(memory, model, skeleton, &influence, whole.summaries + count);
    for (size_t i = count; i-- > 1;)
        whole.summaries[i] = join_summaries(whole.summaries[2 * i], &whole.summaries[2 * i + 1]);
    EACH(const scene_node, node, model->nodes) {
        whole.raw_frame_size += node->flags & KILN_NODE_HELPER ? 0 : sizeof(kiln_transform);
    }
    return whole;
}

// Returns the summary of all nodes that are not in the sorted list.
static static_nodes summarize_other_nodes(const animated_model *whole, index_list nodes) {
    kiln_bounds empty = kiln_bounds_empty();
    static_nodes sum = {0, 0, empty, empty, empty};
    size_t count = whole->model->nodes.count;
    for (uint32_t gap = 0; gap <= nodes.count; gap++) {
        size_t first = count + (gap ? nodes.items[gap - 1] + 1 : 0),
               end = count + (gap < nodes.count ? nodes.items[gap] : count);
        for (; first < end; first /= 2, end /= 2) {
            if (first % 2) sum = join_summaries(sum, &whole->summaries[first++]);
            if (end % 2) sum = join_summaries(sum, &whole->summaries[--end]);
        }
    }
    return sum;
}

static void add_once(hash_table *seen, index_list *list, uint32_t index) {
    if (hash_table_add(seen, &index, sizeof index, list->count) == list->count)
        PUSH(seen->memory, *list, index);
}

// Fills in the subset's sorted lists of nodes and morphs.
static void find_members(arena *memory, const animated_model *whole, clip_subset *subset) {
    hash_table seen_nodes = {.memory = memory}, seen_morphs = {.memory = memory};
    index_list *nodes = &subset->nodes, *morphs = &subset->morphs;
    EACH(const scene_track, track, subset->clip.tracks) {
        bool is_morph = track->kind == KILN_TRACK_MORPH;
        add_once(is_morph ? &seen_morphs : &seen_nodes, is_morph ? morphs : nodes, track->target);
    }
    // Dual-quaternion clusters refer to the nodes of the whole model, so it keeps them all.
    for (uint32_t i = 0; whole->influence.clusters.count && i < whole->model->nodes.count; i++)
        add_once(&seen_nodes, nodes, i);
    const uint32_t *starts = whole->children.starts;
    for (uint32_t at = 0; at < nodes->count; at++)
        for (uint32_t i = starts[nodes->items[at]]; i < starts[nodes->items[at] + 1]; i++)
            add_once(&seen_nodes, nodes, whole->children.items[i]);
    for (uint32_t at = 0; at < nodes->count; at++) {
        uint32_t parent = whole->model->nodes.items[nodes->items[at]].parent;
        if (parent != KILN_NONE) add_once(&seen_nodes, nodes, parent);
    }
    sort_indices(nodes->items, nodes->count);
    sort_indices(morphs->items, morphs->count);
}

// Returns the position of an index in a sorted list that has it. KILN_NONE stays as it is.
static uint32_t find_position(index_list list, uint32_t index) {
    if (index == KILN_NONE || list.count == 0) return KILN_NONE;
    const uint32_t *found = bsearch(&index, list.items, list.count, sizeof index, compare_indices);
    return (uint32_t)(found - list.items);
}

clip_subset clip_subset_make(arena *memory, const animated_model *whole, const scene_clip *clip) {
    clip_subset subset = {.model = scene_make(whole->model->path), .clip = *clip};
    find_members(memory, whole, &subset);
    subset.clip.tracks.items = COPY(memory, clip->tracks.items, clip->tracks.count);
    EACH(scene_track, track, subset.clip.tracks) {
        track->target = find_position(
            track->kind == KILN_TRACK_MORPH ? subset.morphs : subset.nodes, track->target);
    }
    subset.influence = whole->influence;
    subset.influence.boxes = ALLOC(memory, kiln_bounds, subset.nodes.count);
    subset.influence.morph_sensitivities = ALLOC(memory, double, subset.morphs.count);
    subset.influence.left_out = summarize_other_nodes(whole, subset.nodes);
    kiln_node *nodes = ALLOC(memory, kiln_node, subset.nodes.count);
    for (uint32_t i = 0; i < subset.nodes.count; i++) {
        uint32_t index = subset.nodes.items[i];
        PUSH(memory, subset.model.nodes, whole->model->nodes.items[index]);
        nodes[i] = whole->skeleton->nodes.items[index];
        nodes[i].parent = find_position(subset.nodes, nodes[i].parent);
        subset.model.nodes.items[i].parent = nodes[i].parent;
        subset.influence.boxes[i] = whole->influence.boxes[index];
    }
    kiln_morph *morphs = ALLOC(memory, kiln_morph, subset.morphs.count);
    for (uint32_t i = 0; i < subset.morphs.count; i++) {
        uint32_t index = subset.morphs.items[i];
        PUSH(memory, subset.model.morphs, whole->model->morphs.items[index]);
        morphs[i] = whole->skeleton->morphs.items[index];
        subset.influence.morph_sensitivities[i] = whole->influence.morph_sensitivities[index];
    }
    subset.skeleton =
        (kiln_asset){.nodes = {nodes, subset.nodes.count}, .morphs = {morphs, subset.morphs.count}};
    return subset;
}
