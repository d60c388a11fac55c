// Panels and bars.
#include <kiln/interface.h>
#include <kiln/math.h>

static float saturate(float value) { return value > 0 ? kiln_min(value, 1) : 0; }

uint32_t kiln_fade_color(uint32_t color, float opacity) {
    uint32_t faded =
        (color & ~0xffu) | (uint32_t)lroundf((float)(color & 0xff) * saturate(opacity));
    return faded ? faded : 0x100;
}

static kiln_rect expand_rect(kiln_rect area, float margin) {
    return (kiln_rect){area.x - margin, area.y - margin, area.width + 2 * margin,
                       area.height + 2 * margin};
}

static void fill_rect(kiln_renderer *renderer, kiln_rect area, uint32_t color, float radius) {
    if (!(area.width > 0 && area.height > 0 && color & 0xff)) return;
    radius = kiln_clamp(radius, 0, kiln_min(area.width, area.height) / 2);
    kiln_draw_sprite(renderer,
                     &(kiln_sprite){.area = area, .color = color, .corner_radius = radius});
}

void kiln_draw_panel(kiln_renderer *renderer, const kiln_panel *panel) {
    enum { SHADOW_LAYERS = 4 };
    uint32_t color = panel->color ? panel->color : 0x000000b3;
    for (int layer = SHADOW_LAYERS; layer > 0 && panel->shadow > 0; layer--) {
        float margin = panel->shadow * (float)layer / SHADOW_LAYERS;
        fill_rect(renderer, expand_rect(panel->area, margin),
                  kiln_fade_color(color & 0xff, 0.16f - 0.03f * (float)layer),
                  panel->corner_radius + margin);
    }
    fill_rect(renderer, panel->area, color, panel->corner_radius);
}

static kiln_rect filled_part(kiln_rect area, float value) {
    value = saturate(value);
    if (area.height <= area.width)
        return (kiln_rect){area.x, area.y, area.width * value, area.height};
    return (kiln_rect){area.x, area.y + area.height * (1 - value), area.width, area.height * value};
}

void kiln_draw_bar(kiln_renderer *renderer, const kiln_bar *bar) {
    uint32_t color = bar->color ? bar->color : 0xffffffff;
    kiln_rect inside = expand_rect(bar->area, -bar->inset);
    float radius = bar->corner_radius - bar->inset;
    fill_rect(renderer, bar->area, bar->track_color ? bar->track_color : 0x00000099,
              bar->corner_radius);
    if (bar->trail > bar->value)
        fill_rect(renderer, filled_part(inside, bar->trail), kiln_fade_color(color, 0.4f), radius);
    fill_rect(renderer, filled_part(inside, bar->value), color, radius);
}
