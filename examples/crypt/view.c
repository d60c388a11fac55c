// The first-person camera and the weapon viewmodel.
#include "game.h"

// The viewmodel is scaled toward the camera by this factor, so that it stays inside the player's
// capsule and never clips into a wall.
static const float VIEWMODEL_SCALE = 0.33f;

void load_viewmodel(game_state *game, const kiln_entity *e) {
    viewmodel *gun = &game->viewmodel;
    gun->model = read_model(game, e, "model");
    gun->flash = get_asset_property(game->context, e, "flash");
    gun->grip = read_vector(game, e, "grip");
    gun->muzzle = read_vector(game, e, "muzzle");
    gun->lantern = read_vector(game, e, "lantern");
    if (!gun->model.asset ||
        !(gun->pose_memory = game_alloc(game, kiln_pose_size(gun->model.asset))))
        return;
    gun->pose = kiln_pose_make(gun->model.asset, gun->pose_memory);
    gun->clip = kiln_find_clip(gun->model.asset, "fire", NULL);
}

// Returns the view, interpolated between the last two steps, with shake and lean.
kiln_view player_view(const game_state *game, float blend) {
    const player *p = &game->player;
    float seconds = seconds_since(game->context, 0, blend), shake = 0.025f * p->shake * p->shake,
          yaw = p->previous_yaw + angle_difference(p->previous_yaw, p->yaw) * blend,
          pitch = p->previous_pitch + (p->pitch - p->previous_pitch) * blend;
    kiln_vec3 eye = kiln_lerp(p->previous_eye, p->eye, blend),
              forward = direction_from_angles(yaw + shake * sinf(53 * seconds),
                                              pitch + shake * sinf(71 * seconds)),
              right = direction_from_angles(yaw - TWO_PI / 4, 0);
    float lean = p->health > 0
                     ? 0.003f * kiln_dot(kiln_add(p->walk_velocity, p->dash_velocity), right)
                     : 0.5f * (1 - p->damage_flash);
    return (kiln_view){.eye = eye,
                       .target = kiln_add_scaled(eye, forward, 10),
                       .up = kiln_add_scaled(UP, right, lean),
                       .vertical_fov = 1.15f + 0.004f * kiln_length(p->dash_velocity),
                       .near_plane = 0.04f};
}

// Returns the weapon's world transform, with walking bob and recoil.
static kiln_affine viewmodel_transform(const game_state *game, const kiln_view *view) {
    const player *p = &game->player;
    float swing = p->strides * TWO_PI / 2, sway = 0.003f * kiln_length(p->walk_velocity);
    kiln_vec3 offset = {sway * sinf(swing), -sway * fabsf(cosf(swing)), -0.14f * p->recoil};
    kiln_affine eye = kiln_affine_from((kiln_transform){
                    view->eye,
                    kiln_quat_look_rotation(kiln_subtract(view->target, view->eye), view->up),
                    {VIEWMODEL_SCALE, VIEWMODEL_SCALE, VIEWMODEL_SCALE}}),
                local = kiln_affine_from((kiln_transform){
                    kiln_add(game->viewmodel.grip, offset),
                    kiln_quat_look_rotation(kiln_v3(0.07f, 0.3f * p->recoil, 1), UP),
                    {1, 1, 1}});
    return kiln_affine_multiply(&eye, &local);
}

// Draws the player's light, the weapon and its muzzle flash.
void draw_viewmodel(game_state *game, const kiln_view *view, float blend) {
    viewmodel *gun = &game->viewmodel;
    kiln_renderer *renderer = game->context->renderer;
    // The light is above the camera, so that it does not overexpose the weapon.
    kiln_draw_light(renderer, &(kiln_light_desc){.type = KILN_LIGHT_POINT,
                                                 .position = kiln_add_scaled(view->eye, UP, 1.1f),
                                                 .color = gun->lantern,
                                                 .range = 9});
    if (game->player.health <= 0) return;
    float age = gun->last_shot ? seconds_since(game->context, gun->last_shot, blend) : 1e3f;
    kiln_affine transform = viewmodel_transform(game, view);
    kiln_pose_sample(gun->model.asset, gun->clip, 2.5f * age, &gun->pose);
    kiln_pose_resolve(gun->model.asset, &gun->pose);
    kiln_draw(renderer, &(kiln_draw_desc){.asset = gun->model.gpu,
                                          .pose = &gun->pose,
                                          .world = &transform,
                                          .lod = game->context->quality == KILN_QUALITY_LOW ? 2 : 1,
                                          .casts_no_shadow = true});
    if (!gun->flash.gpu || age > kiln_effect_seconds(gun->flash.asset)) return;
    kiln_affine muzzle =
        upright_transform(kiln_affine_point(&transform, gun->muzzle), 0, VIEWMODEL_SCALE);
    kiln_draw_effect(renderer, &(kiln_effect_desc){.asset = gun->flash.gpu,
                                                   .world = &muzzle,
                                                   .age = age,
                                                   .seed = gun->last_shot});
}
