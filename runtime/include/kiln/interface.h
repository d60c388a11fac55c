// Text, panels and bars, made of sprites. Draw them between kiln_begin_frame and kiln_end_frame.
// Lengths are the frame's pixels, colours are 0xRRGGBBAA in sRGB, and zero is every default.
//
//     kiln_draw_text(face, "Score 120", 24, 24, &(kiln_text_style){.size = 32, .shadow = 2});
#ifndef KILN_INTERFACE_H
#define KILN_INTERFACE_H

#include <kiln/sprite.h>

KILN_BEGIN_DECLS

// A font that is ready to draw with.
typedef struct kiln_typeface kiln_typeface;

// `font` is a cooked font that stays open, or NULL for the built-in one. `allocator` may be NULL.
kiln_typeface *kiln_typeface_create(kiln_renderer *renderer, const kiln_asset *font,
                                    const kiln_allocator *allocator, kiln_error *error);
void kiln_typeface_destroy(kiln_typeface *face); // before its renderer; accepts NULL

typedef enum kiln_align { KILN_ALIGN_START, KILN_ALIGN_CENTRE, KILN_ALIGN_END } kiln_align;

typedef struct kiln_text_style {
    float size;     // of an em; 20
    uint32_t color; // white
    // Which part of the text lies at x and at y. Centred down, it is the capitals that are centred.
    KILN_RENAMED(kiln_align, align_x, across);
    KILN_RENAMED(kiln_align, align_y, down);
    float wrap_width;       // lines break at spaces and hyphens, or else anywhere; only at "\n"
    float fit_width;        // the text shrinks until it is no wider than this; it never does
    float line_spacing;     // a factor of the font's own; 1
    float letter_spacing;   // added between characters
    float outline;          // its width, up to about a tenth of the size
    uint32_t outline_color; // black, as opaque as the text
    float shadow;           // how far down and to the right it falls
    uint32_t shadow_color;  // black, at 60% of the text's opacity
    uint32_t reserved[8];
} kiln_text_style;

// Text is UTF-8. A bad byte, or a character that the font lacks, shows as the font's stand-in.
// `style` may be NULL. Both give the box of the lines; measuring puts x and y at 0.
kiln_rect kiln_draw_text(const kiln_typeface *face, const char *text, float x, float y,
                         const kiln_text_style *style);
kiln_rect kiln_measure_text(const kiln_typeface *face, const char *text,
                            const kiln_text_style *style);

typedef struct kiln_panel {
    kiln_rect area;
    uint32_t color; // black, at 70%
    float corner_radius;
    float shadow; // how far a soft shadow spreads around it
    uint32_t reserved[5];
} kiln_panel;

void kiln_draw_panel(kiln_renderer *renderer, const kiln_panel *panel);

// It fills from the left, or from the bottom if it is higher than it is wide.
typedef struct kiln_bar {
    kiln_rect area;
    float value;          // from 0 to 1
    float trail;          // a paler part reaches on to here, to show what was just lost
    uint32_t color;       // white
    uint32_t track_color; // black, at 60%
    float corner_radius;
    float inset; // of the filling from the track's edge
    uint32_t reserved[6];
} kiln_bar;

void kiln_draw_bar(kiln_renderer *renderer, const kiln_bar *bar);

// The colour with its opacity multiplied. It is never 0, which would stand for a default.
uint32_t kiln_fade_color(uint32_t color, float opacity);

KILN_INLINE bool kiln_rect_contains(kiln_rect area, kiln_vec2 point) {
    return point.x >= area.x && point.x < area.x + area.width && point.y >= area.y &&
           point.y < area.y + area.height;
}

KILN_END_DECLS

#endif
