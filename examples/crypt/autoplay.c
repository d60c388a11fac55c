// A player that has only the actions which a person has. It changes nothing but its own `pilot`, so
// a recording of it replays without it.
#include "crypt.h"

static const float QUICKEST_TURN = 5; // radians a second

static const monster *nearest_threat(const crypt *c) {
    const monster *nearest = NULL;
    float best = 22;
    EACH(const monster, m, c->monsters) {
        // It lets sleepers lie, and waits for the others to show what they will do.
        if (!is_alive(m) || m->state == IDLE || m->state == SIGHT) continue;
        float range = kiln_distance(chest_of(m), c->player.eye) - (m == c->pilot.foe ? 2 : 0);
        if (range < best && is_clear(c, c->player.eye, chest_of(m))) best = range, nearest = m;
    }
    return nearest;
}

// Supplies in the same room come before the objective.
static kiln_vec3 choose_goal(crypt *c, const objective *goal) {
    const player *p = &c->player;
    const room *here = room_at(c, p->eye);
    EACH(const pickup, item, c->pickups) {
        bool is_wanted = p->health < 0.7f * p->most_health ? item->health > 0 : item->bombs > 0;
        if (goal->seconds == 0 && is_wanted && is_of_use(c, item) &&
            room_at(c, item->position) == here)
            return item->position;
    }
    return goal->position;
}

// Returns by how many radians the aim is still out.
static float aim(crypt *c, kiln_vec3 way) {
    float turn = turn_between(c->player.yaw, yaw_of(way)), tilt = pitch_of(way) - c->player.pitch,
          most = QUICKEST_TURN * STEP;
    kiln_drive_axis(c->round->input, MOUSE_TURN,
                    -kiln_clamp(0.35f * turn, -most, most) / MOUSE_RADIANS);
    kiln_drive_axis(c->round->input, MOUSE_TILT,
                    kiln_clamp(0.35f * tilt, -most, most) / MOUSE_RADIANS);
    return hypotf(turn, tilt);
}

// What a spot is worth in a fight: far from blades, and off the line of any shot.
static float safety_of(const crypt *c, kiln_vec3 spot) {
    float safety = 0;
    EACH(const monster, m, c->monsters) {
        if (!is_alive(m)) continue;
        float range = kiln_distance(m->body.position, spot);
        safety -= 20 * m->kind->scale / (1 + range * range);
    }
    spot.y += 1.2f;
    EACH(const shot, s, c->shots) {
        if (s->is_players) continue;
        kiln_segment path = {s->position, kiln_add(s->position, s->velocity)};
        kiln_vec3 nearest = kiln_lerp(path.from, path.to, nearest_fraction(&path, spot));
        safety -= 2 * kiln_max(1.2f - kiln_distance(nearest, spot), 0);
    }
    return safety;
}

// The safest of twelve ways, with a leaning toward open floor and toward the way it was going. The
// worse it is hurt, the more it leans along its route, which then leads to a flask.
static kiln_vec3 evade(const crypt *c, const monster *foe) {
    kiln_vec3 feet = c->player.body.position, best = {0, 0, 0};
    kiln_vec3 onward = way_along(&c->plan, &c->pilot.route, feet, 2);
    float most = -INFINITY, hurt = 1 - c->player.health / c->player.most_health;
    for (int i = 0; i < 12; i++) {
        kiln_vec3 way = heading((float)i * FULL_TURN / 12, 0),
                  spot = kiln_add_scaled(feet, way, 1.5f);
        int free_metres = 0;
        while (free_metres < 4 &&
               is_open_floor(&c->plan, kiln_add_scaled(feet, way, (float)free_metres + 1)))
            free_metres++;
        float worth = safety_of(c, spot) + 0.25f * (float)free_metres +
                      0.35f * kiln_dot(way, c->pilot.way) + 2.5f * hurt * kiln_dot(way, onward) -
                      0.3f * kiln_max(kiln_distance(spot, foe->body.position) - 7, 0);
        if (free_metres > 0 && worth > most) most = worth, best = way;
    }
    return best;
}

static void fight(crypt *c, const monster *foe) {
    const player *p = &c->player;
    float range = kiln_distance(p->eye, chest_of(foe));
    kiln_vec3 lead = kiln_add_scaled(chest_of(foe), foe->walk, range / p->weapons[0]->speed);
    bool is_on_target = aim(c, kiln_subtract(lead, p->eye)) < 0.05f + 0.6f / range;
    uint32_t crowd = 0;
    EACH(const monster, m, c->monsters)
        crowd += is_alive(m) && kiln_distance(chest_of(m), lead) < p->weapons[1]->blast * 0.7f;
    kiln_drive_action(c->round->input, FIRE, is_on_target);
    kiln_drive_action(c->round->input, BOMB,
                      p->in_sights == foe && p->bombs > 0 && range > p->weapons[1]->blast + 2 &&
                          (crowd > 2 || *foe->kind->title));
    kiln_drive_action(c->round->input, DASH, range < 2.6f * foe->kind->scale && p->dash_left == 0);
}

void autoplay(void *state) {
    crypt *c = state;
    pilot *self = &c->pilot;
    const player *p = &c->player;
    const objective *goal = current_objective(c);
    if (!goal) return;
    bool rethinks = c->round->steps % 6 == 0;
    if (rethinks) self->foe = nearest_threat(c);
    if (rethinks) lead_to(&c->plan, &self->route, choose_goal(c, goal));
    if (!self->foe || goal->seconds > 0)
        self->way = way_along(&c->plan, &self->route, p->body.position, 2);
    else if (rethinks)
        self->way = evade(c, self->foe);
    if (self->foe)
        fight(c, self->foe);
    else
        aim(c, way_along(&c->plan, &self->route, p->body.position, 5));
    kiln_vec3 ahead = heading(p->yaw, 0);
    kiln_drive_axis(c->round->input, WALK, kiln_dot(self->way, ahead));
    kiln_drive_axis(c->round->input, STRAFE, kiln_dot(self->way, kiln_cross(ahead, UP)));
    // Crates are not on the floor plan, so it jumps whatever holds it up.
    self->seconds_stuck =
        kiln_distance(p->eye, p->eye_before) < STEP ? self->seconds_stuck + STEP : 0;
    kiln_drive_action(c->round->input, JUMP, self->seconds_stuck > 0.4f);
}
