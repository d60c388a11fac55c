// The HUD: the objective panel, enemy markers, damage numbers, the crosshair and hints.
#include "game.h"

uint32_t enemy_color(const enemy *e) {
    return e->type->is_boss ? VIOLET : is_raiding(e) ? ORANGE : RED;
}

// Draws the tower count, the palace's health, the score, the time and the boss's health bar.
static void draw_objective(const game_state *game, const hud_context *hud) {
    const float left = 26;
    kiln_text_style style = {.size = 22, .align_y = KILN_ALIGN_CENTRE};
    hud_sprite(hud,
               (kiln_sprite){.area = {14, 14, 232, 98}, .color = 0x140c2090, .corner_radius = 12});
    hud_text(hud, left, 35, style, "Towers");
    for (uint32_t i = 0; i < game->towers; i++)
        hud_disc(hud, (kiln_vec2){117 + 130 * (float)i / (float)game->towers, 35}, 7,
                 i < game->towers_standing ? RED : 0xffffff40);
    hud_text(hud, left, 63, style, "Palace");
    hud_bar(hud, (kiln_bar){{110, 56, 124, 14},
                            game->palace_health / game->config.palace.health,
                            .color = fade_since(game, game->feedback.palace_damage_step, 0.5f) > 0
                                         ? ORANGE
                                         : GREEN,
                            .corner_radius = 7});
    style.color = GOLD;
    hud_text(hud, left, 92, style, "%u", game->score);
    if (game->combo > 0 && game->combo_timer > 0) {
        style.color = kiln_fade_color(GOLD, 3 * game->combo_timer / game->config.combo_seconds);
        hud_text(hud, 110, 92, style, "×%u", game->combo);
    }
    style.color = 0xffffffc0, style.align_x = KILN_ALIGN_END;
    hud_text(hud, 234, 92, style, "%u:%02u", game->context->steps / 3600,
             game->context->steps / 60 % 60);
    if (!game->boss) return;
    hud_bar(hud, (kiln_bar){{hud->centre.x - 200, 46, 400, 14},
                            game->boss->health / game->boss->type->health,
                            .color = VIOLET,
                            .corner_radius = 7,
                            .inset = 2});
    hud_text(hud, hud->centre.x, 18,
             (kiln_text_style){.align_x = KILN_ALIGN_CENTRE, .outline = 1.5f}, "%s",
             game->boss->type->title);
}

// Marks the aim target, the next objective, raiders, and any enemy that is attacking the rider.
static void draw_markers(const game_state *game, const hud_context *hud) {
    kiln_vec3 rider_position = game->rider.current.position;
    const enemy *goal = next_objective(game);
    EACH(const enemy, e, game->enemies) {
        if (!is_alive(e)) continue;
        float distance = kiln_distance(rider_position, e->position);
        bool threatens = e->state == ATTACK && !e->attacks_palace;
        if (e != goal && e != game->aim_target && !threatens && !is_raiding(e)) continue;
        char label[64];
        snprintf(label, sizeof label, "%s %.0f m", e->type->title, distance);
        hud_marker(hud, &(marker){e->position, e->type->radius,
                                  e == game->aim_target ? WHITE : enemy_color(e),
                                  .label = e == goal && distance > 80 ? label : NULL,
                                  .health = e == game->aim_target || e->health < e->type->health
                                                ? e->health / e->type->health
                                                : 0,
                                  .has_arrow = true});
    }
    if (fade_since(game, game->feedback.palace_damage_step, 6) > 0 && !is_at_palace(game))
        hud_marker(hud,
                   &(marker){game->config.palace.centre, 16, GREEN, "Palace", .has_arrow = true});
}

static void draw_popups(const game_state *game, const hud_context *hud) {
    EACH(const popup, p, game->feedback.popups) {
        float fade = fade_since(game, p->start_step, 0.9f), side = (float)(p->start_step % 7) - 3;
        kiln_vec2 screen;
        if (fade == 0 || !hud_project(hud, p->position, &screen)) continue;
        kiln_text_style style = {.size = p->amount < 30 ? 17 : 26,
                                 .color = kiln_fade_color(p->color, 3 * fade),
                                 .align_x = KILN_ALIGN_CENTRE,
                                 .outline = 1.5f};
        hud_text(hud, screen.x + 14 * side * (1 - fade), screen.y - 75 + 50 * fade * fade, style,
                 "%s%u", p->color == GOLD ? "+" : "", p->amount);
    }
}

// Draws the crosshair, the hit marker, and the vignette and direction arc for damage.
static void draw_crosshair(const game_state *game, const hud_context *hud) {
    float hit = fade_since(game, game->feedback.hit_step, 0.25f),
          damage_flash = fade_since(game, game->feedback.damage_step, 0.9f),
          low_health = 1 - game->rider.health / (0.35f * game->config.rider.health);
    hud_vignette(hud, 0xe01010ff, kiln_max(0.8f * damage_flash, 0.6f * low_health));
    hud_disc(hud, hud->centre, 3.5f, 0x00000080);
    hud_disc(hud, hud->centre, 2, WHITE);
    hud_cross(hud, hud->centre, 8, 13, false, game->aim_target ? GOLD : 0xffffffb0);
    if (hit > 0) hud_cross(hud, hud->centre, 11, 21, true, kiln_fade_color(GOLD, hit));
    if (damage_flash == 0) return;
    float angle = hud_angle_to(hud, game->feedback.damage_source);
    hud_arc(hud, hud->centre, 90, angle - 0.35f, angle + 0.35f, 6,
            kiln_fade_color(RED, damage_flash));
}

static void draw_control_hints(const game_state *game, const hud_context *hud) {
    const game_context *context = game->context;
    float opacity = kiln_min(14 - (float)context->steps * STEP, 1);
    if (opacity <= 0) return;
    hud_sprite(hud, (kiln_sprite){.area = {14, 120, 256, 146},
                                  .color = kiln_fade_color(0x140c20a0, opacity),
                                  .corner_radius = 12});
    hud_text(
        hud, 26, 128,
        (kiln_text_style){.size = 17, .color = kiln_fade_color(WHITE, opacity), .fit_width = 232},
        "Mouse: steer\n%s %s %s %s: fly\n%s, %s: rise, sink\n%s: fireball\n%s: choose a spell\n%s: "
        "cast it",
        binding_label(context, FORWARD).text, binding_label(context, LEFT).text,
        binding_label(context, BACK).text, binding_label(context, RIGHT).text,
        binding_label(context, RISE).text, binding_label(context, SINK).text,
        binding_label(context, FIREBALL).text, binding_label(context, NEXT).text,
        binding_label(context, CAST).text);
}

void draw_hud(void *state, const kiln_frame *frame) {
    game_state *game = state;
    hud_context hud = make_hud(game->context, frame);
    draw_markers(game, &hud);
    draw_popups(game, &hud);
    draw_crosshair(game, &hud);
    draw_objective(game, &hud);
    draw_minimap(game, &hud);
    draw_spell_bar(game, &hud);
    draw_control_hints(game, &hud);
    hud_banner(&hud, &game->feedback.banner);
}
