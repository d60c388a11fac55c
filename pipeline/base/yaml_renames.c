#include "pipeline/base/yaml_renames.h"

#include "pipeline/base/string.h"
#include "pipeline/base/yaml_values.h"

#include <string.h>

typedef struct renamed_key {
    const char *kind;
    const char *old_path; // keys separated by `/`, where `*` matches any member of a list or map
    const char *new_key;  // replaces the last key of the path
} renamed_key;

// Rows apply from top to bottom, and are never removed. docs/renamed_keys.md lists them for users.
static const renamed_key RENAMED_KEYS[] = {
    {"scene", "tone", "tone-mapping"},
    {"scene", "glow", "bloom"},
    {"scene", "occlusion", "ambient-occlusion"},
    {"scene", "ambient-occlusion/cell", "cell-size"},
    {"scene", "ambient/from", "source"},
    {"scene", "fog/kind", "type"},
    {"node", "watch", "look-at-node"},
    {"node", "repeat/turn", "rotation-step"},
    {"node", "scatter/clear", "exclude"},
    {"node", "follow/face", "orient-to-path"},
    {"node", "camera/canvas", "render-target"},
    {"node", "model/material/screen", "color-from-camera"},
    {"node", "model/materials/*/screen", "color-from-camera"},
    // A node's materials are upgraded with the node, so that they merge with its prefab's.
    {"node", "model/material/reach", "bounds-margin"},
    {"node", "model/materials/*/reach", "bounds-margin"},
    {"material", "reach", "bounds-margin"},
    {"terrain", "heights", "heightmap"},
    {"terrain", "height", "height-range"},
    {"effect", "emitters/*/like", "preset"},
};

// Renames the keys at `path` below `value`, and returns whether it found any. The member lists on
// the way to such a key are copied before they change.
static bool rename_key(job *work, yaml_value *value, const char *path, const char *new_key) {
    size_t length = strcspn(path, "/");
    bool changed = false;
    for (uint32_t i = 0; i < value->members.count; i++) {
        yaml_value member = value->members.items[i];
        if (*path != '*' && !(member.key && string_part_is(path, length, member.key))) continue;
        if (path[length]) {
            if (!rename_key(work, &member, path + length + 1, new_key)) continue;
        } else if (yaml_member(value, new_key)) {
            job_fail(work, DIAG_CONFLICTING_KEYS, member.key_where,
                     "`%s` is the old name of `%s`; give only one of them", member.key, new_key);
        } else {
            member.key = new_key;
        }
        if (!changed) {
            value->members.items = COPY(work->memory, value->members.items, value->members.count);
            value->members.capacity = value->members.count;
        }
        value->members.items[i] = member;
        changed = true;
    }
    return changed;
}

yaml_value yaml_upgrade_keys(job *work, yaml_value value, const char *kind) {
    for (const renamed_key *row = RENAMED_KEYS; row < RENAMED_KEYS + COUNT_OF(RENAMED_KEYS); row++)
        if (string_equal(row->kind, kind)) rename_key(work, &value, row->old_path, row->new_key);
    return value;
}
