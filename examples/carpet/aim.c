// What the crosshair is on. It is generous, so that a stick or the arrow keys can aim.
#include "carpet.h"

void mark_enemy(siege *s) {
    const float cone = 0.17f, loyalty = 0.04f; // radians
    const bearing *b = &s->rider.now;
    const enemy *last = s->marked;
    kiln_vec3 ahead = ahead_of(b);
    float least = cone;
    s->marked = NULL;
    EACH(enemy, e, s->enemies) {
        if (!is_alive(e)) continue;
        float distance = kiln_distance(b->position, e->position);
        if (distance > s->lore.spells[FIREBALL].reach) continue;
        float miss = angle_between(ahead, kiln_subtract(e->position, b->eye)) -
                     atan2f(e->breed->radius, distance) / 2 - (e == last ? loyalty : 0);
        if (miss < least && is_in_sight(s, b->eye, e->position)) least = miss, s->marked = e;
    }
}

kiln_vec3 aim_point(const siege *s, const spell *what, kiln_vec3 from) {
    const bearing *b = &s->rider.now;
    if (s->marked)
        return lead_point(from, what->missile.speed, s->marked->position, s->marked->velocity);
    kiln_segment sight = {b->eye, kiln_add_scaled(b->eye, ahead_of(b), what->reach)};
    stop_short(s, &sight, SCENERY | TOWERS);
    return sight.to;
}
