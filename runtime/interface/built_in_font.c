// A round pen's distance field is the distance to its path, less its radius: so the strokes of Kiln
// Sans give an atlas with no outlines and no rasteriser.
#include "runtime/interface/typeface.h"

#include <kiln/math.h>

// STROKES has for each glyph its character, its advance, and these with their points, in 1/1000 em.
// PAIRS has a left glyph, a right glyph and a change of advance.
enum { END, MOVE, LINE, CURVE, DOT };
#include "runtime/interface/built_in_font.inc"

enum { EM = 40, SPREAD = 5, WIDTH = 512, HEIGHT = 768, CURVE_PIECES = 8 }; // the first four: texels
#define TEXELS (EM / 1000.0f)

typedef struct whole_font {
    kiln_asset asset;
    kiln_header header;
    kiln_font font;
    kiln_texture texture;
    kiln_glyph glyphs[GLYPH_COUNT];
    kiln_kerning kernings[PAIR_COUNT];
    uint8_t texels[HEIGHT][WIDTH][4];
} whole_font;

// Without an atlas, it only measures.
typedef struct canvas {
    uint8_t (*texels)[WIDTH][4];
    kiln_vec3 origin;
    kiln_bounds reach;
} canvas;

static void draw_line(canvas *on, kiln_vec3 from, kiln_vec3 to, float radius) {
    kiln_bounds box =
        kiln_bounds_pad(kiln_bounds_include((kiln_bounds){from, from}, to), radius + SPREAD);
    on->reach = kiln_bounds_union(on->reach, box);
    if (!on->texels) return;
    kiln_vec3 along = kiln_subtract(to, from);
    float inverse = 1 / kiln_max(kiln_dot(along, along), 1e-9f);
    for (int y = (int)box.min.y; (float)y < box.max.y && y < HEIGHT; y++)
        for (int x = (int)box.min.x; (float)x < box.max.x && x < WIDTH; x++) {
            kiln_vec3 offset = {(float)x + 0.5f - from.x, (float)y + 0.5f - from.y, 0};
            offset = kiln_add_scaled(offset, along,
                                     -kiln_clamp(kiln_dot(offset, along) * inverse, 0, 1));
            float level = 128 + 127.5f * (radius - sqrtf(kiln_dot(offset, offset))) / SPREAD;
            if (level > (float)on->texels[y][x][0]) on->texels[y][x][0] = (uint8_t)level;
        }
}

// Returns where the next glyph starts.
static const int16_t *draw_path(canvas *on, const int16_t *path) {
    kiln_vec3 pen = {0, 0, 0}, p[4] = {0};
    for (int command; (command = *path++) != END;) {
        p[0] = pen;
        for (int i = 1; i <= (command == CURVE ? 3 : 1); i++, path += 2)
            pen = p[i] = kiln_add_scaled(on->origin, kiln_v3(path[0], -(float)path[1], 0), TEXELS);
        if (command == DOT) draw_line(on, pen, pen, DOT_RADIUS * TEXELS);
        if (command == LINE) draw_line(on, p[0], pen, PEN_RADIUS * TEXELS);
        kiln_vec3 from = p[0];
        for (int i = 1; command == CURVE && i <= CURVE_PIECES; i++) {
            float t = (float)i / CURVE_PIECES;
            kiln_vec3 middle = kiln_lerp(p[1], p[2], t);
            kiln_vec3 to = kiln_lerp(kiln_lerp(kiln_lerp(p[0], p[1], t), middle, t),
                                     kiln_lerp(middle, kiln_lerp(p[2], p[3], t), t), t);
            draw_line(on, from, to, PEN_RADIUS * TEXELS);
            from = to;
        }
    }
    return path;
}

static void draw_glyphs(whole_font *whole) {
    const int16_t *path = STROKES;
    uint16_t x = 0, y = 0, next_row = 0;
    for (kiln_glyph *glyph = whole->glyphs; glyph < whole->glyphs + GLYPH_COUNT; glyph++) {
        *glyph = (kiln_glyph){.character = (uint32_t)path[0], .advance = (float)path[1] / 1000};
        const int16_t *strokes = path + 2;
        canvas on = {.reach = kiln_bounds_empty()};
        path = draw_path(&on, strokes);
        if (*strokes == END) continue;
        kiln_vec2 low = {floorf(on.reach.min.x), floorf(on.reach.min.y)};
        glyph->width = (uint16_t)ceilf(on.reach.max.x - low.x);
        glyph->height = (uint16_t)ceilf(on.reach.max.y - low.y);
        if (x + glyph->width > WIDTH) x = 0, y = next_row;
        if (y + glyph->height > next_row) next_row = y + glyph->height;
        glyph->x = x, glyph->y = y;
        glyph->corner = (kiln_vec2){low.x / EM, low.y / EM};
        glyph->size = (kiln_vec2){(float)glyph->width / EM, (float)glyph->height / EM};
        on = (canvas){.texels = whole->texels, .origin = {(float)x - low.x, (float)y - low.y, 0}};
        draw_path(&on, strokes);
        x += glyph->width;
    }
}

kiln_asset *kiln_make_built_in_font(const kiln_allocator *allocator, kiln_error *error) {
    whole_font *whole = kiln_allocate(allocator, sizeof *whole, error);
    if (!whole) return NULL;
    draw_glyphs(whole);
    for (uint32_t i = 0; i < PAIR_COUNT; i++) {
        const int16_t *pair = PAIRS + 3 * i;
        kiln_glyph *left = &whole->glyphs[pair[0]];
        if (left->kerning_count++ == 0) left->first_kerning = i;
        whole->kernings[i] = (kiln_kerning){(uint32_t)pair[1], (float)pair[2] / 1000};
    }
    whole->header = (kiln_header){.format_version = KILN_FORMAT_VERSION, .kind = KILN_KIND_FONT};
    whole->font = (kiln_font){.ascent = ASCENT / 1000.0f,
                              .descent = DESCENT / 1000.0f,
                              .line_height = (ASCENT + DESCENT) / 1000.0f,
                              .cap_height = CAP_HEIGHT / 1000.0f,
                              .spread = (float)SPREAD / EM};
    whole->texture = (kiln_texture){.format = KILN_TEXELS_RGBA8,
                                    .role = KILN_ROLE_DATA,
                                    .flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V,
                                    .width = WIDTH,
                                    .height = HEIGHT,
                                    .face_count = 1,
                                    .mip_count = 1,
                                    .size = sizeof whole->texels};
    whole->asset = (kiln_asset){.header = &whole->header,
                                .strings = {"", 1},
                                .textures = {&whole->texture, 1},
                                .texel_data = {whole->texels[0][0], sizeof whole->texels},
                                .font = {&whole->font, 1},
                                .glyphs = {whole->glyphs, GLYPH_COUNT},
                                .kernings = {whole->kernings, PAIR_COUNT}};
    return &whole->asset;
}
