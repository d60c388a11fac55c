// Shapes and text, scaled to the frame.
#include "hud.h"

#include <stdarg.h>

hud hud_of(const game_round *round, const kiln_frame *frame) {
    float pixels = (float)frame->height / 720, width = (float)frame->width / pixels;
    return (hud){round, frame, pixels, width, 720, {width / 2, 360}};
}

static kiln_rect in_pixels(const hud *h, kiln_rect area) {
    return (kiln_rect){area.x * h->pixels, area.y * h->pixels, area.width * h->pixels,
                       area.height * h->pixels};
}

void hud_text(const hud *h, float x, float y, kiln_text_style style, const char *format, ...) {
    char text[256];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    if (style.size == 0) style.size = 20;
    if (style.shadow == 0 && style.outline == 0) style.shadow = 1.5f;
    float *lengths[] = {&style.size,           &style.wrap_width, &style.fit_width,
                        &style.letter_spacing, &style.outline,    &style.shadow};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) *lengths[i] *= h->pixels;
    kiln_draw_text(h->round->face, text, x * h->pixels, y * h->pixels, &style);
}

void hud_sprite(const hud *h, kiln_sprite sprite) {
    sprite.area = in_pixels(h, sprite.area);
    sprite.corner_radius *= h->pixels;
    kiln_draw_sprite(h->round->renderer, &sprite);
}

void hud_bar(const hud *h, kiln_bar bar) {
    bar.area = in_pixels(h, bar.area);
    bar.corner_radius *= h->pixels;
    bar.inset *= h->pixels;
    kiln_draw_bar(h->round->renderer, &bar);
}

void hud_line(const hud *h, kiln_vec2 from, kiln_vec2 to, float width, uint32_t color) {
    float length = hypotf(to.x - from.x, to.y - from.y) + width;
    hud_sprite(h, (kiln_sprite){.area = {(from.x + to.x - length) / 2, (from.y + to.y - width) / 2,
                                         length, width},
                                .color = color,
                                .angle = atan2f(to.y - from.y, to.x - from.x),
                                .corner_radius = width / 2});
}

void hud_strokes(const hud *h, const kiln_vec2 *ends, int pairs, float width, uint32_t color) {
    uint32_t black = ((color & 0xff) * 3 / 4) | 1; // a colour of 0 would mean white
    for (int i = 0; i < 2 * pairs; i += 2) hud_line(h, ends[i], ends[i + 1], width + 2.5f, black);
    for (int i = 0; i < 2 * pairs; i += 2) hud_line(h, ends[i], ends[i + 1], width, color);
}

void hud_disc(const hud *h, kiln_vec2 centre, float radius, uint32_t color) {
    hud_sprite(h,
               (kiln_sprite){.area = {centre.x - radius, centre.y - radius, 2 * radius, 2 * radius},
                             .color = color,
                             .corner_radius = radius});
}

kiln_vec2 hud_toward(kiln_vec2 centre, float angle, float distance) {
    return (kiln_vec2){centre.x + sinf(angle) * distance, centre.y - cosf(angle) * distance};
}

// Its pieces meet end to end, since a translucent overlap would show.
void hud_arc(const hud *h, kiln_vec2 centre, float radius, float from, float to, float width,
             uint32_t color) {
    int count = 1 + (int)(fabsf(to - from) * sqrtf(radius) * 0.7f);
    float turn = (to - from) / (float)count, length = 2 * radius * tanf(fabsf(turn) / 2);
    for (int i = 0; i < count; i++) {
        float angle = from + turn * ((float)i + 0.5f);
        kiln_vec2 middle = hud_toward(centre, angle, radius);
        hud_sprite(
            h, (kiln_sprite){.area = {middle.x - length / 2, middle.y - width / 2, length, width},
                             .color = color,
                             .angle = angle});
    }
}

void hud_cross(const hud *h, kiln_vec2 centre, float gap, float reach, bool slanted,
               uint32_t color) {
    kiln_vec2 ends[8];
    for (int i = 0; i < 8; i++) {
        float quarters = (float)(i >> 1) + (slanted ? 0.5f : 0);
        ends[i] = hud_toward(centre, quarters * FULL_TURN / 4, i % 2 ? reach : gap);
    }
    hud_strokes(h, ends, 4, 2, color);
}

// Thin frames, one inside another, so that the middle of the picture costs nothing.
void hud_edges(const hud *h, uint32_t color, float strength) {
    enum { BANDS = 12 };
    float band = ceilf(4 * h->pixels), width = (float)h->frame->width,
          height = (float)h->frame->height;
    for (int i = 0; i < BANDS && strength > 0.01f; i++) {
        float in = (float)i * band, left = 1 - (float)i / BANDS;
        const kiln_rect sides[] = {{in, in, width - 2 * in, band},
                                   {in, height - in - band, width - 2 * in, band},
                                   {in, in + band, band, height - 2 * (in + band)},
                                   {width - in - band, in + band, band, height - 2 * (in + band)}};
        for (int side = 0; side < 4; side++)
            kiln_draw_sprite(h->round->renderer,
                             &(kiln_sprite){.area = sides[side],
                                            .color = kiln_fade_color(color, kiln_min(strength, 1) *
                                                                                left * left)});
    }
}
