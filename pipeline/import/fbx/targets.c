#include "pipeline/import/fbx/targets.h"

#include "pipeline/base/sort.h"

fbx_target_finder fbx_target_finder_make(const fbx_reader *reader) {
    uint32_t count = reader->models.count;
    fbx_target_finder finder = {ALLOC(reader->scratch, index_list, count),
                                ALLOC(reader->scratch, const fbx_stack *, count)};
    for (uint32_t i = 0; i < count; i++) {
        const fbx_model *parent = fbx_scale_parent(&reader->models.items[i]);
        if (parent) PUSH(reader->scratch, finder.scale_children[parent->object->index], i);
    }
    return finder;
}

static void add_model(arena *memory, fbx_target_finder *finder, const fbx_stack *stack,
                      index_list *models, uint32_t index) {
    if (index == KILN_NONE || finder->last_stacks[index] == stack) return;
    finder->last_stacks[index] = stack;
    PUSH(memory, *models, index);
}

fbx_targets fbx_find_targets(const fbx_reader *reader, fbx_target_finder *finder,
                             const fbx_stack *stack) {
    arena *memory = reader->scratch;
    fbx_targets targets = {0};
    for (uint32_t i = 0; reader->file->source->options->skeleton && i < reader->models.count; i++)
        add_model(memory, finder, stack, &targets.models, i);
    EACH(const fbx_channel, channel, stack->channels) {
        add_model(memory, finder, stack, &targets.models, channel->object->index);
        uint32_t morph = hash_table_find_name(
            &reader->morphs, fbx_morph_key(reader, channel->object, channel->property));
        if (morph != KILN_NONE) PUSH(memory, targets.morphs, morph);
    }
    // A child that does not inherit its parent's scale must make up for changes in it.
    for (uint32_t at = 0; at < targets.models.count; at++) {
        index_list children = finder->scale_children[targets.models.items[at]];
        EACH(const uint32_t, child, children) {
            add_model(memory, finder, stack, &targets.models, *child);
        }
    }
    sort_indices(targets.models.items, targets.models.count);
    sort_indices(targets.morphs.items, targets.morphs.count);
    return targets;
}
