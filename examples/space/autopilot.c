// A pilot for --autoplay. It reads the battle, but changes it only through the player's actions.
#include "battle.h"

static const float STANDOFF = 260; // metres from a reactor

// The one that takes the least turning and flying, of those that are close in front.
static const target *choose_fighter(const battle *b) {
    const craft *c = &b->pilot.craft;
    const target *best = NULL;
    float least = 1.5f;
    for (const fighter *f = b->fighters; f < b->fighters + MAX_FIGHTERS; f++) {
        const target *hull = &f->craft.hull;
        if (hull->health <= 0) continue;
        float cost =
            angle_between(forward_of(c->rotation), way_to(c->hull.position, hull->position)) +
            kiln_distance(c->hull.position, hull->position) / 260;
        if (cost < least && can_see(b, c->hull.position, hull)) best = hull, least = cost;
    }
    return best;
}

static const target *choose_reactor(const battle *b, const station *s) {
    kiln_vec3 here = b->pilot.craft.hull.position;
    const target *best = NULL;
    float least = INFINITY;
    for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++) {
        if (r->core.health <= 0) continue;
        float cost =
            kiln_distance(here, r->core.position) + (can_see(b, here, &r->core) ? 0 : 1000);
        if (cost < least) best = &r->core, least = cost;
    }
    return best;
}

// Turning that is already owed will come of itself, so it asks only for the rest.
static void turn_to(const battle *b, kiln_vec3 way) {
    const pilot *p = &b->pilot;
    kiln_vec3 own = kiln_quat_rotate(kiln_quat_inverse(p->craft.rotation), way);
    float yaw = atan2f(-own.x, own.z) + p->turn_owed.y,
          pitch = atan2f(own.y, hypotf(own.x, own.z)) + p->turn_owed.x;
    kiln_drive_axis(b->round->input, YAW, kiln_clamp(8 * yaw, -1, 1));
    kiln_drive_axis(b->round->input, PITCH, kiln_clamp(8 * pitch, -1, 1));
}

// Enemies lead a straight course, so a corkscrew spoils their aim. Anything in the way comes first.
static void manoeuvre(const battle *b, float throttle, bool hurries) {
    const craft *c = &b->pilot.craft;
    kiln_input *input = b->round->input;
    float phase = 2.2f * battle_seconds(b);
    kiln_vec3 push = {cosf(phase), sinf(phase), throttle};
    kiln_capsule ball = kiln_sphere(c->hull.position, 3 * c->hull.radius);
    kiln_hit hit;
    if (kiln_world_sweep(b->world, &ball, c->hull.velocity, (kiln_filter){.mask = SCENERY}, &hit)) {
        push = kiln_scale(kiln_quat_rotate(kiln_quat_inverse(c->rotation), hit.normal), 3);
        hurries = false;
    }
    kiln_drive_axis(input, SLIDE, kiln_clamp(-push.x, -1, 1));
    kiln_drive_axis(input, LIFT, kiln_clamp(push.y, -1, 1));
    kiln_drive_axis(input, THRUST, kiln_clamp(push.z, -1, 1));
    kiln_drive_action(input, BOOST, hurries);
}

void fly_autopilot(void *state) {
    const battle *b = state;
    const pilot *p = &b->pilot;
    kiln_vec3 here = p->craft.hull.position;
    const station *failing = failing_station(b), *next = nearest_station(b);
    kiln_drive_action(b->round->input, FIRE, is_on_target(b));
    kiln_drive_action(b->round->input, MISSILE,
                      is_on_target(b) && p->lock->health > b->rules.player.missile.damage);
    if (failing && kiln_distance(here, failing->position) < 1.15f * b->rules.station.danger_range) {
        turn_to(b, way_to(failing->position, here));
        manoeuvre(b, 1, true);
        return;
    }
    const target *prey = choose_fighter(b), *goal = prey || !next ? prey : choose_reactor(b, next);
    if (!goal) {
        manoeuvre(b, -1, false);
        return;
    }
    float distance = kiln_distance(here, goal->position);
    bool is_hidden = !can_see(b, here, goal);
    turn_to(b, way_to(here, lead_on(here, p->craft.design->gun.speed, goal)));
    manoeuvre(b,
              failing             ? -1
              : prey || is_hidden ? 0
                                  : (distance - STANDOFF) / 60,
              !failing && distance > 2.5f * STANDOFF);
}
