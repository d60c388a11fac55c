#include "pipeline/retarget/bone_map_file.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"
#include "pipeline/base/text.h"
#include "pipeline/base/yaml_values.h"
#include "pipeline/scene/names.h"
#include "runtime/core/nearest.h"

// Indexes joints before other nodes, because a mesh often has the name of its joint.
static name_index index_joints_first(arena *memory, const scene *file) {
    name_index index = {{.memory = memory}, {.memory = memory}};
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < file->nodes.count; i++)
            if (pass || file->nodes.items[i].flags & KILN_NODE_JOINT)
                name_index_add(&index, file->nodes.items[i].name, i);
    return index;
}

static const char *suggest_names(arena *memory, const scene *file, const char *wanted) {
    kiln_nearest nearest = {.wanted = wanted};
    EACH(const scene_node, node, file->nodes) kiln_nearest_offer(&nearest, node->name);
    return string_copy(memory, kiln_nearest_text(&nearest));
}

bone_map_file read_bone_map_file(job *work, const char *path, const scene *model) {
    const yaml_value *root = yaml_read_definition(work, path, "bone map", "joints");
    const yaml_value *joints = yaml_expect(work, yaml_required(work, root, "joints"), VALUE_MAP);
    name_index names = index_joints_first(work->memory, model);
    bone_map_file file = {0};
    EACH(const yaml_value, member, joints->members) {
        bone_map_entry entry = {name_lookup(&names, member->key), member, .source_count = 1};
        if (entry.node == KILN_NONE)
            job_fail(work, DIAG_UNKNOWN_NAME, member->key_where, "%s has no joint named \"%s\"; %s",
                     path_name(model->path), member->key,
                     suggest_names(work->memory, model, member->key));
        if (member->kind == VALUE_LIST) {
            entry.sources = member->members.items;
            entry.source_count = member->members.count;
        } else if (member->kind == VALUE_SCALAR && !*member->scalar) {
            continue;
        } else if (parse_choice(yaml_string(work, member), "none|null|~") != KILN_NONE) {
            entry.source_count = 0;
        }
        for (uint32_t i = 0; i < entry.source_count; i++) yaml_string(work, &entry.sources[i]);
        PUSH(work->memory, file, entry);
    }
    return file;
}

override_list resolve_bone_map_file(job *work, bone_map_file *file, const scene *source) {
    override_list overrides = {0};
    if (file->count == 0) return overrides;
    name_index names = index_joints_first(work->memory, source);
    EACH(bone_map_entry, entry, *file) {
        uint32_t found = KILN_NONE;
        for (uint32_t i = 0; i < entry->source_count && found == KILN_NONE; i++)
            found = name_lookup(&names, entry->sources[i].scalar);
        if (found != KILN_NONE || entry->source_count == 0) {
            entry->was_found = true;
            entry->hint = NULL;
            PUSH(work->memory, overrides, (joint_override){entry->node, found});
        } else {
            entry->hint = suggest_names(work->memory, source, entry->sources->scalar);
        }
    }
    return overrides;
}

void check_bone_map_file_used(job *work, const bone_map_file *file) {
    EACH(const bone_map_entry, entry, *file) {
        if (!entry->was_found && entry->hint)
            job_fail(work, DIAG_UNKNOWN_NAME, entry->sources->where,
                     "no clip file has a joint named \"%s\"; %s", entry->sources->scalar,
                     entry->hint);
    }
}

// Returns a name as a double-quoted YAML scalar on one line.
static const char *quote(arena *memory, const char *name) {
    LIST(char) text = {0};
    PUSH(memory, text, '"');
    for (const uint8_t *at = (const uint8_t *)utf8_repair(memory, name); *at; at++) {
        // YAML also forbids the C1 controls, and ends a line at U+2028 and U+2029.
        bool is_c1 = at[0] == 0xC2 && at[1] < 0xA0,
             is_break = at[0] == 0xE2 && at[1] == 0x80 && (at[2] | 1) == 0xA9;
        if (is_break) {
            at += 2;
            APPEND(memory, text, *at == 0xA8 ? "\\L" : "\\P", 2);
        } else if (is_c1 || *at < ' ' || *at == 0x7F) {
            at += is_c1;
            APPEND(memory, text, string_format(memory, "\\x%02X", *at), 4);
        } else {
            if (*at == '"' || *at == '\\') PUSH(memory, text, '\\');
            PUSH(memory, text, (char)*at);
        }
    }
    APPEND(memory, text, "\"", 2);
    return text.items;
}

const char *format_bone_map_file(arena *memory, const bone_map *map) {
    string_list lines = {0};
    PUSH(
        memory, lines,
        string_format(memory,
                      "# After each joint of %s, write the joint of %s that drives it.\n"
                      "# Kiln chooses for a joint that is left blank, and `none` keeps one still.\n"
                      "joints:",
                      quote(memory, path_name(map->model->file->path)),
                      quote(memory, path_name(map->source->file->path))));
    // Keys may not repeat, in any letter case.
    hash_table written = {.memory = memory};
    for (uint32_t i = 0; i < map->model->count; i++) {
        const joint_match *match = &map->joints[i];
        if (!map->model->nodes[i].is_joint && map->model->has_skin) continue;
        char *key = string_copy(memory, rig_name(map->model, i));
        for (char *at = key; *at; at++) *at = ascii_lower(*at);
        bool is_matched = match->source != KILN_NONE && match->blend == 0;
        PUSH(memory, lines,
             string_format(memory, "  %s%s:%s%s",
                           hash_table_add_name(&written, key, i) == i ? "" : "# ",
                           quote(memory, rig_name(map->model, i)), is_matched ? " " : "",
                           is_matched ? quote(memory, rig_name(map->source, match->source)) : ""));
    }
    PUSH(memory, lines, "\n# The clip file has these joints:");
    for (uint32_t i = 0; i < map->source->count; i++)
        if (map->source->nodes[i].is_joint || !map->source->nodes[i].has_mesh)
            PUSH(memory, lines,
                 string_format(memory, "#   %s", quote(memory, rig_name(map->source, i))));
    PUSH(memory, lines, "");
    return string_join(memory, lines.items, lines.count, "\n");
}
