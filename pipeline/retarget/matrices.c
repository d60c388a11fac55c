#include "pipeline/retarget/matrices.h"

#include "pipeline/base/portable_math.h"

void list_axis_rotations(quat rotations[AXIS_ROTATION_COUNT]) {
    // The number of nonzero components in the axis, and the angle in degrees.
    static const int classes[][2] = {{1, 90}, {3, 120}, {1, 180}, {2, 180}};
    int count = 0;
    rotations[count++] = QUAT_IDENTITY;
    for (int i = 0; i < 4; i++) {
        // A half turn is the same about opposite axes, which are codes n and 26 - n.
        for (int code = classes[i][1] == 180 ? 14 : 0; code < 27; code++) {
            int x = code % 3 - 1, y = code / 3 % 3 - 1, z = code / 9 - 1;
            if (x * x + y * y + z * z == classes[i][0])
                rotations[count++] = quat_from_axis(vec3_normalize((vec3){x, y, z}),
                                                    classes[i][1] * RADIANS_PER_DEGREE);
        }
    }
}

vec3 nearest_axis(vec3 direction) {
    double x = fabs(direction.x), y = fabs(direction.y), z = fabs(direction.z);
    if (y >= x && y >= z) return (vec3){0, copysign(1, direction.y), 0};
    return x >= z ? (vec3){copysign(1, direction.x), 0, 0} : (vec3){0, 0, copysign(1, direction.z)};
}

quat align_direction(vec3 from, vec3 to) {
    if (!(vec3_length(from) > 0 && vec3_length(to) > 0)) return QUAT_IDENTITY;
    return quat_between(vec3_normalize(from), vec3_normalize(to));
}

quat align_axes(vec3 from, vec3 from_side, vec3 to, vec3 to_side) {
    quat swing = align_direction(from, to);
    vec3 axis = vec3_normalize(to);
    vec3 a = project_on_plane(quat_rotate(swing, from_side), axis),
         b = project_on_plane(to_side, axis);
    double twist = portable_atan2(vec3_dot(vec3_cross(a, b), axis), vec3_dot(a, b));
    return quat_normalize(quat_multiply(quat_from_axis(axis, twist), swing));
}

affine make_similarity(double scale, quat rotation, vec3 translation) {
    return affine_from((transform){translation, rotation, {scale, scale, scale}});
}

void matrix_set_translation(affine *matrix, vec3 translation) {
    matrix->m[0][3] = translation.x;
    matrix->m[1][3] = translation.y;
    matrix->m[2][3] = translation.z;
}

affine matrix_inverse(affine matrix) {
    affine inverse;
    return affine_invert(&matrix, &inverse) ? inverse : AFFINE_IDENTITY;
}

double matrix_scale(const affine *matrix) {
    double sum = 0;
    for (int c = 0; c < 3; c++) sum += vec3_length(affine_column(matrix, c));
    return sum / 3;
}

quat matrix_rotation(const affine *matrix) {
    affine proper = *matrix;
    if (affine_determinant(matrix) < 0)
        for (int r = 0; r < 3; r++) proper.m[r][2] = -proper.m[r][2];
    return affine_approximate(&proper).rotation;
}

bool matrices_agree(const affine *a, const affine *b, double tolerance) {
    double axis_tolerance = 1e-3 * matrix_scale(a);
    for (int c = 0; c < 4; c++)
        if (!(vec3_distance(affine_column(a, c), affine_column(b, c)) <=
              (c < 3 ? axis_tolerance : tolerance)))
            return false;
    return true;
}
