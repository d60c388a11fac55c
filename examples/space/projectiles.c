// Bolts and missiles. Each step casts a segment against the collision world, so a projectile cannot
// tunnel at any speed.
#include "game.h"

// Counts down a weapon's cooldown, and returns true when it should fire. Leftover time carries
// over, so the fire rate need not be a whole number of steps.
bool tick_cooldown(float *cooldown, float rate, bool wants_to_fire) {
    *cooldown -= KILN_STEP_SECONDS;
    if (*cooldown > 0) return false;
    *cooldown = wants_to_fire ? kiln_max(*cooldown, -KILN_STEP_SECONDS) + 1 / rate : 0;
    return wants_to_fire;
}

// Adds a projectile with random spread, and plays its sound. Does nothing if the pool is full.
void spawn_projectile(game_state *game, projectile shot) {
    if (game->projectile_count == MAX_PROJECTILES) return;
    shot.direction = kiln_normalize(
        kiln_add_scaled(shot.direction, random_direction(game->context), shot.weapon->spread));
    shot.previous = shot.position;
    game->projectiles[game->projectile_count++] = shot;
    game->stats.shots_fired += !shot.is_hostile;
    if (shot.is_hostile)
        play_sound_at(game->context, shot.weapon->sound, shot.position, 40);
    else
        play_sound(game->context, shot.weapon->sound, 0.4f);
}

// Fires a ship's two guns alternately at the point `aim`, each at the weapon's rate.
void fire_guns(game_state *game, ship_state *ship, kiln_vec3 aim, bool wants_to_fire) {
    if (!tick_cooldown(&ship->cooldown, 2 * ship->config->gun.rate, wants_to_fire)) return;
    kiln_vec3 muzzle = ship_point_to_world(ship, ship->config->muzzle, ship->shots_fired++, 1);
    spawn_projectile(game, (projectile){.weapon = &ship->config->gun,
                                        .position = muzzle,
                                        .direction = direction_to(muzzle, aim),
                                        .is_hostile = ship != &game->player.ship});
}

// Steers a missile toward the intercept point of its target, if it has one.
static void steer_homing(projectile *shot) {
    if (shot->homing_target && shot->homing_target->health <= 0) shot->homing_target = NULL;
    if (!shot->homing_target) return;
    kiln_vec3 desired = direction_to(
        shot->position, lead_target(shot->position, shot->weapon->speed, shot->homing_target));
    shot->direction =
        rotate_toward(shot->direction, desired, shot->weapon->homing * KILN_STEP_SECONDS);
}

// Damages the fighter or reactor that owns `body`. Returns false if it is neither.
static bool damage_enemy(game_state *game, const weapon *config, kiln_body body) {
    fighter *victim = fighter_from_body(game, body);
    if (victim) damage_fighter(game, victim, config->damage);
    return victim ||
           damage_reactor(game, kiln_stage_node_of(game->context->stage, body), config->damage);
}

// Applies direct and splash damage, and spawns the impact effect.
static void handle_impact(game_state *game, const projectile *shot, const kiln_hit *hit) {
    const weapon *config = shot->weapon;
    if (shot->is_hostile && hit->body.slot == game->player.ship.body.slot) {
        damage_player(game, config->damage,
                      kiln_add_scaled(hit->position, shot->direction, -shot->distance_flown - 50));
        return;
    }
    bool hit_enemy = !shot->is_hostile && damage_enemy(game, config, hit->body);
    if (hit_enemy) game->stats.shots_hit++, game->feedback.since_hit_marker = 0;
    if (config->blast_radius > 0) {
        if (!shot->is_hostile)
            damage_fighters_in_radius(game, hit->position, config->blast_radius, config->damage);
        play_cue(game, &game->config.cues.explosion, hit->position, kiln_v3(0, 0, 0), 1.5f);
    }
    const cue *impact_cue = hit_enemy ? &game->config.cues.hull_hit : &game->config.cues.rock_hit;
    spawn_effect(&game->feedback.effects, game->context,
                 &(one_shot_effect){.effect = config->impact,
                                    .position = kiln_add(hit->position, hit->normal),
                                    .direction = hit->normal,
                                    .scale = hit_enemy ? 1.6f : 1,
                                    .tint = config->tint,
                                    .sound = impact_cue->sound,
                                    .full_volume_distance = impact_cue->full_volume_distance});
}

// Moves a projectile by one step. Returns false once it has hit something or is out of range.
static bool update_projectile(game_state *game, projectile *shot) {
    float step_distance = shot->weapon->speed * KILN_STEP_SECONDS;
    steer_homing(shot);
    shot->previous = shot->position;
    shot->position = kiln_add_scaled(shot->position, shot->direction, step_distance);
    shot->distance_flown += step_distance;
    kiln_filter filter = {.mask = SCENERY | (shot->is_hostile ? PLAYER : FIGHTERS)};
    kiln_hit hit;
    if (!kiln_world_cast_segment(game->world, &(kiln_segment){shot->previous, shot->position},
                                 filter, &hit))
        return shot->distance_flown < shot->weapon->range;
    handle_impact(game, shot, &hit);
    return false;
}

void update_projectiles(game_state *game) {
    for (uint32_t i = game->projectile_count; i-- > 0;)
        if (!update_projectile(game, &game->projectiles[i]))
            game->projectiles[i] = game->projectiles[--game->projectile_count];
}
