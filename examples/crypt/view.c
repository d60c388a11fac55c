// The player's eye, and the weapon before it.
#include "crypt.h"

// The weapon is drawn this small, and this much nearer, so that it lies within the player's capsule
// and never pokes into a wall.
static const float SHRINK = 0.33f;

void load_hand(crypt *c, const kiln_entity *e) {
    hand *h = &c->hand;
    h->model = model_of(c, e, "model");
    h->flash = asset_property(c->round, e, "flash");
    h->grip = vector_of(c, e, "grip");
    h->muzzle = vector_of(c, e, "muzzle");
    h->lantern = vector_of(c, e, "lantern");
    if (!h->model.asset || !(h->pose_memory = take_memory(c, kiln_pose_size(h->model.asset))))
        return;
    h->pose = kiln_pose_make(h->model.asset, h->pose_memory);
    h->clip = kiln_find_clip(h->model.asset, "fire", NULL);
}

kiln_view view_of_player(const crypt *c, float blend) {
    const player *p = &c->player;
    float seconds = seconds_since(c->round, 0, blend), shake = 0.025f * p->shake * p->shake,
          yaw = p->yaw_before + turn_between(p->yaw_before, p->yaw) * blend,
          pitch = p->pitch_before + (p->pitch - p->pitch_before) * blend;
    kiln_vec3 eye = kiln_lerp(p->eye_before, p->eye, blend),
              ahead = heading(yaw + shake * sinf(53 * seconds), pitch + shake * sinf(71 * seconds)),
              right = heading(yaw - FULL_TURN / 4, 0);
    float lean = p->health > 0 ? 0.003f * kiln_dot(kiln_add(p->walk, p->dash), right)
                               : 0.5f * (1 - p->wound);
    return (kiln_view){.eye = eye,
                       .target = kiln_add_scaled(eye, ahead, 10),
                       .up = kiln_add_scaled(UP, right, lean),
                       .vertical_fov = 1.15f + 0.004f * kiln_length(p->dash),
                       .near_plane = 0.04f};
}

static kiln_affine hand_place(const crypt *c, const kiln_view *view) {
    const player *p = &c->player;
    float swing = p->strides * FULL_TURN / 2, sway = 0.003f * kiln_length(p->walk);
    kiln_vec3 offset = {sway * sinf(swing), -sway * fabsf(cosf(swing)), -0.14f * p->recoil};
    kiln_affine eye = kiln_affine_from((kiln_transform){
                    view->eye,
                    kiln_quat_look_rotation(kiln_subtract(view->target, view->eye), view->up),
                    {SHRINK, SHRINK, SHRINK}}),
                own = kiln_affine_from((kiln_transform){
                    kiln_add(c->hand.grip, offset),
                    kiln_quat_look_rotation(kiln_v3(0.07f, 0.3f * p->recoil, 1), UP),
                    {1, 1, 1}});
    return kiln_affine_multiply(&eye, &own);
}

void draw_hand(crypt *c, const kiln_view *view, float blend) {
    hand *h = &c->hand;
    kiln_renderer *renderer = c->round->renderer;
    // From above and behind, so that it does not burn out the weapon.
    kiln_draw_light(renderer, &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                                 .position = kiln_add_scaled(view->eye, UP, 1.1f),
                                                 .color = h->lantern,
                                                 .range = 9});
    if (c->player.health <= 0) return;
    float age = h->last_shot ? seconds_since(c->round, h->last_shot, blend) : 1e3f;
    kiln_affine place = hand_place(c, view);
    kiln_pose_sample(h->model.asset, h->clip, 2.5f * age, &h->pose);
    kiln_pose_resolve(h->model.asset, &h->pose);
    kiln_draw(renderer, &(kiln_draw_desc){.asset = h->model.gpu,
                                          .pose = &h->pose,
                                          .world = &place,
                                          .lod = c->round->effects == KILN_QUALITY_LOW ? 2 : 1,
                                          .casts_no_shadow = true});
    if (!h->flash.gpu || age > kiln_effect_seconds(h->flash.asset)) return;
    kiln_affine muzzle = standing_at(kiln_affine_point(&place, h->muzzle), 0, SHRINK);
    kiln_draw_effect(
        renderer, &(kiln_effect_desc){
                      .asset = h->flash.gpu, .world = &muzzle, .age = age, .seed = h->last_shot});
}
