// Reads the rules and profiles of kiln.yaml and of sidecars, and applies them to an asset's
// settings.
#ifndef PIPELINE_RULES_H
#define PIPELINE_RULES_H

#include "pipeline/build/project.h"

typedef struct rule {
    const yaml_value *settings; // a map
    const yaml_value *match;    // NULL if the rule applies to every asset
    string_list patterns;
} rule;

typedef struct rule_set {
    LIST(rule) rules;    // in the order in which they apply
    const char *profile; // the active profile, or NULL
    string_list profiles;
} rule_set;

// Validates every rule and profile in kiln.yaml, and returns the rules that are active under
// `profile`. If `has_file` is false, there are none.
rule_set read_project_rules(job *work, bool has_file, const char *profile);

// The same for a sidecar, which may only name profiles that the project defines.
rule_set read_sidecar_rules(job *work, const char *path, const rule_set *project_rules);

// Reads a sidecar outside a build, where no profile is active. Its patterns are matched against the
// file system.
asset_settings read_lone_sidecar(job *work, const char *path);

bool rule_matches(const rule *self, const char *name);

// Applies the keys of a rule to `settings`. The patterns under `clips` and `faces` are matched
// against `files`, which must be sorted.
void rule_apply(job *work, const rule *self, string_list files, asset_settings *settings);

#endif
