// Enemy fighter AI, as a state machine:
//
//     launching -> approaching <-> attacking -> evading -> approaching
//     any -> wrecked -> absent
//
// A ship's `actor` holds its position, velocity and hit points. A cue is a particle effect, a sound
// and a flash of light that play together.
#include "game.h"

static const float LAUNCH_SECONDS = 1.2f, WRECK_SECONDS = 0.7f;

// Enters an AI state. Approaching and evading each pick a new random steering direction.
static void set_state(game_state *game, fighter *enemy, fighter_state state) {
    enemy->state = state;
    enemy->seconds = enemy->burst_left = 0;
    game->stats.fighter_states[enemy->type - game->config.fighter_types][state]++;
    if (state != APPROACHING && state != EVADING) return;
    enemy->steer_direction = random_direction(game->context);
    if (state == APPROACHING) return;
    // It breaks off sideways, since turning straight back would carry it through the player.
    kiln_vec3 away = direction_to(game->player.ship.actor.position, enemy->ship.actor.position);
    enemy->steer_direction = kiln_normalize(
        kiln_add_scaled(kiln_normalize(kiln_cross(away, enemy->steer_direction)), away, 0.5f));
}

void spawn_fighter(game_state *game, fighter *enemy, const fighter_type *type, kiln_vec3 position,
                   kiln_vec3 direction) {
    *enemy = (fighter){
        .ship = spawn_ship(game->world, &type->ship, position,
                           kiln_quat_look_rotation(direction, random_direction(game->context)),
                           FIGHTERS, enemy),
        .type = type,
        .steer_direction = direction};
    set_state(game, enemy, LAUNCHING);
}

// Returns the state that the fighter should be in, given its timer and its distance to the player.
static fighter_state next_state(const game_state *game, const fighter *enemy) {
    const fighter_type *type = enemy->type;
    float distance = kiln_distance(enemy->ship.actor.position, game->player.ship.actor.position);
    if (enemy->state == WRECKED) return enemy->seconds < WRECK_SECONDS ? WRECKED : ABSENT;
    if (enemy->state == LAUNCHING) return enemy->seconds < LAUNCH_SECONDS ? LAUNCHING : APPROACHING;
    if (distance < type->evade_range) return EVADING;
    if (enemy->state == EVADING && enemy->seconds < type->evade_seconds) return EVADING;
    return enemy->state != EVADING && distance < type->attack_range ? ATTACKING : APPROACHING;
}

// Returns where to aim in order to hit the moving player.
static kiln_vec3 aim_point(const game_state *game, const fighter *enemy) {
    return lead_target(enemy->ship.actor.position, enemy->ship.config->gun.speed,
                       &game->player.ship.actor);
}

static kiln_vec3 desired_direction(const game_state *game, const fighter *enemy) {
    kiln_vec3 origin = enemy->ship.actor.position;
    if (kiln_dot(enemy->avoid_direction, enemy->avoid_direction) > 0) return enemy->avoid_direction;
    if (enemy->state == ATTACKING) return direction_to(origin, aim_point(game, enemy));
    if (enemy->state != APPROACHING) return enemy->steer_direction;
    // Each fighter heads for its own point near the player, so that the swarm spreads out.
    return direction_to(origin,
                        kiln_add_scaled(game->player.ship.actor.position, enemy->steer_direction,
                                        enemy->type->attack_range / 2));
}

// Casts a ray along the velocity, and sets the avoidance direction if it hits scenery.
static void probe_obstacles(const game_state *game, fighter *enemy) {
    const target *actor = &enemy->ship.actor;
    kiln_segment path = {actor->position, kiln_add_scaled(actor->position, actor->velocity, 1.3f)};
    kiln_hit hit;
    enemy->avoid_direction =
        kiln_world_cast_segment(game->world, &path, (kiln_filter){.mask = SCENERY}, &hit)
            ? kiln_normalize(kiln_add_scaled(hit.normal, up_vector(enemy->ship.rotation), 0.6f))
            : kiln_v3(0, 0, 0);
}

// Rotates toward the desired direction at the ship's turn rate, and banks into the turn.
static void steer_fighter(const game_state *game, fighter *enemy) {
    ship_state *ship = &enemy->ship;
    kiln_vec3 desired = desired_direction(game, enemy);
    kiln_quat rotation = rotation_toward(forward_vector(ship->rotation), desired,
                                         ship->config->turn_rate * KILN_STEP_SECONDS);
    ship->rotation = kiln_quat_multiply(rotation, ship->rotation);
    ship->bank += (-kiln_quat_rotate(kiln_quat_inverse(ship->rotation), desired).x - ship->bank) *
                  damping_factor(3);
    ship->actor.velocity = kiln_scale(forward_vector(ship->rotation), ship->config->speed);
}

// Fires in bursts when lined up with the player. The number of fighters that may fire at once is
// limited, however large the swarm is.
static void update_gun(game_state *game, fighter *enemy) {
    const wave_config *waves = &game->config.waves;
    ship_state *ship = &enemy->ship;
    kiln_vec3 aim = aim_point(game, enemy);
    bool is_lined_up =
        game->player.ship.actor.health > 0 &&
        angle_between(forward_vector(ship->rotation), direction_to(ship->actor.position, aim)) <
            ship->config->gun.cone;
    if (is_lined_up && enemy->burst_cooldown <= 0 &&
        (float)game->shooter_count + 1 <=
            waves->max_shooters + waves->shooters_per_wave * (float)(game->wave - 1)) {
        enemy->burst_left = enemy->type->burst_seconds;
        enemy->burst_cooldown =
            enemy->burst_left + enemy->type->rest_seconds * random_range(game->context, 0.7f, 1.3f);
        game->shooter_count++;
    }
    fire_guns(game, ship, aim, is_lined_up && enemy->burst_left > 0);
}

// Kills the fighter and removes its body. The wreck tumbles briefly before it disappears.
static void wreck_fighter(game_state *game, fighter *enemy) {
    ship_state *ship = &enemy->ship;
    ship->actor.health = 0;
    kiln_world_remove(game->world, ship->body);
    play_cue(game, &game->config.cues.explosion, ship->actor.position,
             kiln_scale(ship->actor.velocity, 0.5f), ship->actor.radius / 10);
    set_state(game, enemy, WRECKED);
}

// Integrates the position, and wrecks the fighter if it hits scenery.
static void move_fighter(game_state *game, fighter *enemy) {
    target *actor = &enemy->ship.actor;
    kiln_segment path = {actor->position,
                         kiln_add_scaled(actor->position, actor->velocity, KILN_STEP_SECONDS)};
    actor->position = path.to;
    sync_ship_body(&enemy->ship, game->world);
    kiln_hit hit;
    if (enemy->state != WRECKED &&
        kiln_world_cast_segment(game->world, &path, (kiln_filter){.mask = SCENERY}, &hit))
        wreck_fighter(game, enemy);
}

// Runs one step of a fighter: its timers, steering, movement, state change and gun. `should_probe`
// says whether it checks for obstacles in this step.
static void update_fighter(game_state *game, fighter *enemy, bool should_probe) {
    ship_state *ship = &enemy->ship;
    begin_ship_step(ship); // saves its transform for interpolation
    enemy->seconds += KILN_STEP_SECONDS;
    enemy->burst_left -= KILN_STEP_SECONDS;
    enemy->burst_cooldown -= KILN_STEP_SECONDS;
    if (should_probe) probe_obstacles(game, enemy);
    if (enemy->state == WRECKED)
        ship->bank += 12 * KILN_STEP_SECONDS;
    else
        steer_fighter(game, enemy);
    move_fighter(game, enemy);
    fighter_state next = next_state(game, enemy);
    if (next != enemy->state) set_state(game, enemy, next);
    if (enemy->state == ATTACKING) update_gun(game, enemy);
    if (enemy->state == ABSENT)
        play_cue(game, &game->config.cues.explosion, ship->actor.position,
                 kiln_scale(ship->actor.velocity, 0.2f), ship->actor.radius / 6);
}

void update_fighters(game_state *game) {
    enum { PROBE_INTERVAL = 8 };
    game->shooter_count = 0;
    for (int i = 0; i < MAX_FIGHTERS; i++) game->shooter_count += game->fighters[i].burst_left > 0;
    for (uint32_t i = 0; i < MAX_FIGHTERS; i++)
        if (game->fighters[i].state != ABSENT)
            update_fighter(game, &game->fighters[i],
                           (game->context->steps + i) % PROBE_INTERVAL == 0);
}

void damage_fighter(game_state *game, fighter *enemy, float damage) {
    target *actor = &enemy->ship.actor;
    if (actor->health <= 0) return;
    actor->since_hit = 0;
    actor->health -= damage;
    if (actor->health > 0) return;
    wreck_fighter(game, enemy);
    game->stats.kills++;
    add_score(game, enemy->type->score);
    drop_pickup(game, actor->position);
}

void damage_fighters_in_radius(game_state *game, kiln_vec3 centre, float range, float damage) {
    for (fighter *enemy = game->fighters; enemy < game->fighters + MAX_FIGHTERS; enemy++)
        if (kiln_distance(enemy->ship.actor.position, centre) < range)
            damage_fighter(game, enemy, damage);
}

// Returns the fighter that owns a collision body, or NULL. Scenery has to be ruled out first,
// because the stage's bodies have user pointers too.
fighter *fighter_from_body(const game_state *game, kiln_body body) {
    bool is_scenery = kiln_stage_node_of(game->context->stage, body) != KILN_NONE;
    return is_scenery ? NULL : kiln_world_user(game->world, body);
}

uint32_t count_live_fighters(const game_state *game) {
    uint32_t count = 0;
    for (int i = 0; i < MAX_FIGHTERS; i++) count += game->fighters[i].ship.actor.health > 0;
    return count;
}
