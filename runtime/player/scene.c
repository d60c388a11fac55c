// Visiting a scene: through its own cameras, flying, or walking.
#include "player.h"

#include <stdio.h>

static const float EYE_HEIGHT = 1.65f, STEEPEST = 1.55f;

// The first from `from` on that is no inset and no screen, or KILN_NONE.
static uint32_t next_camera(const kiln_asset *scene, uint32_t from) {
    for (uint32_t i = from; i < scene->cameras.count; i++)
        if (!scene->cameras.items[i].target_width && !(scene->cameras.items[i].viewport.width > 0))
            return i;
    return KILN_NONE;
}

static void take_over(visitor *guest, kiln_view view) {
    kiln_vec3 way = kiln_subtract(view.target, view.eye);
    guest->camera = KILN_NONE;
    guest->lens = view;
    guest->eye = guest->eye_before = view.eye;
    guest->turn = guest->turn_before = (kiln_vec2){
        atan2f(way.x, way.z), kiln_clamp(atan2f(way.y, hypotf(way.x, way.z)), -STEEPEST, STEEPEST)};
}

static void start_walking(visitor *guest) {
    guest->walks = true;
    guest->body = kiln_character_make(kiln_subtract(guest->eye, kiln_v3(0, EYE_HEIGHT, 0)));
}

static bool choose_camera(player *p, kiln_error *error) {
    const kiln_asset *scene = p->held.asset;
    p->guest.camera = next_camera(scene, 0);
    if (!p->chosen.view) return true;
    uint32_t node = kiln_find_node(scene, p->chosen.view, error);
    for (p->guest.camera = 0; p->guest.camera < scene->cameras.count; p->guest.camera++)
        if (scene->cameras.items[p->guest.camera].node == node) return true;
    if (node != KILN_NONE)
        snprintf(error->message, sizeof error->message, "the node \"%.100s\" has no camera",
                 p->chosen.view);
    return false;
}

static bool begin_scene(player *p, const kiln_asset *old, kiln_error *error) {
    visitor *guest = &p->guest;
    // The second step leaves nothing to blend from.
    kiln_stage_step(p->held.stage, (float)p->seconds);
    kiln_stage_step(p->held.stage, 0);
    guest->body.on_ground = false;
    if (old && old->scene.count &&
        (guest->camera == KILN_NONE || guest->camera < p->held.asset->cameras.count))
        return true;
    if (old) p->chosen.view = NULL;
    if (!choose_camera(p, error)) return false;
    if (guest->camera == KILN_NONE || p->chosen.has_camera) {
        aim_orbit(p, p->held.asset->scene.items->bounds);
        kiln_view view = orbit_view(&p->camera);
        view.vertical_fov = 50 * 0.01745329f;
        view.near_plane = kiln_min(0.1f, p->camera.distance / 50);
        take_over(guest, view);
    }
    if (!p->chosen.walk) return true;
    if (guest->camera != KILN_NONE)
        take_over(guest, kiln_stage_frame(p->held.stage, guest->camera, 1).view);
    start_walking(guest);
    return true;
}

static kiln_vec3 heading(kiln_vec2 turn) {
    return kiln_v3(sinf(turn.x) * cosf(turn.y), sinf(turn.y), cosf(turn.x) * cosf(turn.y));
}

// Someone who falls out of the scene flies again.
static void walk(player *p, kiln_vec3 velocity, bool jumps) {
    visitor *guest = &p->guest;
    kiln_character_move(kiln_stage_world(p->held.stage), &guest->body, velocity, jumps ? 5.0f : 0,
                        KILN_STEP_SECONDS);
    guest->turn.x += guest->body.ground_turn;
    // The eye follows a stair smoothly.
    float y = guest->body.position.y + EYE_HEIGHT;
    guest->eye =
        kiln_v3(guest->body.position.x, guest->body.on_ground ? y + 0.75f * (guest->eye.y - y) : y,
                guest->body.position.z);
    guest->walks = guest->eye.y > p->held.asset->scene.items->bounds.min.y - 20;
}

static void step_scene(player *p, const kiln_input *input) {
    visitor *guest = &p->guest;
    kiln_stage_step(p->held.stage, KILN_STEP_SECONDS);
    float drag = kiln_action_held(input, DRAG) ? 0.03f : 0, stick = 2 * KILN_STEP_SECONDS;
    kiln_vec2 turn = {
        stick * kiln_axis_value(input, AXIS_TURN) + drag * kiln_axis_value(input, AXIS_DRAG_X),
        stick * kiln_axis_value(input, AXIS_TILT) + drag * kiln_axis_value(input, AXIS_DRAG_Y)};
    kiln_vec3 wish = {kiln_axis_value(input, AXIS_ACROSS), kiln_axis_value(input, AXIS_UP),
                      kiln_axis_value(input, AXIS_AHEAD)};
    bool switches = kiln_action_pressed(input, WALK);
    if (guest->camera != KILN_NONE &&
        (switches || turn.x != 0 || turn.y != 0 || kiln_length(wish) > 0))
        take_over(guest, kiln_stage_frame(p->held.stage, guest->camera, 1).view);
    if (kiln_action_pressed(input, VIEW)) {
        uint32_t next = next_camera(p->held.asset, guest->camera + 1);
        guest->camera = next == KILN_NONE ? next_camera(p->held.asset, 0) : next;
        guest->walks &= guest->camera == KILN_NONE;
    }
    if (guest->camera != KILN_NONE) return;
    if (switches && !(guest->walks ^= true)) return;
    if (switches) start_walking(guest);

    guest->eye_before = guest->eye;
    guest->turn_before = guest->turn;
    guest->turn = (kiln_vec2){guest->turn.x - turn.x,
                              kiln_clamp(guest->turn.y + turn.y, -STEEPEST, STEEPEST)};
    kiln_vec3 ahead = heading((kiln_vec2){guest->turn.x, guest->walks ? 0 : guest->turn.y});
    kiln_vec3 way = kiln_add_scaled(kiln_scale(ahead, wish.z),
                                    kiln_v3(-cosf(guest->turn.x), 0, sinf(guest->turn.x)), wish.x);
    float speed = (guest->walks ? 4.0f : 8.0f) *
                  (kiln_action_held(input, HURRY) ? (guest->walks ? 2.0f : 6.0f) : 1) /
                  kiln_max(kiln_length(way), 1);
    if (guest->walks)
        walk(p, kiln_scale(way, speed), kiln_action_pressed(input, JUMP));
    else
        guest->eye = kiln_add_scaled(guest->eye, kiln_add(way, kiln_v3(0, wish.y, 0)),
                                     speed * KILN_STEP_SECONDS);
}

static void draw_scene(player *p, kiln_renderer *renderer) {
    (void)renderer;
    const visitor *guest = &p->guest;
    float blend = p->tick.blend;
    kiln_frame frame = kiln_stage_frame(p->held.stage, guest->camera, blend);
    if (guest->camera == KILN_NONE) {
        kiln_vec3 way = kiln_lerp(heading(guest->turn_before), heading(guest->turn), blend);
        frame.view = guest->lens;
        frame.view.up = kiln_v3(0, 1, 0);
        frame.view.eye = kiln_lerp(guest->eye_before, guest->eye, blend);
        frame.view.target = kiln_add_scaled(frame.view.eye, way, 10 + kiln_length(frame.view.eye));
    }
    if (p->held.mixer)
        kiln_set_listener(p->held.mixer, frame.view.eye,
                          kiln_subtract(frame.view.target, frame.view.eye), frame.view.up);
    begin_frame(p, &frame);
    kiln_stage_draw(p->held.stage, frame.view.eye, blend);
}

const show SCENE_SHOW = {begin_scene, step_scene, draw_scene,
                         "Drag  look      W A S D  move      Q E  down, up      Shift  hurry\n"
                         "G  walk or fly      Space  jump      V  the scene's next camera"};
