// How an enemy fighter behaves.
//
//     launching -> approaching <-> attacking -> evading -> approaching
//     any -> wrecked -> absent
#include "battle.h"

static const float LAUNCH_SECONDS = 1.2f, WRECK_SECONDS = 0.7f;

static void enter(battle *b, fighter *f, fighter_state state) {
    f->state = state;
    f->seconds = f->burst = 0;
    b->tally.fighter_states[f->breed - b->rules.breeds][state]++;
    if (state != APPROACHING && state != EVADING) return;
    f->own_way = random_direction(b->round);
    if (state == APPROACHING) return;
    // It breaks off sideways, since turning straight back would carry it through the player.
    kiln_vec3 away = way_to(b->pilot.craft.hull.position, f->craft.hull.position);
    f->own_way =
        kiln_normalize(kiln_add_scaled(kiln_normalize(kiln_cross(away, f->own_way)), away, 0.5f));
}

void launch_fighter(battle *b, fighter *f, const breed *kind, kiln_vec3 position, kiln_vec3 way) {
    *f = (fighter){.craft = launch_craft(b->world, &kind->design, position,
                                         kiln_quat_look_rotation(way, random_direction(b->round)),
                                         FIGHTERS, f),
                   .breed = kind,
                   .own_way = way};
    enter(b, f, LAUNCHING);
}

static fighter_state next_state(const battle *b, const fighter *f) {
    const breed *kind = f->breed;
    float distance = kiln_distance(f->craft.hull.position, b->pilot.craft.hull.position);
    if (f->state == WRECKED) return f->seconds < WRECK_SECONDS ? WRECKED : ABSENT;
    if (f->state == LAUNCHING) return f->seconds < LAUNCH_SECONDS ? LAUNCHING : APPROACHING;
    if (distance < kind->evade_range) return EVADING;
    if (f->state == EVADING && f->seconds < kind->evade_seconds) return EVADING;
    return f->state != EVADING && distance < kind->attack_range ? ATTACKING : APPROACHING;
}

static kiln_vec3 aim_of(const battle *b, const fighter *f) {
    return lead_on(f->craft.hull.position, f->craft.design->gun.speed, &b->pilot.craft.hull);
}

static kiln_vec3 wanted_way(const battle *b, const fighter *f) {
    kiln_vec3 here = f->craft.hull.position;
    if (kiln_dot(f->swerve, f->swerve) > 0) return f->swerve;
    if (f->state == ATTACKING) return way_to(here, aim_of(b, f));
    if (f->state != APPROACHING) return f->own_way;
    // Each makes for a place of its own near the player, so that the swarm fans out.
    return way_to(here, kiln_add_scaled(b->pilot.craft.hull.position, f->own_way,
                                        f->breed->attack_range / 2));
}

static void look_ahead(const battle *b, fighter *f) {
    const target *hull = &f->craft.hull;
    kiln_segment path = {hull->position, kiln_add_scaled(hull->position, hull->velocity, 1.3f)};
    kiln_hit hit;
    f->swerve = kiln_world_cast_segment(b->world, &path, (kiln_filter){.mask = SCENERY}, &hit)
                    ? kiln_normalize(kiln_add_scaled(hit.normal, up_of(f->craft.rotation), 0.6f))
                    : kiln_v3(0, 0, 0);
}

static void steer(const battle *b, fighter *f) {
    craft *c = &f->craft;
    kiln_vec3 wanted = wanted_way(b, f);
    kiln_quat turn =
        shortest_turn(forward_of(c->rotation), wanted, c->design->turn_rate * KILN_STEP_SECONDS);
    c->rotation = kiln_quat_multiply(turn, c->rotation);
    c->bank += (-kiln_quat_rotate(kiln_quat_inverse(c->rotation), wanted).x - c->bank) * easing(3);
    c->hull.velocity = kiln_scale(forward_of(c->rotation), c->design->speed);
}

// Only so many may be firing at once, however large the swarm, and each rests after its burst.
static void shoot(battle *b, fighter *f) {
    const wave_rules *waves = &b->rules.waves;
    craft *c = &f->craft;
    kiln_vec3 aim = aim_of(b, f);
    bool is_lined_up =
        b->pilot.craft.hull.health > 0 &&
        angle_between(forward_of(c->rotation), way_to(c->hull.position, aim)) < c->design->gun.cone;
    if (is_lined_up && f->rest <= 0 &&
        (float)b->guns_firing + 1 <= waves->guns + waves->more_guns * (float)(b->wave - 1)) {
        f->burst = f->breed->burst_seconds;
        f->rest = f->burst + f->breed->rest_seconds * random_between(b->round, 0.7f, 1.3f);
        b->guns_firing++;
    }
    fire_guns(b, c, aim, is_lined_up && f->burst > 0);
}

static void wreck(battle *b, fighter *f) {
    craft *c = &f->craft;
    c->hull.health = 0;
    kiln_world_remove(b->world, c->body);
    show_cue(b, &b->rules.cues.explosion, c->hull.position, kiln_scale(c->hull.velocity, 0.5f),
             c->hull.radius / 10);
    enter(b, f, WRECKED);
}

static void move(battle *b, fighter *f) {
    target *hull = &f->craft.hull;
    kiln_segment path = {hull->position,
                         kiln_add_scaled(hull->position, hull->velocity, KILN_STEP_SECONDS)};
    hull->position = path.to;
    finish_move(&f->craft, b->world);
    kiln_hit hit;
    if (f->state != WRECKED &&
        kiln_world_cast_segment(b->world, &path, (kiln_filter){.mask = SCENERY}, &hit))
        wreck(b, f);
}

static void step_fighter(battle *b, fighter *f, bool looks_ahead) {
    craft *c = &f->craft;
    begin_move(c);
    f->seconds += KILN_STEP_SECONDS;
    f->burst -= KILN_STEP_SECONDS;
    f->rest -= KILN_STEP_SECONDS;
    if (looks_ahead) look_ahead(b, f);
    if (f->state == WRECKED)
        c->bank += 12 * KILN_STEP_SECONDS;
    else
        steer(b, f);
    move(b, f);
    fighter_state next = next_state(b, f);
    if (next != f->state) enter(b, f, next);
    if (f->state == ATTACKING) shoot(b, f);
    if (f->state == ABSENT)
        show_cue(b, &b->rules.cues.explosion, c->hull.position, kiln_scale(c->hull.velocity, 0.2f),
                 c->hull.radius / 6);
}

void step_fighters(battle *b) {
    enum { STEPS_BETWEEN_LOOKS = 8 };
    b->guns_firing = 0;
    for (int i = 0; i < MAX_FIGHTERS; i++) b->guns_firing += b->fighters[i].burst > 0;
    for (uint32_t i = 0; i < MAX_FIGHTERS; i++)
        if (b->fighters[i].state != ABSENT)
            step_fighter(b, &b->fighters[i], (b->round->steps + i) % STEPS_BETWEEN_LOOKS == 0);
}

void hurt_fighter(battle *b, fighter *f, float damage) {
    target *hull = &f->craft.hull;
    if (hull->health <= 0) return;
    hull->since_hit = 0;
    hull->health -= damage;
    if (hull->health > 0) return;
    wreck(b, f);
    b->tally.kills++;
    award(b, f->breed->score);
    drop_pickup(b, hull->position);
}

void hurt_fighters_near(battle *b, kiln_vec3 centre, float range, float damage) {
    for (fighter *f = b->fighters; f < b->fighters + MAX_FIGHTERS; f++)
        if (kiln_distance(f->craft.hull.position, centre) < range) hurt_fighter(b, f, damage);
}

// The stage's own bodies have users too.
fighter *fighter_of(const battle *b, kiln_body body) {
    bool is_scenery = kiln_stage_node_of(b->round->stage, body) != KILN_NONE;
    return is_scenery ? NULL : kiln_world_user(b->world, body);
}

uint32_t fighters_alive(const battle *b) {
    uint32_t count = 0;
    for (int i = 0; i < MAX_FIGHTERS; i++) count += b->fighters[i].craft.hull.health > 0;
    return count;
}
