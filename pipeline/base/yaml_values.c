#include "pipeline/base/yaml_values.h"

#include "pipeline/base/path.h"
#include "pipeline/base/portable_math.h"
#include "pipeline/base/string.h"
#include "pipeline/base/yaml_renames.h"

#include <kiln/math.h>

#include <stdlib.h>
#include <string.h>

kiln_vec4 yaml_color(job *work, const yaml_value *value, float alpha) {
    float components[4] = {0, 0, 0, alpha};
    size_t digits = *value->scalar == '#' ? strspn(value->scalar + 1, "0123456789abcdefABCDEF") : 0;
    if ((digits == 6 || digits == 8) && !value->scalar[digits + 1]) {
        for (size_t i = 0; 2 * i < digits; i++) {
            double component =
                (double)strtol((char[]){value->scalar[2 * i + 1], value->scalar[2 * i + 2], '\0'},
                               NULL, 16) /
                255;
            components[i] = (float)(i < 3 ? srgb_to_linear(component) : component);
        }
    } else if (value->kind == VALUE_LIST &&
               (value->members.count == 3 || value->members.count == 4)) {
        for (uint32_t i = 0; i < value->members.count; i++)
            components[i] = (float)yaml_number(work, &value->members.items[i], 0, i < 3 ? 1e6 : 1);
    } else if (ascii_is_digit(*value->scalar) || *value->scalar == '.') {
        components[0] = components[1] = components[2] = (float)yaml_number(work, value, 0, 1e6);
    } else {
        job_fail(work, DIAG_INVALID_VALUE, value->where,
                 "%s must be a number, [r, g, b], [r, g, b, a], or \"#rrggbb\" in quotes",
                 value->key);
    }
    return (kiln_vec4){components[0], components[1], components[2], components[3]};
}

kiln_vec3 yaml_rgb(job *work, const yaml_value *value) {
    kiln_vec4 color = yaml_color(work, value, 1);
    return kiln_v3(color.x, color.y, color.z);
}

kiln_vec2 yaml_pair(job *work, const yaml_value *value) {
    bool is_pair = value->kind == VALUE_LIST && value->members.count == 2;
    float first = (float)yaml_number(work, is_pair ? &value->members.items[0] : value, -1e6, 1e6);
    return (kiln_vec2){
        first, is_pair ? (float)yaml_number(work, &value->members.items[1], -1e6, 1e6) : first};
}

kiln_vec3 yaml_vector(job *work, const yaml_value *value) {
    if (value->kind != VALUE_LIST || value->members.count != 3)
        job_fail(work, DIAG_INVALID_VALUE, value->where,
                 "expected three numbers, as in [0, 1.5, -2]");
    const yaml_value *components = value->members.items;
    float x = yaml_float(work, components, -1e9, 1e9),
          y = yaml_float(work, components + 1, -1e9, 1e9);
    return kiln_v3(x, y, yaml_float(work, components + 2, -1e9, 1e9));
}

const char *yaml_path(job *work, const yaml_value *value) {
    arena *memory = work->memory;
    const char *relative = path_from_any_system(memory, yaml_string(work, value));
    const char *path =
        path_simplify(memory, path_join(memory, path_folder(memory, value->where.path), relative));
    if (!file_exists(work, path))
        job_fail(work, DIAG_FILE_NOT_FOUND, value->where, "there is no file %s", path);
    return path;
}

const yaml_value *yaml_member(const yaml_value *map, const char *key) {
    EACH(const yaml_value, member, map->members) {
        if (member->key && string_equal_ignore_case(member->key, key)) return member;
    }
    return NULL;
}

const yaml_value *yaml_required(job *work, const yaml_value *map, const char *key) {
    const yaml_value *member = yaml_member(map, key);
    if (!member) job_fail(work, DIAG_MISSING_KEY, map->where, "`%s` is missing here", key);
    return member;
}

const yaml_value *yaml_check_keys(job *work, const yaml_value *value, const char *known_keys) {
    EACH(const yaml_value, member, yaml_expect(work, value, VALUE_MAP)->members) {
        if (parse_choice(member->key, known_keys) == KILN_NONE)
            yaml_fail_unknown(work, member, known_keys);
    }
    return value;
}

float yaml_float_or(job *work, const yaml_value *map, const char *key, double min, double max,
                    float fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_float(work, member, min, max) : fallback;
}

bool yaml_bool_or(job *work, const yaml_value *map, const char *key, bool fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_bool(work, member) : fallback;
}

uint32_t yaml_choice_or(job *work, const yaml_value *map, const char *key, const char *choices,
                        uint32_t fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_choice(work, member, choices) : fallback;
}

kiln_vec3 yaml_vector_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_vector(work, member) : fallback;
}

kiln_vec3 yaml_rgb_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_rgb(work, member) : fallback;
}

uint32_t yaml_integer(job *work, const yaml_value *value, uint32_t min, uint32_t max) {
    double number = yaml_number(work, value, min, max);
    if (number != floor(number))
        job_fail(work, DIAG_INVALID_VALUE, value->where, "expected a whole number");
    return (uint32_t)number;
}

uint32_t yaml_integer_or(job *work, const yaml_value *map, const char *key, uint32_t min,
                         uint32_t max, uint32_t fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? yaml_integer(work, member, min, max) : fallback;
}

kiln_vec3 yaml_direction_or(job *work, const yaml_value *map, const char *key, kiln_vec3 fallback) {
    kiln_vec3 direction = kiln_normalize(yaml_vector_or(work, map, key, fallback));
    if (kiln_length(direction) == 0)
        job_fail(work, DIAG_INVALID_VALUE, yaml_member(map, key)->where,
                 "a direction cannot be zero");
    return direction;
}

float yaml_angle_or(job *work, const yaml_value *map, const char *key, double min, double max,
                    float fallback) {
    const yaml_value *member = yaml_member(map, key);
    return member ? (float)(yaml_number(work, member, min, max) * RADIANS_PER_DEGREE) : fallback;
}

const yaml_value *yaml_read_definition(job *work, const char *path, const char *kind,
                                       const char *known_keys) {
    yaml_value *root = ALLOC(work->memory, yaml_value, 1);
    *root = yaml_upgrade_keys(work, yaml_read(work, path), kind);
    if (yaml_expect(work, root, VALUE_MAP)->members.count == 0)
        job_fail(work, DIAG_MISSING_KEY, in_file(path), "the file is empty");
    const yaml_value *version = yaml_member(root, "version");
    if (version) yaml_check_version(work, version);
    return yaml_check_keys(work, root, string_format(work->memory, "version|%s", known_keys));
}
