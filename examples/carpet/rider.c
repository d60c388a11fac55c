// The player: flying the carpet, collisions, regeneration and the chase camera.
#include "game.h"

#define MAX_PITCH 1.25f   // radians
#define HOVER_HEIGHT 3.5f // below this, the ground or the sea pushes the carpet up

float haste_factor(const game_state *game) {
    return game->rider.active_seconds[HASTE] > 0 ? game->config.spells[HASTE].power : 1;
}

bool is_at_palace(const game_state *game) {
    return kiln_distance(game->rider.current.position, game->config.palace.centre) <
           game->config.palace.regen_radius;
}

// Puts the camera behind and above the rider on a spring arm, which shortens if something blocks
// it.
static void update_eye_position(game_state *game) {
    rider_transform *view = &game->rider.current;
    kiln_vec3 forward = forward_vector(view), up = kiln_cross(right_vector(view), forward);
    kiln_vec3 eye = kiln_add_scaled(kiln_add_scaled(view->position, forward, -7), up, 2.4f);
    kiln_segment boom = {view->position, kiln_add_scaled(eye, game->rider.velocity, -0.03f)};
    clip_segment(game, &boom, SCENERY | TOWERS);
    view->eye = kiln_lerp(boom.from, boom.to, 0.88f);
}

// Moves the rider instantly, with no velocity and no interpolation from the old position.
void teleport_rider(game_state *game, rider_transform transform) {
    game->rider.current = transform;
    game->rider.velocity = kiln_v3(0, 0, 0);
    update_eye_position(game);
    game->rider.previous = game->rider.current;
}

void spawn_rider(game_state *game) {
    game->rider.health = game->stats.min_health = game->config.rider.health;
    game->rider.mana = game->config.rider.mana;
    game->rider.selected = LIGHTNING;
    teleport_rider(game, (rider_transform){.position = game->config.rider.start, .pitch = -0.08f});
}

// Applies the look input to yaw and pitch, and banks into turns.
static void update_look(game_state *game) {
    const game_context *context = game->context;
    rider_transform *view = &game->rider.current;
    float turn = kiln_axis_value(context->input, TURN) * context->look_speed.x,
          tilt = kiln_axis_value(context->input, TILT) * context->look_speed.y;
    view->yaw -= turn * TURN_RATE * STEP;
    view->pitch = kiln_clamp(view->pitch + tilt * TURN_RATE * STEP, -MAX_PITCH, MAX_PITCH);
    float lean =
        0.4f * kiln_axis_value(context->input, STRAFE) + 0.35f * kiln_clamp(turn, -1.5f, 1.5f);
    view->bank = smooth_toward(view->bank, lean, 5);
}

// Returns the velocity that the controls ask for, adjusted to stay inside the level.
static kiln_vec3 desired_velocity(const game_state *game) {
    const kiln_input *input = game->context->input;
    const rider_transform *view = &game->rider.current;
    kiln_vec3 direction = kiln_scale(forward_vector(view), kiln_axis_value(input, ADVANCE));
    direction = kiln_add_scaled(direction, right_vector(view), kiln_axis_value(input, STRAFE));
    direction.y += kiln_axis_value(input, CLIMB);
    kiln_vec3 desired = kiln_scale(direction, game->config.rider.speed * haste_factor(game) /
                                                  kiln_max(kiln_length(direction), 1));

    // The floor, the ceiling and the boundary are soft: they push back harder the further the rider
    // goes.
    kiln_vec3 position = view->position,
              look_ahead = kiln_add_scaled(position, game->rider.velocity, 0.3f);
    float clearance = position.y -
                      kiln_max(surface_height(game, position), surface_height(game, look_ahead)),
          beyond = hypotf(position.x, position.z) - game->config.rider.bounds;
    desired.y = kiln_min(desired.y, 2 * (game->config.rider.ceiling - position.y));
    desired.y = kiln_max(desired.y, 1.5f * (HOVER_HEIGHT - clearance));
    return kiln_add_scaled(desired, kiln_normalize(kiln_v3(position.x, 0, position.z)),
                           -3 * kiln_max(beyond, 0));
}

// Removes the part of `v` that points into a surface.
static kiln_vec3 slide_vector(kiln_vec3 v, kiln_vec3 normal) {
    return kiln_add_scaled(v, normal, -kiln_min(kiln_dot(v, normal), 0));
}

// Sweeps the rider's sphere, and slides it along up to three surfaces.
static void move_and_slide(game_state *game) {
    const float skin = 0.02f, bump_speed = 12;
    rider *player = &game->rider;
    kiln_vec3 move = kiln_scale(player->velocity, STEP), *position = &player->current.position;
    for (int i = 0; i < 3; i++) {
        kiln_capsule sphere = kiln_sphere(*position, game->config.rider.radius);
        kiln_hit hit;
        if (!kiln_world_sweep(game->world, &sphere, move, (kiln_filter){0}, &hit)) {
            *position = kiln_add(*position, move);
            break;
        }
        if (-kiln_dot(player->velocity, hit.normal) > bump_speed)
            play_cue(game, &game->config.cues.bump, hit.position);
        *position = kiln_add_scaled(kiln_add_scaled(*position, move, hit.fraction), hit.normal,
                                    skin - kiln_min(hit.distance, 0));
        move = slide_vector(kiln_scale(move, 1 - hit.fraction), hit.normal);
        player->velocity = slide_vector(player->velocity, hit.normal);
    }
    position->y = kiln_max(position->y, game->config.rider.radius);
}

// Restores mana over time, and health at the palace or during the heal spell.
static void regenerate(game_state *game) {
    const game_config *config = &game->config;
    rider *player = &game->rider;
    bool is_home = is_at_palace(game);
    float mana_rate = config->rider.mana_rate + (is_home ? config->palace.mana_rate : 0),
          health_rate = is_home ? config->palace.health_rate : 0;
    if (player->active_seconds[HEAL] > 0)
        health_rate += config->spells[HEAL].power / config->spells[HEAL].seconds;
    player->mana = kiln_min(player->mana + mana_rate * STEP, config->rider.mana);
    player->health = kiln_min(player->health + health_rate * STEP, config->rider.health);
}

void update_rider(game_state *game) {
    rider *player = &game->rider;
    player->previous = player->current;
    if (player->health > 0) {
        update_look(game);
        player->velocity = kiln_lerp(player->velocity, desired_velocity(game), 3.2f * STEP);
        regenerate(game);
    } else {
        player->velocity = kiln_add_scaled(kiln_scale(player->velocity, 1 - STEP), UP, -14 * STEP);
        player->current.bank += 5 * STEP;
    }
    move_and_slide(game);
    if (player->health > 0) update_eye_position(game);
}

void damage_rider(game_state *game, float damage, kiln_vec3 from) {
    if (game->is_over) return;
    game->rider.health = kiln_max(game->rider.health - damage, 0);
    game->stats.min_health = kiln_min(game->stats.min_health, game->rider.health);
    game->feedback.damage_step = game->context->steps;
    game->feedback.damage_source = from;
    play_cue(game, &game->config.cues.hurt, game->rider.current.position);
}
