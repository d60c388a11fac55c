#include "pipeline/retarget/bone_map.h"

#include "pipeline/base/string.h"
#include "pipeline/scene/names.h"

#include <string.h>

typedef enum name_form {
    FORM_EXACT,
    FORM_WITHOUT_NAMESPACE,
    FORM_LOOSE,          // also without Mixamo's prefix, punctuation and capitals
    FORM_WITHOUT_PREFIX, // also without a prefix that all of the rig's joints share
    FORM_COUNT
} name_form;

static bool is_separator(char letter) { return letter && strchr("_-. ", letter); }

// Returns the prefix, up to a separator, that all joints share: "Armature_" or "Bip01 ", say.
static const char *find_shared_prefix(arena *memory, const rig *skeleton) {
    const char *first = NULL;
    size_t length = 0, count = 0;
    for (uint32_t i = 0; i < skeleton->count; i++) {
        const rig_node *node = &skeleton->nodes[i];
        if (skeleton->has_skin ? !node->is_weighted : !node->is_joint && !node->moves) continue;
        const char *name = strip_namespace(rig_name(skeleton, i));
        if (count++ == 0) length = strlen(first = name);
        while (strncmp(first, name, length) != 0) length--;
    }
    while (length && !is_separator(first[length - 1])) length--;
    return count > 1 ? string_copy_part(memory, first, length) : "";
}

static const char *simplify_name(arena *memory, const char *name, name_form form,
                                 const char *prefix) {
    if (form == FORM_EXACT) return name;
    name = strip_namespace(name);
    if (form == FORM_WITHOUT_NAMESPACE) return name;
    if (form == FORM_WITHOUT_PREFIX && string_starts_with(name, prefix)) name += strlen(prefix);
    char *simple = string_copy(memory, name), *end = simple;
    for (; *name; name++)
        if (!is_separator(*name)) *end++ = ascii_lower(*name);
    *end = '\0';
    if (!string_starts_with(simple, "mixamorig")) return simple;
    simple += strlen("mixamorig");
    return simple + strspn(simple, "0123456789");
}

// Returns each node's name in one form. If `separate_meshes`, the names of meshes are marked, so
// that a mesh called "Head" does not take the place of the joint.
static const char **list_keys(arena *memory, const rig *skeleton, name_form form,
                              bool separate_meshes) {
    const char *prefix = form == FORM_WITHOUT_PREFIX ? find_shared_prefix(memory, skeleton) : "";
    const char **keys = ALLOC(memory, const char *, skeleton->count);
    for (uint32_t i = 0; i < skeleton->count; i++) {
        keys[i] = simplify_name(memory, rig_name(skeleton, i), form, prefix);
        if (separate_meshes && skeleton->nodes[i].has_mesh && !skeleton->nodes[i].is_joint)
            keys[i] = string_format(memory, "\n%s", keys[i]);
    }
    return keys;
}

// Pairs the unmatched nodes that have equal keys. Repeated keys are paired in order. Returns the
// number of new pairs.
static uint32_t match_keys(arena *memory, bone_map *map, bool *is_used, name_form form,
                           bool separate_meshes) {
    const char **ours = list_keys(memory, map->model, form, separate_meshes),
               **theirs = list_keys(memory, map->source, form, separate_meshes);
    hash_table queues = {.memory = memory};
    uint32_t *heads = ALLOC(memory, uint32_t, map->source->count),
             *next = ALLOC(memory, uint32_t, map->source->count), count = 0;
    for (uint32_t i = map->source->count; i-- > 0;) {
        if (is_used[i]) continue;
        uint32_t queue = hash_table_add_name(&queues, theirs[i], i);
        next[i] = queue == i ? KILN_NONE : heads[queue];
        heads[queue] = i;
    }
    for (uint32_t i = 0; i < map->model->count; i++) {
        if (map->joints[i].source != KILN_NONE) continue;
        uint32_t queue = hash_table_find_name(&queues, ours[i]);
        if (queue == KILN_NONE || heads[queue] == KILN_NONE) continue;
        map->joints[i].source = heads[queue];
        is_used[heads[queue]] = true;
        heads[queue] = next[heads[queue]];
        count++;
    }
    return count;
}

static void apply_overrides(bone_map *map, override_list overrides) {
    EACH(const joint_override, entry, overrides) {
        map->joints[entry->node].source = entry->source;
        map->joints[entry->node].blend = 0;
    }
}

bone_map map_by_names(arena *memory, const rig *model, const rig *source, override_list overrides) {
    bone_map map = {model, source, .joints = ALLOC(memory, joint_match, model->count)};
    for (uint32_t i = 0; i < model->count; i++)
        map.joints[i] = (joint_match){KILN_NONE, KILN_NONE, 0, KILN_NONE};
    arena *scratch = arena_begin(memory);
    bool *is_used = ALLOC(scratch, bool, source->count);
    EACH(const joint_override, entry, overrides) {
        if (entry->source != KILN_NONE) is_used[entry->source] = true;
    }
    uint32_t matched = 0;
    for (int pass = 0; pass < 2 * FORM_COUNT && matched < source->count; pass++)
        matched +=
            match_keys(scratch, &map, is_used, (name_form)(pass % FORM_COUNT), pass < FORM_COUNT);
    arena_end(scratch);
    apply_overrides(&map, overrides);
    return map;
}

uint32_t *invert_bone_map(arena *memory, const bone_map *map) {
    uint32_t *targets = ALLOC(memory, uint32_t, map->source->count);
    for (uint32_t i = 0; i < map->source->count; i++) targets[i] = KILN_NONE;
    for (uint32_t i = map->model->count; i-- > 0;)
        if (map->joints[i].source != KILN_NONE) targets[map->joints[i].source] = i;
    return targets;
}

uint32_t find_mapped_ancestor(const bone_map *map, uint32_t node) {
    do node = map->model->nodes[node].parent;
    while (node != KILN_NONE && map->joints[node].source == KILN_NONE);
    return node;
}

static humanoid find_humanoid(arena *memory, const rig *skeleton) {
    humanoid body = find_humanoid_by_names(memory, skeleton);
    return humanoid_is_complete(&body) ? body : find_humanoid_by_shape(memory, skeleton);
}

// Returns the source joint that a chain starts from, or KILN_NONE.
static uint32_t find_chain_base(const humanoid *body, uint32_t part) {
    if (part >= PART_CLAVICLE) return humanoid_joint(body, PART_HAND, part_side(part));
    if (part == PART_NECK && body->parts[PART_SPINE].count) return LAST(body->parts[PART_SPINE]);
    return humanoid_joint(body, PART_HIPS, 0);
}

// Spreads the joints of our chain evenly along theirs, so that both end with the same rotation.
static void match_chain(bone_map *map, index_list ours, index_list theirs, uint32_t base) {
    for (uint32_t i = 0; i < ours.count; i++) {
        joint_match *match = &map->joints[ours.items[i]];
        match->source = KILN_NONE;
        if (theirs.count == 0) continue;
        uint32_t position = (i + 1) * theirs.count, index = (position - 1) / ours.count;
        match->source = theirs.items[index];
        match->blend_source = index ? theirs.items[index - 1] : base;
        if (match->blend_source != KILN_NONE)
            match->blend = (double)((index + 1) * ours.count - position) / ours.count;
    }
}

static void match_humanoids(arena *memory, bone_map *map, const humanoid *theirs) {
    uint32_t *targets = invert_bone_map(memory, map);
    for (uint32_t part = 0; part < PART_COUNT; part++) {
        EACH(const uint32_t, joint, theirs->parts[part]) {
            if (targets[*joint] != KILN_NONE) map->joints[targets[*joint]].source = KILN_NONE;
        }
    }
    for (uint32_t part = 0; part < PART_COUNT; part++)
        match_chain(map, map->body.parts[part], theirs->parts[part], find_chain_base(theirs, part));
}

// Gives the parts of the source's joints to the model's joints that they drive.
static humanoid copy_parts_from_source(arena *memory, const bone_map *map, const humanoid *theirs) {
    humanoid body = {0};
    const uint32_t *targets = invert_bone_map(memory, map);
    for (uint32_t part = 0; part < PART_COUNT; part++) {
        EACH(const uint32_t, joint, theirs->parts[part]) {
            if (targets[*joint] != KILN_NONE) PUSH(memory, body.parts[part], targets[*joint]);
        }
    }
    return body;
}

// Removes the joints without a source from the parts. Returns whether the humanoid is complete.
static bool keep_driven_parts(arena *memory, bone_map *map) {
    bool *is_listed = ALLOC(memory, bool, map->model->count);
    for (uint32_t part = 0; part < PART_COUNT; part++) {
        index_list *joints = &map->body.parts[part];
        uint32_t kept = 0;
        EACH(const uint32_t, joint, *joints) {
            if (map->joints[*joint].source == KILN_NONE || is_listed[*joint]) continue;
            is_listed[*joint] = true;
            joints->items[kept++] = *joint;
        }
        joints->count = kept;
    }
    return humanoid_is_complete(&map->body);
}

bone_map map_by_body_parts(arena *memory, const bone_map *by_names, override_list overrides) {
    bone_map map = *by_names;
    map.joints = COPY(memory, by_names->joints, map.model->count);
    map.body = find_humanoid(memory, map.model);
    humanoid theirs = find_humanoid(memory, map.source);
    if (humanoid_is_complete(&map.body) && humanoid_is_complete(&theirs)) {
        match_humanoids(memory, &map, &theirs);
        apply_overrides(&map, overrides);
    } else if (humanoid_is_complete(&theirs)) {
        map.body = copy_parts_from_source(memory, &map, &theirs);
    }
    map.is_humanoid = keep_driven_parts(memory, &map);
    if (!map.is_humanoid) map.body = (humanoid){0};
    for (uint32_t part = 0; part < PART_COUNT; part++) {
        EACH(const uint32_t, joint, map.body.parts[part]) map.joints[*joint].part = part;
    }
    return map;
}
