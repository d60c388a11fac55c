// Draws the objects that are not part of the scene: ships, projectiles and pickups.
#include "game.h"

typedef struct draw_context {
    const game_state *game;
    kiln_renderer *renderer;
    kiln_vec3 eye;
    float blend, seconds;
} draw_context;

static void draw_effect(const draw_context *draw, kiln_loaded_asset effect, kiln_vec3 position,
                        kiln_quat rotation, float scale, kiln_effect_desc desc) {
    kiln_affine world = make_transform(position, rotation, scale);
    desc.asset = effect.gpu, desc.world = &world;
    kiln_draw_effect(draw->renderer, &desc);
}

// Draws a ship and its engine exhaust, which `power` scales. An enemy flashes when it is hit.
static void draw_ship(const draw_context *draw, const ship_state *ship, float power) {
    const ship_config *config = ship->config;
    kiln_transform transform = ship_transform(ship, draw->blend);
    kiln_affine world = kiln_affine_from(transform);
    float flash = 1 + 6 * kiln_max(1 - ship->actor.since_hit * 8, 0);
    if (ship == &draw->game->player.ship) flash = 1;
    kiln_vec4 tint = {config->tint.x * flash, config->tint.y * flash, config->tint.z * flash, 1};
    kiln_draw(draw->renderer,
              &(kiln_draw_desc){.asset = config->model.gpu, .world = &world, .tint = tint});
    uint32_t engines = fabsf(config->engine.x) > 0.01f ? 2 : 1;
    for (uint32_t side = 0; side < engines && power > 0; side++)
        draw_effect(draw, config->exhaust,
                    ship_point_to_world(ship, config->engine, side, draw->blend),
                    transform.rotation, config->scale * power,
                    (kiln_effect_desc){.age = 1 + draw->seconds,
                                       .tint = config->exhaust_tint,
                                       .seed = 2 * ship->body.slot + side});
}

// Draws flames on a damaged or wrecked ship.
static void draw_fire(const draw_context *draw, const ship_state *ship, float age, float scale) {
    draw_effect(
        draw, draw->game->config.cues.fire.effect,
        ship_point_to_world(ship, kiln_v3(0, 0, 0), 0, draw->blend), ship->rotation, scale,
        (kiln_effect_desc){.age = age, .velocity = ship->actor.velocity, .seed = ship->body.slot});
}

static void draw_player(const draw_context *draw) {
    const game_state *game = draw->game;
    const ship_state *ship = &game->player.ship;
    if (ship->actor.health <= 0) return;
    float speed = kiln_dot(ship->actor.velocity, forward_vector(ship->rotation));
    draw_ship(draw, ship, 0.7f + 0.9f * kiln_max(speed, 0) / game->config.player.boost_speed);
    if (ship->actor.health < ship->actor.full_health / 3)
        draw_fire(draw, ship, 1 + draw->seconds, 0.25f);
}

// Draws a projectile. Its effect is a trail along -Z that is one metre longer for each second of
// age, so passing the distance flown as the age makes the trail grow out of the muzzle.
static void draw_projectile(const draw_context *draw, const projectile *shot) {
    float distance_flown =
        shot->distance_flown - (1 - draw->blend) * shot->weapon->speed * KILN_STEP_SECONDS;
    kiln_vec3 position = kiln_lerp(shot->previous, shot->position, draw->blend);
    // Scale it up with distance, so that it stays at least a pixel wide.
    float scale = 1 + kiln_distance(position, draw->eye) / 260;
    // Shrink enemy fire near the camera, so that it does not cover the screen.
    if (shot->is_hostile) scale *= kiln_clamp(kiln_distance(position, draw->eye) / 60, 0.05f, 1);
    draw_effect(
        draw, shot->weapon->effect, position, kiln_quat_look_rotation(shot->direction, UP), scale,
        (kiln_effect_desc){.age = kiln_clamp(distance_flown / scale, 0,
                                             kiln_effect_seconds(shot->weapon->effect.asset)),
                           .tint = shot->weapon->tint});
}

static void draw_pickup(const draw_context *draw, const pickup *item) {
    draw_effect(draw, item->type->effect, kiln_lerp(item->previous, item->position, draw->blend),
                kiln_quat_identity(), kiln_clamp(item->seconds_left, 0.1f, 1),
                (kiln_effect_desc){.age = 1 + draw->seconds, .tint = item->type->tint});
}

void draw_game(void *state, kiln_frame *frame, float blend) {
    game_state *game = state;
    const game_context *context = game->context;
    if (!context->is_title_screen) frame->view = camera_view(game, blend);
    game->feedback.blend = blend;
    kiln_begin_frame(context->renderer, frame);
    kiln_stage_draw(context->stage, frame->view.eye, blend);
    if (context->is_title_screen) return;

    draw_context draw = {game, context->renderer, frame->view.eye, blend,
                         seconds_since(context, 0, blend)};
    draw_player(&draw);
    for (const fighter *f = game->fighters; f < game->fighters + MAX_FIGHTERS; f++) {
        if (f->state != ABSENT) draw_ship(&draw, &f->ship, f->state == WRECKED ? 0 : 1);
        if (f->state == WRECKED) draw_fire(&draw, &f->ship, f->seconds, 1);
    }
    for (uint32_t i = 0; i < game->projectile_count; i++)
        if (game->projectiles[i].weapon->effect.gpu) draw_projectile(&draw, &game->projectiles[i]);
    for (uint32_t i = 0; i < game->pickup_count; i++) draw_pickup(&draw, &game->pickups[i]);
    draw_effects(&game->feedback.effects, context, blend);
}
