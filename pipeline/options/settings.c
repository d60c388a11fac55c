#include "pipeline/options/settings.h"

#include "pipeline/base/path.h"
#include "pipeline/base/string.h"

#include <assert.h>

option_setting setting_find_option(option_group_list groups, const char *name) {
    EACH(const option_group *, group, groups) {
        const option *row = option_find(*group, name);
        if (row) return (option_setting){.group = *group, .row = row};
    }
    return (option_setting){0};
}

const char *settings_add(arena *memory, setting_list *settings, option_setting setting) {
    void *unused_values = arena_alloc(memory, 1, setting.group->size);
    const char *expected = option_parse(memory, setting.row, setting.value, unused_values);
    arena_free(memory, unused_values);
    if (!expected) PUSH(memory, *settings, setting);
    return expected;
}

static void add_scalar(job *work, setting_list *settings, option_setting setting,
                       const yaml_value *scalar) {
    arena *memory = work->memory;
    setting.origin = scalar;
    setting.value = yaml_string(work, scalar);
    if (option_is_path(setting.row))
        setting.value = path_join(memory, path_folder(memory, scalar->where.path),
                                  path_from_any_system(memory, setting.value));
    const char *expected = settings_add(memory, settings, setting);
    if (expected)
        job_fail(work, DIAG_INVALID_VALUE, scalar->where, "expected %s for %s, but found \"%s\"",
                 expected, setting.row->name, scalar->scalar);
}

bool settings_add_yaml(job *work, setting_list *settings, option_group_list groups,
                       const yaml_value *member) {
    option_setting setting = setting_find_option(groups, member->key);
    if (!setting.row) return false;
    if (member->kind == VALUE_MAP && setting.row->maps_offset) {
        setting.origin = member;
        PUSH(work->memory, *settings, setting);
    } else if (member->kind == VALUE_LIST && option_is_list(setting.row)) {
        EACH(const yaml_value, item, member->members) add_scalar(work, settings, setting, item);
    } else {
        add_scalar(work, settings, setting, member);
    }
    return true;
}

setting_list settings_concat(arena *memory, setting_list base, setting_list overrides) {
    setting_list all = {0};
    APPEND(memory, all, base.items, base.count);
    APPEND(memory, all, overrides.items, overrides.count);
    return all;
}

setting_list settings_with(arena *memory, setting_list base, const option_group *group,
                           const char *name, const char *value) {
    option_setting added = {group, option_find(group, name), value, NULL};
    assert(added.row);
    return settings_concat(memory, base, (setting_list){&added, 1, 1});
}

void settings_apply(arena *memory, setting_list settings, const option_group *group, void *values) {
    EACH(const option_setting, setting, settings) {
        if (setting->group != group) continue;
        if (setting->value)
            option_parse(memory, setting->row, setting->value, values);
        else
            option_add_map(memory, setting->row, setting->origin, values);
    }
}

void *settings_resolve(arena *memory, setting_list settings, const option_group *group) {
    void *values = group->defaults ? arena_copy(memory, group->defaults, 1, group->size)
                                   : arena_alloc(memory, 1, group->size);
    settings_apply(memory, settings, group, values);
    return values;
}

bool settings_have_on_command_line(setting_list settings, const char *name) {
    EACH(const option_setting, setting, settings) {
        if (!setting->origin && string_equal(setting->row->name, name)) return true;
    }
    return false;
}

// Whether an option is set at all, and if it is a flag, whether its last setting is true.
static bool is_enabled(setting_list settings, const char *name) {
    bool enabled = false;
    EACH(const option_setting, setting, settings) {
        if (!string_equal(setting->row->name, name)) continue;
        enabled = true;
        if (setting->row->type == OPTION_FLAG) parse_bool(setting->value, &enabled);
    }
    return enabled;
}

const char *settings_find_conflict(arena *memory, setting_list settings, const option *row) {
    for (char *rest = row->unless ? string_copy(memory, row->unless) : NULL; rest;) {
        const char *flag = string_split(&rest, '|');
        if (is_enabled(settings, flag)) return string_format(memory, "with %s", flag);
    }
    if (row->needs && !is_enabled(settings, row->needs))
        return string_format(memory, "without --%s", row->needs);
    return NULL;
}
