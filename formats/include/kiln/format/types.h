// The plain value types that blobs store and every Kiln interface shares.
#ifndef KILN_FORMAT_TYPES_H
#define KILN_FORMAT_TYPES_H

#include <kiln/compat.h>

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define KILN_BEGIN_DECLS extern "C" {
#define KILN_END_DECLS }
#else
#define KILN_BEGIN_DECLS
#define KILN_END_DECLS
#endif

// Marks a small function that C and C++ callers inline. The libraries export each of these too, for
// bindings in other languages.
#ifndef KILN_INLINE
#define KILN_INLINE static inline
#endif

// The version of these headers, as "major.minor.patch".
#define KILN_VERSION "0.2.0"

KILN_BEGIN_DECLS

// Returns the version of the library that the program is running with, as "major.minor.patch". With
// a shared library, this can be later than KILN_VERSION.
const char *kiln_version(void);

KILN_END_DECLS

// An index that refers to nothing.
#define KILN_NONE UINT32_MAX

// The offset of NUL-terminated UTF-8 text in the blob's strings. Zero is the empty string.
typedef uint32_t kiln_text;

typedef struct kiln_vec2 {
    float x, y;
} kiln_vec2;

typedef struct kiln_vec3 {
    float x, y, z;
} kiln_vec3;

typedef struct kiln_vec4 {
    float x, y, z, w;
} kiln_vec4;

typedef struct kiln_quat {
    float x, y, z, w;
} kiln_quat;

// A translation, rotation and scale. The scale applies first, and the translation last.
typedef struct kiln_transform {
    kiln_vec3 translation;
    kiln_quat rotation;
    kiln_vec3 scale;
} kiln_transform;

// The top three rows of a matrix that multiplies column vectors: m[row][3] is the translation.
typedef struct kiln_affine {
    float m[3][4];
} kiln_affine;

// An axis-aligned bounding box (AABB).
typedef struct kiln_bounds {
    kiln_vec3 min, max;
} kiln_bounds;

typedef struct kiln_rect {
    float x, y, width, height;
} kiln_rect;

static_assert(sizeof(kiln_transform) == 40, "stored layout");
static_assert(sizeof(kiln_affine) == 48, "stored layout");
static_assert(sizeof(kiln_bounds) == 24, "stored layout");

#endif
