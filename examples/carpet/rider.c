// Flying the carpet, and the camera that follows it.
#include "carpet.h"

#define STEEPEST_LOOK 1.25f // radians
#define CUSHION 3.5f        // the height under which the ground and the sea push the carpet up

float haste_of(const siege *s) {
    return s->rider.lasts[HASTE] > 0 ? s->lore.spells[HASTE].power : 1;
}

bool is_at_palace(const siege *s) {
    return kiln_distance(s->rider.now.position, s->lore.palace.heart) < s->lore.palace.refuge;
}

// Behind and above, trailing a little, and drawn in where something would hide the rider.
static void place_eye(siege *s) {
    bearing *b = &s->rider.now;
    kiln_vec3 ahead = ahead_of(b), over = kiln_cross(right_of(b), ahead);
    kiln_vec3 eye = kiln_add_scaled(kiln_add_scaled(b->position, ahead, -7), over, 2.4f);
    kiln_segment boom = {b->position, kiln_add_scaled(eye, s->rider.velocity, -0.03f)};
    stop_short(s, &boom, SCENERY | TOWERS);
    b->eye = kiln_lerp(boom.from, boom.to, 0.88f);
}

void place_rider(siege *s, bearing where) {
    s->rider.now = where;
    s->rider.velocity = kiln_v3(0, 0, 0);
    place_eye(s);
    s->rider.before = s->rider.now;
}

void begin_rider(siege *s) {
    s->rider.health = s->tally.least_health = s->lore.rider.health;
    s->rider.mana = s->lore.rider.mana;
    s->rider.chosen = LIGHTNING;
    place_rider(s, (bearing){.position = s->lore.rider.start, .pitch = -0.08f});
}

static void look_about(siege *s) {
    const game_round *round = s->round;
    bearing *b = &s->rider.now;
    float turn = kiln_axis_value(round->input, TURN) * round->look_speed.x,
          tilt = kiln_axis_value(round->input, TILT) * round->look_speed.y;
    b->yaw -= turn * TURN_RATE * STEP;
    b->pitch = kiln_clamp(b->pitch + tilt * TURN_RATE * STEP, -STEEPEST_LOOK, STEEPEST_LOOK);
    float lean =
        0.4f * kiln_axis_value(round->input, STRAFE) + 0.35f * kiln_clamp(turn, -1.5f, 1.5f);
    b->bank = eased(b->bank, lean, 5);
}

static kiln_vec3 wanted_velocity(const siege *s) {
    const kiln_input *input = s->round->input;
    const bearing *b = &s->rider.now;
    kiln_vec3 way = kiln_scale(ahead_of(b), kiln_axis_value(input, ADVANCE));
    way = kiln_add_scaled(way, right_of(b), kiln_axis_value(input, STRAFE));
    way.y += kiln_axis_value(input, CLIMB);
    kiln_vec3 wanted =
        kiln_scale(way, s->lore.rider.speed * haste_of(s) / kiln_max(kiln_length(way), 1));

    // The limits are winds that grow, and not walls.
    kiln_vec3 at = b->position, soon = kiln_add_scaled(at, s->rider.velocity, 0.3f);
    float clearance = at.y - kiln_max(floor_under(s, at), floor_under(s, soon)),
          beyond = hypotf(at.x, at.z) - s->lore.rider.bounds;
    wanted.y = kiln_min(wanted.y, 2 * (s->lore.rider.ceiling - at.y));
    wanted.y = kiln_max(wanted.y, 1.5f * (CUSHION - clearance));
    return kiln_add_scaled(wanted, kiln_normalize(kiln_v3(at.x, 0, at.z)),
                           -3 * kiln_max(beyond, 0));
}

static kiln_vec3 along_surface(kiln_vec3 v, kiln_vec3 normal) {
    return kiln_add_scaled(v, normal, -kiln_min(kiln_dot(v, normal), 0));
}

// Sweeps the rider's sphere, and slides it along whatever it meets.
static void glide(siege *s) {
    const float skin = 0.02f, bump_speed = 12;
    rider *r = &s->rider;
    kiln_vec3 move = kiln_scale(r->velocity, STEP), *at = &r->now.position;
    for (int i = 0; i < 3; i++) {
        kiln_capsule sphere = kiln_sphere(*at, s->lore.rider.radius);
        kiln_hit hit;
        if (!kiln_world_sweep(s->world, &sphere, move, (kiln_filter){0}, &hit)) {
            *at = kiln_add(*at, move);
            break;
        }
        if (-kiln_dot(r->velocity, hit.normal) > bump_speed)
            play_cue(s, &s->lore.cues.bump, hit.position);
        *at = kiln_add_scaled(kiln_add_scaled(*at, move, hit.fraction), hit.normal,
                              skin - kiln_min(hit.distance, 0));
        move = along_surface(kiln_scale(move, 1 - hit.fraction), hit.normal);
        r->velocity = along_surface(r->velocity, hit.normal);
    }
    at->y = kiln_max(at->y, s->lore.rider.radius);
}

static void recover(siege *s) {
    const lore *known = &s->lore;
    rider *r = &s->rider;
    bool is_home = is_at_palace(s);
    float mana_rate = known->rider.mana_rate + (is_home ? known->palace.mana_rate : 0),
          health_rate = is_home ? known->palace.health_rate : 0;
    if (r->lasts[HEAL] > 0) health_rate += known->spells[HEAL].power / known->spells[HEAL].seconds;
    r->mana = kiln_min(r->mana + mana_rate * STEP, known->rider.mana);
    r->health = kiln_min(r->health + health_rate * STEP, known->rider.health);
}

void step_rider(siege *s) {
    rider *r = &s->rider;
    r->before = r->now;
    if (r->health > 0) {
        look_about(s);
        r->velocity = kiln_lerp(r->velocity, wanted_velocity(s), 3.2f * STEP);
        recover(s);
    } else {
        r->velocity = kiln_add_scaled(kiln_scale(r->velocity, 1 - STEP), UP, -14 * STEP);
        r->now.bank += 5 * STEP;
    }
    glide(s);
    if (r->health > 0) place_eye(s);
}

void hurt_rider(siege *s, float damage, kiln_vec3 from) {
    if (s->is_over) return;
    s->rider.health = kiln_max(s->rider.health - damage, 0);
    s->tally.least_health = kiln_min(s->tally.least_health, s->rider.health);
    s->show.wounded = s->round->steps;
    s->show.wound_from = from;
    play_cue(s, &s->lore.cues.hurt, s->rider.now.position);
}
