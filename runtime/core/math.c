// The maths functions that are too large to inline.
#include <kiln/math.h>

bool kiln_affine_invert(const kiln_affine *a, kiln_affine *inverse) {
    double adjugate[3][3];
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++) {
            int r1 = (r + 1) % 3, r2 = (r + 2) % 3, c1 = (c + 1) % 3, c2 = (c + 2) % 3;
            adjugate[c][r] =
                (double)a->m[r1][c1] * a->m[r2][c2] - (double)a->m[r1][c2] * a->m[r2][c1];
        }
    double determinant = 0, volume_limit = 1;
    for (int c = 0; c < 3; c++) {
        determinant += a->m[0][c] * adjugate[c][0];
        volume_limit *= kiln_length(kiln_affine_column(a, c));
    }
    // Axes that lie in one plane up to float rounding are singular, whatever their lengths.
    if (!(fabs(determinant) > 1e-7 * volume_limit)) return false;

    kiln_affine result;
    for (int r = 0; r < 3; r++) {
        double translation = 0;
        for (int c = 0; c < 3; c++) {
            result.m[r][c] = (float)(adjugate[r][c] / determinant);
            translation -= adjugate[r][c] / determinant * a->m[c][3];
        }
        result.m[r][3] = (float)translation;
    }
    for (int c = 0; c < 4; c++)
        if (!kiln_is_finite(kiln_affine_column(&result, c))) return false;
    *inverse = result;
    return true;
}

kiln_quat kiln_quat_look_rotation(kiln_vec3 forward, kiln_vec3 up) {
    kiln_vec3 z = kiln_normalize(forward);
    if (!(kiln_dot(z, z) > 0)) return kiln_quat_identity();
    kiln_quat aim =
        kiln_quat_multiply(kiln_quat_from_axis(kiln_v3(0, 1, 0), atan2f(z.x, z.z)),
                           kiln_quat_from_axis(kiln_v3(1, 0, 0), atan2f(-z.y, hypotf(z.x, z.z))));
    kiln_vec3 local_up = kiln_quat_rotate(kiln_quat_inverse(aim), up);
    float roll = hypotf(local_up.x, local_up.y) > 1e-6f * fabsf(local_up.z)
                     ? atan2f(-local_up.x, local_up.y)
                     : 0;
    return kiln_quat_multiply(aim, kiln_quat_from_axis(kiln_v3(0, 0, 1), roll));
}
