// Casting. Heal, shield and haste only start a timer, which rider.c and missiles.c look at.
#include "carpet.h"

// Returns why it cannot be cast just now, or NULL once it has been.
typedef const char *casting(siege *s, const spell *what);

static kiln_vec3 hands(const siege *s) {
    return kiln_add_scaled(kiln_add_scaled(s->rider.now.position, UP, 0.5f),
                           ahead_of(&s->rider.now), 1);
}

static const char *cast_fireball(siege *s, const spell *what) {
    launch(s,
           (missile){&what->missile, hands(s), .life = what->reach / what->missile.speed,
                     .damage = what->power, .spell = FIREBALL, .other = s->marked},
           aim_point(s, what, hands(s)));
    return NULL;
}

// The nearest within a leap that the bolt has not passed through.
static enemy *next_to_strike(siege *s, kiln_vec3 from, float radius, const bool *is_struck) {
    enemy *nearest = NULL;
    EACH(enemy, e, s->enemies) {
        float distance = kiln_distance(from, e->position);
        if (is_alive(e) && !is_struck[e - s->enemies] && distance < radius)
            radius = distance, nearest = e;
    }
    return nearest;
}

static const char *cast_lightning(siege *s, const spell *what) {
    enemy *e = s->marked;
    if (!e) return "Lightning needs an enemy under the crosshair";
    if (kiln_distance(hands(s), e->position) > what->reach) return "Too far for lightning";
    bool is_struck[MAX_ENEMIES] = {0};
    s->show.struck = s->round->steps;
    s->show.bolt_points = 1; // the first is wherever the rider is drawn
    for (uint32_t leap = 0; e && leap <= what->leaps && leap <= MAX_LEAPS; leap++) {
        is_struck[e - s->enemies] = true;
        s->show.bolt[s->show.bolt_points++] = e->position;
        hurt_enemy(s, e, what->power, LIGHTNING);
        e = next_to_strike(s, e->position, what->radius, is_struck);
    }
    return NULL;
}

// It comes in over the rider's shoulder, to be seen, and bursts at its target if nothing stops it.
static const char *cast_meteor(siege *s, const spell *what) {
    kiln_vec3 sky = kiln_lerp(s->rider.now.position, aim_point(s, what, hands(s)), 0.45f);
    sky = kiln_add_scaled(kiln_add_scaled(sky, UP, 60), right_of(&s->rider.now), 20);
    kiln_vec3 target = aim_point(s, what, sky);
    launch(s,
           (missile){&what->missile, sky, .life = kiln_distance(sky, target) / what->missile.speed,
                     .damage = what->power, .spell = METEOR},
           target);
    return NULL;
}

static const char *cast_frost(siege *s, const spell *what) {
    kiln_vec3 centre = s->rider.now.position;
    EACH(enemy, e, s->enemies) {
        if (!is_alive(e) || kiln_distance(centre, e->position) > what->reach + e->breed->radius)
            continue;
        enter(s, e, FROZEN);
        e->flash = 1;
        s->tally.hits[FROST]++;
    }
    EACH(missile, m, s->missiles) {
        if (m->is_hostile && kiln_distance(centre, m->position) < what->reach) m->kind = NULL;
    }
    return NULL;
}

static const char *cast_quake(siege *s, const spell *what) {
    kiln_vec3 at = s->rider.now.position;
    if (at.y - floor_under(s, at) > what->reach) return "Too high for a quake";
    s->epicentre = at;
    EACH(enemy, e, s->enemies) e->is_shaken = false;
    return NULL;
}

// A ring that runs out over the ground, and so harms nothing that flies.
static void spread_quake(siege *s) {
    enum { STEPS_BETWEEN_ARCS = 9, PUFFS_IN_AN_ARC = 11 };
    const spell *what = &s->lore.spells[QUAKE];
    float front = what->reach * (1 - s->rider.lasts[QUAKE] / what->seconds);
    EACH(enemy, e, s->enemies) {
        if (!is_alive(e) || !e->breed->is_tower || e->is_shaken ||
            level_distance(s->epicentre, e->position) > front + e->breed->radius / 2)
            continue;
        e->is_shaken = true;
        hurt_enemy(s, e, what->power, QUAKE);
    }
    // Dust rises only on the side that the camera sees.
    for (int i = 0; i < PUFFS_IN_AN_ARC && s->round->steps % STEPS_BETWEEN_ARCS == 0; i++) {
        float angle = s->rider.now.yaw + 2.4f * (((float)i + 0.5f) / PUFFS_IN_AN_ARC - 0.5f);
        kiln_vec3 at = kiln_add_scaled(s->epicentre, kiln_v3(sinf(angle), 0, cosf(angle)), front);
        at.y = floor_under(s, at);
        start_burst(&s->show.bursts, s->round,
                    &(burst){at.y > 0 ? what->aura : s->lore.cues.splash.effect, at,
                             .scale = 0.5f + front / 35});
    }
}

static const char *cast_heal(siege *s, const spell *what) {
    (void)what;
    return s->rider.health < s->lore.rider.health ? NULL : "You are unhurt";
}

static const char *cast_teleport(siege *s, const spell *what) {
    (void)what;
    rider *r = &s->rider;
    bool is_home = is_at_palace(s);
    if (is_home && !r->has_mark) return "You are at the palace already";
    kiln_vec3 way = way_to(s->lore.palace.arrival, s->lore.palace.heart);
    bearing home = {.position = s->lore.palace.arrival, .yaw = atan2f(way.x, way.z)};
    if (!is_home) r->mark = r->now;
    place_rider(s, is_home ? r->mark : home);
    r->has_mark = !is_home;
    return NULL;
}

bool can_afford(const siege *s, spell_name name) {
    return s->rider.ready_in[name] <= 0 && s->rider.mana >= s->lore.spells[name].cost;
}

// A button that is held casts whenever it can, but only a fresh press is told why it cannot.
static void cast(siege *s, spell_name name, bool is_fresh) {
    static casting *const castings[SPELL_COUNT] = {
        [FIREBALL] = cast_fireball, [LIGHTNING] = cast_lightning, [METEOR] = cast_meteor,
        [FROST] = cast_frost,       [QUAKE] = cast_quake,         [HEAL] = cast_heal,
        [TELEPORT] = cast_teleport};
    const spell *what = &s->lore.spells[name];
    rider *r = &s->rider;
    if (r->ready_in[name] > 0) return;
    const char *refusal = r->mana < what->cost ? "Not enough mana"
                          : castings[name]     ? castings[name](s, what)
                                               : NULL;
    if (refusal && is_fresh) {
        give_notice(s, refusal);
        play_cue(s, &s->lore.cues.refusal, r->now.position);
    }
    if (refusal) return;
    r->mana -= what->cost;
    r->ready_in[name] = what->cooldown;
    r->lasts[name] = what->seconds;
    s->tally.casts[name]++;
    play_cue(s, &what->cast, r->now.position);
}

// The fireball has a button of its own, so the choice passes over it.
static void choose(siege *s) {
    const uint32_t choices = SPELL_COUNT - 1;
    const kiln_input *input = s->round->input;
    uint32_t move = kiln_action_pressed(input, NEXT)       ? 1
                    : kiln_action_pressed(input, PREVIOUS) ? choices - 1
                                                           : 0;
    s->rider.chosen = 1 + (s->rider.chosen - 1 + move) % choices;
    if (move) give_notice(s, NULL);
}

void step_spells(siege *s) {
    const kiln_input *input = s->round->input;
    rider *r = &s->rider;
    if (r->lasts[QUAKE] > 0) spread_quake(s);
    choose(s);
    for (spell_name name = 0; name < SPELL_COUNT; name++) {
        r->ready_in[name] =
            kiln_max(r->ready_in[name] - STEP * (name == HASTE ? 1 : haste_of(s)), 0);
        r->lasts[name] = kiln_max(r->lasts[name] - STEP, 0);
        uint32_t action = name == r->chosen && kiln_action_held(input, CAST) ? CAST : name;
        if (r->health > 0 && kiln_action_held(input, action))
            cast(s, name, kiln_action_pressed(input, action));
    }
}
