// Vectors, rotations and matrices in double precision, for evaluating sources exactly.
#ifndef PIPELINE_GEOMETRY_H
#define PIPELINE_GEOMETRY_H

#include "runtime/core/vec3.h"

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
