// The fixed part of the HUD: status bars, the score, the objective, warnings and hints.
#include "game.h"

static const float MARGIN = 28;
static const uint32_t TRACK_COLOR = 0x303850d0; // bar background, visible on both space and rock
static const kiln_text_style CAPTION = {
    .size = 16, .color = 0xdce6f5ff, .letter_spacing = 1.5f, .outline = 1.3f};

static void draw_gauge(const hud_context *hud, const char *name, float x, float y, kiln_bar bar) {
    bar.area = (kiln_rect){x, y + 20, 230, 13};
    bar.corner_radius = 4, bar.inset = 2, bar.track_color = TRACK_COLOR;
    hud_text(hud, x, y, CAPTION, "%s", name);
    hud_bar(hud, bar);
}

static void draw_gauges(const game_state *game, const hud_context *hud) {
    const player_config *config = &game->config.player;
    const player *p = &game->player;
    float upper = hud->height - MARGIN - 76, lower = upper + 43, right = hud->width - MARGIN - 230,
          health = p->ship.actor.health / config->ship.health;
    draw_gauge(hud, "SHIELD", MARGIN, upper,
               (kiln_bar){.value = p->shield / config->shield,
                          .trail = game->feedback.shield_trail / config->shield,
                          .color = BLUE});
    draw_gauge(hud, "HULL", MARGIN, lower,
               (kiln_bar){.value = health,
                          .trail = game->feedback.hull_trail / config->ship.health,
                          .color = health > 0.34f ? GREEN : RED});
    draw_gauge(hud, "BOOST", right, lower,
               (kiln_bar){.value = p->boost, .color = p->is_boosting ? WHITE : BLUE});
    hud_text(hud, right, upper, CAPTION, "MISSILES");
    int slots = (int)kiln_min(config->missiles, 24);
    for (int i = 0; i < slots; i++) {
        float spacing = 234 / (float)slots;
        hud_sprite(hud,
                   (kiln_sprite){.area = {right + spacing * (float)i, upper + 22, spacing - 4, 9},
                                 .color = (float)i < p->missiles ? GOLD : TRACK_COLOR,
                                 .corner_radius = 3});
    }
}

// Draws a health ring for each station, the fighter count and the wave timer.
static void draw_objective(const game_state *game, const hud_context *hud) {
    hud_text(hud, MARGIN, MARGIN - 6, CAPTION, "STATIONS LEFT  %u", count_intact_stations(game));
    for (uint32_t i = 0; i < game->station_count; i++) {
        kiln_vec2 position = {MARGIN + 12 + 31 * (float)i, MARGIN + 32};
        float health = station_health(&game->stations[i]);
        hud_arc(hud, position, 10, 0, TWO_PI, 2, 0xffffff40);
        if (health > 0) hud_arc(hud, position, 10, 0, TWO_PI * health, 4, GOLD);
        hud_disc(hud, position, 3, health > 0 ? GOLD : 0xffffff40);
    }
    if (count_intact_stations(game) > 0)
        hud_text(hud, MARGIN, MARGIN + 54, CAPTION, "FIGHTERS  %u     NEXT WAVE  %.0f s",
                 count_live_fighters(game), ceilf(kiln_max(seconds_to_wave(game), 0)));
}

static void draw_score(const game_state *game, const hud_context *hud) {
    float right = hud->width - MARGIN;
    uint32_t seconds = (uint32_t)elapsed_seconds(game);
    kiln_text_style style = CAPTION;
    style.align_x = KILN_ALIGN_END;
    hud_text(hud, right, MARGIN - 6, style, "%u:%02u     SCORE", seconds / 60, seconds % 60);
    style.size = 36, style.color = WHITE;
    hud_text(hud, right, MARGIN + 10, style, "%u", game->stats.score);
    if (game->combo < 2) return;
    style.size = 20, style.color = GOLD;
    hud_text(hud, right, MARGIN + 54, style, "CHAIN ×%u", game->combo);
    hud_bar(hud, (kiln_bar){.area = {right - 110, MARGIN + 82, 110, 4},
                            .value = game->combo_seconds / game->config.scoring.combo_seconds,
                            .color = GOLD});
}

static void draw_warning(const game_state *game, const hud_context *hud) {
    const station_config *config = &game->config.station;
    const target *actor = &game->player.ship.actor;
    const station *failing = failing_station(game);
    float pulse = 0.9f + 0.1f * sinf(12 * elapsed_seconds(game));
    kiln_text_style style = {.size = 32,
                             .color = kiln_fade_color(RED, pulse),
                             .align_x = KILN_ALIGN_CENTRE,
                             .letter_spacing = 2,
                             .outline = 2};
    if (failing) {
        bool is_clear = kiln_distance(failing->position, actor->position) >= config->danger_range;
        if (is_clear) style.color = GOLD;
        hud_text(hud, hud->centre.x, 205, style, "%s  %.1f", is_clear ? "MELTDOWN" : "GET CLEAR",
                 kiln_max(config->fuse_seconds - failing->seconds, 0));
    } else if (game->player.shield == 0 && actor->health > 0) {
        hud_text(hud, hud->centre.x, 205, style, "SHIELD DOWN");
    }
}

// Shows the controls during the first seconds of a round.
static void draw_hint(const game_state *game, const hud_context *hud) {
    const game_context *context = game->context;
    float opacity = kiln_min(14 - elapsed_seconds(game), 1);
    if (opacity <= 0) return;
    kiln_text_style style = {.size = 17,
                             .color = kiln_fade_color(WHITE, opacity),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = kiln_max(hud->width - 560, 200)};
    float width = kiln_min(style.fit_width + 20, 520);
    hud_sprite(hud, (kiln_sprite){.area = {hud->centre.x - width / 2, hud->height - 90, width, 78},
                                  .color = kiln_fade_color(0x0b0d1cc0, opacity),
                                  .corner_radius = 10});
    hud_text(
        hud, hud->centre.x, hud->height - 84, style,
        "Steer with the mouse, and keep sliding to dodge\n"
        "%s: guns     %s: missile     %s: boost\n%s, %s: speed     %s, %s: slide     %s, %s: roll",
        binding_label(context, FIRE).text, binding_label(context, MISSILE).text,
        binding_label(context, BOOST).text, binding_label(context, FORWARD).text,
        binding_label(context, BACK).text, binding_label(context, LEFT).text,
        binding_label(context, RIGHT).text, binding_label(context, ROLL_LEFT).text,
        binding_label(context, ROLL_RIGHT).text);
}

void draw_hud(void *state, const kiln_frame *frame) {
    const game_state *game = state;
    hud_context hud = make_hud(game->context, frame);
    draw_targeting_hud(game, &hud);
    draw_gauges(game, &hud);
    draw_objective(game, &hud);
    draw_score(game, &hud);
    draw_warning(game, &hud);
    draw_hint(game, &hud);
    hud_banner(&hud, &game->feedback.banner);
}
