// Draws HUD shapes and text, scaled from virtual units (720 high) to pixels.
#include "hud.h"

#include <stdarg.h>

hud_context make_hud(const game_context *context, const kiln_frame *frame) {
    float pixels = (float)frame->height / 720, width = (float)frame->width / pixels;
    return (hud_context){context, frame, pixels, width, 720, {width / 2, 360}};
}

static kiln_rect rect_to_pixels(const hud_context *hud, kiln_rect area) {
    return (kiln_rect){area.x * hud->pixels_per_unit, area.y * hud->pixels_per_unit,
                       area.width * hud->pixels_per_unit, area.height * hud->pixels_per_unit};
}

void hud_text(const hud_context *hud, float x, float y, kiln_text_style style, const char *format,
              ...) {
    char text[256];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    if (style.size == 0) style.size = 20;
    if (style.shadow == 0 && style.outline == 0) style.shadow = 1.5f;
    float *lengths[] = {&style.size,           &style.wrap_width, &style.fit_width,
                        &style.letter_spacing, &style.outline,    &style.shadow};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        *lengths[i] *= hud->pixels_per_unit;
    kiln_draw_text(hud->context->typeface, text, x * hud->pixels_per_unit, y * hud->pixels_per_unit,
                   &style);
}

void hud_sprite(const hud_context *hud, kiln_sprite sprite) {
    sprite.area = rect_to_pixels(hud, sprite.area);
    sprite.corner_radius *= hud->pixels_per_unit;
    kiln_draw_sprite(hud->context->renderer, &sprite);
}

void hud_bar(const hud_context *hud, kiln_bar bar) {
    bar.area = rect_to_pixels(hud, bar.area);
    bar.corner_radius *= hud->pixels_per_unit;
    bar.inset *= hud->pixels_per_unit;
    kiln_draw_bar(hud->context->renderer, &bar);
}

// Draws a line with round ends, as one rotated sprite.
void hud_line(const hud_context *hud, kiln_vec2 from, kiln_vec2 to, float width, uint32_t color) {
    float length = hypotf(to.x - from.x, to.y - from.y) + width;
    hud_sprite(hud, (kiln_sprite){.area = {(from.x + to.x - length) / 2,
                                           (from.y + to.y - width) / 2, length, width},
                                  .color = color,
                                  .angle = atan2f(to.y - from.y, to.x - from.x),
                                  .corner_radius = width / 2});
}

void hud_outlined_lines(const hud_context *hud, const kiln_vec2 *ends, int line_count, float width,
                        uint32_t color) {
    uint32_t black = ((color & 0xff) * 3 / 4) | 1; // a colour of 0 would mean white
    for (int i = 0; i < 2 * line_count; i += 2)
        hud_line(hud, ends[i], ends[i + 1], width + 2.5f, black);
    for (int i = 0; i < 2 * line_count; i += 2) hud_line(hud, ends[i], ends[i + 1], width, color);
}

void hud_disc(const hud_context *hud, kiln_vec2 centre, float radius, uint32_t color) {
    hud_sprite(hud,
               (kiln_sprite){.area = {centre.x - radius, centre.y - radius, 2 * radius, 2 * radius},
                             .color = color,
                             .corner_radius = radius});
}

// Returns the point at `distance` from `centre`, at an angle clockwise from the top.
kiln_vec2 hud_polar_point(kiln_vec2 centre, float angle, float distance) {
    return (kiln_vec2){centre.x + sinf(angle) * distance, centre.y - cosf(angle) * distance};
}

// Draws an arc as short quads. They meet end to end, since a translucent overlap would show.
void hud_arc(const hud_context *hud, kiln_vec2 centre, float radius, float from, float to,
             float width, uint32_t color) {
    int count = 1 + (int)(fabsf(to - from) * sqrtf(radius) * 0.7f);
    float segment_angle = (to - from) / (float)count,
          length = 2 * radius * tanf(fabsf(segment_angle) / 2);
    for (int i = 0; i < count; i++) {
        float angle = from + segment_angle * ((float)i + 0.5f);
        kiln_vec2 middle = hud_polar_point(centre, angle, radius);
        hud_sprite(
            hud, (kiln_sprite){.area = {middle.x - length / 2, middle.y - width / 2, length, width},
                               .color = color,
                               .angle = angle});
    }
}

// Draws a crosshair of four lines, each from `gap` out to `radius`.
void hud_cross(const hud_context *hud, kiln_vec2 centre, float gap, float radius, bool diagonal,
               uint32_t color) {
    kiln_vec2 ends[8];
    for (int i = 0; i < 8; i++) {
        float quarters = (float)(i >> 1) + (diagonal ? 0.5f : 0);
        ends[i] = hud_polar_point(centre, quarters * TWO_PI / 4, i % 2 ? radius : gap);
    }
    hud_outlined_lines(hud, ends, 4, 2, color);
}

// Tints the screen's edges with thin nested borders, which avoids the fill cost of a full-screen
// quad.
void hud_vignette(const hud_context *hud, uint32_t color, float strength) {
    enum { BANDS = 12 };
    float band = ceilf(4 * hud->pixels_per_unit), width = (float)hud->frame->width,
          height = (float)hud->frame->height;
    for (int i = 0; i < BANDS && strength > 0.01f; i++) {
        float inset = (float)i * band, opacity = 1 - (float)i / BANDS;
        const kiln_rect sides[] = {
            {inset, inset, width - 2 * inset, band},
            {inset, height - inset - band, width - 2 * inset, band},
            {inset, inset + band, band, height - 2 * (inset + band)},
            {width - inset - band, inset + band, band, height - 2 * (inset + band)}};
        for (int side = 0; side < 4; side++)
            kiln_draw_sprite(hud->context->renderer,
                             &(kiln_sprite){.area = sides[side],
                                            .color = kiln_fade_color(
                                                color, kiln_min(strength, 1) * opacity * opacity)});
    }
}
