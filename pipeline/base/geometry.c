// Double-precision vectors, quaternions and matrices, and matrix decomposition.
#include "pipeline/base/geometry.h"

#include "pipeline/base/portable_math.h"

double vec3_angle(vec3 a, vec3 b) {
    return portable_atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

vec3 vec3_perpendicular(vec3 unit) {
    vec3 other = fabs(unit.x) < 0.9 ? (vec3){1, 0, 0} : (vec3){0, 1, 0};
    return vec3_normalize(vec3_add_scaled(other, unit, -vec3_dot(other, unit)));
}

static quat weighted_sum(quat a, double weight_a, quat b, double weight_b) {
    return (quat){a.x * weight_a + b.x * weight_b, a.y * weight_a + b.y * weight_b,
                  a.z * weight_a + b.z * weight_b, a.w * weight_a + b.w * weight_b};
}

quat quat_normalize(quat q) {
    double length = sqrt(quat_dot(q, q));
    if (length == 0) return QUAT_IDENTITY;
    return (quat){q.x / length, q.y / length, q.z / length, q.w / length};
}

quat quat_multiply(quat a, quat b) {
    vec3 u = {a.x, a.y, a.z}, v = {b.x, b.y, b.z};
    vec3 axis = vec3_add_scaled(vec3_add_scaled(vec3_cross(u, v), v, a.w), u, b.w);
    return (quat){axis.x, axis.y, axis.z, a.w * b.w - vec3_dot(u, v)};
}

quat quat_from_axis(vec3 unit_axis, double radians) {
    if (radians == 0) return QUAT_IDENTITY;
    vec3 axis = vec3_scale(unit_axis, portable_sin(radians / 2));
    return (quat){axis.x, axis.y, axis.z, portable_cos(radians / 2)};
}

quat quat_between(vec3 unit_from, vec3 unit_to) {
    double w = 1 + vec3_dot(unit_from, unit_to);
    if (w < 1e-12) return quat_from_axis(vec3_perpendicular(unit_from), PI);
    vec3 axis = vec3_cross(unit_from, unit_to);
    return quat_normalize((quat){axis.x, axis.y, axis.z, w});
}

double quat_angle(quat a, quat b) {
    quat step = quat_multiply(quat_inverse(a), b);
    return 2 * portable_atan2(vec3_length((vec3){step.x, step.y, step.z}), fabs(step.w));
}

quat quat_slerp(quat a, quat b, double amount) {
    double weight_a = 1 - amount, weight_b = amount, half = quat_angle(a, b) / 2;
    if (half > 1e-6) {
        weight_a = portable_sin(weight_a * half);
        weight_b = portable_sin(weight_b * half);
    }
    return quat_normalize(weighted_sum(a, weight_a, b, quat_dot(a, b) < 0 ? -weight_b : weight_b));
}

vec3 quat_rotate(quat q, vec3 v) {
    vec3 axis = {q.x, q.y, q.z}, twice = vec3_scale(vec3_cross(axis, v), 2);
    return vec3_add(vec3_add_scaled(v, twice, q.w), vec3_cross(axis, twice));
}

static affine affine_from_columns(vec3 x, vec3 y, vec3 z, vec3 t) {
    return (affine){{{x.x, y.x, z.x, t.x}, {x.y, y.y, z.y, t.y}, {x.z, y.z, z.z, t.z}}};
}

affine affine_from(transform t) {
    return affine_from_columns(quat_rotate(t.rotation, (vec3){t.scale.x, 0, 0}),
                               quat_rotate(t.rotation, (vec3){0, t.scale.y, 0}),
                               quat_rotate(t.rotation, (vec3){0, 0, t.scale.z}), t.translation);
}

affine affine_from_numbers(const double column_major[16]) {
    affine a;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) a.m[r][c] = column_major[4 * c + r];
    return a;
}

affine affine_multiply(affine a, affine b) {
    return affine_from_columns(
        affine_vector(&a, affine_column(&b, 0)), affine_vector(&a, affine_column(&b, 1)),
        affine_vector(&a, affine_column(&b, 2)), affine_point(&a, affine_column(&b, 3)));
}

double affine_determinant(const affine *a) {
    return vec3_dot(affine_column(a, 0), vec3_cross(affine_column(a, 1), affine_column(a, 2)));
}

static affine transposed(const affine *a) {
    affine result = {0};
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++) result.m[r][c] = a->m[c][r];
    return result;
}

bool affine_invert(const affine *a, affine *inverse) {
    double factor = 1 / affine_determinant(a);
    if (!isfinite(factor)) return false;
    vec3 x = affine_column(a, 0), y = affine_column(a, 1), z = affine_column(a, 2);
    affine rows = affine_from_columns(vec3_scale(vec3_cross(y, z), factor),
                                      vec3_scale(vec3_cross(z, x), factor),
                                      vec3_scale(vec3_cross(x, y), factor), (vec3){0});
    affine back = affine_from_columns((vec3){1, 0, 0}, (vec3){0, 1, 0}, (vec3){0, 0, 1},
                                      vec3_scale(affine_column(a, 3), -1));
    *inverse = affine_multiply(transposed(&rows), back);
    return true;
}

// Gershgorin's bound on the largest eigenvalue of AᵀA, which is exact without shear.
double affine_stretch(const affine *a) {
    double largest = 0;
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int j = 0; j < 3; j++) sum += fabs(vec3_dot(affine_column(a, i), affine_column(a, j)));
        largest = sum > largest ? sum : largest;
    }
    return sqrt(largest);
}

static quat quat_from_rotation(const affine *a) {
    const double(*m)[4] = a->m;
    // Each row is the quaternion times four of one component; the longest is the most exact.
    const quat candidates[4] = {
        {m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1], 1 + m[0][0] + m[1][1] + m[2][2]},
        {1 + m[0][0] - m[1][1] - m[2][2], m[0][1] + m[1][0], m[0][2] + m[2][0], m[2][1] - m[1][2]},
        {m[0][1] + m[1][0], 1 - m[0][0] + m[1][1] - m[2][2], m[1][2] + m[2][1], m[0][2] - m[2][0]},
        {m[0][2] + m[2][0], m[1][2] + m[2][1], 1 - m[0][0] - m[1][1] + m[2][2], m[1][0] - m[0][1]},
    };
    quat best = candidates[0];
    for (int i = 1; i < 4; i++)
        if (quat_dot(candidates[i], candidates[i]) > quat_dot(best, best)) best = candidates[i];
    return quat_normalize(best);
}

transform affine_approximate(const affine *a) {
    vec3 axes[3];
    double lengths[3];
    int longest = 0;
    for (int c = 0; c < 3; c++) {
        axes[c] = affine_column(a, c);
        lengths[c] = vec3_length(axes[c]);
        if (lengths[c] > lengths[longest]) longest = c;
    }
    // A mirror goes on the axis that points most backwards, which leaves the least rotation.
    if (affine_determinant(a) < 0) {
        int flipped = 0;
        for (int c = 1; c < 3; c++)
            if (a->m[c][c] / lengths[c] < a->m[flipped][flipped] / lengths[flipped]) flipped = c;
        axes[flipped] = vec3_scale(axes[flipped], -1);
    }
    // Gram-Schmidt from the longest axis down, so that an axis scaled to nothing is filled in.
    int next = (longest + 1) % 3, last = (longest + 2) % 3;
    int second = lengths[next] >= lengths[last] ? next : last, third = 3 - longest - second;
    vec3 first = lengths[longest] > 0 ? vec3_normalize(axes[longest]) : (vec3){1, 0, 0};
    vec3 rest = vec3_add_scaled(axes[second], first, -vec3_dot(axes[second], first));
    axes[longest] = first;
    axes[second] = vec3_length(rest) > 1e-14 * lengths[longest] ? vec3_normalize(rest)
                                                                : vec3_perpendicular(first);
    axes[third] = vec3_cross(axes[(third + 1) % 3], axes[(third + 2) % 3]);

    affine rotation = affine_from_columns(axes[0], axes[1], axes[2], (vec3){0});
    return (transform){affine_column(a, 3),
                       quat_from_rotation(&rotation),
                       {vec3_dot(axes[0], affine_column(a, 0)),
                        vec3_dot(axes[1], affine_column(a, 1)),
                        vec3_dot(axes[2], affine_column(a, 2))}};
}

affine symmetric_eigenvectors(affine symmetric) {
    affine vectors = AFFINE_IDENTITY;
    for (int sweep = 0; sweep < 24; sweep++) {
        int p = sweep % 3, q = (p + 1) % 3;
        double angle =
            portable_atan2(2 * symmetric.m[p][q], symmetric.m[p][p] - symmetric.m[q][q]) / 2;
        if (fabs(angle) > PI / 4) angle -= copysign(PI / 2, angle);
        affine turn = AFFINE_IDENTITY;
        turn.m[p][p] = turn.m[q][q] = portable_cos(angle);
        turn.m[q][p] = portable_sin(angle);
        turn.m[p][q] = -turn.m[q][p];
        symmetric = affine_multiply(transposed(&turn), affine_multiply(symmetric, turn));
        vectors = affine_multiply(vectors, turn);
    }
    return vectors;
}

bool affine_decompose(const affine *a, transform *outer, quat *inner) {
    // Text formats round matrices to six decimals, which must not count as shear.
    const double rounding = 1e-4;
    bool sheared = false;
    for (int c = 0; c < 3; c++) {
        vec3 u = affine_column(a, c), v = affine_column(a, (c + 1) % 3);
        sheared |= fabs(vec3_dot(u, v)) > rounding * vec3_length(u) * vec3_length(v);
    }
    *inner = QUAT_IDENTITY;
    if (!sheared) {
        *outer = affine_approximate(a);
        return false;
    }
    // With V the eigenvectors of AᵀA, the columns of AV are at right angles.
    affine vectors = symmetric_eigenvectors(affine_multiply(transposed(a), *a));
    affine square = affine_multiply(*a, vectors);
    *outer = affine_approximate(&square);
    *inner = quat_inverse(quat_from_rotation(&vectors));
    return true;
}

kiln_affine affine_narrow(const affine *a) {
    kiln_affine result;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) result.m[r][c] = (float)a->m[r][c] + 0.0f;
    return result;
}

kiln_transform transform_narrow(transform t) {
    kiln_vec3 axis = narrow((vec3){t.rotation.x, t.rotation.y, t.rotation.z});
    return (kiln_transform){
        narrow(t.translation), {axis.x, axis.y, axis.z, (float)t.rotation.w}, narrow(t.scale)};
}
