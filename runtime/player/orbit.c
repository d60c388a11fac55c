// The orbit camera.
#include "player.h"

static const float FIELD_OF_VIEW = 0.7f, MAX_PITCH = 1.5707f;

static kiln_vec3 towards_eye(const orbit_camera *camera) {
    return kiln_v3(sinf(camera->yaw) * cosf(camera->pitch), sinf(camera->pitch),
                   cosf(camera->yaw) * cosf(camera->pitch));
}

// Returns a three-quarter view from just far enough away to contain every corner.
orbit_camera orbit_fit_bounds(kiln_bounds bounds, float aspect) {
    const float margin = 1.02f;
    orbit_camera camera = {.target = kiln_bounds_centre(bounds), .yaw = 0.5f, .pitch = 0.22f};
    kiln_quat to_view =
        kiln_quat_inverse(kiln_quat_look_rotation(towards_eye(&camera), kiln_v3(0, 1, 0)));
    kiln_vec3 half = kiln_subtract(bounds.max, camera.target);
    for (int corner = 0; corner < 8; corner++) {
        kiln_vec3 p = kiln_quat_rotate(to_view, kiln_v3(corner & 1 ? half.x : -half.x,
                                                        corner & 2 ? half.y : -half.y,
                                                        corner & 4 ? half.z : -half.z));
        float half_extent = margin * kiln_max(fabsf(p.y), fabsf(p.x) / aspect);
        camera.distance = kiln_max(camera.distance, p.z + half_extent / tanf(FIELD_OF_VIEW / 2));
    }
    if (!(camera.distance > 0)) camera.distance = 1;
    return camera;
}

orbit_camera orbit_look_at(kiln_vec3 eye, kiln_vec3 target) {
    kiln_vec3 back = kiln_subtract(eye, target);
    return (orbit_camera){
        target, kiln_length(back), atan2f(back.x, back.z),
        kiln_clamp(atan2f(back.y, hypotf(back.x, back.z)), -MAX_PITCH, MAX_PITCH)};
}

void orbit_apply_mouse(orbit_camera *camera, const kiln_tick *tick) {
    float dx = tick->pointer_move.x / (float)tick->height,
          dy = tick->pointer_move.y / (float)tick->height;
    if (tick->buttons & (KILN_MOUSE_MIDDLE | KILN_MOUSE_RIGHT)) {
        kiln_vec3 pan = kiln_quat_rotate(
            kiln_quat_look_rotation(towards_eye(camera), kiln_v3(0, 1, 0)), kiln_v3(-dx, dy, 0));
        camera->target =
            kiln_add_scaled(camera->target, pan, 2 * tanf(FIELD_OF_VIEW / 2) * camera->distance);
    } else {
        camera->yaw -= 4 * dx;
        camera->pitch = kiln_clamp(camera->pitch + 4 * dy, -MAX_PITCH, MAX_PITCH);
    }
    camera->distance = kiln_clamp(camera->distance * powf(0.88f, tick->wheel), 1e-6f, 1e9f);
}

void orbit_apply_actions(orbit_camera *camera, const kiln_input *input) {
    float rate = 2 * KILN_STEP_SECONDS;
    camera->yaw += rate * (kiln_axis_value(input, AXIS_STRAFE) + kiln_axis_value(input, AXIS_YAW));
    camera->pitch = kiln_clamp(camera->pitch + rate * (kiln_axis_value(input, AXIS_UP) +
                                                       kiln_axis_value(input, AXIS_PITCH)),
                               -MAX_PITCH, MAX_PITCH);
    camera->distance = kiln_clamp(
        camera->distance * (1 - rate * kiln_axis_value(input, AXIS_FORWARD)), 1e-6f, 1e9f);
}

kiln_view orbit_view(const orbit_camera *camera) {
    return (kiln_view){.eye =
                           kiln_add_scaled(camera->target, towards_eye(camera), camera->distance),
                       .target = camera->target,
                       .vertical_fov = FIELD_OF_VIEW};
}
