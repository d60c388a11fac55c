#include "picture/camera.h"

static float half_slope(float degrees) { return tanf(degrees * RADIANS_PER_DEGREE / 2); }

kiln_vec3 orbit_camera::eye() const {
    return kiln_add(target, kiln_quat_rotate(turn, {0, 0, distance}));
}

float orbit_camera::height() const { return 2 * distance * half_slope(fov_degrees); }

kiln_view orbit_camera::view() const {
    return {.eye = eye(),
            .target = target,
            .up = kiln_quat_rotate(turn, {0, 1, 0}),
            .vertical_fov = fov_degrees * RADIANS_PER_DEGREE,
            .height = is_orthographic ? height() : 0,
            .near_plane = near_plane,
            .far_plane = far_plane};
}

void orbit_camera::look_from(kiln_vec3 way) {
    bool is_vertical = way.x == 0 && way.z == 0;
    turn = kiln_quat_look_rotation(way, is_vertical ? kiln_v3(0, 0, -way.y) : kiln_v3(0, 1, 0));
}

void orbit_camera::look_through(const kiln_camera &lens, const kiln_affine &world,
                                kiln_vec3 subject) {
    kiln_vec3 place = kiln_affine_column(&world, 3);
    kiln_vec3 ahead = kiln_normalize(kiln_affine_vector(&world, lens.forward));
    turn = kiln_quat_look_rotation(kiln_scale(ahead, -1), kiln_affine_vector(&world, lens.up));
    is_orthographic = !(lens.vertical_fov > 0);
    distance = kiln_max(kiln_distance(place, subject), 1e-3f);
    fov_degrees = (is_orthographic ? 2 * atanf(lens.height / 2 / distance) : lens.vertical_fov) /
                  RADIANS_PER_DEGREE;
    target = kiln_add_scaled(place, ahead, distance);
    near_plane = lens.near_plane;
    far_plane = lens.far_plane;
}

void orbit_camera::frame(kiln_bounds bounds, float aspect) {
    const float margin = 1.12f;
    target = kiln_bounds_centre(bounds);
    kiln_vec3 half = kiln_subtract(bounds.max, target);
    distance = 0;
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 seen = kiln_quat_rotate(kiln_quat_inverse(turn), {corner & 1 ? half.x : -half.x,
                                                                    corner & 2 ? half.y : -half.y,
                                                                    corner & 4 ? half.z : -half.z});
        float reach = margin * kiln_max(fabsf(seen.y), fabsf(seen.x) / aspect);
        distance = kiln_max(distance, margin * seen.z + reach / half_slope(fov_degrees));
    }
    if (!(distance > 0 && distance < INFINITY)) distance = 1;
    if (!kiln_is_finite(target)) target = {};
}

// Outside the ball a place falls to its rim, where a drag rolls the picture.
static kiln_vec3 on_ball(kiln_vec2 place) {
    return kiln_normalize(
        {place.x, place.y, sqrtf(kiln_max(1 - place.x * place.x - place.y * place.y, 0))});
}

void orbit_camera::rotate(kiln_vec2 from, kiln_vec2 to) {
    if (stays_level) {
        const float radians = 2;
        kiln_quat yaw = kiln_quat_from_axis({0, 1, 0}, radians * (from.x - to.x));
        kiln_quat pitch = kiln_quat_from_axis({1, 0, 0}, radians * (to.y - from.y));
        turn = kiln_quat_multiply(yaw, kiln_quat_multiply(turn, pitch));
    } else {
        // Shoemake's arcball turns by twice the arc, so the result does not depend on the path.
        kiln_vec3 start = on_ball(from), end = on_ball(to), axis = kiln_cross(end, start);
        turn = kiln_quat_multiply(turn, {axis.x, axis.y, axis.z, kiln_dot(start, end)});
    }
    turn = kiln_quat_normalize(turn);
}

void orbit_camera::pan(kiln_vec2 from, kiln_vec2 to) {
    target = kiln_add_scaled(target, kiln_quat_rotate(turn, {from.x - to.x, from.y - to.y, 0}),
                             height() / 2);
}

void orbit_camera::zoom(float notches) {
    distance = kiln_clamp(distance * powf(0.88f, notches), 1e-6f, 1e9f);
}
