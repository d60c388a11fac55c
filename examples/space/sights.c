// The part of the display that lies over the world: the crosshair, markers and arrows.
#include "battle.h"

// Where the frame shows a point that moves with a target.
static kiln_vec3 as_shown(const battle *b, const target *what, kiln_vec3 point) {
    return kiln_add_scaled(point, what->velocity, (b->feedback.blend - 1) * KILN_STEP_SECONDS);
}

// Of `value`, within half a period of zero.
static float wrap(float value, float period) { return value - period * roundf(value / period); }

// Motes that stand still in space, in a box that repeats for ever. Their streaks show the speed.
static void draw_dust(const battle *b, const hud *h) {
    enum { MOTES = 120 };
    const float side = 150;
    kiln_vec3 eye = h->frame->view.eye;
    for (int i = 0; i < MOTES; i++) {
        // Irrational strides spread them evenly, with no table.
        kiln_vec3 home = kiln_scale(kiln_v3(0.8191725f, 0.6710436f, 0.5497005f), side * (float)i);
        kiln_vec3 offset = {wrap(home.x - eye.x, side), wrap(home.y - eye.y, side),
                            wrap(home.z - eye.z, side)};
        kiln_vec3 mote = kiln_add(eye, offset);
        float opacity = 0.7f - 1.4f * kiln_length(offset) / side;
        kiln_vec2 head, tail;
        if (opacity > 0 && hud_project(h, mote, &head) &&
            hud_project(h, kiln_add_scaled(mote, b->pilot.craft.hull.velocity, 0.035f), &tail))
            hud_line(h, head, tail, 1.6f, kiln_fade_color(0xcfe6ffff, opacity));
    }
}

static void mark_target(const battle *b, const hud *h, const target *what, uint32_t color) {
    bool is_hurt = what->health < what->full_health;
    hud_marker(h, &(marker){as_shown(b, what, what->position), what->radius,
                            what->since_hit < 0.1f ? WHITE : color,
                            .health = is_hurt ? what->health / what->full_health : 0});
}

static void mark_station(const battle *b, const hud *h, const station *s, bool is_next) {
    kiln_vec3 here = b->pilot.craft.hull.position;
    float distance = kiln_distance(here, s->position);
    kiln_vec2 at;
    bool is_in_sight = hud_project(h, s->position, &at);
    if (is_in_sight && distance < b->rules.player.design.gun.range) {
        for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++)
            if (r->core.health > 0)
                mark_target(b, h, &r->core,
                            kiln_fade_color(GOLD, can_see(b, here, &r->core) ? 1 : 0.35f));
        return;
    }
    char label[64];
    snprintf(label, sizeof label, "%s  %.0f m", s->name, 10 * roundf(distance / 10));
    hud_marker(h, &(marker){s->position, s->radius, kiln_fade_color(GOLD, is_next ? 1 : 0.35f),
                            .label = is_next ? label : NULL, .has_arrow = is_next});
}

// A pip over each that is in sight. Those that attack from out of sight get one on a ring.
static void mark_fighter(const battle *b, const hud *h, const fighter *f) {
    const target *hull = &f->craft.hull;
    float distance = kiln_distance(hull->position, h->frame->view.eye);
    kiln_vec2 at;
    if (hud_project(h, as_shown(b, hull, hull->position), &at)) {
        uint32_t color = kiln_fade_color(RED, kiln_clamp(1.5f - distance / 700, 0.3f, 1));
        kiln_vec2 tip = {at.x, at.y - 6 - 500 * hull->radius / distance};
        kiln_vec2 ends[] = {tip, {tip.x - 5, tip.y - 6}, tip, {tip.x + 5, tip.y - 6}};
        hud_strokes(h, ends, 2, 2.5f, color);
    } else if (f->state == ATTACKING) {
        hud_disc(h, hud_toward(h->centre, hud_bearing(h, hull->position), 0.42f * h->height),
                 f->burst > 0 ? 5.5f : 3, kiln_fade_color(RED, f->burst > 0 ? 1 : 0.6f));
    }
}

// The ring is where to aim, for a bolt to meet the target.
static void mark_lock(const battle *b, const hud *h, const target *lock) {
    const craft *c = &b->pilot.craft;
    uint32_t color = is_on_target(b) ? GREEN : WHITE;
    kiln_vec3 lead = lead_on(c->hull.position, c->design->gun.speed, lock);
    kiln_vec2 from, to;
    mark_target(b, h, lock, color);
    if (!hud_project(h, as_shown(b, lock, lock->position), &from) ||
        !hud_project(h, as_shown(b, lock, lead), &to))
        return;
    hud_line(h, from, to, 1.2f, kiln_fade_color(color, 0.5f));
    hud_arc(h, to, 7, 0, FULL_TURN, 2, color);
}

static void draw_crosshair(const battle *b, const hud *h) {
    const craft *c = &b->pilot.craft;
    const feedback *f = &b->feedback;
    kiln_vec3 aim = kiln_add_scaled(craft_point(c, kiln_v3(0, 0, 0), 0, f->blend),
                                    forward_of(craft_transform(c, f->blend).rotation),
                                    c->design->gun.range / 2);
    kiln_vec2 at;
    if (!hud_project(h, aim, &at)) return;
    uint32_t color = is_on_target(b) ? GREEN : kiln_fade_color(WHITE, 0.85f);
    hud_cross(h, at, 10, 18, false, color);
    hud_disc(h, at, 1.5f, color);
    if (f->since_landed < 0.15f) hud_cross(h, at, 13, 24, true, WHITE);
    if (f->since_award < 1.2f)
        hud_text(h, at.x + 44, at.y - 40 - 16 * f->since_award,
                 (kiln_text_style){
                     .size = 22,
                     .color = kiln_fade_color(GOLD, kiln_min(3 * (1.2f - f->since_award), 1))},
                 "%s", f->award);
}

static void draw_wound(const battle *b, const hud *h) {
    const pilot *p = &b->pilot;
    float freshness = 1 - p->craft.hull.since_hit / 0.8f;
    if (freshness <= 0) return;
    uint32_t color = p->shield > 0 ? BLUE : RED;
    float bearing = hud_bearing(h, p->last_threat);
    hud_arc(h, h->centre, 120, bearing - 0.3f, bearing + 0.3f, 5,
            kiln_fade_color(color, freshness));
    hud_edges(h, color, freshness * (p->shield > 0 ? 0.3f : 0.7f));
}

void draw_sights(const battle *b, const hud *h) {
    const pilot *p = &b->pilot;
    const station *next = nearest_station(b);
    draw_wound(b, h);
    if (p->craft.hull.health <= 0) return;
    draw_dust(b, h);
    for (const station *s = b->stations; s < b->stations + b->station_count; s++)
        if (is_standing(s)) mark_station(b, h, s, s == next);
    for (const fighter *f = b->fighters; f < b->fighters + MAX_FIGHTERS; f++)
        if (f->craft.hull.health > 0 && &f->craft.hull != p->lock) mark_fighter(b, h, f);
    if (p->lock && p->lock->health > 0) mark_lock(b, h, p->lock);
    draw_crosshair(b, h);
}
