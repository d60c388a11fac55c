// Enemy fighter AI, as a state machine:
//
//     launching -> approaching <-> attacking -> evading -> approaching
//     any -> wrecked -> absent
#include "game.h"

static const float LAUNCH_SECONDS = 1.2f, WRECK_SECONDS = 0.7f;

// Enters an AI state. Approaching and evading each pick a new random steering direction.
static void set_state(game_state *game, fighter *f, fighter_state state) {
    f->state = state;
    f->seconds = f->burst_left = 0;
    game->stats.fighter_states[f->type - game->config.fighter_types][state]++;
    if (state != APPROACHING && state != EVADING) return;
    f->steer_direction = random_direction(game->context);
    if (state == APPROACHING) return;
    // It breaks off sideways, since turning straight back would carry it through the player.
    kiln_vec3 away = direction_to(game->player.ship.hull.position, f->ship.hull.position);
    f->steer_direction = kiln_normalize(
        kiln_add_scaled(kiln_normalize(kiln_cross(away, f->steer_direction)), away, 0.5f));
}

void spawn_fighter(game_state *game, fighter *f, const fighter_type *type, kiln_vec3 position,
                   kiln_vec3 direction) {
    *f = (fighter){
        .ship = spawn_ship(game->world, &type->ship, position,
                           kiln_quat_look_rotation(direction, random_direction(game->context)),
                           FIGHTERS, f),
        .type = type,
        .steer_direction = direction};
    set_state(game, f, LAUNCHING);
}

// Returns the state that the fighter should be in, given its timer and its distance to the player.
static fighter_state next_state(const game_state *game, const fighter *f) {
    const fighter_type *type = f->type;
    float distance = kiln_distance(f->ship.hull.position, game->player.ship.hull.position);
    if (f->state == WRECKED) return f->seconds < WRECK_SECONDS ? WRECKED : ABSENT;
    if (f->state == LAUNCHING) return f->seconds < LAUNCH_SECONDS ? LAUNCHING : APPROACHING;
    if (distance < type->evade_range) return EVADING;
    if (f->state == EVADING && f->seconds < type->evade_seconds) return EVADING;
    return f->state != EVADING && distance < type->attack_range ? ATTACKING : APPROACHING;
}

// Returns where to aim in order to hit the moving player.
static kiln_vec3 aim_point(const game_state *game, const fighter *f) {
    return lead_target(f->ship.hull.position, f->ship.config->gun.speed, &game->player.ship.hull);
}

static kiln_vec3 desired_direction(const game_state *game, const fighter *f) {
    kiln_vec3 origin = f->ship.hull.position;
    if (kiln_dot(f->avoid_direction, f->avoid_direction) > 0) return f->avoid_direction;
    if (f->state == ATTACKING) return direction_to(origin, aim_point(game, f));
    if (f->state != APPROACHING) return f->steer_direction;
    // Each fighter heads for its own point near the player, so that the swarm spreads out.
    return direction_to(origin, kiln_add_scaled(game->player.ship.hull.position, f->steer_direction,
                                                f->type->attack_range / 2));
}

// Casts a ray along the velocity, and sets the avoidance direction if it hits scenery.
static void probe_obstacles(const game_state *game, fighter *f) {
    const target *hull = &f->ship.hull;
    kiln_segment path = {hull->position, kiln_add_scaled(hull->position, hull->velocity, 1.3f)};
    kiln_hit hit;
    f->avoid_direction =
        kiln_world_cast_segment(game->world, &path, (kiln_filter){.mask = SCENERY}, &hit)
            ? kiln_normalize(kiln_add_scaled(hit.normal, up_vector(f->ship.rotation), 0.6f))
            : kiln_v3(0, 0, 0);
}

// Rotates toward the desired direction at the ship's turn rate, and banks into the turn.
static void steer_fighter(const game_state *game, fighter *f) {
    ship *c = &f->ship;
    kiln_vec3 desired = desired_direction(game, f);
    kiln_quat rotation = rotation_toward(forward_vector(c->rotation), desired,
                                         c->config->turn_rate * KILN_STEP_SECONDS);
    c->rotation = kiln_quat_multiply(rotation, c->rotation);
    c->bank += (-kiln_quat_rotate(kiln_quat_inverse(c->rotation), desired).x - c->bank) *
               damping_factor(3);
    c->hull.velocity = kiln_scale(forward_vector(c->rotation), c->config->speed);
}

// Fires in bursts when lined up with the player. The number of fighters that may fire at once is
// limited, however large the swarm is.
static void update_gun(game_state *game, fighter *f) {
    const wave_config *waves = &game->config.waves;
    ship *c = &f->ship;
    kiln_vec3 aim = aim_point(game, f);
    bool is_lined_up = game->player.ship.hull.health > 0 &&
                       angle_between(forward_vector(c->rotation),
                                     direction_to(c->hull.position, aim)) < c->config->gun.cone;
    if (is_lined_up && f->burst_cooldown <= 0 &&
        (float)game->shooter_count + 1 <=
            waves->max_shooters + waves->shooters_per_wave * (float)(game->wave - 1)) {
        f->burst_left = f->type->burst_seconds;
        f->burst_cooldown =
            f->burst_left + f->type->rest_seconds * random_range(game->context, 0.7f, 1.3f);
        game->shooter_count++;
    }
    fire_guns(game, c, aim, is_lined_up && f->burst_left > 0);
}

// Kills the fighter and removes its body. The wreck tumbles briefly before it disappears.
static void wreck_fighter(game_state *game, fighter *f) {
    ship *c = &f->ship;
    c->hull.health = 0;
    kiln_world_remove(game->world, c->body);
    play_cue(game, &game->config.cues.explosion, c->hull.position,
             kiln_scale(c->hull.velocity, 0.5f), c->hull.radius / 10);
    set_state(game, f, WRECKED);
}

// Integrates the position, and wrecks the fighter if it hits scenery.
static void move_fighter(game_state *game, fighter *f) {
    target *hull = &f->ship.hull;
    kiln_segment path = {hull->position,
                         kiln_add_scaled(hull->position, hull->velocity, KILN_STEP_SECONDS)};
    hull->position = path.to;
    finish_move(&f->ship, game->world);
    kiln_hit hit;
    if (f->state != WRECKED &&
        kiln_world_cast_segment(game->world, &path, (kiln_filter){.mask = SCENERY}, &hit))
        wreck_fighter(game, f);
}

static void update_fighter(game_state *game, fighter *f, bool should_probe) {
    ship *c = &f->ship;
    begin_move(c);
    f->seconds += KILN_STEP_SECONDS;
    f->burst_left -= KILN_STEP_SECONDS;
    f->burst_cooldown -= KILN_STEP_SECONDS;
    if (should_probe) probe_obstacles(game, f);
    if (f->state == WRECKED)
        c->bank += 12 * KILN_STEP_SECONDS;
    else
        steer_fighter(game, f);
    move_fighter(game, f);
    fighter_state next = next_state(game, f);
    if (next != f->state) set_state(game, f, next);
    if (f->state == ATTACKING) update_gun(game, f);
    if (f->state == ABSENT)
        play_cue(game, &game->config.cues.explosion, c->hull.position,
                 kiln_scale(c->hull.velocity, 0.2f), c->hull.radius / 6);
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

void damage_fighter(game_state *game, fighter *f, float damage) {
    target *hull = &f->ship.hull;
    if (hull->health <= 0) return;
    hull->since_hit = 0;
    hull->health -= damage;
    if (hull->health > 0) return;
    wreck_fighter(game, f);
    game->stats.kills++;
    add_score(game, f->type->score);
    drop_pickup(game, hull->position);
}

void damage_fighters_in_radius(game_state *game, kiln_vec3 centre, float range, float damage) {
    for (fighter *f = game->fighters; f < game->fighters + MAX_FIGHTERS; f++)
        if (kiln_distance(f->ship.hull.position, centre) < range) damage_fighter(game, f, damage);
}

// Returns the fighter that owns a collision body, or NULL. Scenery has to be ruled out first,
// because the stage's bodies have user pointers too.
fighter *fighter_from_body(const game_state *game, kiln_body body) {
    bool is_scenery = kiln_stage_node_of(game->context->stage, body) != KILN_NONE;
    return is_scenery ? NULL : kiln_world_user(game->world, body);
}

uint32_t count_live_fighters(const game_state *game) {
    uint32_t count = 0;
    for (int i = 0; i < MAX_FIGHTERS; i++) count += game->fighters[i].ship.hull.health > 0;
    return count;
}
