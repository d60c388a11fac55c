// Fireballs, meteors and what enemies shoot. Each step of one is a segment, so none skips its mark.
#include "carpet.h"

void launch(siege *s, missile what, kiln_vec3 target) {
    what.before = what.position;
    what.heading = way_to(what.position, target);
    what.homing = what.kind->homing;
    EACH(missile, m, s->missiles) {
        if (m->kind) continue;
        *m = what;
        return;
    }
}

// If the way comes within `radius` of `centre`, this ends it where it is nearest.
static bool stop_at_sphere(kiln_segment *way, kiln_vec3 centre, float radius) {
    kiln_vec3 move = kiln_subtract(way->to, way->from);
    float along = kiln_dot(kiln_subtract(centre, way->from), move) / kiln_dot(move, move);
    kiln_vec3 nearest = kiln_add_scaled(way->from, move, kiln_clamp(along, 0, 1));
    if (kiln_distance(nearest, centre) > radius) return false;
    way->to = nearest;
    return true;
}

// The damage halves toward the edge of the burst.
static void burst_among_enemies(siege *s, const missile *m) {
    float reach = m->kind->burst + m->kind->size + 0.1f;
    EACH(enemy, e, s->enemies) {
        if (!is_alive(e)) continue;
        float gap = kiln_distance(m->position, e->position) - e->breed->radius - m->kind->size;
        if (gap < reach) hurt_enemy(s, e, m->damage * (1 - kiln_max(gap, 0) / reach / 2), m->spell);
    }
}

static void land(siege *s, missile *m) {
    if (m->position.y <= 0) play_cue(s, &s->lore.cues.splash, m->position);
    play_cue(s, &m->kind->impact, m->position);
    if (!m->is_hostile) burst_among_enemies(s, m);
    m->kind = NULL;
}

static void turn_back(siege *s, missile *m) {
    const float homing = 4;
    play_cue(s, &s->lore.cues.parry, m->position);
    m->is_hostile = false;
    m->spell = SHIELD;
    m->heading = kiln_scale(m->heading, -1);
    m->homing = homing;
    m->damage *= s->lore.spells[SHIELD].power;
    m->age = 0;
}

static void fly_hostile(siege *s, missile *m, kiln_segment way) {
    const float palace_radius = 22;
    bool is_stopped = stop_short(s, &way, SCENERY),
         hits = stop_at_sphere(&way, s->rider.now.position, s->lore.rider.radius + m->kind->size);
    m->position = way.to;
    if (hits && s->rider.lasts[SHIELD] > 0) {
        turn_back(s, m);
        return;
    }
    if (hits)
        hurt_rider(s, m->damage, m->other->position);
    else if (is_stopped && kiln_distance(m->position, s->lore.palace.heart) < palace_radius)
        hurt_palace(s, m->damage);
    if (hits || is_stopped) land(s, m);
}

// Towers stop it with their meshes, and wyverns with their spheres.
static void fly_friendly(siege *s, missile *m, kiln_segment way) {
    bool is_stopped = stop_short(s, &way, SCENERY | TOWERS);
    EACH(enemy, e, s->enemies) {
        if (is_alive(e) && !e->breed->is_tower && m->spell != METEOR)
            is_stopped |= stop_at_sphere(&way, e->position, e->breed->radius + m->kind->size);
    }
    m->position = way.to;
    if (is_stopped || (m->spell == METEOR && m->age >= m->life)) land(s, m);
}

static void home_in(missile *m) {
    if (m->other && !is_alive(m->other)) m->other = NULL;
    if (!m->other) return;
    kiln_vec3 meeting =
        lead_point(m->position, m->kind->speed, m->other->position, m->other->velocity);
    m->heading = turn_toward(m->heading, way_to(m->position, meeting), m->homing * STEP);
}

void step_missiles(siege *s) {
    EACH(missile, m, s->missiles) {
        if (!m->kind) continue;
        if (!m->is_hostile) home_in(m);
        m->age += STEP;
        m->before = m->position;
        kiln_segment way = {m->before,
                            kiln_add_scaled(m->before, m->heading, m->kind->speed * STEP)};
        (m->is_hostile ? fly_hostile : fly_friendly)(s, m, way);
        if (m->age >= m->life) m->kind = NULL;
    }
}
