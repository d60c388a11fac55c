// Reads typed values (colours, vectors, angles, paths) from YAML definition files. Every function
// fails the job, at the value's line and column, if the value is invalid.
#ifndef PIPELINE_YAML_VALUES_H
#define PIPELINE_YAML_VALUES_H

#include "pipeline/base/yaml.h"

#include <kiln/format/types.h>

// Reads a definition file, which is a map that may hold `version` and the `|`-separated
// `known_keys`. `kind`, such as "terrain", selects the renamed keys to accept (yaml_renames.h).
const yaml_value *yaml_read_definition(job *work, const char *path, const char *kind,
                                       const char *known_keys);

// Checks that `value` is a map with no keys other than the `|`-separated `known_keys`. Returns
// `value`.
const yaml_value *yaml_check_keys(job *work, const yaml_value *value, const char *known_keys);

const yaml_value *yaml_member(const yaml_value *map, const char *key); // or NULL
const yaml_value *yaml_required(job *work, const yaml_value *map, const char *key);

static inline float yaml_float(job *work, const yaml_value *value, double min, double max) {
    return (float)yaml_number(work, value, min, max);
}

uint32_t yaml_integer(job *work, const yaml_value *value, uint32_t min, uint32_t max);

// Returns a linear colour. It may be written as one number for a grey, a list of 3 or 4 linear
// components, or sRGB as "#rrggbb" or "#rrggbbaa". `alpha` is used if it has none.
kiln_vec4 yaml_color(job *work, const yaml_value *value, float alpha);
kiln_vec3 yaml_rgb(job *work, const yaml_value *value);

kiln_vec2 yaml_pair(job *work, const yaml_value *value); // [x, y], or one number for both
kiln_vec3 yaml_vector(job *work, const yaml_value *value);

// Resolves a path relative to the folder of the YAML file that holds it. The file must exist.
const char *yaml_path(job *work, const yaml_value *value);

// Each of these reads the member `key` of `map`, or returns `fallback` if there is none.
float yaml_float_or(job *work, const yaml_value *map, const char *key, double min, double max,
                    float fallback);
bool yaml_bool_or(job *work, const yaml_value *map, const char *key, bool fallback);
uint32_t yaml_choice_or(job *work, const yaml_value *map, const char *key, const char *choices,
                        uint32_t fallback);
kiln_vec3 yaml_vector_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);
kiln_vec3 yaml_rgb_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);

uint32_t yaml_integer_or(job *work, const yaml_value *map, const char *key, uint32_t min,
                         uint32_t max, uint32_t fallback);

// Reads a vector and normalizes it. A zero vector is an error.
kiln_vec3 yaml_direction_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback);

// Reads an angle in degrees and returns radians. `min` and `max` are in degrees, and `fallback` is
// in radians.
float yaml_angle_or(job *work, const yaml_value *map, const char *key, double min, double max,
                    float fallback);

#endif
