// The HUD: the crosshair, health and ammunition, the score, the objective compass and hints.
#include "game.h"

static const uint32_t WHITE = 0xffffffff, PALE = 0xffffffb0, RED = 0xff4a38ff, GREEN = 0x70dc78ff;

// Draws the crosshair, the hit marker and the damage direction indicator.
static void draw_crosshair(const hud_context *hud, const player *p) {
    float gap = 5 + 9 * p->recoil;
    hud_cross(hud, hud->centre, gap, gap + 7, false, p->aim_target ? RED : WHITE);
    if (p->hit_marker > 0)
        hud_cross(hud, hud->centre, 11, p->was_weak_spot ? 26 : 19, true,
                  kiln_fade_color(p->was_weak_spot ? GOLD : WHITE, p->hit_marker));
    if (p->damage_flash > 0) {
        float angle = angle_difference(p->damage_yaw, p->yaw);
        hud_arc(hud, hud->centre, 120, angle - 0.4f, angle + 0.4f, 9,
                kiln_fade_color(RED, p->damage_flash));
    }
}

static void draw_player_status(const hud_context *hud, const player *p) {
    float left = 28, right = hud->width - 28, top = hud->height - 52,
          health_fraction = p->health / p->max_health;
    hud_text(hud, left, top - 42, (kiln_text_style){.size = 32}, "%.0f", ceilf(p->health));
    hud_text(hud, left + 260, top - 26,
             (kiln_text_style){.size = 17, .color = PALE, .align_x = KILN_ALIGN_END}, "Health");
    hud_bar(hud, (kiln_bar){.area = {left, top, 260, 16},
                            .value = health_fraction,
                            .trail = p->health_trail / p->max_health,
                            .color = health_fraction > 0.3f ? GREEN : RED,
                            .corner_radius = 4,
                            .inset = 2});
    hud_bar(hud, (kiln_bar){.area = {left, top + 21, 260, 5},
                            .value = 1 - p->dash_cooldown / p->dash_interval,
                            .color = p->dash_cooldown > 0 ? 0x60c8f080 : 0x60c8f0ff});
    hud_text(hud, right, top - 26,
             (kiln_text_style){.size = 17, .color = PALE, .align_x = KILN_ALIGN_END}, "Bombs");
    for (uint32_t i = 0; i < p->max_bombs && i < 20; i++) {
        kiln_vec2 position = {right - 10 - 24 * (float)i, top + 12};
        hud_disc(hud, position, 10, 0x000000a0);
        if (i < p->bombs) hud_disc(hud, position, 7.5f, 0xff9a38ff);
    }
}

static void draw_score(const hud_context *hud, const quest *q) {
    float right = hud->width - 28;
    kiln_text_style style = {.size = 32, .outline = 1.5f, .align_x = KILN_ALIGN_END};
    hud_text(hud, right, 20, style, "%u", q->score);
    style.size = 17, style.color = PALE;
    hud_text(hud, right, 60, style, "Relics %u of %u", q->relics, q->total_relics);
    if (q->combo == 0) return;
    style.size = 23, style.color = GOLD;
    hud_text(hud, right, 88, style, "+%u   x%u", q->last_award, q->combo);
    hud_bar(hud, (kiln_bar){.area = {right - 110, 120, 110, 5},
                            .value = q->combo_timer / q->combo_seconds,
                            .color = GOLD});
}

// Draws the objective's text, distance and timer. The compass points along the path, not through
// walls.
static void draw_objective(const hud_context *hud, const game_state *game, const objective *goal) {
    const kiln_vec2 compass = {54, 50};
    kiln_vec3 feet = game->player.body.position;
    float angle = angle_difference(
              yaw_from_direction(flow_direction(&game->grid, &game->quest.field, feet, 6)),
              game->player.yaw),
          metres = path_distance(&game->grid, &game->quest.field, feet);
    kiln_vec2 tip = hud_polar_point(compass, angle, 18);
    hud_disc(hud, compass, 27, 0x00000090);
    hud_line(hud, hud_polar_point(compass, angle, -16), tip, 4, GOLD);
    hud_line(hud, tip, hud_polar_point(tip, angle + 2.5f, 14), 4, GOLD);
    hud_line(hud, tip, hud_polar_point(tip, angle - 2.5f, 14), 4, GOLD);
    hud_text(hud, 94, 24, (kiln_text_style){.size = 23, .color = GOLD, .outline = 1.5f}, "%s",
             goal->text);
    if (isfinite(metres))
        hud_text(hud, 94, 54, (kiln_text_style){.size = 17, .outline = 1.5f}, "%.0f m", metres);
    if (goal->seconds == 0) return;
    float left = kiln_max(goal->seconds - game->quest.seconds_spent, 0);
    hud_text(hud, hud->centre.x, 40,
             (kiln_text_style){.size = 52,
                               .color = left < 10 ? RED : WHITE,
                               .outline = 2.5f,
                               .align_x = KILN_ALIGN_CENTRE},
             "%.0f", ceilf(left));
}

static void draw_boss_bar(const hud_context *hud, const game_state *game) {
    EACH(const monster, m, game->monsters) {
        if (!*m->type->title || !is_alive(m) || m->state == IDLE) continue;
        hud_text(hud, hud->centre.x, hud->height - 82,
                 (kiln_text_style){.size = 21, .align_x = KILN_ALIGN_CENTRE}, "%s", m->type->title);
        hud_bar(hud, (kiln_bar){.area = {hud->centre.x - 170, hud->height - 52, 340, 16},
                                .value = m->health / m->type->health,
                                .color = RED,
                                .corner_radius = 4,
                                .inset = 2});
        return;
    }
}

static void draw_hints(const hud_context *hud, const game_state *game) {
    const game_context *context = game->context;
    const float seconds_shown = 12;
    float opacity = kiln_min(seconds_shown - seconds_since(context, 0, 1), 1);
    kiln_text_style style = {.size = 24,
                             .color =
                                 kiln_fade_color(WHITE, kiln_min(2 * game->quest.notice_left, 1)),
                             .align_x = KILN_ALIGN_CENTRE,
                             .fit_width = hud->width - 40};
    if (game->quest.notice_left > 0)
        hud_text(hud, hud->centre.x, 470, style, "%s", game->quest.notice);
    if (opacity <= 0) return;
    style.size = 19, style.color = kiln_fade_color(WHITE, opacity);
    hud_text(hud, hud->centre.x, hud->height - 170, style,
             "%s %s %s %s: move     %s: dash     %s: jump\n%s: fire     %s: bomb\n"
             "Aim for the head. Red crates explode.",
             binding_label(context, FORWARD).text, binding_label(context, LEFT).text,
             binding_label(context, BACK).text, binding_label(context, RIGHT).text,
             binding_label(context, DASH).text, binding_label(context, JUMP).text,
             binding_label(context, FIRE).text, binding_label(context, BOMB).text);
}

void draw_hud(void *state, const kiln_frame *frame) {
    const game_state *game = state;
    const player *p = &game->player;
    const objective *goal = current_objective(game);
    hud_context hud = make_hud(game->context, frame);
    float low_health = kiln_max(1 - 3 * p->health / p->max_health, 0);
    hud_vignette(&hud, 0xe01808ff, kiln_max(0.8f * p->damage_flash, 0.7f * low_health));
    if (p->health > 0) draw_crosshair(&hud, p);
    draw_player_status(&hud, p);
    draw_score(&hud, &game->quest);
    if (goal) draw_objective(&hud, game, goal);
    draw_boss_bar(&hud, game);
    draw_hints(&hud, game);
    hud_banner(&hud, &game->quest.banner);
}
