// An orbit camera with turntable and arcball rotation.
#include "view/camera.h"

static float tan_half_fov(float degrees) { return tanf(degrees * RADIANS_PER_DEGREE / 2); }

kiln_vec3 orbit_camera::eye() const {
    return kiln_add(target, kiln_quat_rotate(rotation, {0, 0, distance}));
}

float orbit_camera::height() const { return 2 * distance * tan_half_fov(fov_degrees); }

kiln_view orbit_camera::view() const {
    return {.eye = eye(),
            .target = target,
            .up = kiln_quat_rotate(rotation, {0, 1, 0}),
            .vertical_fov = fov_degrees * RADIANS_PER_DEGREE,
            .height = is_orthographic ? height() : 0,
            .near_plane = near_plane,
            .far_plane = far_plane};
}

void orbit_camera::look_from(kiln_vec3 direction) {
    bool is_vertical = direction.x == 0 && direction.z == 0;
    rotation = kiln_quat_look_rotation(direction, is_vertical ? kiln_v3(0, 0, -direction.y)
                                                              : kiln_v3(0, 1, 0));
}

// Matches one of the asset's own cameras. The orbit distance becomes the distance to `subject`.
void orbit_camera::look_through(const kiln_camera &camera_record, const kiln_affine &world,
                                kiln_vec3 subject) {
    kiln_vec3 position = kiln_affine_column(&world, 3);
    kiln_vec3 forward = kiln_normalize(kiln_affine_vector(&world, camera_record.forward));
    rotation = kiln_quat_look_rotation(kiln_scale(forward, -1),
                                       kiln_affine_vector(&world, camera_record.up));
    is_orthographic = !(camera_record.vertical_fov > 0);
    distance = kiln_max(kiln_distance(position, subject), 1e-3f);
    fov_degrees = (is_orthographic ? 2 * atanf(camera_record.height / 2 / distance)
                                   : camera_record.vertical_fov) /
                  RADIANS_PER_DEGREE;
    target = kiln_add_scaled(position, forward, distance);
    near_plane = camera_record.near_plane;
    far_plane = camera_record.far_plane;
}

// Targets the centre of `bounds`, and moves back just far enough to show all of it.
void orbit_camera::frame(kiln_bounds bounds, float aspect) {
    const float margin = 1.12f;
    target = kiln_bounds_centre(bounds);
    kiln_vec3 half = kiln_subtract(bounds.max, target);
    distance = 0;
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 in_view =
            kiln_quat_rotate(kiln_quat_inverse(rotation),
                             {corner & 1 ? half.x : -half.x, corner & 2 ? half.y : -half.y,
                              corner & 4 ? half.z : -half.z});
        float half_extent = margin * kiln_max(fabsf(in_view.y), fabsf(in_view.x) / aspect);
        distance = kiln_max(distance, margin * in_view.z + half_extent / tan_half_fov(fov_degrees));
    }
    if (!(distance > 0 && distance < INFINITY)) distance = 1;
    if (!kiln_is_finite(target)) target = {};
}

// Projects a pointer position onto the unit sphere. A position outside it maps to the rim, where a
// drag rolls the view.
static kiln_vec3 project_to_arcball(kiln_vec2 position) {
    return kiln_normalize(
        {position.x, position.y,
         sqrtf(kiln_max(1 - position.x * position.x - position.y * position.y, 0))});
}

void orbit_camera::rotate(kiln_vec2 from, kiln_vec2 to) {
    if (is_turntable) {
        const float radians = 2;
        kiln_quat yaw = kiln_quat_from_axis({0, 1, 0}, radians * (from.x - to.x));
        kiln_quat pitch = kiln_quat_from_axis({1, 0, 0}, radians * (to.y - from.y));
        rotation = kiln_quat_multiply(yaw, kiln_quat_multiply(rotation, pitch));
    } else {
        // Shoemake's arcball rotates by twice the arc, so the result does not depend on the path.
        kiln_vec3 start = project_to_arcball(from), end = project_to_arcball(to),
                  axis = kiln_cross(end, start);
        rotation = kiln_quat_multiply(rotation, {axis.x, axis.y, axis.z, kiln_dot(start, end)});
    }
    rotation = kiln_quat_normalize(rotation);
}

void orbit_camera::pan(kiln_vec2 from, kiln_vec2 to) {
    target = kiln_add_scaled(target, kiln_quat_rotate(rotation, {from.x - to.x, from.y - to.y, 0}),
                             height() / 2);
}

void orbit_camera::zoom(float notches) {
    distance = kiln_clamp(distance * powf(0.88f, notches), 1e-6f, 1e9f);
}
