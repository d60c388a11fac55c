// The head-up display: the goal, where to go, and what has just been hit.
#include "carpet.h"

uint32_t color_of_enemy(const enemy *e) {
    return e->breed->is_boss ? VIOLET : is_raiding(e) ? ORANGE : RED;
}

static void draw_goal(const siege *s, const hud *h) {
    const float left = 26;
    kiln_text_style style = {.size = 22, .align_y = KILN_ALIGN_CENTRE};
    hud_sprite(h,
               (kiln_sprite){.area = {14, 14, 232, 98}, .color = 0x140c2090, .corner_radius = 12});
    hud_text(h, left, 35, style, "Towers");
    for (uint32_t i = 0; i < s->towers; i++)
        hud_disc(h, (kiln_vec2){117 + 130 * (float)i / (float)s->towers, 35}, 7,
                 i < s->towers_standing ? RED : 0xffffff40);
    hud_text(h, left, 63, style, "Palace");
    hud_bar(h, (kiln_bar){{110, 56, 124, 14},
                          s->palace_health / s->lore.palace.health,
                          .color = fading(s, s->show.besieged, 0.5f) > 0 ? ORANGE : GREEN,
                          .corner_radius = 7});
    style.color = GOLD;
    hud_text(h, left, 92, style, "%u", s->score);
    if (s->chain > 0 && s->chain_left > 0) {
        style.color = kiln_fade_color(GOLD, 3 * s->chain_left / s->lore.chain_seconds);
        hud_text(h, 110, 92, style, "×%u", s->chain);
    }
    style.color = 0xffffffc0, style.align_x = KILN_ALIGN_END;
    hud_text(h, 234, 92, style, "%u:%02u", s->round->steps / 3600, s->round->steps / 60 % 60);
    if (!s->boss) return;
    hud_bar(h, (kiln_bar){{h->centre.x - 200, 46, 400, 14},
                          s->boss->health / s->boss->breed->health,
                          .color = VIOLET,
                          .corner_radius = 7,
                          .inset = 2});
    hud_text(h, h->centre.x, 18, (kiln_text_style){.align_x = KILN_ALIGN_CENTRE, .outline = 1.5f},
             "%s", s->boss->breed->title);
}

// The marked enemy, the next goal, raiders, and any that is about to spit at the rider.
static void draw_markers(const siege *s, const hud *h) {
    kiln_vec3 rider_at = s->rider.now.position;
    const enemy *goal = next_goal(s);
    EACH(const enemy, e, s->enemies) {
        if (!is_alive(e)) continue;
        float distance = kiln_distance(rider_at, e->position);
        bool threatens = e->state == ATTACK && !e->attacks_palace;
        if (e != goal && e != s->marked && !threatens && !is_raiding(e)) continue;
        char label[64];
        snprintf(label, sizeof label, "%s %.0f m", e->breed->title, distance);
        hud_marker(h, &(marker){e->position, e->breed->radius,
                                e == s->marked ? WHITE : color_of_enemy(e),
                                .label = e == goal && distance > 80 ? label : NULL,
                                .health = e == s->marked || e->health < e->breed->health
                                              ? e->health / e->breed->health
                                              : 0,
                                .has_arrow = true});
    }
    if (fading(s, s->show.besieged, 6) > 0 && !is_at_palace(s))
        hud_marker(h, &(marker){s->lore.palace.heart, 16, GREEN, "Palace", .has_arrow = true});
}

static void draw_popups(const siege *s, const hud *h) {
    EACH(const popup, p, s->show.popups) {
        float left = fading(s, p->first_step, 0.9f), side = (float)(p->first_step % 7) - 3;
        kiln_vec2 at;
        if (left == 0 || !hud_project(h, p->position, &at)) continue;
        kiln_text_style style = {.size = p->amount < 30 ? 17 : 26,
                                 .color = kiln_fade_color(p->color, 3 * left),
                                 .align_x = KILN_ALIGN_CENTRE,
                                 .outline = 1.5f};
        hud_text(h, at.x + 14 * side * (1 - left), at.y - 75 + 50 * left * left, style, "%s%u",
                 p->color == GOLD ? "+" : "", p->amount);
    }
}

static void draw_crosshair(const siege *s, const hud *h) {
    float hit = fading(s, s->show.hit, 0.25f), wound = fading(s, s->show.wounded, 0.9f),
          weakness = 1 - s->rider.health / (0.35f * s->lore.rider.health);
    hud_edges(h, 0xe01010ff, kiln_max(0.8f * wound, 0.6f * weakness));
    hud_disc(h, h->centre, 3.5f, 0x00000080);
    hud_disc(h, h->centre, 2, WHITE);
    hud_cross(h, h->centre, 8, 13, false, s->marked ? GOLD : 0xffffffb0);
    if (hit > 0) hud_cross(h, h->centre, 11, 21, true, kiln_fade_color(GOLD, hit));
    if (wound == 0) return;
    float angle = hud_bearing(h, s->show.wound_from);
    hud_arc(h, h->centre, 90, angle - 0.35f, angle + 0.35f, 6, kiln_fade_color(RED, wound));
}

static void draw_first_hints(const siege *s, const hud *h) {
    const game_round *round = s->round;
    float opacity = kiln_min(14 - (float)round->steps * STEP, 1);
    if (opacity <= 0) return;
    hud_sprite(h, (kiln_sprite){.area = {14, 120, 256, 146},
                                .color = kiln_fade_color(0x140c20a0, opacity),
                                .corner_radius = 12});
    hud_text(
        h, 26, 128,
        (kiln_text_style){.size = 17, .color = kiln_fade_color(WHITE, opacity), .fit_width = 232},
        "Mouse: steer\n%s %s %s %s: fly\n%s, %s: rise, sink\n%s: fireball\n%s: choose a spell\n%s: "
        "cast it",
        control_for(round, FORWARD).text, control_for(round, LEFT).text,
        control_for(round, BACK).text, control_for(round, RIGHT).text,
        control_for(round, RISE).text, control_for(round, SINK).text,
        control_for(round, FIREBALL).text, control_for(round, NEXT).text,
        control_for(round, CAST).text);
}

void draw_siege_hud(void *state, const kiln_frame *frame) {
    siege *s = state;
    hud h = hud_of(s->round, frame);
    draw_markers(s, &h);
    draw_popups(s, &h);
    draw_crosshair(s, &h);
    draw_goal(s, &h);
    draw_minimap(s, &h);
    draw_spell_bar(s, &h);
    draw_first_hints(s, &h);
    hud_banner(&h, &s->show.banner);
}
