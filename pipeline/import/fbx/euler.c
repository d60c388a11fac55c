// Converts between Euler angles and quaternions.
#include "pipeline/import/fbx/euler.h"

#include "pipeline/base/portable_math.h"

static const int ORDERS[FBX_ORDER_COUNT][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0},
                                               {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};

static quat axis_rotation(int axis, double radians) {
    return quat_from_axis((vec3){axis == 0, axis == 1, axis == 2}, radians);
}

quat fbx_euler_to_quat(vec3 degrees, uint32_t order) {
    const double angles[3] = {degrees.x, degrees.y, degrees.z};
    quat rotation = QUAT_IDENTITY;
    for (int i = 0; i < 3; i++) {
        int axis = ORDERS[order][i];
        rotation = quat_multiply(axis_rotation(axis, angles[axis] * RADIANS_PER_DEGREE), rotation);
    }
    return rotation;
}

vec3 fbx_quat_to_euler(quat rotation, uint32_t order) {
    int i = ORDERS[order][0], j = ORDERS[order][1], k = ORDERS[order][2];
    double sign = j == (i + 1) % 3 ? 1 : -1, angles[3];
    affine a = affine_from((transform){.rotation = rotation, .scale = {1, 1, 1}});
    angles[i] = portable_atan2(sign * a.m[k][j], a.m[k][k]);
    // Removing the first rotation leaves two that are well defined, even in gimbal lock.
    a = affine_multiply(
        a, affine_from((transform){.rotation = axis_rotation(i, -angles[i]), .scale = {1, 1, 1}}));
    angles[j] = portable_atan2(-sign * a.m[k][i], a.m[k][k]);
    angles[k] = portable_atan2(-sign * a.m[i][j], a.m[j][j]);
    return vec3_scale((vec3){angles[0], angles[1], angles[2]}, 1 / RADIANS_PER_DEGREE);
}
