// A setting is one use of an option, on the command line or in a YAML file. Later settings override
// earlier ones, and each asset kind resolves the ones that belong to its own options.
#ifndef PIPELINE_SETTINGS_H
#define PIPELINE_SETTINGS_H

#include "pipeline/options/option.h"

typedef struct option_setting {
    const option_group *group;
    const option *row;        // the definition of the option, in its group's table
    const char *value;        // already validated; NULL if `origin` is a map
    const yaml_value *origin; // NULL if it came from the command line
} option_setting;

typedef LIST(option_setting) setting_list;

// Finds an option by name in any of the groups. `row` is NULL in the result if there is none.
option_setting setting_find_option(option_group_list groups, const char *name);

// Validates a setting's value and appends it. Returns NULL on success, and otherwise a
// description of the valid values.
const char *settings_add(arena *memory, setting_list *settings, option_setting setting);

// Appends the settings that a member of a YAML map gives, and fails the job if a value is invalid.
// Returns false if the key is not an option. The member must outlive the list.
bool settings_add_yaml(job *work, setting_list *settings, option_group_list groups,
                       const yaml_value *member);

// Returns a new list in which `overrides` follow `base`.
setting_list settings_concat(arena *memory, setting_list base, setting_list overrides);

// Returns a new list that ends with one more setting, whose name and value must be valid.
setting_list settings_with(arena *memory, setting_list base, const option_group *group,
                           const char *name, const char *value);

// Applies the settings that belong to `group` to its struct, in order.
void settings_apply(arena *memory, setting_list settings, const option_group *group, void *values);

// Allocates the group's struct, and fills it with the defaults and then the settings.
void *settings_resolve(arena *memory, setting_list settings, const option_group *group);

// Whether an option is set on the command line.
bool settings_have_on_command_line(setting_list settings, const char *name);

// If the other settings leave an option without effect, returns the end of a message that says
// why, such as "with no-clips". Otherwise returns NULL.
const char *settings_find_conflict(arena *memory, setting_list settings, const option *row);

#endif
