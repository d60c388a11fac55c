// The player's weapons, and what they lock on to.
#include "battle.h"

bool can_see(const battle *b, kiln_vec3 from, const target *what) {
    kiln_hit hit;
    return !kiln_world_cast_segment(b->world, &(kiln_segment){from, what->position},
                                    (kiln_filter){.mask = SCENERY}, &hit) ||
           kiln_distance(hit.position, what->position) < what->radius;
}

static kiln_vec3 lead_of(const battle *b, const target *what) {
    const craft *c = &b->pilot.craft;
    return lead_on(c->hull.position, c->design->gun.speed, what);
}

static float angle_off(const battle *b, kiln_vec3 point) {
    const craft *c = &b->pilot.craft;
    return angle_between(forward_of(c->rotation), way_to(c->hull.position, point));
}

typedef struct choice {
    const target *best;
    float cost;
} choice;

// What is nearest the crosshair wins. The present lock and near things are favoured, so that the
// lock does not flicker in a swarm.
static void consider(const battle *b, const target *what, choice *so_far) {
    const craft *c = &b->pilot.craft;
    if (what->health <= 0) return;
    float distance = kiln_distance(c->hull.position, what->position) / c->design->gun.range;
    if (distance > 1) return;
    float angle = angle_off(b, lead_of(b, what)),
          cost = (angle + 0.06f * distance) * (what == b->pilot.lock ? 0.6f : 1);
    if (angle < b->rules.player.missile.cone && cost < so_far->cost &&
        can_see(b, c->hull.position, what))
        *so_far = (choice){what, cost};
}

static const target *choose_lock(const battle *b) {
    choice found = {NULL, INFINITY};
    for (const station *s = b->stations; s < b->stations + b->station_count; s++)
        for (uint32_t i = 0; i < s->reactor_count; i++) consider(b, &s->reactors[i].core, &found);
    for (int i = 0; i < MAX_FIGHTERS; i++) consider(b, &b->fighters[i].craft.hull, &found);
    return found.best;
}

bool is_on_target(const battle *b) {
    const pilot *p = &b->pilot;
    return p->lock && angle_off(b, lead_of(b, p->lock)) < p->craft.design->gun.cone;
}

static void fire_missile(battle *b) {
    pilot *p = &b->pilot;
    const craft *c = &p->craft;
    p->missiles--;
    fire_shot(b, (shot){.weapon = &b->rules.player.missile,
                        .position = craft_point(c, c->design->muzzle, (uint32_t)p->missiles, 1),
                        .direction = forward_of(c->rotation),
                        .quarry = p->lock});
}

void step_gunnery(battle *b) {
    const kiln_input *input = b->round->input;
    pilot *p = &b->pilot;
    craft *c = &p->craft;
    p->lock = c->hull.health > 0 ? choose_lock(b) : NULL;
    if (c->hull.health <= 0) return;
    kiln_vec3 aim = is_on_target(b) ? lead_of(b, p->lock)
                                    : kiln_add_scaled(c->hull.position, forward_of(c->rotation),
                                                      c->design->gun.range / 2);
    fire_guns(b, c, aim, kiln_action_held(input, FIRE));
    if (is_due(&p->missile_reload, b->rules.player.missile.rate,
               kiln_action_held(input, MISSILE) && p->missiles >= 1))
        fire_missile(b);
}
