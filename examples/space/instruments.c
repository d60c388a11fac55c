// The part of the display that stays in place: gauges, the score, the goal and warnings.
#include "battle.h"

static const float MARGIN = 28;
static const uint32_t TRACK = 0x303850d0; // it shows against both space and rock
static const kiln_text_style CAPTION = {
    .size = 16, .color = 0xdce6f5ff, .letter_spacing = 1.5f, .outline = 1.3f};

static void draw_gauge(const hud *h, const char *name, float x, float y, kiln_bar bar) {
    bar.area = (kiln_rect){x, y + 20, 230, 13};
    bar.corner_radius = 4, bar.inset = 2, bar.track_color = TRACK;
    hud_text(h, x, y, CAPTION, "%s", name);
    hud_bar(h, bar);
}

static void draw_gauges(const battle *b, const hud *h) {
    const player_rules *ship = &b->rules.player;
    const pilot *p = &b->pilot;
    float upper = h->height - MARGIN - 76, lower = upper + 43, right = h->width - MARGIN - 230,
          hull = p->craft.hull.health / ship->design.health;
    draw_gauge(h, "SHIELD", MARGIN, upper,
               (kiln_bar){.value = p->shield / ship->shield,
                          .trail = b->feedback.shield_trail / ship->shield,
                          .color = BLUE});
    draw_gauge(h, "HULL", MARGIN, lower,
               (kiln_bar){.value = hull,
                          .trail = b->feedback.hull_trail / ship->design.health,
                          .color = hull > 0.34f ? GREEN : RED});
    draw_gauge(h, "BOOST", right, lower,
               (kiln_bar){.value = p->boost, .color = p->is_boosting ? WHITE : BLUE});
    hud_text(h, right, upper, CAPTION, "MISSILES");
    int places = (int)kiln_min(ship->missiles, 24);
    for (int i = 0; i < places; i++) {
        float pitch = 234 / (float)places;
        hud_sprite(h, (kiln_sprite){.area = {right + pitch * (float)i, upper + 22, pitch - 4, 9},
                                    .color = (float)i < p->missiles ? GOLD : TRACK,
                                    .corner_radius = 3});
    }
}

static void draw_goal(const battle *b, const hud *h) {
    hud_text(h, MARGIN, MARGIN - 6, CAPTION, "STATIONS LEFT  %u", stations_standing(b));
    for (uint32_t i = 0; i < b->station_count; i++) {
        kiln_vec2 at = {MARGIN + 12 + 31 * (float)i, MARGIN + 32};
        float health = station_health(&b->stations[i]);
        hud_arc(h, at, 10, 0, FULL_TURN, 2, 0xffffff40);
        if (health > 0) hud_arc(h, at, 10, 0, FULL_TURN * health, 4, GOLD);
        hud_disc(h, at, 3, health > 0 ? GOLD : 0xffffff40);
    }
    if (stations_standing(b) > 0)
        hud_text(h, MARGIN, MARGIN + 54, CAPTION, "FIGHTERS  %u     NEXT WAVE  %.0f s",
                 fighters_alive(b), ceilf(kiln_max(seconds_to_wave(b), 0)));
}

static void draw_score(const battle *b, const hud *h) {
    float right = h->width - MARGIN;
    uint32_t seconds = (uint32_t)battle_seconds(b);
    kiln_text_style style = CAPTION;
    style.align_x = KILN_ALIGN_END;
    hud_text(h, right, MARGIN - 6, style, "%u:%02u     SCORE", seconds / 60, seconds % 60);
    style.size = 36, style.color = WHITE;
    hud_text(h, right, MARGIN + 10, style, "%u", b->tally.score);
    if (b->chain < 2) return;
    style.size = 20, style.color = GOLD;
    hud_text(h, right, MARGIN + 54, style, "CHAIN ×%u", b->chain);
    hud_bar(h, (kiln_bar){.area = {right - 110, MARGIN + 82, 110, 4},
                          .value = b->chain_seconds / b->rules.scoring.chain_seconds,
                          .color = GOLD});
}

static void draw_warning(const battle *b, const hud *h) {
    const station_rules *plan = &b->rules.station;
    const target *hull = &b->pilot.craft.hull;
    const station *failing = failing_station(b);
    float pulse = 0.9f + 0.1f * sinf(12 * battle_seconds(b));
    kiln_text_style style = {.size = 32,
                             .color = kiln_fade_color(RED, pulse),
                             .align_x = KILN_ALIGN_CENTRE,
                             .letter_spacing = 2,
                             .outline = 2};
    if (failing) {
        bool is_clear = kiln_distance(failing->position, hull->position) >= plan->danger_range;
        if (is_clear) style.color = GOLD;
        hud_text(h, h->centre.x, 205, style, "%s  %.1f", is_clear ? "MELTDOWN" : "GET CLEAR",
                 kiln_max(plan->fuse_seconds - failing->seconds, 0));
    } else if (b->pilot.shield == 0 && hull->health > 0) {
        hud_text(h, h->centre.x, 205, style, "SHIELD DOWN");
    }
}

static void draw_hint(const battle *b, const hud *h) {
    const game_round *round = b->round;
    float opacity = kiln_min(14 - battle_seconds(b), 1);
    if (opacity <= 0) return;
    kiln_text_style style = {.size = 17,
                             .color = kiln_fade_color(WHITE, opacity),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = kiln_max(h->width - 560, 200)};
    float width = kiln_min(style.fit_width + 20, 520);
    hud_sprite(h, (kiln_sprite){.area = {h->centre.x - width / 2, h->height - 90, width, 78},
                                .color = kiln_fade_color(0x0b0d1cc0, opacity),
                                .corner_radius = 10});
    hud_text(
        h, h->centre.x, h->height - 84, style,
        "Steer with the mouse, and keep sliding to dodge\n"
        "%s: guns     %s: missile     %s: boost\n%s, %s: speed     %s, %s: slide     %s, %s: roll",
        control_for(round, FIRE).text, control_for(round, MISSILE).text,
        control_for(round, BOOST).text, control_for(round, FORWARD).text,
        control_for(round, BACK).text, control_for(round, LEFT).text,
        control_for(round, RIGHT).text, control_for(round, ROLL_LEFT).text,
        control_for(round, ROLL_RIGHT).text);
}

void draw_instruments(void *state, const kiln_frame *frame) {
    const battle *b = state;
    hud h = hud_of(b->round, frame);
    draw_sights(b, &h);
    draw_gauges(b, &h);
    draw_goal(b, &h);
    draw_score(b, &h);
    draw_warning(b, &h);
    draw_hint(b, &h);
    hud_banner(&h, &b->feedback.banner);
}
