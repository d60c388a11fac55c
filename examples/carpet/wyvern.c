// Wyvern AI. A wyvern circles its tower or raids the palace. Once alerted it makes attack runs at
// the rider: it chases, fires, evades and comes round again.
#include "game.h"

#define CLEARANCE 9.0f       // preferred height above the ground
#define EVADE_DISTANCE 16.0f // from its target, plus its own radius

// Returns the state that a wyvern returns to: the boss chases, guards patrol, and the rest raid.
static ai_state default_state(const enemy *e) {
    return e->type->is_boss ? CHASE : e->home && is_alive(e->home) ? PATROL : RAID;
}

// Spawns a wyvern above a tower. Returns NULL if there is no free slot.
enemy *spawn_wyvern(game_state *game, const enemy_type *type, const enemy *tower) {
    kiln_vec3 direction = random_direction(game->context),
              position = kiln_add_scaled(tower->position, direction, 12);
    position.y =
        kiln_max(position.y, surface_height(game, position)) + tower->type->radius + CLEARANCE;
    enemy *e = spawn_enemy(game, type, position);
    if (!e) return NULL;
    e->heading = rotate_toward(e->heading, kiln_v3(direction.x, 0, direction.z), TWO_PI);
    e->home = type->raids ? NULL : tower;
    set_state(game, e, default_state(e));
    return e;
}

// Crossfades to the animation clip for the current AI state.
void play_wyvern_clip(enemy *e) {
    const enemy_type *type = e->type;
    uint32_t clip = e->state == ATTACK  ? type->attack_clip
                    : e->state == DYING ? type->death_clip
                                        : type->fly_clip;
    if (e->state == FROZEN || (e->fader.count > 0 && e->fader.playbacks->clip == clip)) return;
    bool flies = clip == type->fly_clip;
    // Larger wings beat more slowly.
    kiln_crossfade_to(&e->fader,
                      kiln_play(type->model.asset, clip, flies ? KILN_LOOP : KILN_ONCE,
                                flies ? 1.3f / sqrtf(type->scale) : 1),
                      0.15f);
}

// Steers toward `goal` at the wyvern's turn rate, and climbs to avoid the terrain ahead.
static void fly_toward(game_state *game, enemy *e, kiln_vec3 goal, float speed_factor) {
    const enemy_type *type = e->type;
    kiln_vec3 direction = direction_to(e->position, goal),
              look_ahead = kiln_add_scaled(e->position, e->heading, 25);
    float height_deficit = surface_height(game, look_ahead) + CLEARANCE - e->position.y;
    direction.y = kiln_clamp(kiln_max(direction.y, height_deficit / 20), -0.6f, 0.8f);
    kiln_vec3 heading = rotate_toward(e->heading, direction, type->turn_rate * STEP);
    e->bank = smooth_toward(e->bank, -0.45f * kiln_cross(e->heading, heading).y / STEP, 4);
    e->heading = heading;
    e->velocity = kiln_lerp(e->velocity, kiln_scale(heading, type->speed * speed_factor), 4 * STEP);
}

// Circles the home tower, and starts a chase if it sees the rider or the tower falls.
static void update_patrol(game_state *game, enemy *e) {
    const float radius = 34, height = 14;
    kiln_vec3 centre = e->home->position, rider_position = game->rider.current.position;
    float angle = atan2f(e->position.x - centre.x, e->position.z - centre.z) + 0.6f;
    fly_toward(game, e,
               kiln_add(centre, kiln_v3(radius * sinf(angle), height, radius * cosf(angle))), 0.6f);
    if (!is_alive(e->home)) {
        set_state(game, e, CHASE);
    } else if (kiln_distance(e->position, rider_position) < e->type->sight_range &&
               has_line_of_sight(game, e->position, rider_position)) {
        play_cue(game, &e->type->alarm, e->position);
        set_state(game, e, CHASE);
    }
}

static kiln_vec3 attack_target(const game_state *game, const enemy *e) {
    return e->attacks_palace ? game->config.palace.centre : game->rider.current.position;
}

// Picks a point to one side and above the target, which clears the palace's dome, and evades to it.
static void start_evading(game_state *game, enemy *e) {
    kiln_vec3 side = kiln_normalize(kiln_cross(e->heading, UP));
    e->goal =
        kiln_add_scaled(e->position, side, random_range(game->context, 0, 1) < 0.5f ? 90 : -90);
    e->goal = kiln_add_scaled(e->goal, e->heading, -20);
    e->goal.y = kiln_min(attack_target(game, e).y, surface_height(game, e->goal) + 3 * CLEARANCE) +
                random_range(game->context, 0, 18);
    set_state(game, e, EVADE);
}

// Flies at the rider or the palace. It attacks when lined up, evades when too close, and gives up
// on a rider who escapes.
static void update_chase(game_state *game, enemy *e) {
    const float max_chase_seconds = 9, max_aim_angle = 0.4f;
    e->attacks_palace = e->state == RAID;
    kiln_vec3 target = attack_target(game, e);
    float distance = kiln_distance(e->position, target);
    bool has_lost_rider =
        e->state == CHASE && !e->type->is_boss &&
        (distance > 1.5f * e->type->sight_range || e->seconds > max_chase_seconds);
    fly_toward(game, e, target, 1);
    if (has_lost_rider)
        set_state(game, e, default_state(e));
    else if (distance < EVADE_DISTANCE + e->type->radius)
        start_evading(game, e);
    else if (distance < e->type->range &&
             angle_between(e->heading, direction_to(e->position, target)) < max_aim_angle)
        set_state(game, e, ATTACK);
}

// Drops a dead wyvern, and frees its slot when it hits the ground or the sea.
static void update_fall(game_state *game, enemy *e) {
    e->velocity = kiln_add_scaled(kiln_scale(e->velocity, 1 - STEP), UP, -22 * STEP);
    float ground = surface_height(game, e->position);
    if (e->position.y > ground + 1) return;
    play_cue(game, ground > 0 ? &e->type->projectile.impact : &game->config.cues.splash,
             e->position);
    e->state = ABSENT;
}

void update_wyvern(game_state *game, enemy *e) {
    switch (e->state) {
    case PATROL: update_patrol(game, e); break;
    case CHASE:
    case RAID: update_chase(game, e); break;
    case ATTACK:
        fly_toward(game, e, attack_target(game, e), 0.45f);
        if (fire_volley(game, e)) start_evading(game, e);
        break;
    case EVADE:
        fly_toward(game, e, e->goal, 1);
        if (e->seconds > e->type->reload)
            set_state(game, e, e->attacks_palace || e->type->raids ? RAID : CHASE);
        break;
    case FROZEN:
        e->velocity = kiln_lerp(e->velocity, kiln_scale(UP, -1.5f), 6 * STEP);
        if (has_thawed(game, e)) set_state(game, e, CHASE);
        break;
    default: update_fall(game, e); break;
    }
    e->position = kiln_add_scaled(e->position, e->velocity, STEP);
    if (is_alive(e))
        e->position.y =
            kiln_max(e->position.y, surface_height(game, e->position) + e->type->radius / 2);
    if (e->state != FROZEN) kiln_crossfader_advance(e->type->model.asset, &e->fader, STEP);
}
