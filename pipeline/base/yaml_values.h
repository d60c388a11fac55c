// The values that definitions share. Each fails the job at the place of a mistake.
#ifndef PIPELINE_YAML_VALUES_H
#define PIPELINE_YAML_VALUES_H

#include "pipeline/base/yaml.h"

#include <kiln/format/types.h>

// A file that holds a map of `version` and the `|`-separated keys in `known`.
const yaml_value *yaml_read_definition(job *work, const char *path, const char *known);

// `value`, if it is a map of no other keys than those.
const yaml_value *yaml_map_of(job *work, const yaml_value *value, const char *known);

const yaml_value *yaml_member(const yaml_value *map, const char *key); // or NULL
const yaml_value *yaml_required(job *work, const yaml_value *map, const char *key);

static inline float yaml_float(job *work, const yaml_value *value, double least, double most) {
    return (float)yaml_number(work, value, least, most);
}

uint32_t yaml_count(job *work, const yaml_value *value, uint32_t least, uint32_t most);

// One number for a grey, a list of linear ones, or sRGB as "#rrggbb" or "#rrggbbaa".
kiln_vec4 yaml_color(job *work, const yaml_value *value, float alpha);
kiln_vec3 yaml_rgb(job *work, const yaml_value *value);

kiln_vec2 yaml_pair(job *work, const yaml_value *value); // one number stands for both
kiln_vec3 yaml_vector(job *work, const yaml_value *value);

// A file that exists, named from the folder of the definition.
const char *yaml_path(job *work, const yaml_value *value);

// A member of a map, or `fallback` where there is none.
float yaml_float_or(job *work, const yaml_value *map, const char *key, double least, double most,
                    float fallback);
bool yaml_bool_or(job *work, const yaml_value *map, const char *key, bool fallback);
uint32_t yaml_choice_or(job *work, const yaml_value *map, const char *key, const char *choices,
                        uint32_t fallback);
kiln_vec3 yaml_vector_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);
kiln_vec3 yaml_rgb_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);

uint32_t yaml_count_or(job *work, const yaml_value *map, const char *key, uint32_t least,
                       uint32_t most, uint32_t fallback);

// The result is of unit length.
kiln_vec3 yaml_direction_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);

// Degrees are written, and are the limits. The result and the fallback are radians.
float yaml_angle_or(job *work, const yaml_value *map, const char *key, double least, double most,
                    float fallback);

#endif
