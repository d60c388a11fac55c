// Dual-quaternion skinning in two phases (Kavan et al., "Geometric Skinning with Approximate Dual
// Quaternion Blending", 2008). Each skinning matrix is split into a rigid transform and a stretch.
// The stretches are blended linearly and applied first, and the rigid transforms are blended as
// dual quaternions. The stretch is about the weighted mean of the joints' bind positions, so the
// result does not depend on the mesh's origin or units. shaders/deform.glsl does the same.
#include "runtime/core/dual_quaternion.h"

#include "runtime/core/vec3.h"

static double frobenius_norm(const vec3 axes[3]) {
    return sqrt(vec3_dot(axes[0], axes[0]) + vec3_dot(axes[1], axes[1]) +
                vec3_dot(axes[2], axes[2]));
}

// Replaces a matrix by the nearest rotation, by Newton's iteration with Frobenius scaling (Higham,
// 1986). The cofactors stand in for the inverse transpose, so one axis may be zero. Returns false
// if more are.
static bool orthonormalize(vec3 axes[3]) {
    for (int round = 0; round < 16; round++) {
        const vec3 cofactors[3] = {vec3_cross(axes[1], axes[2]), vec3_cross(axes[2], axes[0]),
                                   vec3_cross(axes[0], axes[1])};
        double size = frobenius_norm(axes), cofactor_size = frobenius_norm(cofactors);
        if (!(cofactor_size > 1e-6 * size * size)) return false;
        // A determinant that is zero but for rounding does not count as mirroring.
        double sign = vec3_dot(axes[0], cofactors[0]) < -1e-6 * size * cofactor_size ? -1 : 1;
        double change = 0;
        for (int i = 0; i < 3; i++) {
            vec3 own = vec3_scale(axes[i], sign / size),
                 other = vec3_scale(cofactors[i], 1 / cofactor_size),
                 difference = vec3_subtract(own, other);
            change += vec3_dot(difference, difference);
            axes[i] = vec3_scale(vec3_add(own, other), sqrt(0.75));
        }
        if (change < 1e-8) break;
    }
    return true;
}

kiln_quat kiln_skin_rotation(const kiln_affine *matrix) {
    vec3 axes[3];
    for (int i = 0; i < 3; i++) axes[i] = widen(kiln_affine_column(matrix, i));
    if (!orthonormalize(axes)) return kiln_quat_identity();
    kiln_vec3 x = narrow(axes[0]), y = narrow(axes[1]), z = narrow(axes[2]);
    // Each candidate is the quaternion times one of its components. The largest is the most exact.
    const kiln_quat candidates[4] = {{1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y},
                                     {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                                     {z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
                                     {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z}};
    kiln_quat best = candidates[0];
    for (int i = 1; i < 4; i++)
        if (kiln_quat_dot(candidates[i], candidates[i]) > kiln_quat_dot(best, best))
            best = candidates[i];
    return kiln_quat_normalize(best);
}

static kiln_quat add_scaled_quat(kiln_quat a, kiln_quat b, float factor) {
    return (kiln_quat){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor,
                       a.w + b.w * factor};
}

static void add_scaled_matrix(kiln_affine *sum, const kiln_affine *matrix, float factor) {
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) sum->m[r][c] += matrix->m[r][c] * factor;
}

static kiln_affine rotate_matrix(kiln_quat rotation, const kiln_affine *matrix) {
    kiln_affine turn = kiln_affine_from((kiln_transform){.rotation = rotation, .scale = {1, 1, 1}});
    return kiln_affine_multiply(&turn, matrix);
}

kiln_affine kiln_blend_dual_quaternions(const kiln_influence *joints, uint32_t count, float blend) {
    kiln_affine linear = {0}, stretch = {0};
    kiln_vec3 pivot = {0};
    for (uint32_t i = 0; i < count; i++) {
        add_scaled_matrix(&linear, joints[i].matrix, joints[i].weight);
        pivot = kiln_add_scaled(pivot, joints[i].pivot, joints[i].weight);
    }
    // Translations are measured from `centre`, which keeps them precise far from the origin.
    kiln_vec3 centre = kiln_affine_point(&linear, pivot);
    kiln_quat real = {0}, dual = {0};
    for (const kiln_influence *joint = joints; joint < joints + count; joint++) {
        kiln_quat q = joint->rotation;
        kiln_affine unrotated = rotate_matrix(kiln_quat_inverse(q), joint->matrix);
        add_scaled_matrix(&stretch, &unrotated, joint->weight);
        float weight = kiln_quat_dot(q, joints->rotation) < 0 ? -joint->weight : joint->weight;
        kiln_vec3 t = kiln_subtract(kiln_affine_point(joint->matrix, pivot), centre);
        real = add_scaled_quat(real, q, weight);
        dual = add_scaled_quat(dual, kiln_quat_multiply((kiln_quat){t.x, t.y, t.z, 0}, q), weight);
    }
    kiln_quat move = kiln_quat_multiply(dual, kiln_quat_inverse(real));
    centre = kiln_add_scaled(centre, kiln_v3(move.x, move.y, move.z),
                             1 / kiln_max(kiln_quat_dot(real, real), 1e-12f));
    kiln_affine blended = rotate_matrix(kiln_quat_normalize(real), &stretch), result = {0};
    kiln_vec3 translation = kiln_subtract(centre, kiln_affine_vector(&blended, pivot));
    for (int r = 0; r < 3; r++) blended.m[r][3] = kiln_component(translation, r);
    add_scaled_matrix(&result, &linear, 1 - blend);
    add_scaled_matrix(&result, &blended, blend);
    return result;
}
