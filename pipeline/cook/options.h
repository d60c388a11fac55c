// The options of all asset kinds together, and those that are common to every kind.
#ifndef PIPELINE_COOK_OPTIONS_H
#define PIPELINE_COOK_OPTIONS_H

#include "pipeline/kinds/asset_kind.h"

typedef struct common_options {
    bool strict;
    string_list allowed_codes; // the names of the diagnostic codes that `strict` accepts
} common_options;

extern const option_group COMMON_OPTIONS;

// The options of `kiln cook` and of `kiln export`, in the order of their help.
option_group_list cook_option_groups(arena *memory);
option_group_list export_option_groups(arena *memory);

// Whether the option of a setting can affect an asset of this kind.
bool kind_accepts_option(const asset_kind *kind, const option_setting *setting);

// Returns the `name=value` lines of the options that the kind reads, for its cache key.
const char *describe_settings(arena *memory, const asset_kind *kind, setting_list settings);

#endif
