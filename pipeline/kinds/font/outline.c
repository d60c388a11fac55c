// Loads a glyph's outline with FreeType, and flattens its curves into straight edges.
#include "pipeline/kinds/font/outline.h"

#include FT_OUTLINE_H
#include <math.h>
#include <string.h>

enum { MAX_EDGES = 8192 };

typedef struct outline_builder {
    arena *memory;
    float scale;
    kiln_vec2 pen;
    edge_list edges;
} outline_builder;

static kiln_vec2 lerp_point(kiln_vec2 a, kiln_vec2 b, float t) {
    return (kiln_vec2){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

// FreeType is asked for half font units. Only the implied midpoints of TrueType curves can be odd,
// and they are rounded down to whole units.
static kiln_vec2 to_texels(const outline_builder *builder, const FT_Vector *point) {
    return (kiln_vec2){(float)(point->x >> 1) * builder->scale,
                       (float)(point->y >> 1) * -builder->scale};
}

// Adds a Bézier curve from the pen, as edges that stay within a fortieth of a texel of it. Returns
// whether the glyph now has too many edges, which stops FreeType.
static int add_curve(outline_builder *builder, const FT_Vector *controls, int degree) {
    kiln_vec2 points[4] = {builder->pen};
    for (int i = 0; i < degree; i++) points[i + 1] = to_texels(builder, &controls[i]);
    float bend = 0;
    for (int i = 0; i + 2 <= degree; i++)
        bend = fmaxf(bend, fabsf(points[i].x - 2 * points[i + 1].x + points[i + 2].x) +
                               fabsf(points[i].y - 2 * points[i + 1].y + points[i + 2].y));
    int pieces = 1 + (int)fminf(sqrtf(bend * (float)(degree * (degree - 1)) * 5), 63);
    for (int piece = 1; piece <= pieces; piece++) {
        kiln_vec2 p[4]; // de Casteljau's algorithm
        memcpy(p, points, sizeof p);
        for (int count = degree; count > 0; count--)
            for (int i = 0; i < count; i++)
                p[i] = lerp_point(p[i], p[i + 1], (float)piece / (float)pieces);
        kiln_vec2 from = builder->pen, to = piece == pieces ? points[degree] : p[0];
        if (to.x != from.x || to.y != from.y)
            PUSH(builder->memory, builder->edges, (outline_edge){from, to});
        builder->pen = to;
    }
    return builder->edges.count > MAX_EDGES;
}

static int move_to(const FT_Vector *to, void *context) {
    outline_builder *builder = context;
    builder->pen = to_texels(builder, to);
    return 0;
}

static int line_to(const FT_Vector *to, void *builder) { return add_curve(builder, to, 1); }

static int quadratic_to(const FT_Vector *control, const FT_Vector *to, void *builder) {
    return add_curve(builder, (FT_Vector[]){*control, *to}, 2);
}

static int cubic_to(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *builder) {
    return add_curve(builder, (FT_Vector[]){*first, *second, *to}, 3);
}

glyph_outline read_outline(const font_face *face, uint32_t glyph, float scale) {
    static const FT_Outline_Funcs callbacks = {move_to, line_to, quadratic_to, cubic_to,
                                               .shift = 1};
    outline_builder builder = {.memory = face->work->memory, .scale = scale};
    FT_GlyphSlot slot = face->freetype->glyph;
    FT_Error error = FT_Load_Glyph(face->freetype, glyph, FT_LOAD_NO_SCALE);
    if (!error) error = FT_Outline_Decompose(&slot->outline, &callbacks, &builder);
    if (builder.edges.count > MAX_EDGES)
        job_fail(face->work, DIAG_LIMIT_EXCEEDED, in_file(face->path),
                 "glyph %u has more than the limit of %d edges", glyph, MAX_EDGES);
    if (error)
        job_fail(face->work, DIAG_INVALID_DATA, in_file(face->path),
                 "the outline of glyph %u is damaged (FreeType error 0x%02x)", glyph,
                 (unsigned)error);
    return (glyph_outline){builder.edges, (float)slot->metrics.horiAdvance};
}
