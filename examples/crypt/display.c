// The head-up display.
#include "crypt.h"

static const uint32_t WHITE = 0xffffffff, PALE = 0xffffffb0, RED = 0xff4a38ff, GREEN = 0x70dc78ff;

static void draw_crosshair(const hud *h, const player *p) {
    float gap = 5 + 9 * p->recoil;
    hud_cross(h, h->centre, gap, gap + 7, false, p->in_sights ? RED : WHITE);
    if (p->hit_mark > 0)
        hud_cross(h, h->centre, 11, p->was_weak_spot ? 26 : 19, true,
                  kiln_fade_color(p->was_weak_spot ? GOLD : WHITE, p->hit_mark));
    if (p->wound > 0) {
        float bearing = turn_between(p->wound_yaw, p->yaw);
        hud_arc(h, h->centre, 120, bearing - 0.4f, bearing + 0.4f, 9,
                kiln_fade_color(RED, p->wound));
    }
}

static void draw_supplies(const hud *h, const player *p) {
    float left = 28, right = h->width - 28, top = h->height - 52, part = p->health / p->most_health;
    hud_text(h, left, top - 42, (kiln_text_style){.size = 32}, "%.0f", ceilf(p->health));
    hud_text(h, left + 260, top - 26,
             (kiln_text_style){.size = 17, .color = PALE, .align_x = KILN_ALIGN_END}, "Health");
    hud_bar(h, (kiln_bar){.area = {left, top, 260, 16},
                          .value = part,
                          .trail = p->health_trail / p->most_health,
                          .color = part > 0.3f ? GREEN : RED,
                          .corner_radius = 4,
                          .inset = 2});
    hud_bar(h, (kiln_bar){.area = {left, top + 21, 260, 5},
                          .value = 1 - p->dash_left / p->dash_interval,
                          .color = p->dash_left > 0 ? 0x60c8f080 : 0x60c8f0ff});
    hud_text(h, right, top - 26,
             (kiln_text_style){.size = 17, .color = PALE, .align_x = KILN_ALIGN_END}, "Bombs");
    for (uint32_t i = 0; i < p->most_bombs && i < 20; i++) {
        kiln_vec2 at = {right - 10 - 24 * (float)i, top + 12};
        hud_disc(h, at, 10, 0x000000a0);
        if (i < p->bombs) hud_disc(h, at, 7.5f, 0xff9a38ff);
    }
}

static void draw_score(const hud *h, const quest *q) {
    float right = h->width - 28;
    kiln_text_style style = {.size = 32, .outline = 1.5f, .align_x = KILN_ALIGN_END};
    hud_text(h, right, 20, style, "%u", q->score);
    style.size = 17, style.color = PALE;
    hud_text(h, right, 60, style, "Relics %u of %u", q->relics, q->all_relics);
    if (q->chain == 0) return;
    style.size = 23, style.color = GOLD;
    hud_text(h, right, 88, style, "+%u   x%u", q->last_award, q->chain);
    hud_bar(h, (kiln_bar){.area = {right - 110, 120, 110, 5},
                          .value = q->chain_left / q->chain_seconds,
                          .color = GOLD});
}

// The needle points along the route, and not through walls.
static void draw_objective(const hud *h, const crypt *c, const objective *goal) {
    const kiln_vec2 dial = {54, 50};
    kiln_vec3 feet = c->player.body.position;
    float bearing =
              turn_between(yaw_of(way_along(&c->plan, &c->quest.route, feet, 6)), c->player.yaw),
          metres = metres_along(&c->plan, &c->quest.route, feet);
    kiln_vec2 tip = hud_toward(dial, bearing, 18);
    hud_disc(h, dial, 27, 0x00000090);
    hud_line(h, hud_toward(dial, bearing, -16), tip, 4, GOLD);
    hud_line(h, tip, hud_toward(tip, bearing + 2.5f, 14), 4, GOLD);
    hud_line(h, tip, hud_toward(tip, bearing - 2.5f, 14), 4, GOLD);
    hud_text(h, 94, 24, (kiln_text_style){.size = 23, .color = GOLD, .outline = 1.5f}, "%s",
             goal->text);
    if (isfinite(metres))
        hud_text(h, 94, 54, (kiln_text_style){.size = 17, .outline = 1.5f}, "%.0f m", metres);
    if (goal->seconds == 0) return;
    float left = kiln_max(goal->seconds - c->quest.seconds_spent, 0);
    hud_text(h, h->centre.x, 40,
             (kiln_text_style){.size = 52,
                               .color = left < 10 ? RED : WHITE,
                               .outline = 2.5f,
                               .align_x = KILN_ALIGN_CENTRE},
             "%.0f", ceilf(left));
}

static void draw_champion(const hud *h, const crypt *c) {
    EACH(const monster, m, c->monsters) {
        if (!*m->kind->title || !is_alive(m) || m->state == IDLE) continue;
        hud_text(h, h->centre.x, h->height - 82,
                 (kiln_text_style){.size = 21, .align_x = KILN_ALIGN_CENTRE}, "%s", m->kind->title);
        hud_bar(h, (kiln_bar){.area = {h->centre.x - 170, h->height - 52, 340, 16},
                              .value = m->health / m->kind->health,
                              .color = RED,
                              .corner_radius = 4,
                              .inset = 2});
        return;
    }
}

static void draw_hints(const hud *h, const crypt *c) {
    const game_round *round = c->round;
    const float seconds_shown = 12;
    float opacity = kiln_min(seconds_shown - seconds_since(round, 0, 1), 1);
    kiln_text_style style = {.size = 24,
                             .color = kiln_fade_color(WHITE, kiln_min(2 * c->quest.notice_left, 1)),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = h->width - 40};
    if (c->quest.notice_left > 0) hud_text(h, h->centre.x, 470, style, "%s", c->quest.notice);
    if (opacity <= 0) return;
    style.size = 19, style.color = kiln_fade_color(WHITE, opacity);
    hud_text(h, h->centre.x, h->height - 170, style,
             "%s %s %s %s: move     %s: dash     %s: jump\n%s: fire     %s: bomb\n"
             "Aim for the head. Red crates explode.",
             control_for(round, FORWARD).text, control_for(round, LEFT).text,
             control_for(round, BACK).text, control_for(round, RIGHT).text,
             control_for(round, DASH).text, control_for(round, JUMP).text,
             control_for(round, FIRE).text, control_for(round, BOMB).text);
}

void draw_display(void *state, const kiln_frame *frame) {
    const crypt *c = state;
    const player *p = &c->player;
    const objective *goal = current_objective(c);
    hud h = hud_of(c->round, frame);
    float frailty = kiln_max(1 - 3 * p->health / p->most_health, 0);
    hud_edges(&h, 0xe01808ff, kiln_max(0.8f * p->wound, 0.7f * frailty));
    if (p->health > 0) draw_crosshair(&h, p);
    draw_supplies(&h, p);
    draw_score(&h, &c->quest);
    if (goal) draw_objective(&h, c, goal);
    draw_champion(&h, c);
    draw_hints(&h, c);
    hud_banner(&h, &c->quest.news);
}
