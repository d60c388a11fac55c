// A wyvern circles its tower or raids the palace. Roused, it makes passes at the rider: it closes
// in, spits, breaks away and comes round again.
#include "carpet.h"

#define CLEARANCE 9.0f  // that it likes to keep over the ground
#define TOO_CLOSE 16.0f // to what it attacks, besides its own radius

static behaviour usual_business(const enemy *e) {
    return e->breed->is_boss ? CHASE : e->home && is_alive(e->home) ? PATROL : RAID;
}

enemy *hatch_wyvern(siege *s, const breed *kind, const enemy *tower) {
    kiln_vec3 way = random_direction(s->round), at = kiln_add_scaled(tower->position, way, 12);
    at.y = kiln_max(at.y, floor_under(s, at)) + tower->breed->radius + CLEARANCE;
    enemy *e = spawn_enemy(s, kind, at);
    if (!e) return NULL;
    e->heading = turn_toward(e->heading, kiln_v3(way.x, 0, way.z), FULL_TURN);
    e->home = kind->raids ? NULL : tower;
    enter(s, e, usual_business(e));
    return e;
}

void animate_wyvern(enemy *e) {
    const breed *kind = e->breed;
    uint32_t clip = e->state == ATTACK  ? kind->attack_clip
                    : e->state == DYING ? kind->death_clip
                                        : kind->fly_clip;
    if (e->state == FROZEN || (e->fader.count > 0 && e->fader.playbacks->clip == clip)) return;
    bool flies = clip == kind->fly_clip;
    // Larger wings beat more slowly.
    kiln_crossfade_to(&e->fader,
                      kiln_play(kind->model.asset, clip, flies ? KILN_LOOP : KILN_ONCE,
                                flies ? 1.3f / sqrtf(kind->scale) : 1),
                      0.15f);
}

// It climbs for the ground that is ahead of it, whatever its goal.
static void fly_toward(siege *s, enemy *e, kiln_vec3 goal, float pace) {
    const breed *kind = e->breed;
    kiln_vec3 way = way_to(e->position, goal), soon = kiln_add_scaled(e->position, e->heading, 25);
    float lack = floor_under(s, soon) + CLEARANCE - e->position.y;
    way.y = kiln_clamp(kiln_max(way.y, lack / 20), -0.6f, 0.8f);
    kiln_vec3 heading = turn_toward(e->heading, way, kind->agility * STEP);
    e->bank = eased(e->bank, -0.45f * kiln_cross(e->heading, heading).y / STEP, 4);
    e->heading = heading;
    e->velocity = kiln_lerp(e->velocity, kiln_scale(heading, kind->speed * pace), 4 * STEP);
}

static void patrol(siege *s, enemy *e) {
    const float radius = 34, height = 14;
    kiln_vec3 centre = e->home->position, rider_at = s->rider.now.position;
    float angle = atan2f(e->position.x - centre.x, e->position.z - centre.z) + 0.6f;
    fly_toward(s, e, kiln_add(centre, kiln_v3(radius * sinf(angle), height, radius * cosf(angle))),
               0.6f);
    if (!is_alive(e->home)) {
        enter(s, e, CHASE);
    } else if (kiln_distance(e->position, rider_at) < e->breed->sight &&
               is_in_sight(s, e->position, rider_at)) {
        play_cue(s, &e->breed->alarm, e->position);
        enter(s, e, CHASE);
    }
}

static kiln_vec3 prey_of(const siege *s, const enemy *e) {
    return e->attacks_palace ? s->lore.palace.heart : s->rider.now.position;
}

// To one side and upward, and so clear of the palace's dome.
static void break_away(siege *s, enemy *e) {
    kiln_vec3 side = kiln_normalize(kiln_cross(e->heading, UP));
    e->goal = kiln_add_scaled(e->position, side, random_between(s->round, 0, 1) < 0.5f ? 90 : -90);
    e->goal = kiln_add_scaled(e->goal, e->heading, -20);
    e->goal.y = kiln_min(prey_of(s, e).y, floor_under(s, e->goal) + 3 * CLEARANCE) +
                random_between(s->round, 0, 18);
    enter(s, e, EVADE);
}

static void close_in(siege *s, enemy *e) {
    const float patience = 9, widest_aim = 0.4f;
    e->attacks_palace = e->state == RAID;
    kiln_vec3 prey = prey_of(s, e);
    float distance = kiln_distance(e->position, prey);
    bool has_lost_rider = e->state == CHASE && !e->breed->is_boss &&
                          (distance > 1.5f * e->breed->sight || e->seconds > patience);
    fly_toward(s, e, prey, 1);
    if (has_lost_rider)
        enter(s, e, usual_business(e));
    else if (distance < TOO_CLOSE + e->breed->radius)
        break_away(s, e);
    else if (distance < e->breed->range &&
             angle_between(e->heading, way_to(e->position, prey)) < widest_aim)
        enter(s, e, ATTACK);
}

static void fall(siege *s, enemy *e) {
    e->velocity = kiln_add_scaled(kiln_scale(e->velocity, 1 - STEP), UP, -22 * STEP);
    float ground = floor_under(s, e->position);
    if (e->position.y > ground + 1) return;
    play_cue(s, ground > 0 ? &e->breed->missile.impact : &s->lore.cues.splash, e->position);
    e->state = ABSENT;
}

void step_wyvern(siege *s, enemy *e) {
    switch (e->state) {
    case PATROL: patrol(s, e); break;
    case CHASE:
    case RAID: close_in(s, e); break;
    case ATTACK:
        fly_toward(s, e, prey_of(s, e), 0.45f);
        if (fire_volley(s, e)) break_away(s, e);
        break;
    case EVADE:
        fly_toward(s, e, e->goal, 1);
        if (e->seconds > e->breed->reload)
            enter(s, e, e->attacks_palace || e->breed->raids ? RAID : CHASE);
        break;
    case FROZEN:
        e->velocity = kiln_lerp(e->velocity, kiln_scale(UP, -1.5f), 6 * STEP);
        if (has_thawed(s, e)) enter(s, e, CHASE);
        break;
    default: fall(s, e); break;
    }
    e->position = kiln_add_scaled(e->position, e->velocity, STEP);
    if (is_alive(e))
        e->position.y = kiln_max(e->position.y, floor_under(s, e->position) + e->breed->radius / 2);
    if (e->state != FROZEN) kiln_crossfader_advance(e->breed->model.asset, &e->fader, STEP);
}
