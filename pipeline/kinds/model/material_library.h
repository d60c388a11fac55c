// YAML files that override a model's materials by name. See docs/materials.md.
#ifndef PIPELINE_MATERIAL_LIBRARY_H
#define PIPELINE_MATERIAL_LIBRARY_H

#include "pipeline/kinds/model/options.h"

// Extra passes become further materials, linked by `next_pass`. A library may serve many models, so
// an entry may match nothing. Such an entry is still checked for errors.
void apply_material_library(job *work, scene *model, const char *path,
                            const model_options *options);

// The same for a `materials` map alone, as a sidecar or a rule holds one.
void apply_material_overrides(job *work, scene *model, const yaml_value *section,
                              const model_options *options);

#endif
