// The part of the HUD that tracks the world: the crosshair, target markers and arrows.
#include "game.h"

// Moves a point back along a target's velocity to the moment being drawn.
static kiln_vec3 interpolate_point(const game_state *game, const target *subject, kiln_vec3 point) {
    return kiln_add_scaled(point, subject->velocity,
                           (game->feedback.blend - 1) * KILN_STEP_SECONDS);
}

// Wraps `value` to within half a period of zero.
static float wrap(float value, float period) { return value - period * roundf(value / period); }

// Draws space dust, whose streaks show the ship's speed. The particles are fixed in a box that
// tiles space.
static void draw_dust(const game_state *game, const hud_context *hud) {
    enum { PARTICLE_COUNT = 120 };
    const float box_size = 150;
    kiln_vec3 eye = hud->frame->view.eye;
    for (int i = 0; i < PARTICLE_COUNT; i++) {
        // A low-discrepancy sequence spreads them evenly without a table.
        kiln_vec3 home =
            kiln_scale(kiln_v3(0.8191725f, 0.6710436f, 0.5497005f), box_size * (float)i);
        kiln_vec3 offset = {wrap(home.x - eye.x, box_size), wrap(home.y - eye.y, box_size),
                            wrap(home.z - eye.z, box_size)};
        kiln_vec3 particle = kiln_add(eye, offset);
        float opacity = 0.7f - 1.4f * kiln_length(offset) / box_size;
        kiln_vec2 head, tail;
        if (opacity > 0 && hud_project(hud, particle, &head) &&
            hud_project(hud, kiln_add_scaled(particle, game->player.ship.actor.velocity, 0.035f),
                        &tail))
            hud_line(hud, head, tail, 1.6f, kiln_fade_color(0xcfe6ffff, opacity));
    }
}

static void draw_target_marker(const game_state *game, const hud_context *hud,
                               const target *subject, uint32_t color) {
    bool is_damaged = subject->health < subject->full_health;
    hud_marker(hud, &(marker){interpolate_point(game, subject, subject->position), subject->radius,
                              subject->since_hit < 0.1f ? WHITE : color,
                              .health = is_damaged ? subject->health / subject->full_health : 0});
}

// Marks the reactors of a station that is on screen and in gun range, or otherwise the whole
// station.
static void draw_station_marker(const game_state *game, const hud_context *hud, const station *s,
                                bool is_next) {
    kiln_vec3 origin = game->player.ship.actor.position;
    float distance = kiln_distance(origin, s->position);
    kiln_vec2 screen;
    bool is_on_screen = hud_project(hud, s->position, &screen);
    if (is_on_screen && distance < game->config.player.ship.gun.range) {
        for (const reactor *r = s->reactors; r < s->reactors + s->reactor_count; r++)
            if (r->core.health > 0)
                draw_target_marker(
                    game, hud, &r->core,
                    kiln_fade_color(GOLD, has_line_of_sight(game, origin, &r->core) ? 1 : 0.35f));
        return;
    }
    char label[64];
    snprintf(label, sizeof label, "%s  %.0f m", s->name, 10 * roundf(distance / 10));
    hud_marker(hud, &(marker){s->position, s->radius, kiln_fade_color(GOLD, is_next ? 1 : 0.35f),
                              .label = is_next ? label : NULL, .has_arrow = is_next});
}

// Draws a chevron over a fighter on screen, or a dot in the direction of an off-screen attacker.
static void draw_fighter_marker(const game_state *game, const hud_context *hud, const fighter *f) {
    const target *actor = &f->ship.actor;
    float distance = kiln_distance(actor->position, hud->frame->view.eye);
    kiln_vec2 screen;
    if (hud_project(hud, interpolate_point(game, actor, actor->position), &screen)) {
        uint32_t color = kiln_fade_color(RED, kiln_clamp(1.5f - distance / 700, 0.3f, 1));
        kiln_vec2 tip = {screen.x, screen.y - 6 - 500 * actor->radius / distance};
        kiln_vec2 ends[] = {tip, {tip.x - 5, tip.y - 6}, tip, {tip.x + 5, tip.y - 6}};
        hud_outlined_lines(hud, ends, 2, 2.5f, color);
    } else if (f->state == ATTACKING) {
        hud_disc(
            hud,
            hud_polar_point(hud->centre, hud_angle_to(hud, actor->position), 0.42f * hud->height),
            f->burst_left > 0 ? 5.5f : 3, kiln_fade_color(RED, f->burst_left > 0 ? 1 : 0.6f));
    }
}

// Marks the locked target and draws the lead indicator, a ring that shows where to aim.
static void draw_lock_marker(const game_state *game, const hud_context *hud, const target *lock) {
    const ship_state *ship = &game->player.ship;
    uint32_t color = is_on_target(game) ? GREEN : WHITE;
    kiln_vec3 lead = lead_target(ship->actor.position, ship->config->gun.speed, lock);
    kiln_vec2 from, to;
    draw_target_marker(game, hud, lock, color);
    if (!hud_project(hud, interpolate_point(game, lock, lock->position), &from) ||
        !hud_project(hud, interpolate_point(game, lock, lead), &to))
        return;
    hud_line(hud, from, to, 1.2f, kiln_fade_color(color, 0.5f));
    hud_arc(hud, to, 7, 0, TWO_PI, 2, color);
}

static void draw_crosshair(const game_state *game, const hud_context *hud) {
    const ship_state *ship = &game->player.ship;
    const feedback *f = &game->feedback;
    kiln_vec3 aim = kiln_add_scaled(ship_point_to_world(ship, kiln_v3(0, 0, 0), 0, f->blend),
                                    forward_vector(ship_transform(ship, f->blend).rotation),
                                    ship->config->gun.range / 2);
    kiln_vec2 screen;
    if (!hud_project(hud, aim, &screen)) return;
    uint32_t color = is_on_target(game) ? GREEN : kiln_fade_color(WHITE, 0.85f);
    hud_cross(hud, screen, 10, 18, false, color);
    hud_disc(hud, screen, 1.5f, color);
    if (f->since_hit_marker < 0.15f) hud_cross(hud, screen, 13, 24, true, WHITE);
    if (f->since_award < 1.2f)
        hud_text(hud, screen.x + 44, screen.y - 40 - 16 * f->since_award,
                 (kiln_text_style){
                     .size = 22,
                     .color = kiln_fade_color(GOLD, kiln_min(3 * (1.2f - f->since_award), 1))},
                 "%s", f->award);
}

// After a hit, tints the screen's edges and draws an arc toward the attacker.
static void draw_damage_indicator(const game_state *game, const hud_context *hud) {
    const player *p = &game->player;
    float opacity = 1 - p->ship.actor.since_hit / 0.8f;
    if (opacity <= 0) return;
    uint32_t color = p->shield > 0 ? BLUE : RED;
    float angle = hud_angle_to(hud, p->last_hit_source);
    hud_arc(hud, hud->centre, 120, angle - 0.3f, angle + 0.3f, 5, kiln_fade_color(color, opacity));
    hud_vignette(hud, color, opacity * (p->shield > 0 ? 0.3f : 0.7f));
}

void draw_targeting_hud(const game_state *game, const hud_context *hud) {
    const player *p = &game->player;
    const station *next = nearest_station(game);
    draw_damage_indicator(game, hud);
    if (p->ship.actor.health <= 0) return;
    draw_dust(game, hud);
    for (const station *s = game->stations; s < game->stations + game->station_count; s++)
        if (is_intact(s)) draw_station_marker(game, hud, s, s == next);
    for (const fighter *f = game->fighters; f < game->fighters + MAX_FIGHTERS; f++)
        if (f->ship.actor.health > 0 && &f->ship.actor != p->lock)
            draw_fighter_marker(game, hud, f);
    if (p->lock && p->lock->health > 0) draw_lock_marker(game, hud, p->lock);
    draw_crosshair(game, hud);
}
