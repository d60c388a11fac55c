#include "pipeline/kinds/model/collision_names.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>

static const collision_role DEFAULT_ROLE = {.is_drawn = true, .collides = true};

// What a node's name says about collision.
typedef struct name_tag {
    bool is_tagged, has_prefix;
    collision_role role;
    const char *stem; // the name in lower case, without its namespace or tag
} name_tag;

// The length of a name without a trailing `separator` and number, such as ".001".
static size_t length_without_number(const char *name, char separator) {
    size_t length = strlen(name), start = length;
    while (start > 0 && ascii_is_digit(name[start - 1])) start--;
    return start > 1 && start < length && name[start - 1] == separator ? start - 1 : length;
}

static name_tag parse_name_tag(arena *memory, const char *node_name) {
    static const char *const prefixes[] = {"ucx_", "ubx_", "usp_", "ucp_"};
    static const struct {
        const char *text;
        collision_role role;
    } suffixes[] = {{"-col", {.is_drawn = true, .collides = true}},
                    {"-convcol", {.is_drawn = true, .collides = true, .is_convex = true}},
                    {"-colonly", {.collides = true}},
                    {"-convcolonly", {.collides = true, .is_convex = true}},
                    {"-nocol", {.is_drawn = true}}};
    const char *colon = strrchr(node_name, ':');
    char *name = string_copy(memory, colon ? colon + 1 : node_name);
    for (char *at = name; *at; at++) *at = ascii_lower(*at);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (string_starts_with(name, prefixes[i]))
            return (name_tag){
                true, true, {.collides = true, .is_convex = true}, name + strlen(prefixes[i])};
    // Blender numbers a copy after the suffix, as in "wall-col.001".
    size_t end = length_without_number(name, '.');
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        size_t length = strlen(suffixes[i].text);
        if (end >= length && memcmp(name + end - length, suffixes[i].text, length) == 0)
            return (name_tag){
                true, false, suffixes[i].role,
                string_format(memory, "%.*s%s", (int)(end - length), name, name + end)};
    }
    return (name_tag){.role = DEFAULT_ROLE, .stem = name};
}

typedef struct role_finder {
    job *work;
    const scene *model;
    name_tag *tags;   // for each node; the children of a tagged group inherit its tag
    uint32_t *owners; // for each node: itself, or for a helper node, the node that it belongs to
    bool *has_mesh;
    hash_table stems;    // of the nodes that are drawn
    hash_table replaced; // the stems of the nodes that a proxy replaces
    bool *is_replaced;
    uint32_t drawn_count, last_drawn;
} role_finder;

// Parses the tag of each node, and indexes the nodes that are drawn.
static void read_nodes(role_finder *finder) {
    arena *memory = finder->work->memory;
    const scene_node *nodes = finder->model->nodes.items;
    for (uint32_t i = 0; i < finder->model->nodes.count; i++) {
        bool is_helper_of_parent = nodes[i].flags & KILN_NODE_HELPER &&
                                   nodes[i].parent != KILN_NONE &&
                                   !string_ends_with_ignore_case(nodes[i].name, "$shear");
        finder->owners[i] = is_helper_of_parent ? finder->owners[nodes[i].parent] : i;
    }
    EACH(const kiln_instance, instance, finder->model->instances) {
        finder->has_mesh[finder->owners[instance->node]] = true;
    }
    for (uint32_t i = 0; i < finder->model->nodes.count; i++) {
        name_tag *tag = &finder->tags[i];
        // An OBJ's root has the name of the file, which says nothing of what is in it.
        bool is_nameless = nodes[i].flags & KILN_NODE_HELPER ||
                           string_equal(nodes[i].name, path_name(finder->model->path));
        *tag = parse_name_tag(memory, is_nameless ? "" : nodes[i].name);
        uint32_t parent =
            nodes[i].parent == KILN_NONE ? KILN_NONE : finder->owners[nodes[i].parent];
        if (!tag->is_tagged && parent != KILN_NONE && !finder->has_mesh[parent] &&
            finder->tags[parent].is_tagged) {
            const char *stem = tag->stem;
            *tag = finder->tags[parent];
            if (tag->role.is_drawn) tag->stem = stem;
        }
        if (!tag->role.is_drawn) continue;
        if (*tag->stem) hash_table_add_name(&finder->stems, tag->stem, i);
        if (finder->has_mesh[i]) finder->drawn_count++, finder->last_drawn = i;
    }
}

// Marks the render mesh that a proxy is named after, and returns false if there is none. Unreal
// numbers the proxies of one mesh, as in "UCX_wall_01", and Blender numbers copies, as in ".001".
static bool mark_replaced_by_name(role_finder *finder, const char *stem) {
    arena *memory = finder->work->memory;
    const char *original = string_copy_part(memory, stem, length_without_number(stem, '.'));
    const char *names[] = {
        stem, original, string_copy_part(memory, original, length_without_number(original, '_'))};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (hash_table_find_name(&finder->stems, names[i]) == KILN_NONE) continue;
        hash_table_add_name(&finder->replaced, names[i], 0);
        return true;
    }
    return false;
}

// Decides which render mesh a proxy replaces: the one with its name, or else its nearest ancestor
// that is drawn, or else the only one in the file.
static void assign_proxy(role_finder *finder, uint32_t proxy, bool should_warn) {
    const scene_node *nodes = finder->model->nodes.items;
    const name_tag *tag = &finder->tags[proxy];
    if (mark_replaced_by_name(finder, tag->stem)) return;
    uint32_t ancestor = nodes[proxy].parent;
    while (ancestor != KILN_NONE &&
           (nodes[ancestor].flags & KILN_NODE_HELPER || !finder->tags[ancestor].role.is_drawn))
        ancestor = nodes[ancestor].parent;
    if (ancestor != KILN_NONE && finder->has_mesh[ancestor])
        finder->is_replaced[ancestor] = true;
    else if (tag->has_prefix && finder->drawn_count == 1)
        finder->is_replaced[finder->last_drawn] = true;
    else if (tag->has_prefix && finder->drawn_count && should_warn)
        job_warn(finder->work, DIAG_UNMATCHED_COLLISION_PROXY, in_file(finder->model->path),
                 "\"%s\" is not named after any render mesh, so it is added to their collision",
                 nodes[proxy].name);
}

collision_role *find_collision_roles(job *work, const scene *model, bool should_warn) {
    arena *memory = work->memory;
    uint32_t count = model->nodes.count;
    role_finder finder = {.work = work,
                          .model = model,
                          .tags = ALLOC(memory, name_tag, count),
                          .owners = ALLOC(memory, uint32_t, count),
                          .has_mesh = ALLOC(memory, bool, count),
                          .stems = {.memory = memory},
                          .replaced = {.memory = memory},
                          .is_replaced = ALLOC(memory, bool, count)};
    read_nodes(&finder);
    for (uint32_t i = 0; i < count; i++)
        if (finder.has_mesh[i] && !finder.tags[i].role.is_drawn)
            assign_proxy(&finder, i, should_warn);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t parent = model->nodes.items[i].parent;
        finder.is_replaced[i] |=
            hash_table_find_name(&finder.replaced, finder.tags[i].stem) != KILN_NONE ||
            (parent != KILN_NONE && finder.is_replaced[parent] &&
             !finder.has_mesh[finder.owners[parent]]);
    }
    collision_role *roles = ALLOC(memory, collision_role, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        uint32_t node = finder.owners[model->instances.items[i].node];
        roles[i] = finder.tags[node].role;
        if (finder.is_replaced[node] && !finder.tags[node].is_tagged) roles[i].collides = false;
    }
    return roles;
}
