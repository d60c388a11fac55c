// Includes and prefabs: from what is written to what each node is.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/file.h"
#include "pipeline/base/path.h"
#include "runtime/core/nearest.h"

#include <stdlib.h>

enum { MAX_DEPTH = 200 };

static const char FILE_KEYS[] =
    "include|prefabs|paths|nodes|sky|fog|ambient|exposure|tone|glow|occlusion";
static const char NODE_KEYS[] =
    "name|position|rotation|scale|look-at|on-ground|repeat|scatter|prefab|children|model|"
    "terrain|collider|effect|sound|light|camera|follow|spin|joint|watch|entity|properties";

static void add_prefabs(scene_cooker *cooker, const yaml_value *prefabs) {
    EACH(const yaml_value, member, yaml_expect(cooker->work, prefabs, VALUE_MAP)->members) {
        uint32_t index =
            hash_table_add_name(&cooker->prefab_names, member->key, cooker->prefabs.count);
        if (index < cooker->prefabs.count)
            job_fail(cooker->work, DIAG_UNCLASSIFIED, member->key_where,
                     "%s has a prefab \"%s\" too, at line %u",
                     cooker->prefabs.items[index].written->where.path, member->key,
                     cooker->prefabs.items[index].written->key_where.line);
        PUSH(cooker->work->memory, cooker->prefabs, (prefab){.written = member});
    }
}

// A file is itself a prefab, whose children are its nodes. Returns that prefab.
static uint32_t read_file(scene_cooker *cooker, const char *path) {
    job *work = cooker->work;
    // By its real path, so that no loop of links makes it a new file each time round.
    uint32_t index =
        hash_table_add_name(&cooker->files, file_canonical_path(work, path), cooker->prefabs.count);
    if (index < cooker->prefabs.count) return index;
    const yaml_value *root = yaml_read_definition(work, path, FILE_KEYS), *member;
    PUSH(work->memory, cooker->documents, root);
    yaml_value *whole = ALLOC(work->memory, yaml_value, 1);
    *whole = (yaml_value){VALUE_MAP, root->where, .scalar = ""};
    if ((member = yaml_member(root, "nodes"))) {
        PUSH(work->memory, whole->members, *member);
        whole->members.items->key = "children";
    }
    PUSH(work->memory, cooker->prefabs, (prefab){.written = whole});
    if ((member = yaml_member(root, "prefabs"))) add_prefabs(cooker, member);
    if ((member = yaml_member(root, "paths"))) add_paths(cooker, member);
    if (!(member = yaml_member(root, "include"))) return index;
    if (member->kind != VALUE_LIST) read_file(cooker, yaml_path(work, member));
    EACH(const yaml_value, name, member->members) read_file(cooker, yaml_path(work, name));
    return index;
}

// `model: crate.x` is short for `model: {file: crate.x}`.
static yaml_value in_full(job *work, yaml_value value) {
    if (value.kind != VALUE_SCALAR ||
        parse_choice(value.key, "model|terrain|collider|effect|sound") == KILN_NONE)
        return value;
    yaml_value map = value;
    map.kind = VALUE_MAP;
    map.scalar = "";
    value.key = parse_choice(value.scalar, PRIMITIVE_NAMES) == KILN_NONE ? "file" : "shape";
    PUSH(work->memory, map.members, value);
    return map;
}

// Maps merge, and anything else replaces. Every value keeps its own place, and so its own folder.
static void merge(job *work, yaml_value *into, const yaml_value *member) {
    yaml_value *old = (yaml_value *)yaml_member(into, member->key);
    into->meaning = digest_add(into->meaning, &member->meaning, sizeof member->meaning);
    into->meaning =
        digest_add_string(digest_add_string(into->meaning, member->key), member->where.path);
    if (!old) {
        PUSH(work->memory, into->members, *member);
    } else if (old->kind != VALUE_MAP || member->kind != VALUE_MAP) {
        *old = *member;
    } else {
        old->members.items = COPY(work->memory, old->members.items, old->members.count);
        old->members.capacity = old->members.count;
        EACH(const yaml_value, inner, member->members) merge(work, old, inner);
    }
}

static const resolved_node *resolve(scene_cooker *cooker, const yaml_value *written,
                                    uint32_t depth);

static const resolved_node *resolve_prefab(scene_cooker *cooker, uint32_t index,
                                           const yaml_value *use, uint32_t depth) {
    if (cooker->prefabs.items[index].made) return cooker->prefabs.items[index].made;
    if (cooker->prefabs.items[index].is_being_resolved)
        job_fail(cooker->work, DIAG_UNCLASSIFIED, use->where,
                 "the prefab \"%s\" includes itself, by way of this", use->scalar);
    cooker->prefabs.items[index].is_being_resolved = true;
    const resolved_node *made = resolve(cooker, cooker->prefabs.items[index].written, depth + 1);
    return cooker->prefabs.items[index].made = made;
}

static uint32_t find_prefab(scene_cooker *cooker, const yaml_value *use) {
    const char *name = yaml_string(cooker->work, use);
    if (string_equal_ignore_case(path_extension(name), "yaml"))
        return read_file(cooker, yaml_path(cooker->work, use));
    uint32_t index = hash_table_find_name(&cooker->prefab_names, name);
    if (index != KILN_NONE) return index;
    kiln_nearest nearest = {.wanted = name};
    EACH(const prefab, known, cooker->prefabs) {
        if (known->written->key) kiln_nearest_offer(&nearest, known->written->key);
    }
    job_fail(cooker->work, DIAG_UNCLASSIFIED, use->where, "no prefab is named \"%s\"; %s", name,
             kiln_nearest_text(&nearest));
}

static const resolved_node *resolve(scene_cooker *cooker, const yaml_value *written,
                                    uint32_t depth) {
    job *work = cooker->work;
    resolved_node *made = ALLOC(work->memory, resolved_node, 1);
    made->keys = (yaml_value){VALUE_MAP, written->where, .scalar = ""};
    const yaml_value *use = yaml_member(yaml_map_of(work, written, NODE_KEYS), "prefab"),
                     *children = yaml_member(written, "children");
    if (depth > MAX_DEPTH)
        job_fail(work, DIAG_UNCLASSIFIED, written->where,
                 "nodes and prefabs are nested over %d deep", MAX_DEPTH);
    if (use) {
        const resolved_node *base = resolve_prefab(cooker, find_prefab(cooker, use), use, depth);
        APPEND(work->memory, made->keys.members, base->keys.members.items,
               base->keys.members.count);
        APPEND(work->memory, made->children, base->children.items, base->children.count);
        made->depth = base->depth;
    }
    EACH(const yaml_value, member, written->members) {
        yaml_value full = in_full(work, *member);
        if (member != use && member != children) merge(work, &made->keys, &full);
    }
    for (uint32_t i = 0; children && i < yaml_expect(work, children, VALUE_LIST)->members.count;
         i++) {
        const resolved_node *child = resolve(cooker, &children->members.items[i], depth + 1);
        PUSH(work->memory, made->children, child);
        if (child->depth >= made->depth) made->depth = child->depth + 1;
    }
    if (made->depth > MAX_DEPTH)
        job_fail(work, DIAG_UNCLASSIFIED, written->where,
                 "nodes and prefabs are nested over %d deep", MAX_DEPTH);
    return made;
}

const resolved_node *resolve_scene_file(scene_cooker *cooker, const char *path) {
    uint32_t top = read_file(cooker, path);
    for (uint32_t i = 0; i < cooker->prefabs.count; i++)
        resolve_prefab(cooker, i, cooker->prefabs.items[i].written, 0);
    return cooker->prefabs.items[top].made;
}
