// A material's own GLSL. See docs/shaders.md.
#ifndef PIPELINE_MATERIAL_SHADER_H
#define PIPELINE_MATERIAL_SHADER_H

#include "pipeline/base/yaml.h"

// The text of the file that `name` gives, with its includes in place. With `check`, fails the job
// at the line of any fault that a compiler finds in it.
const char *read_material_shader(job *work, const yaml_value *name, bool check);

#endif
