// What a source tree asks for: which files are assets, and the options of each.
//
// Paths here are from the root of the tree, which must be the working folder.
#ifndef PIPELINE_PROJECT_H
#define PIPELINE_PROJECT_H

#include "pipeline/base/hash_table.h"
#include "pipeline/cook/options.h"

#define PROJECT_FILE "kiln.yaml"
#define SIDECAR_SUFFIX ".yaml"

// How to cook. Assets that the same rules match share one.
typedef struct asset_settings {
    cook_options options;
    string_list further_sources; // clips, or the other five faces of a cubemap
    bool is_skipped;
    const char *text; // all of the above, as `name=value` lines
} asset_settings;

typedef struct asset {
    const char *name; // its source's path
    bool is_image;
    const asset_settings *how; // NULL if its sidecar is faulty
    diagnostic_list faults;    // of the sidecar
} asset;

typedef struct project {
    LIST(asset) assets; // sorted by name
    hash_table places;  // in `assets`, by name
} project;

// Each asset's options come from kiln.yaml, its rules, the profile, the profile's rules, the
// sidecar, and `overrides`, in that order. `profile` may be NULL. A mistake in kiln.yaml fails
// the job, and one in a sidecar only that asset.
project project_read(job *work, string_list files, const char *profile,
                     option_setting_list overrides);

const asset *project_find(const project *tree, const char *name); // or NULL

#endif
