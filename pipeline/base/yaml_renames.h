// Keeps YAML files that were written for an earlier release working after a key is renamed.
#ifndef PIPELINE_YAML_RENAMES_H
#define PIPELINE_YAML_RENAMES_H

#include "pipeline/base/yaml.h"

// Returns `value` with every old key in it replaced by today's, so that readers need to know only
// one spelling. `kind` says what the value is: "scene", "node", "material", "terrain" or "effect".
// Fails the job if a map has both spellings of a key. The original tree is not modified, since a
// YAML alias may share it with data of another kind.
yaml_value yaml_upgrade_keys(job *work, yaml_value value, const char *kind);

#endif
