// A material's own GLSL. See docs/shaders.md.
#ifndef PIPELINE_MATERIAL_SHADER_H
#define PIPELINE_MATERIAL_SHADER_H

#include "pipeline/base/yaml.h"

// Returns the text of the file that `name` refers to, with its includes expanded. With `check`, it
// also compiles it, and fails the job at the line of the first error.
const char *read_material_shader(job *work, const yaml_value *name, bool check);

#endif
