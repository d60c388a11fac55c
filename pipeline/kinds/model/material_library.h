// YAML files that override a model's materials by name. See docs/materials.md.
#ifndef PIPELINE_MATERIAL_LIBRARY_H
#define PIPELINE_MATERIAL_LIBRARY_H

#include "pipeline/cook/options.h"

// Extra passes become further materials, which `next_pass` leads to. A library may serve many
// models, so it is no fault for an entry to match nothing, but its mistakes are found all the same.
void apply_material_library(job *work, scene *model, const char *path, const cook_options *options);

// The same for a `materials` map alone, as a sidecar or a rule holds one.
void apply_material_overrides(job *work, scene *model, const yaml_value *section,
                              const cook_options *options);

#endif
