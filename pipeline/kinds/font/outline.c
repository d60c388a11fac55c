// Outlines, through stb_truetype. It is compiled in, so that its memory is the job's, and so that a
// failed assertion is an error about the font.
#include "pipeline/kinds/font/outline.h"

#include <math.h>
#include <string.h>

struct outline_reader {
    font_table file;
    struct stbtt_fontinfo *info;
    arena *scratch;
};

// The assertion has no argument to carry this in.
static _Thread_local const outline_reader *reading;

static _Noreturn void fail_to_read(void) {
    job_fail(reading->file.work, DIAG_UNCLASSIFIED, in_file(reading->file.path),
             "the font's outlines are damaged");
}

#define STBTT_assert(condition) ((condition) ? (void)0 : fail_to_read())
// With a vertex to spare, as a contour of one point makes it look at the next.
#define STBTT_malloc(size, context)                                                                \
    ((void)(context), arena_alloc(reading->scratch, (size_t)(size) + 16, 1))
#define STBTT_free(memory, context) ((void)(context), arena_free(reading->scratch, memory))
#ifndef __clang_analyzer__
#define STB_TRUETYPE_IMPLEMENTATION
#define STBTT_STATIC
#endif
#include <stb_truetype.h>

enum { MAX_EDGES = 8192 };

outline_reader *open_outlines(font_table file) {
    check_outline_tables(file);
    arena *memory = file.work->memory;
    outline_reader *reader = ALLOC(memory, outline_reader, 1);
    *reader = (outline_reader){file, ALLOC(memory, stbtt_fontinfo, 1), arena_begin(memory)};
    reading = reader;
    if (!stbtt_InitFont(reader->info, file.file, 0)) fail_to_read();
    // It takes the table to be 512 MiB long, and checks its later reads against that.
    font_table compact = find_table(file, "CFF ");
    if (reader->info->cff.size) reader->info->cff.size = (int)compact.size;
    if (reader->info->fdselect.size)
        reader->info->fdselect.size =
            (int)(file.file + compact.start + compact.size - reader->info->fdselect.data);
    return reader;
}

static kiln_vec2 between(kiln_vec2 a, kiln_vec2 b, float t) {
    return (kiln_vec2){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

// The pieces stay within a fortieth of a texel of the Bézier curve.
static void add_curve(arena *memory, edge_list *edges, const kiln_vec2 *points, int degree) {
    float bend = 0;
    for (int i = 0; i + 2 <= degree; i++)
        bend = fmaxf(bend, fabsf(points[i].x - 2 * points[i + 1].x + points[i + 2].x) +
                               fabsf(points[i].y - 2 * points[i + 1].y + points[i + 2].y));
    int pieces = 1 + (int)fminf(sqrtf(bend * (float)(degree * (degree - 1)) * 5), 63);
    kiln_vec2 from = points[0];
    for (int piece = 1; piece <= pieces; piece++) {
        kiln_vec2 p[4];
        memcpy(p, points, sizeof p);
        for (int level = degree; level > 0; level--)
            for (int i = 0; i < level; i++)
                p[i] = between(p[i], p[i + 1], (float)piece / (float)pieces);
        kiln_vec2 to = piece == pieces ? points[degree] : p[0];
        if (to.x != from.x || to.y != from.y) PUSH(memory, *edges, (outline_edge){from, to});
        from = to;
    }
}

edge_list read_outline(outline_reader *reader, uint32_t glyph, float scale) {
    job *work = reader->file.work;
    check_glyph(reader->file, glyph);
    reading = reader;
    stbtt_vertex *vertices = NULL;
    int count = stbtt_GetGlyphShape(reader->info, (int)glyph, &vertices);
    edge_list edges = {0};
    kiln_vec2 points[4] = {0};
    for (int i = 0; i < count; i++) {
        const stbtt_vertex *v = &vertices[i];
        int degree = v->type == STBTT_vcubic ? 3 : v->type == STBTT_vcurve ? 2 : 1;
        if (degree > 1) points[1] = (kiln_vec2){(float)v->cx * scale, (float)v->cy * -scale};
        if (degree > 2) points[2] = (kiln_vec2){(float)v->cx1 * scale, (float)v->cy1 * -scale};
        points[degree] = (kiln_vec2){(float)v->x * scale, (float)v->y * -scale};
        if (v->type != STBTT_vmove) add_curve(work->memory, &edges, points, degree);
        points[0] = points[degree];
        if (edges.count > MAX_EDGES)
            job_fail(work, DIAG_UNCLASSIFIED, in_file(reader->file.path),
                     "glyph %u is too intricate to cook", glyph);
    }
    arena_clear(reader->scratch);
    return edges;
}
