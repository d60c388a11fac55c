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

#define SPREAD 0.125f // how far the distance field extends from the outline, in ems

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

// Sets the glyph's rectangle, in texels and in ems, with a margin for the distance field.
static void compute_glyph_bounds(const font_cooker *cooker, atlas_glyph *glyph) {
    kiln_bounds box = kiln_bounds_empty();
    EACH(const outline_edge, edge, glyph->edges) {
        box = kiln_bounds_include(box, kiln_v3(edge->from.x, edge->from.y, 0));
    }
    box = kiln_bounds_pad(box, SPREAD * cooker->em + 0.5f);
    glyph->corner = (kiln_vec2){floorf(box.min.x), floorf(box.min.y)};
    kiln_vec2 size = {ceilf(box.max.x) - glyph->corner.x, ceilf(box.max.y) - glyph->corner.y};
    if (kiln_max(size.x, size.y) > MAX_GLYPH_EMS * cooker->em)
        job_fail(cooker->face.work, DIAG_LIMIT_EXCEEDED, in_file(cooker->face.path),
                 "U+%04X is more than %d ems across", glyph->record.character, MAX_GLYPH_EMS);
    glyph->record.width = (uint16_t)size.x, glyph->record.height = (uint16_t)size.y;
    glyph->record.corner = (kiln_vec2){glyph->corner.x / cooker->em, glyph->corner.y / cooker->em};
    glyph->record.size = (kiln_vec2){size.x / cooker->em, size.y / cooker->em};
}

static void read_glyphs(font_cooker *cooker) {
    arena *memory = cooker->face.work->memory;
    cooker->glyphs = ALLOC(memory, atlas_glyph, cooker->characters.count);
    atlas_glyph *glyph = cooker->glyphs;
    EACH(const font_character, entry, cooker->characters) {
        glyph_outline outline =
            read_outline(&cooker->face, entry->glyph, cooker->em / cooker->units);
        glyph->record =
            (kiln_glyph){.character = entry->character, .advance = outline.advance / cooker->units};
        glyph->edges = outline.edges;
        if (!entry->character && !glyph->edges.count)
            glyph->edges = make_missing_glyph(memory, cooker->em), glyph->record.advance = 0.6f;
        glyph->silhouette = find_silhouette(memory, glyph->edges);
        if (glyph->edges.count) compute_glyph_bounds(cooker, glyph);
        glyph++;
    }
}

static int compare_tallest_first(const void *first, const void *second) {
    const kiln_glyph *a = *(kiln_glyph *const *)first, *b = *(kiln_glyph *const *)second;
    return a->height != b->height ? b->height - a->height : (int)a->character - (int)b->character;
}

// Packs the glyphs in rows. They need no padding, because each field is zero at its border.
static void pack_glyphs(font_cooker *cooker) {
    job *work = cooker->face.work;
    kiln_glyph **order = ALLOC(work->memory, kiln_glyph *, cooker->characters.count);
    uint64_t area = 0;
    uint32_t widest = 0, x = 0, y = 0;
    for (uint32_t i = 0; i < cooker->characters.count; i++) {
        order[i] = &cooker->glyphs[i].record;
        area += (uint64_t)order[i]->width * order[i]->height;
        if (order[i]->width > widest) widest = order[i]->width;
    }
    qsort(order, cooker->characters.count, sizeof *order, compare_tallest_first);
    for (cooker->width = 64; cooker->width < MAX_ATLAS_SIDE; cooker->width *= 2)
        if (cooker->width >= widest && (uint64_t)cooker->width * cooker->width >= area) break;
    for (uint32_t i = 0; i < cooker->characters.count && order[i]->width; i++) {
        if (x + order[i]->width > cooker->width) x = 0, y = cooker->height;
        if (x == 0) cooker->height += order[i]->height;
        order[i]->x = (uint16_t)x, order[i]->y = (uint16_t)y;
        x += order[i]->width;
    }
    if (cooker->height > MAX_ATLAS_SIDE)
        job_fail(work, DIAG_LIMIT_EXCEEDED, in_file(cooker->face.path),
                 "its glyphs do not fit an atlas %d texels square; lower --glyph-size, or choose "
                 "fewer --characters",
                 MAX_ATLAS_SIDE);
}

static void draw_glyphs(void *context, size_t first, size_t end) {
    const font_cooker *cooker = context;
    size_t stride = 4 * (size_t)cooker->width;
    for (const atlas_glyph *glyph = cooker->glyphs + first; glyph < cooker->glyphs + end; glyph++) {
        const kiln_glyph *at = &glyph->record;
        draw_distance_field(glyph->edges, glyph->silhouette,
                            (field_area){cooker->texels + at->y * stride + 4 * (size_t)at->x,
                                         stride, at->width, at->height, glyph->corner,
                                         SPREAD * cooker->em});
    }
}

// The atlas is uncompressed, because block compression would distort the edges of large letters.
static void add_atlas(blob *out, font_cooker *cooker) {
    size_t size = 4 * (size_t)cooker->width * cooker->height;
    cooker->texels = ALLOC(out->work->memory, uint8_t, size);
    for (size_t alpha = 3; alpha < size; alpha += 4) cooker->texels[alpha] = 255;
    parallel_for(out->work, cooker->characters.count, 8, draw_glyphs, cooker);
    kiln_texture atlas = {.name = blob_string(out, "atlas"),
                          .format = KILN_TEXELS_RGBA8,
                          .role = KILN_ROLE_DATA,
                          .flags = KILN_TEXTURE_CLAMP_U | KILN_TEXTURE_CLAMP_V,
                          .width = cooker->width,
                          .height = cooker->height,
                          .face_count = 1,
                          .mip_count = 1,
                          .size = size};
    atlas.reason = blob_string(out, "it holds a font's distance fields");
    atlas.offset = BLOB_ADD_BYTES(out, texel_data, cooker->texels, size, KILN_TEXTURE_ALIGNMENT);
    BLOB_ADD(out, textures, &atlas, 1);
}

// Writes each glyph's record, and its non-zero kerning pairs.
static void add_glyphs(blob *out, const font_cooker *cooker) {
    uint32_t count = cooker->characters.count;
    int32_t *advances = ALLOC(out->work->memory, int32_t, count);
    for (uint32_t left = 0; left < count; left++) {
        kiln_glyph record = cooker->glyphs[left].record;
        record.first_kerning = (uint32_t)out->asset.kernings.count;
        memset(advances, 0, count * sizeof *advances);
        read_kerning(&cooker->face, cooker->characters.items[left].glyph, cooker->characters,
                     advances);
        for (uint32_t right = 0; right < count; right++) {
            const kiln_kerning pair = {right, (float)advances[right] / cooker->units};
            if (advances[right]) BLOB_ADD(out, kernings, &pair, 1), record.kerning_count++;
        }
        BLOB_ADD(out, glyphs, &record, 1);
    }
}

// Returns the line metrics in ems. The cap height is measured from the letter H.
static kiln_font compute_metrics(const font_cooker *cooker) {
    const TT_HoriHeader *lines = FT_Get_Sfnt_Table(cooker->face.freetype, FT_SFNT_HHEA);
    kiln_font font = {.ascent = (float)lines->Ascender / cooker->units,
                      .descent = fabsf((float)lines->Descender) / cooker->units,
                      .spread = SPREAD};
    if (!(font.ascent > 0)) font.ascent = 0.9f, font.descent = 0.25f;
    font.line_height =
        font.ascent + font.descent + kiln_max((float)lines->Line_Gap, 0) / cooker->units;
    for (uint32_t i = 0; i < cooker->characters.count; i++) {
        if (cooker->glyphs[i].record.character != 'H') continue;
        EACH(const outline_edge, edge, cooker->glyphs[i].edges) {
            font.cap_height = kiln_max(-edge->from.y / cooker->em, font.cap_height);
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
    font_cooker cooker = {.face = open_font_face(work, path), .em = (float)options->glyph_size};
    cooker.units = (float)cooker.face.freetype->units_per_EM;
    cooker.characters = select_characters(&cooker.face, options->characters);
    read_glyphs(&cooker);
    pack_glyphs(&cooker);

    blob out = blob_begin(work, KILN_KIND_FONT);
    kiln_font font = compute_metrics(&cooker);
    font.name = blob_string(&out, read_font_name(&cooker.face));
    BLOB_ADD(&out, font, &font, 1);
    add_glyphs(&out, &cooker);
    add_atlas(&out, &cooker);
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
