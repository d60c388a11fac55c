// Builds the SDF atlas of the built-in font, Kiln Sans, from its strokes. The distance field of a
// round stroke is the distance to its path minus its radius, so no rasteriser is needed.
#include "runtime/interface/typeface.h"

#include <kiln/math.h>

// For each glyph, STROKES holds its character, its advance, and a list of these commands with their
// points, in 1/1000 em. Each entry of PAIRS is a left glyph, a right glyph and their kerning.
enum { END, MOVE, LINE, CURVE, DOT };
#include "runtime/interface/built_in_font.inc"

enum {
    EM = 40,
    SPREAD = 5,
    WIDTH = 512,
    HEIGHT = 768,
    CURVE_SEGMENTS = 8
}; // the first four: texels
#define TEXELS (EM / 1000.0f)

typedef struct built_in_font {
    kiln_asset asset;
    kiln_header header;
    kiln_font font;
    kiln_texture texture;
    kiln_glyph glyphs[GLYPH_COUNT];
    kiln_kerning kernings[PAIR_COUNT];
    uint8_t texels[HEIGHT][WIDTH][4];
} built_in_font;

// Where strokes are drawn. If `texels` is NULL, drawing only computes the bounds.
typedef struct sdf_target {
    uint8_t (*texels)[WIDTH][4];
    kiln_vec3 origin;
    kiln_bounds bounds;
} sdf_target;

static void draw_line(sdf_target *target, kiln_vec3 from, kiln_vec3 to, float radius) {
    kiln_bounds box =
        kiln_bounds_pad(kiln_bounds_include((kiln_bounds){from, from}, to), radius + SPREAD);
    target->bounds = kiln_bounds_union(target->bounds, box);
    if (!target->texels) return;
    kiln_vec3 along = kiln_subtract(to, from);
    float inverse = 1 / kiln_max(kiln_dot(along, along), 1e-9f);
    for (int y = (int)box.min.y; (float)y < box.max.y && y < HEIGHT; y++)
        for (int x = (int)box.min.x; (float)x < box.max.x && x < WIDTH; x++) {
            kiln_vec3 offset = {(float)x + 0.5f - from.x, (float)y + 0.5f - from.y, 0};
            offset = kiln_add_scaled(offset, along,
                                     -kiln_clamp(kiln_dot(offset, along) * inverse, 0, 1));
            float value = 128 + 127.5f * (radius - sqrtf(kiln_dot(offset, offset))) / SPREAD;
            if (value > (float)target->texels[y][x][0]) target->texels[y][x][0] = (uint8_t)value;
        }
}

// Draws one glyph's strokes, and returns the start of the next glyph.
static const int16_t *draw_path(sdf_target *target, const int16_t *path) {
    kiln_vec3 pen = {0, 0, 0}, p[4] = {0};
    for (int command; (command = *path++) != END;) {
        p[0] = pen;
        for (int i = 1; i <= (command == CURVE ? 3 : 1); i++, path += 2)
            pen = p[i] =
                kiln_add_scaled(target->origin, kiln_v3(path[0], -(float)path[1], 0), TEXELS);
        if (command == DOT) draw_line(target, pen, pen, DOT_RADIUS * TEXELS);
        if (command == LINE) draw_line(target, p[0], pen, PEN_RADIUS * TEXELS);
        kiln_vec3 from = p[0];
        for (int i = 1; command == CURVE && i <= CURVE_SEGMENTS; i++) {
            float t = (float)i / CURVE_SEGMENTS;
            kiln_vec3 middle = kiln_lerp(p[1], p[2], t);
            kiln_vec3 to = kiln_lerp(kiln_lerp(kiln_lerp(p[0], p[1], t), middle, t),
                                     kiln_lerp(middle, kiln_lerp(p[2], p[3], t), t), t);
            draw_line(target, from, to, PEN_RADIUS * TEXELS);
            from = to;
        }
    }
    return path;
}

static void draw_glyphs(built_in_font *storage) {
    const int16_t *path = STROKES;
    uint16_t x = 0, y = 0, next_row = 0;
    for (kiln_glyph *glyph = storage->glyphs; glyph < storage->glyphs + GLYPH_COUNT; glyph++) {
        *glyph = (kiln_glyph){.character = (uint32_t)path[0], .advance = (float)path[1] / 1000};
        const int16_t *strokes = path + 2;
        sdf_target target = {.bounds = kiln_bounds_empty()};
        path = draw_path(&target, strokes);
        if (*strokes == END) continue;
        kiln_vec2 low = {floorf(target.bounds.min.x), floorf(target.bounds.min.y)};
        glyph->width = (uint16_t)ceilf(target.bounds.max.x - low.x);
        glyph->height = (uint16_t)ceilf(target.bounds.max.y - low.y);
        if (x + glyph->width > WIDTH) x = 0, y = next_row;
        if (y + glyph->height > next_row) next_row = y + glyph->height;
        glyph->x = x, glyph->y = y;
        glyph->corner = (kiln_vec2){low.x / EM, low.y / EM};
        glyph->size = (kiln_vec2){(float)glyph->width / EM, (float)glyph->height / EM};
        target = (sdf_target){.texels = storage->texels,
                              .origin = {(float)x - low.x, (float)y - low.y, 0}};
        draw_path(&target, strokes);
        x += glyph->width;
    }
}

kiln_asset *kiln_create_built_in_font(const kiln_allocator *allocator, kiln_error *error) {
    built_in_font *storage = kiln_allocate(allocator, sizeof *storage, error);
    if (!storage) return NULL;
    draw_glyphs(storage);
    for (uint32_t i = 0; i < PAIR_COUNT; i++) {
        const int16_t *pair = PAIRS + 3 * i;
        kiln_glyph *left = &storage->glyphs[pair[0]];
        if (left->kerning_count++ == 0) left->first_kerning = i;
        storage->kernings[i] = (kiln_kerning){(uint32_t)pair[1], (float)pair[2] / 1000};
    }
    storage->header = (kiln_header){.format_version = KILN_FORMAT_VERSION, .kind = KILN_KIND_FONT};
    storage->font = (kiln_font){.ascent = ASCENT / 1000.0f,
                                .descent = DESCENT / 1000.0f,
                                .line_height = (ASCENT + DESCENT) / 1000.0f,
                                .cap_height = CAP_HEIGHT / 1000.0f,
                                .spread = (float)SPREAD / EM};
    storage->texture = (kiln_texture){.format = KILN_TEXELS_RGBA8,
                                      .role = KILN_ROLE_DATA,
                                      .flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V,
                                      .width = WIDTH,
                                      .height = HEIGHT,
                                      .face_count = 1,
                                      .mip_count = 1,
                                      .size = sizeof storage->texels};
    storage->asset = (kiln_asset){.header = &storage->header,
                                  .strings = {"", 1},
                                  .textures = {&storage->texture, 1},
                                  .texel_data = {storage->texels[0][0], sizeof storage->texels},
                                  .font = {&storage->font, 1},
                                  .glyphs = {storage->glyphs, GLYPH_COUNT},
                                  .kernings = {storage->kernings, PAIR_COUNT}};
    return &storage->asset;
}
