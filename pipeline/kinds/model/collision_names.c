#include "pipeline/kinds/model/collision_names.h"

#include "pipeline/base/hash_table.h"
#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <string.h>

static const collision_role PLAIN = {.is_drawn = true, .collides = true};

typedef struct marking {
    bool is_marked, has_prefix;
    collision_role role;
    const char *stem; // in lower case, with no namespace or mark; with the number of a copy
} marking;

// Where a number starts that follows `separator` at the end of a name, or else the end.
static size_t without_number(const char *name, char separator) {
    size_t length = strlen(name), start = length;
    while (start > 0 && ascii_is_digit(name[start - 1])) start--;
    return start > 1 && start < length && name[start - 1] == separator ? start - 1 : length;
}

static marking read_marking(arena *memory, const char *written) {
    static const char *const prefixes[] = {"ucx_", "ubx_", "usp_", "ucp_"};
    static const struct {
        const char *text;
        collision_role role;
    } suffixes[] = {{"-col", {.is_drawn = true, .collides = true}},
                    {"-convcol", {.is_drawn = true, .collides = true, .is_convex = true}},
                    {"-colonly", {.collides = true}},
                    {"-convcolonly", {.collides = true, .is_convex = true}},
                    {"-nocol", {.is_drawn = true}}};
    const char *colon = strrchr(written, ':');
    char *name = string_copy(memory, colon ? colon + 1 : written);
    for (char *at = name; *at; at++) *at = ascii_lower(*at);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (string_starts_with(name, prefixes[i]))
            return (marking){
                true, true, {.collides = true, .is_convex = true}, name + strlen(prefixes[i])};
    // Blender numbers a copy after the suffix, as in "wall-col.001".
    size_t end = without_number(name, '.');
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        size_t length = strlen(suffixes[i].text);
        if (end >= length && memcmp(name + end - length, suffixes[i].text, length) == 0)
            return (marking){
                true, false, suffixes[i].role,
                string_format(memory, "%.*s%s", (int)(end - length), name, name + end)};
    }
    return (marking){.role = PLAIN, .stem = name};
}

typedef struct survey {
    job *work;
    const scene *model;
    marking *markings; // for each node; a group's is handed down
    uint32_t *owners;  // for each node, itself or the one that it is a helper of
    bool *has_mesh;
    hash_table stems, replaced; // of nodes that are drawn, and of those that a piece stands in for
    bool *is_replaced;
    uint32_t drawn_count, last_drawn;
} survey;

static void read_nodes(survey *s) {
    arena *memory = s->work->memory;
    const scene_node *nodes = s->model->nodes.items;
    for (uint32_t i = 0; i < s->model->nodes.count; i++) {
        bool helps_parent = nodes[i].flags & KILN_NODE_HELPER && nodes[i].parent != KILN_NONE &&
                            !string_ends_with_ignore_case(nodes[i].name, "$shear");
        s->owners[i] = helps_parent ? s->owners[nodes[i].parent] : i;
    }
    EACH(const kiln_instance, instance, s->model->instances) {
        s->has_mesh[s->owners[instance->node]] = true;
    }
    for (uint32_t i = 0; i < s->model->nodes.count; i++) {
        marking *own = &s->markings[i];
        // An OBJ's root has the name of the file, which says nothing of what is in it.
        bool is_nameless = nodes[i].flags & KILN_NODE_HELPER ||
                           string_equal(nodes[i].name, path_name(s->model->path));
        *own = read_marking(memory, is_nameless ? "" : nodes[i].name);
        uint32_t parent = nodes[i].parent == KILN_NONE ? KILN_NONE : s->owners[nodes[i].parent];
        if (!own->is_marked && parent != KILN_NONE && !s->has_mesh[parent] &&
            s->markings[parent].is_marked) {
            const char *stem = own->stem;
            *own = s->markings[parent];
            if (own->role.is_drawn) own->stem = stem;
        }
        if (!own->role.is_drawn) continue;
        if (*own->stem) hash_table_add_name(&s->stems, own->stem, i);
        if (s->has_mesh[i]) s->drawn_count++, s->last_drawn = i;
    }
}

// Unreal numbers the pieces of one mesh, as in "UCX_wall_01", and Blender any copy of one.
static bool replace_by_name(survey *s, const char *stem) {
    arena *memory = s->work->memory;
    const char *original = string_copy_part(memory, stem, without_number(stem, '.'));
    const char *names[] = {stem, original,
                           string_copy_part(memory, original, without_number(original, '_'))};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (hash_table_find_name(&s->stems, names[i]) == KILN_NONE) continue;
        hash_table_add_name(&s->replaced, names[i], 0);
        return true;
    }
    return false;
}

static void place_piece(survey *s, uint32_t piece, bool warns) {
    const scene_node *nodes = s->model->nodes.items;
    const marking *own = &s->markings[piece];
    if (replace_by_name(s, own->stem)) return;
    uint32_t above = nodes[piece].parent;
    while (above != KILN_NONE &&
           (nodes[above].flags & KILN_NODE_HELPER || !s->markings[above].role.is_drawn))
        above = nodes[above].parent;
    if (above != KILN_NONE && s->has_mesh[above])
        s->is_replaced[above] = true;
    else if (own->has_prefix && s->drawn_count == 1)
        s->is_replaced[s->last_drawn] = true;
    else if (own->has_prefix && s->drawn_count && warns)
        job_warn(s->work, DIAG_UNCLASSIFIED, in_file(s->model->path),
                 "\"%s\" is named for no mesh that is drawn, so it collides beside them all",
                 nodes[piece].name);
}

collision_role *find_collision_roles(job *work, const scene *model, bool warns) {
    arena *memory = work->memory;
    uint32_t count = model->nodes.count;
    survey s = {.work = work,
                .model = model,
                .markings = ALLOC(memory, marking, count),
                .owners = ALLOC(memory, uint32_t, count),
                .has_mesh = ALLOC(memory, bool, count),
                .stems = {.memory = memory},
                .replaced = {.memory = memory},
                .is_replaced = ALLOC(memory, bool, count)};
    read_nodes(&s);
    for (uint32_t i = 0; i < count; i++)
        if (s.has_mesh[i] && !s.markings[i].role.is_drawn) place_piece(&s, i, warns);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t parent = model->nodes.items[i].parent;
        s.is_replaced[i] |=
            hash_table_find_name(&s.replaced, s.markings[i].stem) != KILN_NONE ||
            (parent != KILN_NONE && s.is_replaced[parent] && !s.has_mesh[s.owners[parent]]);
    }
    collision_role *roles = ALLOC(memory, collision_role, model->instances.count);
    for (uint32_t i = 0; i < model->instances.count; i++) {
        uint32_t node = s.owners[model->instances.items[i].node];
        roles[i] = s.markings[node].role;
        if (s.is_replaced[node] && !s.markings[node].is_marked) roles[i].collides = false;
    }
    return roles;
}
