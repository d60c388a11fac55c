// Checks of what the sections hold. Each file may rely on the checks listed before its own.
#ifndef KILN_VALIDATE_H
#define KILN_VALIDATE_H

#include "formats/fail.h"

#include <kiln/format/asset.h>

#include <math.h>
#include <string.h>

// Leaves the calling function, which must have an `error` and return bool.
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

// Takes a range that must lie after all those taken before. Records never share bulk data, so no
// byte is checked twice, and a hostile blob cannot make opening it take longer than reading it.
static inline bool claim(uint64_t *used, uint64_t first, uint64_t count, uint64_t total) {
    if (first < *used || !in_range(first, count, total)) return false;
    *used = first + count;
    return true;
}

static inline bool none_or_below(uint32_t index, size_t count) {
    return index == KILN_NONE || index < count;
}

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
#define FINITE_FIELDS(record, first, end)                                                          \
    all_finite(&(record)->first,                                                                   \
               (size_t)((const char *)&(record)->end - (const char *)&(record)->first))

bool kiln_validate(const kiln_asset *asset, kiln_error *error);

bool kiln_validate_textures(const kiln_asset *asset, kiln_error *error);
bool kiln_is_sound_material(const kiln_asset *asset, const kiln_material *material);
bool kiln_validate_materials(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_model(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_meshes(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_clips(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_collision(const kiln_asset *asset, kiln_error *error);

// Each of these also checks that a blob has its sections if, and only if, it is of its kind.
bool kiln_validate_scene(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_effect(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_terrain(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_font(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_menu(const kiln_asset *asset, kiln_error *error);
bool kiln_validate_sound(const kiln_asset *asset, kiln_error *error);

#endif
