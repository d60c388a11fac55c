// A glyph's outline, and its distance field.
#ifndef PIPELINE_FONT_OUTLINE_H
#define PIPELINE_FONT_OUTLINE_H

#include "pipeline/kinds/font/tables.h"

// In texels from the pen, with y down.
typedef struct outline_edge {
    kiln_vec2 from, to;
} outline_edge;

typedef LIST(outline_edge) edge_list;

typedef struct outline_reader outline_reader;
outline_reader *open_outlines(font_table file);

// Closed loops of straight edges, in the job's memory. `scale` is texels for each font unit.
edge_list read_outline(outline_reader *reader, uint32_t glyph, float scale);

typedef struct field_area {
    uint8_t *texels; // RGBA
    size_t stride;   // bytes from one row to the next
    uint32_t width, height;
    kiln_vec2 corner; // in the outline's space
    float spread;     // texels
} field_area;

// The parts of the edges that have ink on one side only. Contours may overlap, as those of variable
// and stroked fonts do, and an edge that lies inside the ink must leave no trace in the field.
edge_list find_silhouette(arena *memory, edge_list edges);

void draw_distance_field(edge_list edges, edge_list silhouette, field_area area);

#endif
