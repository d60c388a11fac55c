// Vectors in double precision, for collision queries and for the pipeline.
#ifndef KILN_VEC3_H
#define KILN_VEC3_H

#include <kiln/math.h>

typedef struct vec3 {
    double x, y, z;
} vec3;

static inline vec3 widen(kiln_vec3 v) { return (vec3){v.x, v.y, v.z}; }

// Adding zero turns -0 into 0, so that equal values have equal bytes.
static inline kiln_vec3 narrow(vec3 v) {
    return kiln_v3((float)v.x + 0.0f, (float)v.y + 0.0f, (float)v.z + 0.0f);
}

static inline vec3 vec3_add(vec3 a, vec3 b) { return (vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline vec3 vec3_subtract(vec3 a, vec3 b) { return (vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline vec3 vec3_multiply(vec3 a, vec3 b) { return (vec3){a.x * b.x, a.y * b.y, a.z * b.z}; }
static inline vec3 vec3_scale(vec3 v, double f) { return (vec3){v.x * f, v.y * f, v.z * f}; }
static inline double vec3_dot(vec3 a, vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec3_length(vec3 v) { return sqrt(vec3_dot(v, v)); }
static inline double vec3_distance(vec3 a, vec3 b) { return vec3_length(vec3_subtract(a, b)); }

static inline vec3 vec3_add_scaled(vec3 a, vec3 b, double factor) {
    return vec3_add(a, vec3_scale(b, factor));
}

static inline vec3 vec3_lerp(vec3 a, vec3 b, double amount) {
    return vec3_add_scaled(a, vec3_subtract(b, a), amount);
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// Zero stays zero.
static inline vec3 vec3_normalize(vec3 v) {
    double length = vec3_length(v);
    return length > 0 ? vec3_scale(v, 1 / length) : v;
}

// Twice the area of a counter-clockwise triangle, along its normal.
static inline vec3 triangle_area_vector(kiln_vec3 a, kiln_vec3 b, kiln_vec3 c) {
    return vec3_cross(vec3_subtract(widen(b), widen(a)), vec3_subtract(widen(c), widen(a)));
}

#endif
