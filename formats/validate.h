// Validation of a blob's sections. Each validator may rely on the ones declared before it.
#ifndef KILN_VALIDATE_H
#define KILN_VALIDATE_H

#include "formats/fail.h"

#include <kiln/format/asset.h>

#include <math.h>
#include <string.h>

// Returns false from the calling function, which must have an `error`, if the condition fails.
#define REQUIRE(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            kiln_fail(error, KILN_ERROR_DAMAGED, "the blob is damaged: " __VA_ARGS__);             \
            return false;                                                                          \
        }                                                                                          \
    } while (0)

static inline bool in_range(uint64_t first, uint64_t count, uint64_t total) {
    return first <= total && count <= total - first;
}

// Checks that a range is in bounds and starts at or after `*used`, and then moves `*used` to its
// end. Records never share bulk data, so no byte is validated twice, and validation takes linear
// time.
static inline bool consume_range(uint64_t *used, uint64_t first, uint64_t count, uint64_t total) {
    if (first < *used || !in_range(first, count, total)) return false;
    *used = first + count;
    return true;
}

static inline bool none_or_below(uint32_t index, size_t count) {
    return index == KILN_NONE || index < count;
}

// Returns whether `text` is a valid offset into the string table.
static inline bool is_text(const kiln_asset *asset, kiln_text text) {
    return text < asset->strings.count;
}

// Whether every float in a run of `size` bytes is finite.
static inline bool all_finite(const void *floats, size_t size) {
    for (size_t at = 0; at < size; at += sizeof(float)) {
        float value;
        memcpy(&value, (const char *)floats + at, sizeof value);
        if (!isfinite(value)) return false;
    }
    return true;
}

#define FINITE(field) all_finite(&(field), sizeof(field))

// Whether every field of a record, from `first` up to but not including `end`, is a finite float.
#define FINITE_FLOAT_RANGE(record, first, end)                                                     \
    all_finite(&(record)->first,                                                                   \
               (size_t)((const char *)&(record)->end - (const char *)&(record)->first))

bool kiln_validate(const kiln_asset *asset, kiln_error *error);

bool kiln_validate_textures(const kiln_asset *asset, kiln_error *error);
bool kiln_is_valid_material(const kiln_asset *asset, const kiln_material *material);
bool kiln_validate_materials(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_model(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_meshes(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_clips(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_collision(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_custom_data(const kiln_asset *asset, kiln_error *error);

// Each of these also checks that only a blob of its kind has its sections.
bool kiln_validate_scene(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_effect(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_terrain(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_font(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_menu(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_sound(const kiln_asset *asset, kiln_error *error);

#endif
