// Wyvern AI. A wyvern circles its tower or raids the palace. Once alerted it makes attack runs at
// the rider: it chases, fires, evades and comes round again.
#include "game.h"

#define CLEARANCE 9.0f       // preferred height above the ground
#define EVADE_DISTANCE 16.0f // from its target, plus its own radius

// Returns the state that a wyvern returns to: the boss chases, guards patrol, and the rest raid.
static ai_state default_state(const enemy *wyvern) {
    return wyvern->type->is_boss ? CHASE : wyvern->home && is_alive(wyvern->home) ? PATROL : RAID;
}

// Spawns a wyvern above a tower. Returns NULL if there is no free slot.
enemy *spawn_wyvern(game_state *game, const enemy_type *type, const enemy *tower) {
    kiln_vec3 direction = random_direction(game->context),
              position = kiln_add_scaled(tower->position, direction, 12);
    position.y =
        kiln_max(position.y, surface_height(game, position)) + tower->type->radius + CLEARANCE;
    enemy *wyvern = spawn_enemy(game, type, position);
    if (!wyvern) return NULL;
    wyvern->heading = rotate_toward(wyvern->heading, kiln_v3(direction.x, 0, direction.z), TWO_PI);
    wyvern->home = type->raids ? NULL : tower;
    set_state(game, wyvern, default_state(wyvern));
    return wyvern;
}

// Crossfades to the animation clip for the current AI state.
void play_wyvern_clip(enemy *wyvern) {
    const enemy_type *type = wyvern->type;
    uint32_t clip = wyvern->state == ATTACK  ? type->attack_clip
                    : wyvern->state == DYING ? type->death_clip
                                             : type->fly_clip;
    if (wyvern->state == FROZEN ||
        (wyvern->fader.count > 0 && wyvern->fader.playbacks->clip == clip))
        return;
    bool flies = clip == type->fly_clip;
    // Larger wings beat more slowly.
    kiln_crossfade_to(&wyvern->fader,
                      kiln_play(type->model.asset, clip, flies ? KILN_LOOP : KILN_ONCE,
                                flies ? 1.3f / sqrtf(type->scale) : 1),
                      0.15f);
}

// Steers toward `goal` at the wyvern's turn rate, and climbs to avoid the terrain ahead.
static void fly_toward(game_state *game, enemy *wyvern, kiln_vec3 goal, float speed_factor) {
    const enemy_type *type = wyvern->type;
    kiln_vec3 direction = direction_to(wyvern->position, goal),
              look_ahead = kiln_add_scaled(wyvern->position, wyvern->heading, 25);
    float height_deficit = surface_height(game, look_ahead) + CLEARANCE - wyvern->position.y;
    direction.y = kiln_clamp(kiln_max(direction.y, height_deficit / 20), -0.6f, 0.8f);
    kiln_vec3 heading = rotate_toward(wyvern->heading, direction, type->turn_rate * STEP);
    wyvern->bank =
        smooth_toward(wyvern->bank, -0.45f * kiln_cross(wyvern->heading, heading).y / STEP, 4);
    wyvern->heading = heading;
    wyvern->velocity =
        kiln_lerp(wyvern->velocity, kiln_scale(heading, type->speed * speed_factor), 4 * STEP);
}

// Circles the home tower, and starts a chase if it sees the rider or the tower falls.
static void update_patrol(game_state *game, enemy *wyvern) {
    const float radius = 34, height = 14;
    kiln_vec3 centre = wyvern->home->position, rider_position = game->rider.current.position;
    float angle = atan2f(wyvern->position.x - centre.x, wyvern->position.z - centre.z) + 0.6f;
    fly_toward(game, wyvern,
               kiln_add(centre, kiln_v3(radius * sinf(angle), height, radius * cosf(angle))), 0.6f);
    if (!is_alive(wyvern->home)) {
        set_state(game, wyvern, CHASE);
    } else if (kiln_distance(wyvern->position, rider_position) < wyvern->type->sight_range &&
               has_line_of_sight(game, wyvern->position, rider_position)) {
        play_cue(game, &wyvern->type->alarm, wyvern->position);
        set_state(game, wyvern, CHASE);
    }
}

static kiln_vec3 attack_target(const game_state *game, const enemy *wyvern) {
    return wyvern->attacks_palace ? game->config.palace.centre : game->rider.current.position;
}

// Picks a point to one side and above the target, which clears the palace's dome, and evades to it.
static void start_evading(game_state *game, enemy *wyvern) {
    kiln_vec3 side = kiln_normalize(kiln_cross(wyvern->heading, UP));
    wyvern->goal = kiln_add_scaled(wyvern->position, side,
                                   random_range(game->context, 0, 1) < 0.5f ? 90 : -90);
    wyvern->goal = kiln_add_scaled(wyvern->goal, wyvern->heading, -20);
    wyvern->goal.y = kiln_min(attack_target(game, wyvern).y,
                              surface_height(game, wyvern->goal) + 3 * CLEARANCE) +
                     random_range(game->context, 0, 18);
    set_state(game, wyvern, EVADE);
}

// Flies at the rider or the palace. It attacks when lined up, evades when too close, and gives up
// on a rider who escapes.
static void update_chase(game_state *game, enemy *wyvern) {
    const float max_chase_seconds = 9, max_aim_angle = 0.4f;
    wyvern->attacks_palace = wyvern->state == RAID;
    kiln_vec3 target = attack_target(game, wyvern);
    float distance = kiln_distance(wyvern->position, target);
    bool has_lost_rider =
        wyvern->state == CHASE && !wyvern->type->is_boss &&
        (distance > 1.5f * wyvern->type->sight_range || wyvern->seconds > max_chase_seconds);
    fly_toward(game, wyvern, target, 1);
    if (has_lost_rider)
        set_state(game, wyvern, default_state(wyvern));
    else if (distance < EVADE_DISTANCE + wyvern->type->radius)
        start_evading(game, wyvern);
    else if (distance < wyvern->type->range &&
             angle_between(wyvern->heading, direction_to(wyvern->position, target)) < max_aim_angle)
        set_state(game, wyvern, ATTACK);
}

// Drops a dead wyvern, and frees its slot when it hits the ground or the sea.
static void update_fall(game_state *game, enemy *wyvern) {
    wyvern->velocity = kiln_add_scaled(kiln_scale(wyvern->velocity, 1 - STEP), UP, -22 * STEP);
    float ground = surface_height(game, wyvern->position);
    if (wyvern->position.y > ground + 1) return;
    play_cue(game, ground > 0 ? &wyvern->type->projectile.impact : &game->config.cues.splash,
             wyvern->position);
    wyvern->state = ABSENT;
}

void update_wyvern(game_state *game, enemy *wyvern) {
    switch (wyvern->state) {
    case PATROL: update_patrol(game, wyvern); break;
    case CHASE:
    case RAID: update_chase(game, wyvern); break;
    case ATTACK:
        fly_toward(game, wyvern, attack_target(game, wyvern), 0.45f);
        if (fire_volley(game, wyvern)) start_evading(game, wyvern);
        break;
    case EVADE:
        fly_toward(game, wyvern, wyvern->goal, 1);
        if (wyvern->seconds > wyvern->type->reload)
            set_state(game, wyvern, wyvern->attacks_palace || wyvern->type->raids ? RAID : CHASE);
        break;
    case FROZEN:
        wyvern->velocity = kiln_lerp(wyvern->velocity, kiln_scale(UP, -1.5f), 6 * STEP);
        if (has_thawed(game, wyvern)) set_state(game, wyvern, CHASE);
        break;
    default: update_fall(game, wyvern); break;
    }
    wyvern->position = kiln_add_scaled(wyvern->position, wyvern->velocity, STEP);
    if (is_alive(wyvern))
        wyvern->position.y = kiln_max(wyvern->position.y, surface_height(game, wyvern->position) +
                                                              wyvern->type->radius / 2);
    if (wyvern->state != FROZEN)
        kiln_crossfader_advance(wyvern->type->model.asset, &wyvern->fader, STEP);
}
