// Arc-length parameterisation of paths. The table holds the cumulative length at the end of each
// slice, which is a whole line segment or a part of a Bézier curve.
#include <kiln/path.h>

#include "formats/fail.h"

#include <kiln/math.h>

enum { SLICES = 32 };

static uint32_t spans_between(uint32_t point_count, uint32_t flags) {
    return point_count - (point_count > 0 && !(flags & KILN_PATH_CLOSED));
}

size_t kiln_path_table_count(uint32_t point_count, uint32_t flags) {
    size_t spans = spans_between(point_count, flags);
    return 1 + (flags & KILN_PATH_BEZIER ? spans / 3 * SLICES : spans);
}

typedef struct curve {
    kiln_vec3 start, edges[3];
} curve;

// Returns the curve that contains a slice. A line is a cubic whose control polygon has three equal
// edges.
static curve curve_of(const kiln_path *path, size_t slice) {
    bool bezier = path->flags & KILN_PATH_BEZIER;
    size_t first = bezier ? slice / SLICES * 3 : slice;
    curve c = {.start = path->points[first]};
    for (size_t i = 0; i < 3; i++) {
        size_t from = first + (bezier ? i : 0);
        c.edges[i] = kiln_scale(
            kiln_subtract(path->points[(from + 1) % path->point_count], path->points[from]),
            bezier ? 1 : 1.0f / 3);
    }
    return c;
}

static kiln_vec3 combine_edges(const curve *c, float first, float second, float third) {
    return kiln_add_scaled(kiln_add_scaled(kiln_scale(c->edges[0], first), c->edges[1], second),
                           c->edges[2], third);
}

static kiln_vec3 position_at(const curve *c, float t) {
    float s = 1 - t;
    return kiln_add(c->start, combine_edges(c, 1 - s * s * s, t * t * (3 - 2 * t), t * t * t));
}

static kiln_vec3 velocity_at(const curve *c, float t) {
    return combine_edges(c, 3 * (1 - t) * (1 - t), 6 * t * (1 - t), 3 * t * t);
}

// By three-point Gauss-Legendre quadrature.
static float length_between(const curve *c, float from, float to) {
    float middle = (from + to) / 2, half = (to - from) / 2, offset = half * 0.77459667f;
    return half / 9 *
           (5 * kiln_length(velocity_at(c, middle - offset)) +
            8 * kiln_length(velocity_at(c, middle)) +
            5 * kiln_length(velocity_at(c, middle + offset)));
}

static float slice_width(const kiln_path *path) {
    return path->flags & KILN_PATH_BEZIER ? 1.0f / SLICES : 1;
}

static float slice_start(const kiln_path *path, size_t slice) {
    return path->flags & KILN_PATH_BEZIER ? (float)(slice % SLICES) / SLICES : 0;
}

bool kiln_path_make(const kiln_vec3 *points, uint32_t point_count, uint32_t flags, float *table,
                    kiln_path *path, kiln_error *error) {
    if (point_count == 0) return kiln_fail(error, KILN_ERROR_ARGUMENT, "a path needs a point");
    if (flags & KILN_PATH_BEZIER && spans_between(point_count, flags) % 3 != 0)
        return kiln_fail(error, KILN_ERROR_ARGUMENT,
                         "a Bézier path has 3n + 1 points, or 3n if closed, and this has %u",
                         point_count);
    for (uint32_t i = 0; i < point_count; i++)
        if (!kiln_is_finite(points[i]))
            return kiln_fail(error, KILN_ERROR_ARGUMENT, "point %u of the path is not finite", i);

    *path = (kiln_path){points, table, point_count, flags, 0};
    double length = table[0] = 0;
    for (size_t slice = 0; slice + 1 < kiln_path_table_count(point_count, flags); slice++) {
        curve c = curve_of(path, slice);
        length += length_between(&c, slice_start(path, slice),
                                 slice_start(path, slice) + slice_width(path));
        table[slice + 1] = path->length = (float)length;
    }
    return true;
}

// Newton's method, kept inside a bracket, since the speed is zero where a handle has no length.
static float parameter_at(const curve *c, float start, float width, float part, float wanted) {
    float low = start, high = start + width, t = start + width * part;
    for (int round = 0; round < 12; round++) {
        float excess = length_between(c, start, t) - wanted;
        if (fabsf(excess) <= 1e-6f * wanted) break;
        *(excess > 0 ? &high : &low) = t;
        t -= excess / kiln_length(velocity_at(c, t));
        if (!(t >= low && t <= high)) t = (low + high) / 2;
    }
    return t;
}

kiln_path_point kiln_path_at(const kiln_path *path, double distance) {
    if (!(path->length > 0)) return (kiln_path_point){.position = path->points[0]};
    if (!isfinite(distance)) distance = 0;
    if (path->flags & KILN_PATH_CLOSED) distance -= floor(distance / path->length) * path->length;
    float along = kiln_clamp((float)distance, 0, path->length);

    // The last slice that starts at or before it, and has any length.
    const float *table = path->table;
    size_t slice = 0;
    for (size_t span = kiln_path_table_count(path->point_count, path->flags) - 1; span > 1;
         span -= span / 2)
        if (table[slice + span / 2] <= along && table[slice + span / 2] < path->length)
            slice += span / 2;
    curve c = curve_of(path, slice);
    float wanted = along - table[slice];
    float t = parameter_at(&c, slice_start(path, slice), slice_width(path),
                           wanted / (table[slice + 1] - table[slice]), wanted);
    return (kiln_path_point){position_at(&c, t),
                             kiln_normalize(velocity_at(&c, kiln_clamp(t, 1e-4f, 1 - 1e-4f)))};
}
