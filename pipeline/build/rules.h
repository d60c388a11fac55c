// Reading kiln.yaml and sidecars.
#ifndef PIPELINE_RULES_H
#define PIPELINE_RULES_H

#include "pipeline/build/project.h"

typedef struct rule {
    const yaml_value *settings; // a map
    const yaml_value *match;    // NULL for one that holds for every asset
    string_list patterns;
} rule;

typedef struct rule_book {
    LIST(rule) rules;    // in the order in which they apply
    const char *profile; // the one in force, or NULL
    string_list profiles;
} rule_book;

// Checks every rule and profile, and keeps those in force. Without a file, there are none.
rule_book read_project_rules(job *work, bool has_file, const char *profile);
rule_book read_sidecar_rules(job *work, const char *path, const rule_book *project_rules);

// What a sidecar says outside a build, where no profile is in force. Its patterns are matched
// against the file system.
asset_settings read_lone_sidecar(job *work, const char *path);

bool rule_matches(const rule *which, const char *name);

// Patterns of further sources are matched against `files`, which are sorted.
void rule_apply(job *work, const rule *which, string_list files, asset_settings *how);

#endif
