// The chase camera. It turns a little later than the ship, so that the ship swings in the picture.
#include "battle.h"

static void place_eye(const battle *b, camera *c) {
    const target *hull = &b->pilot.craft.hull;
    float wreck = hull->health > 0 ? 0 : 12 * sqrtf(kiln_min(hull->since_hit, 2));
    kiln_vec3 offset = kiln_scale(kiln_v3(0, 1.25f, -4.1f - 0.5f * c->rush - wreck), hull->radius);
    kiln_segment boom = {hull->position,
                         kiln_add(hull->position, kiln_quat_rotate(c->rotation, offset))};
    boom.to = kiln_add_scaled(boom.to, c->lag, -0.025f);
    kiln_hit hit;
    bool is_blocked =
        kiln_world_cast_segment(b->world, &boom, (kiln_filter){.mask = SCENERY}, &hit);
    c->eye = kiln_lerp(boom.from, boom.to, is_blocked ? 0.8f * hit.fraction : 1);
}

void begin_camera(battle *b) {
    feedback *f = &b->feedback;
    f->camera.rotation = b->pilot.craft.rotation;
    place_eye(b, &f->camera);
    f->camera_before = f->camera;
}

void step_camera(battle *b) {
    feedback *f = &b->feedback;
    camera *c = &f->camera;
    f->camera_before = *c;
    c->rotation = kiln_quat_lerp(c->rotation, b->pilot.craft.rotation, easing(18));
    c->rush += ((float)b->pilot.is_boosting - c->rush) * easing(4);
    c->lag = kiln_lerp(c->lag, b->pilot.craft.hull.velocity, easing(8));
    f->shake -= f->shake * easing(5);
    place_eye(b, c);
    kiln_set_listener(b->round->mixer, c->eye, forward_of(c->rotation), up_of(c->rotation));
}

void shake_camera(battle *b, float strength) {
    b->feedback.shake = kiln_clamp(strength, b->feedback.shake, 1);
    kiln_window_rumble(b->round->window, b->feedback.shake, 0.15f);
}

kiln_view camera_view(const battle *b, float blend) {
    const feedback *f = &b->feedback;
    kiln_vec3 eye = kiln_lerp(f->camera_before.eye, f->camera.eye, blend);
    kiln_quat rotation = kiln_quat_lerp(f->camera_before.rotation, f->camera.rotation, blend);
    float seconds = seconds_since(b->round, 0, blend), sway = 2.5f * f->shake,
          rush = f->camera_before.rush + (f->camera.rush - f->camera_before.rush) * blend;
    kiln_vec3 ahead = {sway * sinf(61 * seconds), sway * sinf(47 * seconds), 100};
    return (kiln_view){.eye = eye,
                       .target = kiln_add(eye, kiln_quat_rotate(rotation, ahead)),
                       .up = up_of(rotation),
                       .vertical_fov = 1.02f + 0.2f * rush,
                       .near_plane = 1};
}
