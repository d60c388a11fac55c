// Text, panels and bars, made of sprites. Draw them between kiln_begin_frame and kiln_end_frame.
// Lengths are in pixels, colours are 0xRRGGBBAA in sRGB, and a zero field selects its default.
//
//     kiln_draw_text(face, "Score 120", 24, 24, &(kiln_text_style){.size = 32, .shadow = 2});
#ifndef KILN_INTERFACE_H
#define KILN_INTERFACE_H

#include <kiln/sprite.h>

KILN_BEGIN_DECLS

// A font that is ready to draw with.
typedef struct kiln_typeface kiln_typeface;

// `font` is a cooked font that must stay open, or NULL for the built-in font. `allocator` may be
// NULL.
kiln_typeface *kiln_typeface_create(kiln_renderer *renderer, const kiln_asset *font,
                                    const kiln_allocator *allocator, kiln_error *error);
void kiln_typeface_destroy(kiln_typeface *face); // before its renderer; accepts NULL

typedef enum kiln_align { KILN_ALIGN_START, KILN_ALIGN_CENTRE, KILN_ALIGN_END } kiln_align;

typedef struct kiln_text_style {
    float size;     // em size (default: 20)
    uint32_t color; // default: white
    // How the text is aligned to x and y. Vertical centring uses the height of the capitals.
    KILN_RENAMED(kiln_align, align_x, across);
    KILN_RENAMED(kiln_align, align_y, down);
    float wrap_width;       // word wrap at this width (default: break only at "\n")
    float fit_width;        // shrink the text to fit this width (default: no limit)
    float line_spacing;     // multiplies the font's line height (default: 1)
    float letter_spacing;   // added between characters
    float outline;          // outline width, up to about a tenth of the size
    uint32_t outline_color; // default: black, with the text's opacity
    float shadow;           // drop shadow offset, down and to the right
    uint32_t shadow_color;  // default: black, at 60% of the text's opacity
    uint32_t reserved[8];
} kiln_text_style;

// Draw or measure UTF-8 text, and return its bounding box. Measuring uses x = y = 0. An invalid
// byte or a missing character shows as the font's fallback glyph. `style` may be NULL.
kiln_rect kiln_draw_text(const kiln_typeface *face, const char *text, float x, float y,
                         const kiln_text_style *style);
kiln_rect kiln_measure_text(const kiln_typeface *face, const char *text,
                            const kiln_text_style *style);

typedef struct kiln_panel {
    kiln_rect area;
    uint32_t color; // default: black, at 70% opacity
    float corner_radius;
    float shadow; // the width of a soft shadow around the panel
    uint32_t reserved[5];
} kiln_panel;

// Queues a filled rectangle, with optional rounded corners and shadow.
void kiln_draw_panel(kiln_renderer *renderer, const kiln_panel *panel);

// A progress bar. It fills from the left, or from the bottom if it is taller than it is wide.
typedef struct kiln_bar {
    kiln_rect area;
    float value;          // from 0 to 1
    float trail;          // a paler fill extends to this value, to show recent loss
    uint32_t color;       // default: white
    uint32_t track_color; // default: black, at 60% opacity
    float corner_radius;
    float inset; // the gap between the fill and the track's edge
    uint32_t reserved[6];
} kiln_bar;

// Queues a progress or health bar.
void kiln_draw_bar(kiln_renderer *renderer, const kiln_bar *bar);

// Multiplies a colour's alpha. The result is never 0, which would select a default colour.
uint32_t kiln_fade_color(uint32_t color, float opacity);

// Returns whether a point is inside a rectangle, excluding its right and bottom edges.
KILN_INLINE bool kiln_rect_contains(kiln_rect area, kiln_vec2 point) {
    return point.x >= area.x && point.x < area.x + area.width && point.y >= area.y &&
           point.y < area.y + area.height;
}

KILN_END_DECLS

#endif
