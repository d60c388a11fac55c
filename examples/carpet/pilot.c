// --autoplay. It has no memory and works only the controls, so its recording replays without it.
#include "carpet.h"

#define NEAR_PALACE 110.0f

typedef struct survey {
    const enemy *target;
    uint32_t near_rider, at_palace; // wyverns
    uint32_t incoming;              // shots that are about to hit
    kiln_vec3 escape;               // the way out of their paths
} survey;

static void foresee(const siege *s, const missile *m, survey *seen) {
    kiln_vec3 offset = kiln_subtract(s->rider.now.position, m->position),
              drift = kiln_add_scaled(s->rider.velocity, m->heading, -m->kind->speed);
    float seconds = -kiln_dot(offset, drift) / kiln_dot(drift, drift);
    kiln_vec3 miss = kiln_add_scaled(offset, drift, seconds);
    if (seconds < 0 || seconds > 0.9f || kiln_length(miss) > 5) return;
    seen->incoming += seconds < 0.3f && kiln_length(miss) < 3;
    seen->escape = kiln_add(seen->escape, kiln_normalize(miss));
}

static survey look_round(const siege *s) {
    kiln_vec3 at = s->rider.now.position;
    survey seen = {.target = next_goal(s)};
    float least = 75;
    EACH(const enemy, e, s->enemies) {
        if (!is_alive(e) || e->breed->is_tower) continue;
        float distance = kiln_distance(at, e->position);
        bool besieges =
            is_raiding(e) && kiln_distance(e->position, s->lore.palace.heart) < NEAR_PALACE;
        seen.near_rider += distance < s->lore.spells[FROST].reach;
        seen.at_palace += besieges;
        float rank = distance - (e == s->marked ? 20 : 0) - (besieges ? NEAR_PALACE : 0);
        if (rank < least) least = rank, seen.target = e;
    }
    EACH(const missile, m, s->missiles) {
        if (m->kind && m->is_hostile) foresee(s, m, &seen);
    }
    return seen;
}

static void face(const siege *s, kiln_vec3 point) {
    const bearing *b = &s->rider.now;
    kiln_vec3 way = way_to(b->position, point);
    float turn = remainderf(b->yaw - atan2f(way.x, way.z), FULL_TURN),
          tilt = asinf(way.y) - b->pitch - 0.04f;
    kiln_drive_axis(s->round->input, TURN, kiln_clamp(4 * turn, -1, 1));
    kiln_drive_axis(s->round->input, TILT, kiln_clamp(4 * tilt, -1, 1));
}

// It closes in, and then weaves about its target, a little above it.
static void manoeuvre(const siege *s, const enemy *target) {
    kiln_input *input = s->round->input;
    kiln_vec3 at = s->rider.now.position,
              soon = kiln_add_scaled(at, way_to(at, target->position), 30);
    float distance = level_distance(at, target->position),
          height = kiln_max(target->position.y + 5, floor_under(s, soon) + 10);
    bool is_hidden = !is_in_sight(s, at, target->position);
    kiln_drive_axis(input, ADVANCE, kiln_clamp((distance - 38) / 15, -1, 1));
    kiln_drive_axis(input, STRAFE, distance > 110 ? 0 : s->round->steps / 100 % 2 ? 1 : -1);
    kiln_drive_axis(input, CLIMB, is_hidden ? 1 : kiln_clamp((height - at.y) / 10, -1, 1));
}

static void dodge(const siege *s, kiln_vec3 way) {
    kiln_drive_axis(s->round->input, ADVANCE, kiln_dot(way, ahead_of(&s->rider.now)));
    kiln_drive_axis(s->round->input, STRAFE, kiln_dot(way, right_of(&s->rider.now)));
    kiln_drive_axis(s->round->input, CLIMB, way.y);
}

// The one that it wants most. While it cannot pay for that, it saves up.
static spell_name best_spell(const siege *s, const survey *seen) {
    const rider *r = &s->rider;
    const enemy *target = seen->target;
    float distance = kiln_distance(r->now.position, target->position),
          health = r->health / s->lore.rider.health;
    bool is_far = kiln_distance(r->now.position, s->lore.palace.heart) > 1.5f * NEAR_PALACE,
         is_great = target->breed->is_tower || target->breed->is_boss,
         goes_back = is_at_palace(s) && r->has_mark && !seen->at_palace && health > 0.9f;
    const struct {
        spell_name name;
        bool is_wanted;
    } wishes[] = {
        {TELEPORT, goes_back || (is_far && (health < 0.3f ||
                                            (seen->at_palace &&
                                             s->palace_health < 0.85f * s->lore.palace.health)))},
        {HEAL, health < 0.65f},
        {SHIELD, seen->incoming > 0},
        {FROST, seen->near_rider >= 2 || (is_great && distance < 45 && r->mana > 70)},
        {QUAKE, target->breed->is_tower && distance < 45},
        {METEOR, is_great && s->marked == target && r->mana > 60},
        {LIGHTNING, s->marked && !s->marked->breed->is_tower && distance < 90 && r->mana > 45},
        {HASTE, distance > 170 && r->mana > 60}};
    for (size_t i = 0; i < sizeof wishes / sizeof *wishes; i++)
        if (wishes[i].is_wanted && r->ready_in[wishes[i].name] <= 0) return wishes[i].name;
    return FIREBALL;
}

void fly_by_itself(void *state) {
    const siege *s = state;
    survey seen = look_round(s);
    if (!seen.target) return;
    face(s, seen.target->position);
    if (kiln_length(seen.escape) > 0)
        dodge(s, kiln_normalize(seen.escape));
    else
        manoeuvre(s, seen.target);
    spell_name name = best_spell(s, &seen);
    if (can_afford(s, name) && (name != FIREBALL || s->marked))
        kiln_drive_action(s->round->input, name, 1);
}
