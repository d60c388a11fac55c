// The assets of a source tree, and the cook options of each.
//
// Paths here are relative to the root of the tree, which must be the working folder.
#ifndef PIPELINE_PROJECT_H
#define PIPELINE_PROJECT_H

#include "pipeline/base/hash_table.h"
#include "pipeline/options/settings.h"

#define PROJECT_FILE "kiln.yaml"
#define SIDECAR_SUFFIX ".yaml"

// The resolved settings of an asset. Assets that match the same rules share one of these.
typedef struct asset_settings {
    setting_list options;
    string_list further_sources; // clips, or the other five faces of a cubemap
    bool is_skipped;
    const char *text; // all of the above, as `name=value` lines
} asset_settings;

typedef struct project_asset {
    const char *name; // the path of its source
    const struct asset_kind *kind;
    bool is_optional;               // if it cannot be cooked, the build skips it with a warning
    const asset_settings *settings; // NULL if its sidecar has an error
    diagnostic_list errors;         // from reading the sidecar
} project_asset;

typedef struct project {
    LIST(project_asset) assets; // sorted by name
    hash_table index_by_name;   // indices into `assets`
    const struct rule_index *rules;
} project;

// Finds the assets among `files` and resolves their settings. Settings apply in this order: the top
// level of kiln.yaml, its rules, the profile, the profile's rules, the sidecar, and `overrides`.
// `profile` may be NULL. An error in kiln.yaml fails the job, and an error in a sidecar fails only
// that asset.
project project_read(job *work, string_list files, const char *profile, setting_list overrides);

const project_asset *project_find(const project *tree, const char *name); // or NULL

// Whether kiln.yaml gives `skip: true` to a path, which need not be a source.
bool project_skips(job *work, const project *tree, const char *path);

#endif
