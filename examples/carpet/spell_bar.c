// The row of spells, between the rider's health and mana.
#include "carpet.h"

#define PITCH 56.0f // from one icon to the next

static void draw_icon(const siege *s, const hud *h, spell_name name, kiln_vec2 at) {
    const spell *what = &s->lore.spells[name];
    const rider *r = &s->rider;
    bool is_chosen = name == r->chosen,
         is_poor = r->mana<what->cost, is_waiting = r->ready_in[name]> 0 && name != FIREBALL;
    float radius = is_chosen ? 27 : 23;
    if (is_chosen) hud_disc(h, at, radius + 2.5f, WHITE);
    hud_sprite(h, (kiln_sprite){.area = {at.x - radius, at.y - radius, 2 * radius, 2 * radius},
                                .image = what->icon.gpu,
                                .color = is_poor || is_waiting ? 0x585868ff : WHITE});
    if (r->lasts[name] > 0)
        hud_arc(h, at, radius - 2, 0, FULL_TURN * r->lasts[name] / what->seconds, 4, GREEN);
    else if (is_waiting)
        hud_arc(h, at, radius - 2, 0, FULL_TURN * (1 - r->ready_in[name] / what->cooldown), 4,
                GOLD);
}

static void draw_captions(const siege *s, const hud *h, spell_name name, kiln_vec2 at) {
    const spell *what = &s->lore.spells[name];
    kiln_text_style style = {.size = 14,
                             .align_x = KILN_ALIGN_CENTRE,
                             .align_y = KILN_ALIGN_CENTRE,
                             .fit_width = PITCH - 4,
                             .outline = 1.4f};
    hud_text(h, at.x, at.y + 35, style, "%s", control_for(s->round, name).text);
    style.color = s->rider.mana < what->cost ? RED : 0xb0dcffff;
    hud_text(h, at.x + 17, at.y + 17, style, "%.0f", what->cost);
}

static void draw_gauge(const hud *h, kiln_bar bar, const char *name, float amount) {
    bar.corner_radius = 9, bar.inset = 2;
    hud_bar(h, bar);
    hud_text(h, bar.area.x + bar.area.width / 2, bar.area.y + bar.area.height / 2,
             (kiln_text_style){.size = 15,
                               .align_x = KILN_ALIGN_CENTRE,
                               .align_y = KILN_ALIGN_CENTRE,
                               .outline = 1.3f},
             "%s %.0f", name, amount);
}

// A refusal, or else what the chosen spell does.
static void draw_notice(const siege *s, const hud *h, kiln_vec2 at) {
    const spell *chosen = &s->lore.spells[s->rider.chosen];
    kiln_text_style style = {
        .size = 17, .align_x = KILN_ALIGN_CENTRE, .align_y = KILN_ALIGN_END, .outline = 1.5f};
    float opacity = kiln_min(4 * fading(s, s->show.noticed, 3), 1);
    if (opacity == 0) return;
    style.color = kiln_fade_color(s->show.notice ? ORANGE : WHITE, opacity);
    if (s->show.notice)
        hud_text(h, at.x, at.y, style, "%s", s->show.notice);
    else
        hud_text(h, at.x, at.y, style, "%s: %s", chosen->title, chosen->hint);
}

void draw_spell_bar(const siege *s, const hud *h) {
    const rider *r = &s->rider;
    const float half = PITCH * SPELL_COUNT / 2, y = h->height - 50, health = s->lore.rider.health,
                width = kiln_min(220, h->centre.x - half - 28);
    // Captions come after all the icons, so that they are one batch.
    for (int pass = 0; pass < 2; pass++)
        for (spell_name name = 0; name < SPELL_COUNT; name++)
            (pass ? draw_captions : draw_icon)(
                s, h, name, (kiln_vec2){h->centre.x - half + PITCH * ((float)name + 0.5f), y});
    draw_gauge(h,
               (kiln_bar){{h->centre.x - half - 14 - width, y - 12, width, 24},
                          r->health / health,
                          s->show.health_trail / health,
                          .color = 0xe0443cff},
               "Health", ceilf(r->health));
    draw_gauge(h,
               (kiln_bar){{h->centre.x + half + 14, y - 12, width, 24},
                          r->mana / s->lore.rider.mana,
                          .color = 0x3c8cf0ff},
               "Mana", floorf(r->mana));
    draw_notice(s, h, (kiln_vec2){h->centre.x, y - 36});
}
