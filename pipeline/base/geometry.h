// Vectors, rotations and matrices in double precision, for evaluating sources exactly.
#ifndef PIPELINE_GEOMETRY_H
#define PIPELINE_GEOMETRY_H

#include <kiln/math.h>

typedef struct vec3 {
    double x, y, z;
} vec3;

typedef struct quat {
    double x, y, z, w;
} quat;

// As kiln_affine and kiln_transform.
typedef struct affine {
    double m[3][4];
} affine;

typedef struct transform {
    vec3 translation;
    quat rotation;
    vec3 scale;
} transform;

#define QUAT_IDENTITY ((quat){0, 0, 0, 1})
#define AFFINE_IDENTITY ((affine){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}})
#define TRANSFORM_IDENTITY ((transform){{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}})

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

double vec3_angle(vec3 a, vec3 b);
vec3 vec3_perpendicular(vec3 unit); // some unit vector at a right angle

static inline quat quat_inverse(quat unit) { return (quat){-unit.x, -unit.y, -unit.z, unit.w}; }
static inline double quat_dot(quat a, quat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

quat quat_normalize(quat q);        // zero becomes the identity
quat quat_multiply(quat a, quat b); // `b`, then `a`
quat quat_from_axis(vec3 unit_axis, double radians);
quat quat_between(vec3 unit_from, vec3 unit_to);
quat quat_slerp(quat a, quat b, double amount); // by the shortest arc
double quat_angle(quat a, quat b);              // of the rotation from one to the other
vec3 quat_rotate(quat q, vec3 v);

static inline vec3 affine_column(const affine *a, int column) {
    return (vec3){a->m[0][column], a->m[1][column], a->m[2][column]};
}

static inline vec3 affine_vector(const affine *a, vec3 v) {
    return (vec3){a->m[0][0] * v.x + a->m[0][1] * v.y + a->m[0][2] * v.z,
                  a->m[1][0] * v.x + a->m[1][1] * v.y + a->m[1][2] * v.z,
                  a->m[2][0] * v.x + a->m[2][1] * v.y + a->m[2][2] * v.z};
}

static inline vec3 affine_point(const affine *a, vec3 point) {
    return vec3_add(affine_vector(a, point), affine_column(a, 3));
}

affine affine_from(transform t);
affine affine_from_columns(vec3 x, vec3 y, vec3 z, vec3 translation);
affine affine_from_numbers(const double column_major[16]);
affine affine_multiply(affine a, affine b); // `b`, then `a`
double affine_determinant(const affine *a);
bool affine_invert(const affine *a, affine *inverse); // false if singular
double affine_stretch(const affine *a); // at least the factor by which it can lengthen a vector

// Splits a matrix exactly: a = outer * inner, where `inner` is a rotation. Returns whether the
// matrix has shear. If it has none, `inner` is the identity and may be ignored.
bool affine_decompose(const affine *a, transform *outer, quat *inner);

// The nearest transform, for a matrix that must become a single one.
transform affine_approximate(const affine *a);

// The eigenvectors of a symmetric 3 x 3 matrix, as the columns of a rotation, by Jacobi's method.
affine symmetric_eigenvectors(affine symmetric);

kiln_affine affine_narrow(const affine *a);
kiln_transform transform_narrow(transform t);

#endif
