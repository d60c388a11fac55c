// Laying out and drawing text.
#include "runtime/interface/typeface.h"

#include "formats/utf8.h"

#include <kiln/math.h>

#include <stdlib.h>

enum { TAB_SPACES = 4 };

// Compares glyphs or kerning pairs, both of which start with their sort key.
static int compare_keys(const void *key, const void *record) {
    uint32_t a = *(const uint32_t *)key, b = *(const uint32_t *)record;
    return (a > b) - (a < b);
}

static const kiln_glyph *find_glyph(const kiln_asset *font, uint32_t character) {
    const kiln_glyph *found =
        bsearch(&character, font->glyphs.items, font->glyphs.count, sizeof *found, compare_keys);
    return found ? found : font->glyphs.items;
}

static float kerning(const kiln_asset *font, const kiln_glyph *left, const kiln_glyph *right) {
    if (!left->kerning_count) return 0;
    uint32_t index = (uint32_t)(right - font->glyphs.items);
    const kiln_kerning *pair = bsearch(&index, font->kernings.items + left->first_kerning,
                                       left->kerning_count, sizeof *pair, compare_keys);
    return pair ? pair->advance : 0;
}

// Soft hyphens, joiners, marks of direction, variation selectors and the byte-order mark.
static bool is_invisible(uint32_t c) {
    return c == '\r' || c == 0xad || (c >= 0x200b && c <= 0x200f) || c >> 4 == 0xfe0 || c == 0xfeff;
}

typedef struct text_cursor {
    const kiln_asset *font;
    const kiln_text_style *style;
    const char *at;
    const kiln_glyph *glyph; // the last glyph read, or NULL
    float start, end;        // of that glyph, in pixels from the start of the line
} text_cursor;

// Moves past one character. Returns false if it is whitespace or invisible.
static bool advance(text_cursor *p) {
    uint32_t character = take_utf8(&p->at);
    if (is_invisible(character)) return false;
    bool is_blank = character == ' ' || character == '\t' || character == 0xa0;
    const kiln_glyph *glyph = find_glyph(p->font, is_blank ? ' ' : character);
    float size = p->style->size, width = glyph->advance * size;
    p->start =
        p->glyph ? p->end + kerning(p->font, p->glyph, glyph) * size + p->style->letter_spacing : 0;
    float tab = kiln_max(TAB_SPACES * width, 1);
    p->end = character == '\t' ? (floorf(p->start / tab + 1e-3f) + 1) * tab : p->start + width;
    p->glyph = glyph;
    return !is_blank;
}

typedef struct line {
    const char *end, *next; // `next` is NULL after the last line
    float width;
} line;

// Finds the end of the line that starts at `text`, wrapping words if the style asks for it.
static line break_line(const kiln_asset *font, const kiln_text_style *style, const char *text) {
    text_cursor p = {.font = font, .style = style, .at = text};
    line last_break = {0}, visible = {.end = text}; // up to the last break, and the last glyph
    while (*p.at && *p.at != '\n') {
        const char *before = p.at;
        bool has_visible = visible.end > text;
        if (!advance(&p)) {
            if (has_visible && (*before == ' ' || *before == '\t'))
                last_break = (line){visible.end, p.at, visible.width};
            continue;
        }
        if (style->wrap_width > 0 && p.end > style->wrap_width + 1e-3f && has_visible)
            return last_break.next ? last_break : (line){visible.end, before, visible.width};
        bool follows_word = has_visible && visible.end == before;
        visible = (line){p.at, p.at, p.end};
        if (*before == '-' && follows_word) last_break = visible;
    }
    return (line){p.at, *p.at ? p.at + 1 : NULL, style->wrap_width > 0 ? visible.width : p.end};
}

static float line_advance(const kiln_asset *font, const kiln_text_style *style) {
    return font->font.items->line_height * style->size * style->line_spacing;
}

static float align_fraction(kiln_align align) { return (float)align / 2; }

static kiln_rect compute_text_box(const kiln_asset *asset, const kiln_text_style *style,
                                  const char *text) {
    const kiln_font *font = asset->font.items;
    float width = 0, between = -line_advance(asset, style);
    for (line l = {.next = text}; l.next; between += line_advance(asset, style)) {
        l = break_line(asset, style, l.next);
        width = kiln_max(l.width, width);
    }
    float height = between + (font->ascent + font->descent) * style->size;
    float above = style->align_y == KILN_ALIGN_CENTRE
                      ? between / 2 + (font->ascent - font->cap_height / 2) * style->size
                      : height * align_fraction(style->align_y);
    return (kiln_rect){-width * align_fraction(style->align_x), -above, width, height};
}

// Fills in the defaults, and shrinks the style to fit.
static kiln_rect lay_out(const kiln_asset *font, const char *text, const kiln_text_style *requested,
                         kiln_text_style *style) {
    *style = requested ? *requested : (kiln_text_style){0};
    if (!(style->size > 0)) style->size = 20;
    if (!(style->line_spacing > 0)) style->line_spacing = 1;
    if (!style->color) style->color = 0xffffffff;
    uint32_t black = kiln_fade_color(style->color & 0xff, 1);
    if (!style->outline_color) style->outline_color = black;
    if (!style->shadow_color) style->shadow_color = kiln_fade_color(black, 0.6f);
    kiln_rect box = compute_text_box(font, style, text);
    if (!(style->fit_width > 0 && box.width > style->fit_width)) return box;
    float factor = style->fit_width / box.width;
    style->size *= factor, style->letter_spacing *= factor, style->wrap_width *= factor;
    return compute_text_box(font, style, text);
}

kiln_rect kiln_measure_text(const kiln_typeface *face, const char *text,
                            const kiln_text_style *style) {
    kiln_text_style resolved;
    return lay_out(face->font, text, style, &resolved);
}

// Draws the text in one colour, with each glyph grown by `dilation` pixels.
static void draw_layer(const kiln_typeface *face, const char *text, const kiln_text_style *style,
                       kiln_rect box, uint32_t color, float dilation) {
    const kiln_font *font = face->font->font.items;
    const kiln_texture *atlas = face->font->textures.items;
    float size = style->size, across = 1 / (float)atlas->width, down = 1 / (float)atlas->height;
    kiln_sprite sprite = {.image = face->atlas,
                          .color = color,
                          .sdf_threshold =
                              kiln_max(0.5f - dilation / (2 * font->spread * size), 0.08f),
                          .sdf_step = 1 / (2 * font->spread * size)};
    float baseline = box.y + font->ascent * size;
    for (line l = {.next = text}; l.next; baseline += line_advance(face->font, style)) {
        text_cursor p = {.font = face->font, .style = style, .at = l.next};
        l = break_line(face->font, style, l.next);
        float left = box.x + (box.width - l.width) * align_fraction(style->align_x);
        while (p.at < l.end) {
            if (!advance(&p) || !p.glyph->width) continue;
            const kiln_glyph *g = p.glyph;
            // Snap the baseline to a pixel row, to keep the text sharp.
            sprite.area = (kiln_rect){left + p.start + g->corner.x * size,
                                      roundf(baseline) + g->corner.y * size, g->size.x * size,
                                      g->size.y * size};
            sprite.part = (kiln_rect){(float)g->x * across, (float)g->y * down,
                                      (float)g->width * across, (float)g->height * down};
            kiln_draw_sprite(face->renderer, &sprite);
        }
    }
}

kiln_rect kiln_draw_text(const kiln_typeface *face, const char *text, float x, float y,
                         const kiln_text_style *style) {
    kiln_text_style s;
    kiln_rect box = lay_out(face->font, text, style, &s);
    box.x += x, box.y += y;
    kiln_rect shadow_box = {box.x + s.shadow, box.y + s.shadow, box.width, box.height};
    if (s.shadow != 0) draw_layer(face, text, &s, shadow_box, s.shadow_color, s.outline);
    if (s.outline > 0) draw_layer(face, text, &s, box, s.outline_color, s.outline);
    draw_layer(face, text, &s, box, s.color, 0);
    return box;
}
