// Vector, quaternion, bounds and matrix maths for the value types that blobs store. The layouts
// match cglm's vec3 and versor, so a game can use that library for anything that is missing here.
#ifndef KILN_MATH_H
#define KILN_MATH_H

#include <kiln/format/types.h>

#include <math.h>

// Returns the vector (x, y, z).
KILN_INLINE kiln_vec3 kiln_v3(float x, float y, float z) {
    kiln_vec3 v = {x, y, z};
    return v;
}

// Returns a + b.
KILN_INLINE kiln_vec3 kiln_add(kiln_vec3 a, kiln_vec3 b) {
    return kiln_v3(a.x + b.x, a.y + b.y, a.z + b.z);
}

// Returns a - b.
KILN_INLINE kiln_vec3 kiln_subtract(kiln_vec3 a, kiln_vec3 b) {
    return kiln_v3(a.x - b.x, a.y - b.y, a.z - b.z);
}

// Returns `v` multiplied by `factor`.
KILN_INLINE kiln_vec3 kiln_scale(kiln_vec3 v, float factor) {
    return kiln_v3(v.x * factor, v.y * factor, v.z * factor);
}

// Returns a + b * factor.
KILN_INLINE kiln_vec3 kiln_add_scaled(kiln_vec3 a, kiln_vec3 b, float factor) {
    return kiln_add(a, kiln_scale(b, factor));
}

// Interpolates linearly from `a` at 0 to `b` at 1. `amount` is not clamped.
KILN_INLINE kiln_vec3 kiln_lerp(kiln_vec3 a, kiln_vec3 b, float amount) {
    return kiln_add_scaled(a, kiln_subtract(b, a), amount);
}

// Returns the dot product.
KILN_INLINE float kiln_dot(kiln_vec3 a, kiln_vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

// Returns the cross product.
KILN_INLINE kiln_vec3 kiln_cross(kiln_vec3 a, kiln_vec3 b) {
    return kiln_v3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

// Returns a vector's length. It computes in double precision, to avoid overflow and underflow.
KILN_INLINE float kiln_length(kiln_vec3 v) {
    return (float)sqrt((double)v.x * v.x + (double)v.y * v.y + (double)v.z * v.z);
}

// Returns the distance between two points.
KILN_INLINE float kiln_distance(kiln_vec3 a, kiln_vec3 b) {
    return kiln_length(kiln_subtract(a, b));
}

// Returns `v` scaled to unit length. A zero vector stays zero.
KILN_INLINE kiln_vec3 kiln_normalize(kiln_vec3 v) {
    float length = kiln_length(v);
    return length > 0 ? kiln_v3(v.x / length, v.y / length, v.z / length) : v;
}

// Returns whether no component is infinite or NaN.
KILN_INLINE bool kiln_is_finite(kiln_vec3 v) {
    return isfinite(v.x) && isfinite(v.y) && isfinite(v.z);
}

// Returns x, y or z for an `axis` of 0, 1 or 2.
KILN_INLINE float kiln_component(kiln_vec3 v, int axis) {
    return axis == 0 ? v.x : axis == 1 ? v.y : v.z;
}

// Returns the smaller value, or `b` if either is NaN. Unlike fminf, it is one instruction.
KILN_INLINE float kiln_min(float a, float b) { return a < b ? a : b; }

// Returns the larger value, or `b` if either is NaN. Unlike fmaxf, it is one instruction.
KILN_INLINE float kiln_max(float a, float b) { return a > b ? a : b; }

// Clamps `value` to between `low` and `high`. For NaN it returns `low`.
KILN_INLINE float kiln_clamp(float value, float low, float high) {
    return kiln_min(kiln_max(value, low), high);
}

// Returns empty bounds, to grow with kiln_bounds_include or kiln_bounds_union.
KILN_INLINE kiln_bounds kiln_bounds_empty(void) {
    kiln_bounds bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    return bounds;
}

// Returns the smallest bounds that contain both `a` and `b`.
KILN_INLINE kiln_bounds kiln_bounds_union(kiln_bounds a, kiln_bounds b) {
    kiln_bounds both = {
        {kiln_min(a.min.x, b.min.x), kiln_min(a.min.y, b.min.y), kiln_min(a.min.z, b.min.z)},
        {kiln_max(a.max.x, b.max.x), kiln_max(a.max.y, b.max.y), kiln_max(a.max.z, b.max.z)}};
    return both;
}

// Returns `bounds` grown to contain `point`.
KILN_INLINE kiln_bounds kiln_bounds_include(kiln_bounds bounds, kiln_vec3 point) {
    kiln_bounds single = {point, point};
    return kiln_bounds_union(bounds, single);
}

// Returns `bounds` grown by `margin` on every side.
KILN_INLINE kiln_bounds kiln_bounds_pad(kiln_bounds bounds, float margin) {
    kiln_vec3 all = {margin, margin, margin};
    kiln_bounds padded = {kiln_subtract(bounds.min, all), kiln_add(bounds.max, all)};
    return padded;
}

// Returns the centre of the bounds.
KILN_INLINE kiln_vec3 kiln_bounds_centre(kiln_bounds bounds) {
    return kiln_lerp(bounds.min, bounds.max, 0.5f);
}

// Returns the identity rotation.
KILN_INLINE kiln_quat kiln_quat_identity(void) {
    kiln_quat q = {0, 0, 0, 1};
    return q;
}

// Returns a counter-clockwise rotation about `axis`, which must have unit length.
KILN_INLINE kiln_quat kiln_quat_from_axis(kiln_vec3 axis, float radians) {
    float sine = sinf(radians / 2);
    kiln_quat q = {axis.x * sine, axis.y * sine, axis.z * sine, cosf(radians / 2)};
    return q;
}

// Returns the dot product of two quaternions.
KILN_INLINE float kiln_quat_dot(kiln_quat a, kiln_quat b) {
    return a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w;
}

// Returns `q` scaled to unit length. A zero quaternion becomes the identity.
KILN_INLINE kiln_quat kiln_quat_normalize(kiln_quat q) {
    float square = kiln_quat_dot(q, q);
    if (!(square > 1e-30f)) return kiln_quat_identity();
    float factor = 1 / sqrtf(square);
    kiln_quat unit = {q.x * factor, q.y * factor, q.z * factor, q.w * factor};
    return unit;
}

// Returns the inverse of a unit quaternion.
KILN_INLINE kiln_quat kiln_quat_inverse(kiln_quat unit) {
    kiln_quat q = {-unit.x, -unit.y, -unit.z, unit.w};
    return q;
}

// Returns the rotation that applies `b` and then `a`.
KILN_INLINE kiln_quat kiln_quat_multiply(kiln_quat a, kiln_quat b) {
    kiln_quat q = {a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
                   a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
                   a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
                   a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z};
    return q;
}

// Interpolates two rotations along the shortest arc, by normalised linear interpolation (nlerp).
KILN_INLINE kiln_quat kiln_quat_lerp(kiln_quat a, kiln_quat b, float amount) {
    float of_a = 1 - amount, of_b = kiln_quat_dot(a, b) < 0 ? -amount : amount;
    kiln_quat q = {a.x * of_a + b.x * of_b, a.y * of_a + b.y * of_b, a.z * of_a + b.z * of_b,
                   a.w * of_a + b.w * of_b};
    return kiln_quat_normalize(q);
}

// Returns `v` rotated by the unit quaternion `q`.
KILN_INLINE kiln_vec3 kiln_quat_rotate(kiln_quat q, kiln_vec3 v) {
    kiln_vec3 axis = {q.x, q.y, q.z};
    kiln_vec3 twice = kiln_scale(kiln_cross(axis, v), 2);
    return kiln_add(kiln_add_scaled(v, twice, q.w), kiln_cross(axis, twice));
}

// Returns the transform with no translation, no rotation and a scale of 1.
KILN_INLINE kiln_transform kiln_transform_identity(void) {
    kiln_transform transform = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
    return transform;
}

// Returns the identity matrix.
KILN_INLINE kiln_affine kiln_affine_identity(void) {
    kiln_affine a = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    return a;
}

// Converts a translation, rotation and scale to a matrix.
KILN_INLINE kiln_affine kiln_affine_from(kiln_transform transform) {
    kiln_quat q = transform.rotation;
    kiln_vec3 s = transform.scale, t = transform.translation;
    float xx = 2 * q.x * q.x, yy = 2 * q.y * q.y, zz = 2 * q.z * q.z;
    float xy = 2 * q.x * q.y, xz = 2 * q.x * q.z, yz = 2 * q.y * q.z;
    float wx = 2 * q.w * q.x, wy = 2 * q.w * q.y, wz = 2 * q.w * q.z;
    kiln_affine a = {{{(1 - yy - zz) * s.x, (xy - wz) * s.y, (xz + wy) * s.z, t.x},
                      {(xy + wz) * s.x, (1 - xx - zz) * s.y, (yz - wx) * s.z, t.y},
                      {(xz - wy) * s.x, (yz + wx) * s.y, (1 - xx - yy) * s.z, t.z}}};
    return a;
}

// Returns the matrix that applies `b` and then `a`.
KILN_INLINE kiln_affine kiln_affine_multiply(const kiln_affine *a, const kiln_affine *b) {
    static const float last_row[4] = {0, 0, 0, 1};
    kiln_affine product;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++)
            product.m[r][c] = a->m[r][0] * b->m[0][c] + a->m[r][1] * b->m[1][c] +
                              a->m[r][2] * b->m[2][c] + a->m[r][3] * last_row[c];
    return product;
}

// Returns a column of a matrix. Columns 0 to 2 are the axes, and column 3 is the translation.
KILN_INLINE kiln_vec3 kiln_affine_column(const kiln_affine *a, int column) {
    return kiln_v3(a->m[0][column], a->m[1][column], a->m[2][column]);
}

// Transforms a direction, ignoring the matrix's translation.
KILN_INLINE kiln_vec3 kiln_affine_vector(const kiln_affine *a, kiln_vec3 v) {
    return kiln_v3(a->m[0][0] * v.x + a->m[0][1] * v.y + a->m[0][2] * v.z,
                   a->m[1][0] * v.x + a->m[1][1] * v.y + a->m[1][2] * v.z,
                   a->m[2][0] * v.x + a->m[2][1] * v.y + a->m[2][2] * v.z);
}

// Transforms a point.
KILN_INLINE kiln_vec3 kiln_affine_point(const kiln_affine *a, kiln_vec3 point) {
    return kiln_add(kiln_affine_vector(a, point), kiln_affine_column(a, 3));
}

// Returns the determinant, which is negative if the matrix mirrors.
KILN_INLINE float kiln_affine_determinant(const kiln_affine *a) {
    return kiln_dot(kiln_affine_column(a, 0),
                    kiln_cross(kiln_affine_column(a, 1), kiln_affine_column(a, 2)));
}

// Transforms a surface normal by the inverse transpose, and normalises it. The normal stays on the
// same side of the surface if the matrix mirrors.
KILN_INLINE kiln_vec3 kiln_affine_normal(const kiln_affine *a, kiln_vec3 normal) {
    kiln_vec3 x = kiln_affine_column(a, 0), y = kiln_affine_column(a, 1);
    kiln_vec3 z = kiln_affine_column(a, 2);
    kiln_vec3 sum = kiln_scale(kiln_cross(y, z), normal.x);
    sum = kiln_add_scaled(sum, kiln_cross(z, x), normal.y);
    sum = kiln_add_scaled(sum, kiln_cross(x, y), normal.z);
    return kiln_normalize(kiln_scale(sum, kiln_affine_determinant(a) < 0 ? -1.0f : 1.0f));
}

// Returns the smallest axis-aligned bounds that contain the transformed box.
KILN_INLINE kiln_bounds kiln_affine_bounds(const kiln_affine *a, kiln_bounds bounds) {
    kiln_vec3 half = kiln_scale(kiln_subtract(bounds.max, bounds.min), 0.5f);
    float extent[3];
    for (int r = 0; r < 3; r++)
        extent[r] =
            fabsf(a->m[r][0]) * half.x + fabsf(a->m[r][1]) * half.y + fabsf(a->m[r][2]) * half.z;
    kiln_vec3 centre = kiln_affine_point(a, kiln_bounds_centre(bounds));
    kiln_vec3 corner = kiln_v3(extent[0], extent[1], extent[2]);
    kiln_bounds moved = {kiln_subtract(centre, corner), kiln_add(centre, corner)};
    return moved;
}

KILN_BEGIN_DECLS

// Inverts a matrix. If it is singular or not finite, this returns false and leaves `inverse`
// unchanged.
bool kiln_affine_invert(const kiln_affine *a, kiln_affine *inverse);

// Returns the rotation that points +Z along `forward`, with +Y as close to `up` as possible. A
// camera looks along -Z, so pass the opposite of its view direction. A zero `forward` gives the
// identity.
kiln_quat kiln_quat_look_rotation(kiln_vec3 forward, kiln_vec3 up);

KILN_END_DECLS

#endif
