// The chase camera. Its rotation lags the ship's a little, so that the ship swings on screen.
#include "game.h"

// Puts the camera behind and above the ship on a spring arm, which shortens if scenery blocks it.
static void update_eye_position(const game_state *game, camera *view) {
    const target *actor = &game->player.ship.actor;
    float death_pullback = actor->health > 0 ? 0 : 12 * sqrtf(kiln_min(actor->since_hit, 2));
    kiln_vec3 offset = kiln_scale(
        kiln_v3(0, 1.25f, -4.1f - 0.5f * view->boost_zoom - death_pullback), actor->radius);
    kiln_segment boom = {actor->position,
                         kiln_add(actor->position, kiln_quat_rotate(view->rotation, offset))};
    boom.to = kiln_add_scaled(boom.to, view->smoothed_velocity, -0.025f);
    kiln_hit hit;
    bool is_blocked =
        kiln_world_cast_segment(game->world, &boom, (kiln_filter){.mask = SCENERY}, &hit);
    view->eye = kiln_lerp(boom.from, boom.to, is_blocked ? 0.8f * hit.fraction : 1);
}

void init_camera(game_state *game) {
    feedback *f = &game->feedback;
    f->camera.rotation = game->player.ship.rotation;
    update_eye_position(game, &f->camera);
    f->previous_camera = f->camera;
}

void update_camera(game_state *game) {
    feedback *f = &game->feedback;
    camera *view = &f->camera;
    f->previous_camera = *view;
    view->rotation = kiln_quat_lerp(view->rotation, game->player.ship.rotation, damping_factor(18));
    view->boost_zoom += ((float)game->player.is_boosting - view->boost_zoom) * damping_factor(4);
    view->smoothed_velocity =
        kiln_lerp(view->smoothed_velocity, game->player.ship.actor.velocity, damping_factor(8));
    f->shake -= f->shake * damping_factor(5);
    update_eye_position(game, view);
    kiln_set_listener(game->context->mixer, view->eye, forward_vector(view->rotation),
                      up_vector(view->rotation));
}

// Raises the camera shake to `strength` (0 to 1), and rumbles the gamepad.
void shake_camera(game_state *game, float strength) {
    game->feedback.shake = kiln_clamp(strength, game->feedback.shake, 1);
    kiln_window_rumble(game->context->window, game->feedback.shake, 0.15f);
}

// Returns the view, interpolated between the last two steps, with shake applied.
kiln_view camera_view(const game_state *game, float blend) {
    const feedback *f = &game->feedback;
    kiln_vec3 eye = kiln_lerp(f->previous_camera.eye, f->camera.eye, blend);
    kiln_quat rotation = kiln_quat_lerp(f->previous_camera.rotation, f->camera.rotation, blend);
    float seconds = seconds_since(game->context, 0, blend), sway = 2.5f * f->shake,
          boost_zoom = f->previous_camera.boost_zoom +
                       (f->camera.boost_zoom - f->previous_camera.boost_zoom) * blend;
    kiln_vec3 ahead = {sway * sinf(61 * seconds), sway * sinf(47 * seconds), 100};
    return (kiln_view){.eye = eye,
                       .target = kiln_add(eye, kiln_quat_rotate(rotation, ahead)),
                       .up = up_vector(rotation),
                       .vertical_fov = 1.02f + 0.2f * boost_zoom,
                       .near_plane = 1};
}
