// Shows a scene through its own cameras, or through a free camera that flies or walks.
#include "player.h"

#include <stdio.h>

static const float EYE_HEIGHT = 1.65f, MAX_PITCH = 1.55f;

// Returns the first full-window camera at or after index `from`, or KILN_NONE.
static uint32_t next_camera(const kiln_asset *scene, uint32_t from) {
    for (uint32_t i = from; i < scene->cameras.count; i++)
        if (!scene->cameras.items[i].target_width && !(scene->cameras.items[i].viewport.width > 0))
            return i;
    return KILN_NONE;
}

// Switches to the free camera, starting at `view`.
static void detach_camera(free_camera *free_cam, kiln_view view) {
    kiln_vec3 direction = kiln_subtract(view.target, view.eye);
    free_cam->camera = KILN_NONE;
    free_cam->projection = view;
    free_cam->eye = free_cam->previous_eye = view.eye;
    free_cam->angles = free_cam->previous_angles = (kiln_vec2){
        atan2f(direction.x, direction.z),
        kiln_clamp(atan2f(direction.y, hypotf(direction.x, direction.z)), -MAX_PITCH, MAX_PITCH)};
}

static void start_walking(free_camera *free_cam) {
    free_cam->is_walking = true;
    free_cam->body = kiln_character_make(kiln_subtract(free_cam->eye, kiln_v3(0, EYE_HEIGHT, 0)));
}

static bool choose_camera(player *p, kiln_error *error) {
    const kiln_asset *scene = p->loaded.asset;
    p->free_cam.camera = next_camera(scene, 0);
    if (!p->options.view) return true;
    uint32_t node = kiln_find_node(scene, p->options.view, error);
    for (p->free_cam.camera = 0; p->free_cam.camera < scene->cameras.count; p->free_cam.camera++)
        if (scene->cameras.items[p->free_cam.camera].node == node) return true;
    if (node != KILN_NONE)
        snprintf(error->message, sizeof error->message, "the node \"%.100s\" has no camera",
                 p->options.view);
    return false;
}

static bool begin_scene(player *p, const kiln_asset *old, kiln_error *error) {
    free_camera *free_cam = &p->free_cam;
    // The second step makes the previous state equal the current one, for interpolation.
    kiln_stage_step(p->loaded.stage, (float)p->seconds);
    kiln_stage_step(p->loaded.stage, 0);
    free_cam->body.on_ground = false;
    if (old && old->scene.count &&
        (free_cam->camera == KILN_NONE || free_cam->camera < p->loaded.asset->cameras.count))
        return true;
    if (old) p->options.view = NULL;
    if (!choose_camera(p, error)) return false;
    if (free_cam->camera == KILN_NONE || p->options.has_camera) {
        init_orbit_camera(p, p->loaded.asset->scene.items->bounds);
        kiln_view view = orbit_view(&p->camera);
        view.vertical_fov = 50 * 0.01745329f;
        view.near_plane = kiln_min(0.1f, p->camera.distance / 50);
        detach_camera(free_cam, view);
    }
    if (!p->options.walk) return true;
    if (free_cam->camera != KILN_NONE)
        detach_camera(free_cam, kiln_stage_frame(p->loaded.stage, free_cam->camera, 1).view);
    start_walking(free_cam);
    return true;
}

static kiln_vec3 direction_from_angles(kiln_vec2 angles) {
    return kiln_v3(sinf(angles.x) * cosf(angles.y), sinf(angles.y),
                   cosf(angles.x) * cosf(angles.y));
}

// Moves the character controller. Falling out of the scene switches back to flying.
static void walk(player *p, kiln_vec3 velocity, bool jumps) {
    free_camera *free_cam = &p->free_cam;
    kiln_character_move(kiln_stage_world(p->loaded.stage), &free_cam->body, velocity,
                        jumps ? 5.0f : 0, KILN_STEP_SECONDS);
    free_cam->angles.x += free_cam->body.ground_turn;
    // Smooth the eye height on stairs.
    float y = free_cam->body.position.y + EYE_HEIGHT;
    free_cam->eye = kiln_v3(free_cam->body.position.x,
                            free_cam->body.on_ground ? y + 0.75f * (free_cam->eye.y - y) : y,
                            free_cam->body.position.z);
    free_cam->is_walking = free_cam->eye.y > p->loaded.asset->scene.items->bounds.min.y - 20;
}

static void step_scene(player *p, const kiln_input *input) {
    free_camera *free_cam = &p->free_cam;
    kiln_stage_step(p->loaded.stage, KILN_STEP_SECONDS);
    float drag = kiln_action_held(input, DRAG) ? 0.03f : 0, stick = 2 * KILN_STEP_SECONDS;
    kiln_vec2 angles = {
        stick * kiln_axis_value(input, AXIS_YAW) + drag * kiln_axis_value(input, AXIS_DRAG_X),
        stick * kiln_axis_value(input, AXIS_PITCH) + drag * kiln_axis_value(input, AXIS_DRAG_Y)};
    kiln_vec3 move_input = {kiln_axis_value(input, AXIS_STRAFE), kiln_axis_value(input, AXIS_UP),
                            kiln_axis_value(input, AXIS_FORWARD)};
    bool toggles_walk = kiln_action_pressed(input, WALK);
    if (free_cam->camera != KILN_NONE &&
        (toggles_walk || angles.x != 0 || angles.y != 0 || kiln_length(move_input) > 0))
        detach_camera(free_cam, kiln_stage_frame(p->loaded.stage, free_cam->camera, 1).view);
    if (kiln_action_pressed(input, VIEW)) {
        uint32_t next = next_camera(p->loaded.asset, free_cam->camera + 1);
        free_cam->camera = next == KILN_NONE ? next_camera(p->loaded.asset, 0) : next;
        free_cam->is_walking &= free_cam->camera == KILN_NONE;
    }
    if (free_cam->camera != KILN_NONE) return;
    if (toggles_walk && !(free_cam->is_walking ^= true)) return;
    if (toggles_walk) start_walking(free_cam);

    free_cam->previous_eye = free_cam->eye;
    free_cam->previous_angles = free_cam->angles;
    free_cam->angles =
        (kiln_vec2){free_cam->angles.x - angles.x,
                    kiln_clamp(free_cam->angles.y + angles.y, -MAX_PITCH, MAX_PITCH)};
    kiln_vec3 forward = direction_from_angles(
        (kiln_vec2){free_cam->angles.x, free_cam->is_walking ? 0 : free_cam->angles.y});
    kiln_vec3 direction = kiln_add_scaled(
        kiln_scale(forward, move_input.z),
        kiln_v3(-cosf(free_cam->angles.x), 0, sinf(free_cam->angles.x)), move_input.x);
    float speed = (free_cam->is_walking ? 4.0f : 8.0f) *
                  (kiln_action_held(input, SPRINT) ? (free_cam->is_walking ? 2.0f : 6.0f) : 1) /
                  kiln_max(kiln_length(direction), 1);
    if (free_cam->is_walking)
        walk(p, kiln_scale(direction, speed), kiln_action_pressed(input, JUMP));
    else
        free_cam->eye =
            kiln_add_scaled(free_cam->eye, kiln_add(direction, kiln_v3(0, move_input.y, 0)),
                            speed * KILN_STEP_SECONDS);
}

static void draw_scene(player *p, kiln_renderer *renderer) {
    (void)renderer;
    const free_camera *free_cam = &p->free_cam;
    float blend = p->tick.blend;
    kiln_frame frame = kiln_stage_frame(p->loaded.stage, free_cam->camera, blend);
    if (free_cam->camera == KILN_NONE) {
        kiln_vec3 direction = kiln_lerp(direction_from_angles(free_cam->previous_angles),
                                        direction_from_angles(free_cam->angles), blend);
        frame.view = free_cam->projection;
        frame.view.up = kiln_v3(0, 1, 0);
        frame.view.eye = kiln_lerp(free_cam->previous_eye, free_cam->eye, blend);
        frame.view.target =
            kiln_add_scaled(frame.view.eye, direction, 10 + kiln_length(frame.view.eye));
    }
    if (p->loaded.mixer)
        kiln_set_listener(p->loaded.mixer, frame.view.eye,
                          kiln_subtract(frame.view.target, frame.view.eye), frame.view.up);
    begin_frame(p, &frame);
    kiln_stage_draw(p->loaded.stage, frame.view.eye, blend);
}

const asset_mode SCENE_MODE = {
    begin_scene, step_scene, draw_scene,
    "Drag  look      W A S D  move      Q E  down, up      Shift  sprint\n"
    "G  walk or fly      Space  jump      V  the scene's next camera"};
