// Polyline and cubic Bézier paths, parameterised by arc length so that objects follow them at
// constant speed.
//
//     kiln_path_point at = kiln_path_at(&path, speed * seconds);
//     kiln_quat facing = kiln_quat_look_rotation(at.direction, kiln_v3(0, 1, 0));
#ifndef KILN_PATH_H
#define KILN_PATH_H

#include <kiln/format/error.h>
#include <kiln/format/types.h>

KILN_BEGIN_DECLS

enum {
    KILN_PATH_BEZIER = 1 << 0, // the points run anchor, control, control, anchor, and so on
    KILN_PATH_CLOSED = 1 << 1, // the path loops; do not repeat the first point at the end
};

// A path. It refers to the caller's points and arc-length table, which must outlive it.
typedef struct kiln_path {
    const kiln_vec3 *points;
    const float *table;
    uint32_t point_count, flags;
    float length;
} kiln_path;

// Returns the number of floats in the arc-length table of such a path.
size_t kiln_path_table_count(uint32_t point_count, uint32_t flags);

// Initialises `path` and fills in `table`, which must hold kiln_path_table_count floats. Returns
// false if there are no points, if a point is not finite, or if a Bézier path does not have 3n + 1
// points (3n if it is closed).
bool kiln_path_make(const kiln_vec3 *points, uint32_t point_count, uint32_t flags, float *table,
                    kiln_path *path, kiln_error *error);

typedef struct kiln_path_point {
    kiln_vec3 position;
    kiln_vec3 direction; // the unit tangent, or zero if the path has zero length
} kiln_path_point;

// Returns the position and direction at a distance along the path. The distance wraps on a closed
// path, and is clamped on an open one. A distance that is not finite counts as 0.
kiln_path_point kiln_path_at(const kiln_path *path, double distance);

KILN_END_DECLS

#endif
