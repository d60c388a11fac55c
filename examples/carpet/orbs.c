// The mana that enemies leave. It drifts down, and flies to a rider who comes near.
#include "carpet.h"

void drop_orbs(siege *s, kiln_vec3 position, uint32_t count) {
    EACH(orb, o, s->orbs) {
        if (count == 0 || o->left > 0) continue;
        count--;
        kiln_vec3 toss = kiln_scale(kiln_add(random_direction(s->round), UP), 12);
        *o = (orb){position, position, toss, s->lore.orb.seconds};
    }
}

static void collect(siege *s, orb *o) {
    o->left = 0;
    s->rider.mana = kiln_min(s->rider.mana + s->lore.orb.mana, s->lore.rider.mana);
    s->score += s->lore.orb.score;
    s->tally.orbs++;
    play_cue(s, &s->lore.cues.pickup, s->rider.now.position);
}

void step_orbs(siege *s) {
    const float hover = 5, grasp = 2.5f, pull_speed = 55;
    kiln_vec3 rider_at = s->rider.now.position;
    EACH(orb, o, s->orbs) {
        if (o->left <= 0) continue;
        float distance = kiln_distance(o->position, rider_at),
              rise = floor_under(s, o->position) + hover - o->position.y;
        bool is_drawn = distance < s->lore.orb.pull;
        kiln_vec3 wanted = is_drawn ? kiln_scale(way_to(o->position, rider_at), pull_speed)
                                    : kiln_scale(UP, kiln_max(2 * rise, -1));
        o->velocity =
            kiln_lerp(o->velocity, wanted, (is_drawn ? 2 + 60 / (distance + 1) : 2) * STEP);
        o->before = o->position;
        o->position = kiln_add_scaled(o->position, o->velocity, STEP);
        o->left -= STEP;
        if (distance < grasp) collect(s, o);
    }
}
