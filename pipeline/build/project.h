// The assets of a source tree, and the cook options of each.
//
// Paths here are relative to the root of the tree, which must be the working folder.
#ifndef PIPELINE_PROJECT_H
#define PIPELINE_PROJECT_H

#include "pipeline/base/hash_table.h"
#include "pipeline/cook/options.h"

#define PROJECT_FILE "kiln.yaml"
#define SIDECAR_SUFFIX ".yaml"

// The resolved settings of an asset. Assets that match the same rules share one of these.
typedef struct asset_settings {
    cook_options options;
    string_list further_sources; // clips, or the other five faces of a cubemap
    bool is_skipped;
    const char *text; // all of the above, as `name=value` lines
} asset_settings;

typedef struct asset {
    const char *name; // the path of its source
    bool is_image;
    const asset_settings *settings; // NULL if its sidecar has an error
    diagnostic_list errors;         // from reading the sidecar
} asset;

typedef struct project {
    LIST(asset) assets;       // sorted by name
    hash_table index_by_name; // indices into `assets`
} project;

// Finds the assets among `files` and resolves their settings. Settings apply in this order: the top
// level of kiln.yaml, its rules, the profile, the profile's rules, the sidecar, and `overrides`.
// `profile` may be NULL. An error in kiln.yaml fails the job, and an error in a sidecar fails only
// that asset.
project project_read(job *work, string_list files, const char *profile,
                     option_setting_list overrides);

const asset *project_find(const project *tree, const char *name); // or NULL

#endif
