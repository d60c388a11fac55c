// Computes the signed distance field of a glyph. The distances to its outline are exact, and the
// non-zero winding rule gives their sign.
#include "pipeline/kinds/font/outline.h"

#include <kiln/math.h>

#include <stdlib.h>
#include <string.h>

static bool is_inside(edge_list edges, double x, double y) {
    int winding = 0;
    EACH(const outline_edge, segment, edges) {
        if ((segment->from.y <= y) == (segment->to.y <= y)) continue;
        double crossing = segment->from.x + (y - segment->from.y) /
                                                (segment->to.y - segment->from.y) *
                                                (segment->to.x - segment->from.x);
        if (crossing > x) winding += segment->to.y > segment->from.y ? 1 : -1;
    }
    return winding != 0;
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// The sorted positions along `edge`, from 0 to 1, of its ends and of where other edges meet it.
static size_t find_intersections(edge_list edges, const outline_edge *edge, double *splits) {
    double dx = edge->to.x - edge->from.x, dy = edge->to.y - edge->from.y;
    size_t count = 2;
    splits[0] = 0, splits[1] = 1;
    EACH(const outline_edge, other, edges) {
        double ox = other->to.x - other->from.x, oy = other->to.y - other->from.y;
        double gx = other->from.x - edge->from.x, gy = other->from.y - edge->from.y;
        double area = dx * oy - dy * ox;
        if (area == 0) continue;
        double along = (gx * oy - gy * ox) / area, along_other = (gx * dy - gy * dx) / area;
        if (along > 1e-4 && along < 1 - 1e-4 && along_other >= -1e-4 && along_other <= 1 + 1e-4)
            splits[count++] = along;
    }
    qsort(splits, count, sizeof *splits, compare_doubles);
    return count;
}

// Returns the parts of the edges that have the glyph's inside on one side only. This removes the
// interior edges of overlapping contours.
edge_list find_silhouette(arena *memory, edge_list edges) {
    const double side_offset = 1e-3; // texels
    edge_list kept = {0};
    double *splits = ALLOC(memory, double, edges.count + 2);
    EACH(const outline_edge, segment, edges) {
        double dx = segment->to.x - segment->from.x, dy = segment->to.y - segment->from.y;
        double step = side_offset / sqrt(dx * dx + dy * dy);
        for (size_t i = 1, count = find_intersections(edges, segment, splits); i < count; i++) {
            double t = (splits[i - 1] + splits[i]) / 2, x = segment->from.x + dx * t,
                   y = segment->from.y + dy * t;
            if (is_inside(edges, x + dy * step, y - dx * step) ==
                is_inside(edges, x - dy * step, y + dx * step))
                continue;
            kiln_vec2 ends[2];
            for (size_t end = 0; end < 2; end++)
                ends[end] = (kiln_vec2){(float)(segment->from.x + dx * splits[i - 1 + end]),
                                        (float)(segment->from.y + dy * splits[i - 1 + end])};
            PUSH(memory, kept, (outline_edge){ends[0], ends[1]});
        }
    }
    arena_free(memory, splits);
    return kept;
}

// Returns the distance to the nearest edge, up to `max_distance`.
static float distance_to_edges(edge_list edges, kiln_vec2 point, float max_distance) {
    float min_square = max_distance * max_distance;
    EACH(const outline_edge, segment, edges) {
        float x = point.x - segment->from.x, y = point.y - segment->from.y;
        float dx = segment->to.x - segment->from.x, dy = segment->to.y - segment->from.y;
        if (fabsf(y) > max_distance + fabsf(dy) || fabsf(x) > max_distance + fabsf(dx)) continue;
        float t = kiln_clamp((x * dx + y * dy) / kiln_max(dx * dx + dy * dy, 1e-12f), 0, 1);
        x -= dx * t, y -= dy * t;
        min_square = kiln_min(x * x + y * y, min_square);
    }
    return sqrtf(min_square);
}

// Writes the field into red, green and blue: 128 on the outline, rising to 255 at `area.spread`
// texels inside it and falling to 0 as far outside.
void draw_distance_field(edge_list edges, edge_list silhouette, field_area area) {
    for (size_t y = 0; y < area.height; y++)
        for (size_t x = 0; x < area.width; x++) {
            kiln_vec2 center = {area.corner.x + (float)x + 0.5f, area.corner.y + (float)y + 0.5f};
            float fraction = distance_to_edges(silhouette, center, area.spread) / area.spread;
            float value =
                128 + 127.5f * (is_inside(edges, center.x, center.y) ? fraction : -fraction);
            memset(area.texels + y * area.stride + 4 * x, (int)value, 3);
        }
}
