// The player's ship: six-degrees-of-freedom flight, collisions, damage and the shield.
#include "game.h"

void spawn_player(game_state *game) {
    const player_config *config = &game->config.player;
    const kiln_entity *start = kiln_next_entity(game->context->scene, "player", NULL);
    kiln_affine transform = kiln_stage_world_transform(game->context->stage, start->node);
    kiln_quat rotation = kiln_quat_look_rotation(kiln_affine_column(&transform, 2),
                                                 kiln_affine_column(&transform, 1));
    game->player =
        (player){.ship = spawn_ship(game->world, &config->ship, kiln_affine_column(&transform, 3),
                                    rotation, PLAYER, NULL),
                 .shield = config->shield,
                 .missiles = config->missiles,
                 .boost = 1};
    game->player.engine = kiln_play_sound(
        game->context->mixer, &(kiln_voice_options){.sound = game->config.cues.engine.sound.asset,
                                                    .volume = 0.2f,
                                                    .priority = 2,
                                                    .loop = true});
    game->stats.min_hull = config->ship.health;
}

// Accumulates rotation input, and applies a fraction of it in each step. This smooths the keys,
// while a quick mouse flick still turns the ship as far as a slow movement does.
static void steer_player(game_state *game) {
    const float max_pending = 0.7f;
    const kiln_input *input = game->context->input;
    player *p = &game->player;
    float max_step = p->ship.config->turn_rate * KILN_STEP_SECONDS;
    kiln_vec3 requested = {-kiln_axis_value(input, PITCH) * game->context->look_speed.y,
                           -kiln_axis_value(input, YAW) * game->context->look_speed.x,
                           kiln_axis_value(input, ROLL) * 1.3f};
    p->pending_rotation = kiln_add_scaled(p->pending_rotation, requested, max_step);
    float pending = kiln_length(p->pending_rotation);
    if (pending > max_pending)
        p->pending_rotation = kiln_scale(p->pending_rotation, max_pending / pending);
    kiln_vec3 rotation = kiln_scale(p->pending_rotation, damping_factor(16));
    p->pending_rotation = kiln_subtract(p->pending_rotation, rotation);
    p->ship.rotation = kiln_quat_multiply(
        p->ship.rotation, kiln_quat_from_axis(kiln_normalize(rotation), kiln_length(rotation)));
    float lean =
        kiln_clamp(-0.6f * rotation.y / max_step + 0.35f * kiln_axis_value(input, SLIDE), -1, 1);
    p->ship.bank += (lean - p->ship.bank) * damping_factor(5);
}

// Drains or recharges the boost. An empty tank must partly refill first, or the boost would
// stutter.
static void update_boost(game_state *game) {
    player *p = &game->player;
    float use = KILN_STEP_SECONDS / game->config.player.boost_seconds;
    p->is_boosting =
        kiln_action_held(game->context->input, BOOST) && p->boost > (p->is_boosting ? 0 : 0.3f);
    p->boost = kiln_clamp(p->boost + (p->is_boosting ? -use : use / 2), 0, 1);
}

static float read_axis(const game_state *game, uint32_t axis) {
    return kiln_clamp(kiln_axis_value(game->context->input, axis), -1, 1);
}

// Eases the velocity toward what the controls ask for, and matches the engine sound to the speed.
static void apply_thrust(game_state *game) {
    const player_config *config = &game->config.player;
    ship_state *ship = &game->player.ship;
    float throttle = read_axis(game, THRUST),
          limit = throttle > 0 ? config->ship.speed : -config->side_speed / 4;
    kiln_vec3 desired = {-read_axis(game, SLIDE) * config->side_speed,
                         read_axis(game, LIFT) * config->side_speed,
                         config->cruise_speed + (limit - config->cruise_speed) * fabsf(throttle)};
    if (game->player.is_boosting) desired.z = config->boost_speed;
    ship->actor.velocity =
        kiln_lerp(ship->actor.velocity, kiln_quat_rotate(ship->rotation, desired),
                  damping_factor(config->agility));
    float engine_load = kiln_length(ship->actor.velocity) / config->boost_speed;
    kiln_voice_set_pitch(game->context->mixer, game->player.engine, 0.7f + 0.9f * engine_load);
    kiln_voice_set_volume(game->context->mixer, game->player.engine, 0.15f + 0.3f * engine_load);
}

// Pushes the ship out of what it hit. It destroys a fighter or bounces off scenery, and takes
// damage in proportion to the closing speed.
static void resolve_collision(game_state *game, const kiln_hit *hit) {
    const float harmless_speed = 15, bounce = 0.5f;
    target *actor = &game->player.ship.actor;
    fighter *rammed = fighter_from_body(game, hit->body);
    float closing_speed = kiln_max(-kiln_dot(actor->velocity, hit->normal), 0);
    // The distance is negative if a rotating station has moved into the ship.
    actor->position = kiln_add_scaled(actor->position, hit->normal, 0.1f - hit->distance);
    if (rammed) {
        damage_fighter(game, rammed, INFINITY);
        closing_speed = rammed->ship.config->speed / 2;
    } else {
        actor->velocity =
            kiln_add_scaled(actor->velocity, hit->normal, (1 + bounce) * closing_speed);
    }
    if (closing_speed < harmless_speed) return;
    game->stats.crashes++;
    play_cue(game, &game->config.cues.rock_hit, hit->position, kiln_v3(0, 0, 0), 1);
    damage_player(game, closing_speed * game->config.player.crash_damage, hit->position);
}

// Sweeps the ship's sphere along its velocity, and stops at the first hit.
static void move_player(game_state *game) {
    target *actor = &game->player.ship.actor;
    kiln_vec3 displacement = kiln_scale(actor->velocity, KILN_STEP_SECONDS);
    kiln_capsule sphere = kiln_sphere(actor->position, 0.75f * actor->radius);
    kiln_hit hit;
    bool has_hit = kiln_world_sweep(game->world, &sphere, displacement,
                                    (kiln_filter){.mask = SCENERY | FIGHTERS}, &hit);
    actor->position = kiln_add_scaled(actor->position, displacement, has_hit ? hit.fraction : 1);
    if (has_hit) resolve_collision(game, &hit);
}

void update_player(game_state *game) {
    const player_config *config = &game->config.player;
    player *p = &game->player;
    begin_ship_step(&p->ship);
    if (p->ship.actor.health <= 0) return;
    steer_player(game);
    update_boost(game);
    apply_thrust(game);
    move_player(game);
    sync_ship_body(&p->ship, game->world);
    if (p->ship.actor.since_hit > config->shield_delay)
        p->shield = kiln_min(p->shield + config->shield_rate * KILN_STEP_SECONDS, config->shield);
}

static void kill_player(game_state *game) {
    ship_state *ship = &game->player.ship;
    play_cue(game, &game->config.cues.explosion, ship->actor.position,
             kiln_scale(ship->actor.velocity, 0.1f), 1);
    kiln_world_remove(game->world, ship->body);
    kiln_voice_stop(game->context->mixer, game->player.engine, 0.2f);
    ship->actor.velocity = kiln_v3(0, 0, 0);
    game->player.is_boosting = false;
}

// Applies damage to the shield first and then to the hull. `from` is the source's position.
void damage_player(game_state *game, float damage, kiln_vec3 from) {
    player *p = &game->player;
    target *actor = &p->ship.actor;
    if (game->is_over || actor->health <= 0) return;
    float absorbed = kiln_min(damage, p->shield);
    p->shield -= absorbed;
    actor->health = kiln_max(actor->health - (damage - absorbed), 0);
    actor->since_hit = 0;
    p->last_hit_source = from;
    game->stats.damage_taken += damage;
    game->stats.min_hull = kiln_min(game->stats.min_hull, actor->health);

    const cues *cue_set = &game->config.cues;
    play_cue(game, p->shield > 0 ? &cue_set->shield_hit : &cue_set->hull_hit, actor->position,
             actor->velocity, 1);
    if (absorbed > 0 && p->shield == 0) play_sound(game->context, cue_set->alarm.sound, 0.8f);
    shake_camera(game, (p->shield > 0 ? 0.15f : 0.35f) + damage / 40);
    if (actor->health == 0) kill_player(game);
}
