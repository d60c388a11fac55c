// Reads a scene file and its includes, and merges each node's prefab into the node.
#include "pipeline/kinds/scene/scene_cooker.h"

#include "pipeline/base/file.h"
#include "pipeline/base/path.h"
#include "pipeline/base/yaml_renames.h"
#include "runtime/core/nearest.h"

#include <stdlib.h>

enum { MAX_DEPTH = 200 };

static const char FILE_KEYS[] =
    "include|prefabs|paths|nodes|sky|fog|ambient|exposure|tone-mapping|bloom|ambient-occlusion";
static const char NODE_KEYS[] =
    "name|position|rotation|scale|look-at|on-ground|repeat|scatter|prefab|children|model|"
    "terrain|collider|effect|sound|light|camera|follow|spin|joint|look-at-node|entity|properties";

// Registers the entries of a file's `prefabs` map, without resolving them.
static void add_prefabs(scene_cooker *cooker, const yaml_value *prefabs) {
    EACH(const yaml_value, member, yaml_expect(cooker->work, prefabs, VALUE_MAP)->members) {
        uint32_t index =
            hash_table_add_name(&cooker->prefab_names, member->key, cooker->prefabs.count);
        if (index < cooker->prefabs.count)
            job_fail(cooker->work, DIAG_DUPLICATE_NAME, member->key_where,
                     "%s has a prefab \"%s\" too, at line %u",
                     cooker->prefabs.items[index].definition->where.path, member->key,
                     cooker->prefabs.items[index].definition->key_where.line);
        PUSH(cooker->work->memory, cooker->prefabs, (prefab){.definition = member});
    }
}

// Reads a scene file and its includes, once each, and registers their prefabs and paths. The file
// itself becomes an unnamed prefab whose children are its nodes. Returns that prefab's index.
static uint32_t read_file(scene_cooker *cooker, const char *path) {
    job *work = cooker->work;
    // Files are identified by canonical path, so that a cycle through symbolic links is detected.
    uint32_t index =
        hash_table_add_name(&cooker->files, file_canonical_path(work, path), cooker->prefabs.count);
    if (index < cooker->prefabs.count) return index;
    const yaml_value *root = yaml_read_definition(work, path, "scene", FILE_KEYS), *member;
    PUSH(work->memory, cooker->documents, root);
    yaml_value *file_node = ALLOC(work->memory, yaml_value, 1);
    *file_node = (yaml_value){VALUE_MAP, root->where, .scalar = ""};
    if ((member = yaml_member(root, "nodes"))) {
        PUSH(work->memory, file_node->members, *member);
        file_node->members.items->key = "children";
    }
    PUSH(work->memory, cooker->prefabs, (prefab){.definition = file_node});
    if ((member = yaml_member(root, "prefabs"))) add_prefabs(cooker, member);
    if ((member = yaml_member(root, "paths"))) add_paths(cooker, member);
    if (!(member = yaml_member(root, "include"))) return index;
    if (member->kind != VALUE_LIST) read_file(cooker, yaml_path(work, member));
    EACH(const yaml_value, name, member->members) read_file(cooker, yaml_path(work, name));
    return index;
}

// Expands `model: crate.x` to `model: {file: crate.x}`, and `model: box` to `model: {shape: box}`.
static yaml_value expand_shorthand(job *work, yaml_value value) {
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

// Adds `member` to the map `into`. If the key exists, two maps merge recursively and any other
// value replaces the old one. Values keep their source location, so a relative path still resolves
// from the file that it was written in.
static void merge_member(job *work, yaml_value *into, const yaml_value *member) {
    yaml_value *existing = (yaml_value *)yaml_member(into, member->key);
    into->content_hash =
        digest_add(into->content_hash, &member->content_hash, sizeof member->content_hash);
    into->content_hash =
        digest_add_string(digest_add_string(into->content_hash, member->key), member->where.path);
    if (!existing) {
        PUSH(work->memory, into->members, *member);
    } else if (existing->kind != VALUE_MAP || member->kind != VALUE_MAP) {
        *existing = *member;
    } else {
        existing->members.items =
            COPY(work->memory, existing->members.items, existing->members.count);
        existing->members.capacity = existing->members.count;
        EACH(const yaml_value, inner, member->members) merge_member(work, existing, inner);
    }
}

static const resolved_node *resolve_node(scene_cooker *cooker, const yaml_value *definition,
                                         uint32_t depth);

// Resolves a prefab on first use, and detects cycles. `reference` is where an error is reported.
static const resolved_node *resolve_prefab(scene_cooker *cooker, uint32_t index,
                                           const yaml_value *reference, uint32_t depth) {
    if (cooker->prefabs.items[index].resolved) return cooker->prefabs.items[index].resolved;
    if (cooker->prefabs.items[index].is_being_resolved)
        job_fail(cooker->work, DIAG_PREFAB_CYCLE, reference->where,
                 "the prefab \"%s\" includes itself through this reference", reference->scalar);
    cooker->prefabs.items[index].is_being_resolved = true;
    const resolved_node *resolved =
        resolve_node(cooker, cooker->prefabs.items[index].definition, depth + 1);
    return cooker->prefabs.items[index].resolved = resolved;
}

// Returns the index of the prefab that a `prefab` key names, which may be another scene file.
static uint32_t find_prefab(scene_cooker *cooker, const yaml_value *reference) {
    const char *name = yaml_string(cooker->work, reference);
    if (string_equal_ignore_case(path_extension(name), "yaml"))
        return read_file(cooker, yaml_path(cooker->work, reference));
    uint32_t index = hash_table_find_name(&cooker->prefab_names, name);
    if (index != KILN_NONE) return index;
    kiln_nearest nearest = {.wanted = name};
    EACH(const prefab, candidate, cooker->prefabs) {
        if (candidate->definition->key) kiln_nearest_offer(&nearest, candidate->definition->key);
    }
    job_fail(cooker->work, DIAG_UNKNOWN_NAME, reference->where, "no prefab is named \"%s\"; %s",
             name, kiln_nearest_text(&nearest));
}

// Merges a node's own keys over those of its prefab, and resolves its children after the prefab's.
static const resolved_node *resolve_node(scene_cooker *cooker, const yaml_value *definition,
                                         uint32_t depth) {
    job *work = cooker->work;
    const yaml_value upgraded = yaml_upgrade_keys(work, *definition, "node");
    definition = &upgraded;
    resolved_node *resolved = ALLOC(work->memory, resolved_node, 1);
    resolved->keys = (yaml_value){VALUE_MAP, definition->where, .scalar = ""};
    const yaml_value *reference =
                         yaml_member(yaml_check_keys(work, definition, NODE_KEYS), "prefab"),
                     *children = yaml_member(definition, "children");
    if (depth > MAX_DEPTH)
        job_fail(work, DIAG_LIMIT_EXCEEDED, definition->where,
                 "nodes and prefabs are nested over %d deep", MAX_DEPTH);
    if (reference) {
        const resolved_node *base =
            resolve_prefab(cooker, find_prefab(cooker, reference), reference, depth);
        APPEND(work->memory, resolved->keys.members, base->keys.members.items,
               base->keys.members.count);
        APPEND(work->memory, resolved->children, base->children.items, base->children.count);
        resolved->depth = base->depth;
    }
    EACH(const yaml_value, member, definition->members) {
        yaml_value expanded = expand_shorthand(work, *member);
        if (member != reference && member != children)
            merge_member(work, &resolved->keys, &expanded);
    }
    for (uint32_t i = 0; children && i < yaml_expect(work, children, VALUE_LIST)->members.count;
         i++) {
        const resolved_node *child = resolve_node(cooker, &children->members.items[i], depth + 1);
        PUSH(work->memory, resolved->children, child);
        if (child->depth >= resolved->depth) resolved->depth = child->depth + 1;
    }
    if (resolved->depth > MAX_DEPTH)
        job_fail(work, DIAG_LIMIT_EXCEEDED, definition->where,
                 "nodes and prefabs are nested over %d deep", MAX_DEPTH);
    return resolved;
}

const resolved_node *resolve_scene_file(scene_cooker *cooker, const char *path) {
    uint32_t top = read_file(cooker, path);
    for (uint32_t i = 0; i < cooker->prefabs.count; i++)
        resolve_prefab(cooker, i, cooker->prefabs.items[i].definition, 0);
    return cooker->prefabs.items[top].resolved;
}
