// Cooks a font into an atlas of signed distance fields, with its metrics and kerning.
#include "pipeline/kinds/asset_kind.h"
#include "pipeline/kinds/font/report.h"

#include "pipeline/base/parallel.h"
#include "pipeline/kinds/font/outline.h"
#include "pipeline/kinds/font/selection.h"

#include <kiln/math.h>

#include FT_TRUETYPE_TABLES_H
#include <stdlib.h>
#include <string.h>

#define SPREAD 0.125f // ems

enum { MAX_ATLAS_SIDE = 8192, MAX_GLYPH_EMS = 8 }; // texels; ems

typedef struct atlas_glyph {
    kiln_glyph record;
    edge_list edges, silhouette;
    kiln_vec2 corner; // texels
} atlas_glyph;

typedef struct font_cooker {
    font_face face;
    font_character_list characters;
    atlas_glyph *glyphs;
    float em, units; // texels and font units in an em
    uint32_t width, height;
    uint8_t *texels;
} font_cooker;

// A box with a hole, for a font whose glyph for missing characters is blank.
static edge_list make_missing_glyph(arena *memory, float em) {
    const kiln_vec2 loops[2][4] = {{{.06f, 0}, {.06f, -.7f}, {.54f, -.7f}, {.54f, 0}},
                                   {{.13f, -.07f}, {.47f, -.07f}, {.47f, -.63f}, {.13f, -.63f}}};
    edge_list edges = {0};
    for (int i = 0; i < 8; i++) {
        kiln_vec2 from = loops[i / 4][i % 4], to = loops[i / 4][(i + 1) % 4];
        PUSH(memory, edges, (outline_edge){{from.x * em, from.y * em}, {to.x * em, to.y * em}});
    }
    return edges;
}

static void compute_glyph_bounds(const font_cooker *cook, atlas_glyph *glyph) {
    kiln_bounds box = kiln_bounds_empty();
    EACH(const outline_edge, edge, glyph->edges) {
        box = kiln_bounds_include(box, kiln_v3(edge->from.x, edge->from.y, 0));
    }
    box = kiln_bounds_pad(box, SPREAD * cook->em + 0.5f);
    glyph->corner = (kiln_vec2){floorf(box.min.x), floorf(box.min.y)};
    kiln_vec2 size = {ceilf(box.max.x) - glyph->corner.x, ceilf(box.max.y) - glyph->corner.y};
    if (kiln_max(size.x, size.y) > MAX_GLYPH_EMS * cook->em)
        job_fail(cook->face.work, DIAG_LIMIT_EXCEEDED, in_file(cook->face.path),
                 "U+%04X is more than %d ems across", glyph->record.character, MAX_GLYPH_EMS);
    glyph->record.width = (uint16_t)size.x, glyph->record.height = (uint16_t)size.y;
    glyph->record.corner = (kiln_vec2){glyph->corner.x / cook->em, glyph->corner.y / cook->em};
    glyph->record.size = (kiln_vec2){size.x / cook->em, size.y / cook->em};
}

static void read_glyphs(font_cooker *cook) {
    arena *memory = cook->face.work->memory;
    cook->glyphs = ALLOC(memory, atlas_glyph, cook->characters.count);
    atlas_glyph *glyph = cook->glyphs;
    EACH(const font_character, entry, cook->characters) {
        glyph_outline outline = read_outline(&cook->face, entry->glyph, cook->em / cook->units);
        glyph->record =
            (kiln_glyph){.character = entry->character, .advance = outline.advance / cook->units};
        glyph->edges = outline.edges;
        if (!entry->character && !glyph->edges.count)
            glyph->edges = make_missing_glyph(memory, cook->em), glyph->record.advance = 0.6f;
        glyph->silhouette = find_silhouette(memory, glyph->edges);
        if (glyph->edges.count) compute_glyph_bounds(cook, glyph);
        glyph++;
    }
}

static int compare_tallest_first(const void *first, const void *second) {
    const kiln_glyph *a = *(kiln_glyph *const *)first, *b = *(kiln_glyph *const *)second;
    return a->height != b->height ? b->height - a->height : (int)a->character - (int)b->character;
}

// Packs the glyphs in rows. They need no padding, because each field is zero at its border.
static void pack_glyphs(font_cooker *cook) {
    job *work = cook->face.work;
    kiln_glyph **order = ALLOC(work->memory, kiln_glyph *, cook->characters.count);
    uint64_t area = 0;
    uint32_t widest = 0, x = 0, y = 0;
    for (uint32_t i = 0; i < cook->characters.count; i++) {
        order[i] = &cook->glyphs[i].record;
        area += (uint64_t)order[i]->width * order[i]->height;
        if (order[i]->width > widest) widest = order[i]->width;
    }
    qsort(order, cook->characters.count, sizeof *order, compare_tallest_first);
    for (cook->width = 64; cook->width < MAX_ATLAS_SIDE; cook->width *= 2)
        if (cook->width >= widest && (uint64_t)cook->width * cook->width >= area) break;
    for (uint32_t i = 0; i < cook->characters.count && order[i]->width; i++) {
        if (x + order[i]->width > cook->width) x = 0, y = cook->height;
        if (x == 0) cook->height += order[i]->height;
        order[i]->x = (uint16_t)x, order[i]->y = (uint16_t)y;
        x += order[i]->width;
    }
    if (cook->height > MAX_ATLAS_SIDE)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(cook->face.path),
                 "its glyphs do not fit an atlas %d texels square; lower --glyph-size, or choose "
                 "fewer --characters",
                 MAX_ATLAS_SIDE);
}

static void draw_glyphs(void *context, size_t first, size_t end) {
    const font_cooker *cook = context;
    size_t stride = 4 * (size_t)cook->width;
    for (const atlas_glyph *glyph = cook->glyphs + first; glyph < cook->glyphs + end; glyph++) {
        const kiln_glyph *at = &glyph->record;
        draw_distance_field(glyph->edges, glyph->silhouette,
                            (field_area){cook->texels + at->y * stride + 4 * (size_t)at->x, stride,
                                         at->width, at->height, glyph->corner, SPREAD * cook->em});
    }
}

// The atlas is uncompressed, because block compression would distort the edges of large letters.
static void add_atlas(blob *out, font_cooker *cook) {
    size_t size = 4 * (size_t)cook->width * cook->height;
    cook->texels = ALLOC(out->work->memory, uint8_t, size);
    for (size_t alpha = 3; alpha < size; alpha += 4) cook->texels[alpha] = 255;
    parallel_for(out->work, cook->characters.count, 8, draw_glyphs, cook);
    kiln_texture atlas = {.name = blob_string(out, "atlas"),
                          .format = KILN_TEXELS_RGBA8,
                          .role = KILN_ROLE_DATA,
                          .flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V,
                          .width = cook->width,
                          .height = cook->height,
                          .face_count = 1,
                          .mip_count = 1,
                          .size = size};
    atlas.reason = blob_string(out, "it holds a font's distance fields");
    atlas.offset = BLOB_ADD_BYTES(out, texel_data, cook->texels, size, KILN_TEXTURE_ALIGNMENT);
    BLOB_ADD(out, textures, &atlas, 1);
}

static void add_glyphs(blob *out, const font_cooker *cook) {
    uint32_t count = cook->characters.count;
    int32_t *advances = ALLOC(out->work->memory, int32_t, count);
    for (uint32_t left = 0; left < count; left++) {
        kiln_glyph record = cook->glyphs[left].record;
        record.first_kerning = (uint32_t)out->asset.kernings.count;
        memset(advances, 0, count * sizeof *advances);
        read_kerning(&cook->face, cook->characters.items[left].glyph, cook->characters, advances);
        for (uint32_t right = 0; right < count; right++) {
            const kiln_kerning pair = {right, (float)advances[right] / cook->units};
            if (advances[right]) BLOB_ADD(out, kernings, &pair, 1), record.kerning_count++;
        }
        BLOB_ADD(out, glyphs, &record, 1);
    }
}

static kiln_font compute_metrics(const font_cooker *cook) {
    const TT_HoriHeader *lines = FT_Get_Sfnt_Table(cook->face.freetype, FT_SFNT_HHEA);
    kiln_font font = {.ascent = (float)lines->Ascender / cook->units,
                      .descent = fabsf((float)lines->Descender) / cook->units,
                      .spread = SPREAD};
    if (!(font.ascent > 0)) font.ascent = 0.9f, font.descent = 0.25f;
    font.line_height =
        font.ascent + font.descent + kiln_max((float)lines->Line_Gap, 0) / cook->units;
    for (uint32_t i = 0; i < cook->characters.count; i++) {
        if (cook->glyphs[i].record.character != 'H') continue;
        EACH(const outline_edge, edge, cook->glyphs[i].edges) {
            font.cap_height = kiln_max(-edge->from.y / cook->em, font.cap_height);
        }
    }
    if (font.cap_height == 0) font.cap_height = 0.7f;
    return font;
}

typedef struct font_options {
    string_list characters;
    uint32_t glyph_size;
} font_options;

// clang-format off
static const option_group FONT_OPTIONS = {
    .size = sizeof(font_options),
    .defaults = &(const font_options){.glyph_size = 48},
    .options = (const option[]){
        {"characters", OPTION_TEXTS, offsetof(font_options, characters), "U+20-7E,...|TEXT",
         "cook only these ranges or characters (the first 1024)", .heading = "Fonts"},
        {"glyph-size", OPTION_INTEGER, offsetof(font_options, glyph_size), "TEXELS",
         "the size of an em in the atlas (48)", .min = 16, .max = 256},
        {0}}};
// clang-format on

static blob cook_font(job *work, const cook_request *request) {
    const char *path = request->sources.items[0];
    const font_options *options = settings_resolve(work->memory, request->settings, &FONT_OPTIONS);
    font_cooker cook = {.face = open_font_face(work, path), .em = (float)options->glyph_size};
    cook.units = (float)cook.face.freetype->units_per_EM;
    cook.characters = select_characters(&cook.face, options->characters);
    read_glyphs(&cook);
    pack_glyphs(&cook);

    blob out = blob_begin(work, KILN_KIND_FONT);
    kiln_font font = compute_metrics(&cook);
    font.name = blob_string(&out, read_font_name(&cook.face));
    BLOB_ADD(&out, font, &font, 1);
    add_glyphs(&out, &cook);
    add_atlas(&out, &cook);
    return out;
}

const asset_kind FONT_KIND = {
    .name = "font",
    .description = "a font",
    .blob_kinds = {KILN_KIND_FONT},
    .suffixes = ".ttf|.otf",
    .option_groups = {&FONT_OPTIONS},
    .cook = cook_font,
    .report = report_font,
};
