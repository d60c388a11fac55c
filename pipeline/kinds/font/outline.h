// A glyph's outline, and its distance field.
#ifndef PIPELINE_FONT_OUTLINE_H
#define PIPELINE_FONT_OUTLINE_H

#include "pipeline/kinds/font/face.h"

#include <kiln/format/font.h>

// In texels from the pen, with y down.
typedef struct outline_edge {
    kiln_vec2 from, to;
} outline_edge;

typedef LIST(outline_edge) edge_list;

typedef struct glyph_outline {
    edge_list edges; // closed contours, in the job's memory
    float advance;   // in font units
} glyph_outline;

// `scale` is the number of texels in a font unit.
glyph_outline read_outline(const font_face *face, uint32_t glyph, float scale);

typedef struct field_area {
    uint8_t *texels; // RGBA
    size_t stride;   // bytes from one row to the next
    uint32_t width, height;
    kiln_vec2 corner; // in the outline's space
    float spread;     // texels
} field_area;

// The parts of the edges that separate the inside of the glyph from its outside. Contours may
// overlap, as those of variable and stroked fonts do, and an interior edge must not affect the
// field.
edge_list find_silhouette(arena *memory, edge_list edges);

void draw_distance_field(edge_list edges, edge_list silhouette, field_area area);

#endif
