// The HUD's row of spell icons, between the health and mana bars.
#include "game.h"

#define ICON_SPACING 56.0f // from one icon to the next

// Draws a spell's icon, dimmed if it cannot be cast, with a ring for its duration or cooldown.
static void draw_icon(const game_state *game, const hud_context *hud, spell_id name,
                      kiln_vec2 position) {
    const spell *desc = &game->config.spells[name];
    const rider *player = &game->rider;
    bool is_selected = name == player->selected;
    bool lacks_mana = player->mana < desc->cost;
    bool is_on_cooldown = player->cooldowns[name] > 0 && name != FIREBALL;
    float radius = is_selected ? 27 : 23;
    if (is_selected) hud_disc(hud, position, radius + 2.5f, WHITE);
    hud_sprite(hud, (kiln_sprite){
                        .area = {position.x - radius, position.y - radius, 2 * radius, 2 * radius},
                        .image = desc->icon.gpu,
                        .color = lacks_mana || is_on_cooldown ? 0x585868ff : WHITE});
    if (player->active_seconds[name] > 0)
        hud_arc(hud, position, radius - 2, 0, TWO_PI * player->active_seconds[name] / desc->seconds,
                4, GREEN);
    else if (is_on_cooldown)
        hud_arc(hud, position, radius - 2, 0,
                TWO_PI * (1 - player->cooldowns[name] / desc->cooldown), 4, GOLD);
}

// Draws a spell's key binding and mana cost.
static void draw_captions(const game_state *game, const hud_context *hud, spell_id name,
                          kiln_vec2 position) {
    const spell *desc = &game->config.spells[name];
    kiln_text_style style = {.size = 14,
                             .align_x = KILN_ALIGN_CENTRE,
                             .align_y = KILN_ALIGN_CENTRE,
                             .fit_width = ICON_SPACING - 4,
                             .outline = 1.4f};
    hud_text(hud, position.x, position.y + 35, style, "%s",
             binding_label(game->context, name).text);
    style.color = game->rider.mana < desc->cost ? RED : 0xb0dcffff;
    hud_text(hud, position.x + 17, position.y + 17, style, "%.0f", desc->cost);
}

static void draw_gauge(const hud_context *hud, kiln_bar bar, const char *name, float amount) {
    bar.corner_radius = 9, bar.inset = 2;
    hud_bar(hud, bar);
    hud_text(hud, bar.area.x + bar.area.width / 2, bar.area.y + bar.area.height / 2,
             (kiln_text_style){.size = 15,
                               .align_x = KILN_ALIGN_CENTRE,
                               .align_y = KILN_ALIGN_CENTRE,
                               .outline = 1.3f},
             "%s %.0f", name, amount);
}

// Shows why the last cast failed, or else the selected spell's hint.
static void draw_notice(const game_state *game, const hud_context *hud, kiln_vec2 position) {
    const spell *selected = &game->config.spells[game->rider.selected];
    kiln_text_style style = {
        .size = 17, .align_x = KILN_ALIGN_CENTRE, .align_y = KILN_ALIGN_END, .outline = 1.5f};
    float opacity = kiln_min(4 * fade_since(game, game->feedback.notice_step, 3), 1);
    if (opacity == 0) return;
    style.color = kiln_fade_color(game->feedback.notice ? ORANGE : WHITE, opacity);
    if (game->feedback.notice)
        hud_text(hud, position.x, position.y, style, "%s", game->feedback.notice);
    else
        hud_text(hud, position.x, position.y, style, "%s: %s", selected->title, selected->hint);
}

void draw_spell_bar(const game_state *game, const hud_context *hud) {
    const rider *player = &game->rider;
    const float half = ICON_SPACING * SPELL_COUNT / 2, y = hud->height - 50,
                health = game->config.rider.health,
                width = kiln_min(220, hud->centre.x - half - 28);
    // Captions come after all the icons, so that they are one batch.
    for (int pass = 0; pass < 2; pass++)
        for (spell_id name = 0; name < SPELL_COUNT; name++)
            (pass ? draw_captions : draw_icon)(
                game, hud, name,
                (kiln_vec2){hud->centre.x - half + ICON_SPACING * ((float)name + 0.5f), y});
    draw_gauge(hud,
               (kiln_bar){{hud->centre.x - half - 14 - width, y - 12, width, 24},
                          player->health / health,
                          game->feedback.health_trail / health,
                          .color = 0xe0443cff},
               "Health", ceilf(player->health));
    draw_gauge(hud,
               (kiln_bar){{hud->centre.x + half + 14, y - 12, width, 24},
                          player->mana / game->config.rider.mana,
                          .color = 0x3c8cf0ff},
               "Mana", floorf(player->mana));
    draw_notice(game, hud, (kiln_vec2){hud->centre.x, y - 36});
}
