// Finds which instances of a model are LODs of each other, by their LOD groups or their names.
#include "pipeline/kinds/model/artist_lods.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/string.h"

#include <stdlib.h>
#include <string.h>

// If a name has _LOD and a number at its end, or before a copy's suffix such as .001, returns the
// name without them. Otherwise returns NULL.
static const char *remove_lod_suffix(arena *memory, const char *name, uint32_t *lod) {
    for (const char *at = name; (at = strchr(at, '_')); at++) {
        if (ascii_lower(at[1]) != 'l' || ascii_lower(at[2]) != 'o' || ascii_lower(at[3]) != 'd')
            continue;
        size_t digits = strspn(at + 4, "0123456789");
        const char *rest = at + 4 + digits;
        if (digits < 1 || digits > 2 ||
            (*rest && (*rest != '.' || rest[1 + strspn(rest + 1, "0123456789")])))
            continue;
        *lod = (uint32_t)strtoul(at + 4, NULL, 10);
        return string_format(memory, "%.*s%s", (int)(at - name), name, rest);
    }
    return NULL;
}

// What a node says about the meshes on it and below it.
typedef struct lod_label {
    const char *chain; // NULL if they are in none
    uint32_t lod, node;
    bool is_group;
} lod_label;

// A LOD group overrides the names below it. Otherwise the nearest name counts.
static lod_label *label_nodes(arena *memory, const scene *model) {
    lod_label *labels = ALLOC(memory, lod_label, model->nodes.count);
    for (uint32_t n = 0; n < model->nodes.count; n++) {
        const scene_node *node = &model->nodes.items[n];
        lod_label own = {.node = n};
        if (node->parent != KILN_NONE) labels[n] = labels[node->parent];
        if (node->lod.number)
            labels[n] = (lod_label){string_format(memory, "\n%u", node->lod.group),
                                    node->lod.number - 1, n, true};
        else if (!labels[n].is_group &&
                 (own.chain = remove_lod_suffix(memory, node->name, &own.lod)))
            labels[n] = own;
    }
    return labels;
}

static int compare_members(const void *a, const void *b) {
    const lod_member *first = a, *second = b;
    if (first->lod != second->lod) return first->lod < second->lod ? -1 : 1;
    return (first->instance > second->instance) - (first->instance < second->instance);
}

lod_group_list find_lod_groups(job *work, const scene *model) {
    arena *scratch = arena_begin(work->memory);
    const lod_label *of_nodes = label_nodes(scratch, model);
    lod_label *labels = ALLOC(scratch, lod_label, model->instances.count);
    hash_table first_nodes = {.memory = scratch}, repeated = first_nodes, indices = first_nodes;
    for (uint32_t i = 0; i < model->instances.count; i++) {
        labels[i] = of_nodes[model->instances.items[i].node];
        const lod_label *label = &labels[i];
        if (label->chain &&
            hash_table_add_name(&first_nodes,
                                string_format(scratch, "%u %s", label->lod, label->chain),
                                label->node) != label->node)
            hash_table_add_name(&repeated, label->chain, 0);
    }
    lod_group_list groups = {0};
    RESERVE(work->memory, groups, 1);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        const char *key = labels[i].chain;
        if (!key) continue;
        // Where a name is used more than once, only the children of one parent form a chain.
        if (hash_table_find_name(&repeated, key) != KILN_NONE)
            key = string_format(scratch, "%s\n%u", key, model->nodes.items[labels[i].node].parent);
        uint32_t index = hash_table_add_name(&indices, key, groups.count);
        if (index == groups.count) APPEND(work->memory, groups, NULL, 1);
        PUSH(work->memory, groups.items[index], (lod_member){i, labels[i].lod, labels[i].node});
    }
    arena_end(scratch);
    uint32_t kept = 0;
    EACH(lod_member_list, members, groups) {
        qsort(members->items, members->count, sizeof *members->items, compare_members);
        if (members->items->lod != LAST(*members).lod) groups.items[kept++] = *members;
    }
    groups.count = kept;
    return groups;
}
