// Paths of lines or cubic Bézier curves, followed at constant speed.
//
//     kiln_path_point at = kiln_path_at(&path, speed * seconds);
//     kiln_quat facing = kiln_quat_look_rotation(at.direction, kiln_v3(0, 1, 0));
#ifndef KILN_PATH_H
#define KILN_PATH_H

#include <kiln/format/error.h>
#include <kiln/format/types.h>

KILN_BEGIN_DECLS

enum {
    KILN_PATH_BEZIER = 1 << 0, // the points are an end, two handles, an end, two handles, and so on
    KILN_PATH_CLOSED = 1 << 1, // the first point is also the last, and is not given again
};

// It refers to the caller's points and table, which must outlive it.
typedef struct kiln_path {
    const kiln_vec3 *points;
    const float *table;
    uint32_t point_count, flags;
    float length;
} kiln_path;

// How many floats the table of lengths needs.
size_t kiln_path_table_count(uint32_t point_count, uint32_t flags);

// Measures a path. False if it has no points, a count that Béziers cannot have, or a point that is
// not finite.
bool kiln_path_make(const kiln_vec3 *points, uint32_t point_count, uint32_t flags, float *table,
                    kiln_path *path, kiln_error *error);

typedef struct kiln_path_point {
    kiln_vec3 position;
    kiln_vec3 direction; // of unit length, or zero on a path of no length
} kiln_path_point;

// At a distance along it. That wraps round a closed path, and stops at the ends of an open one. A
// distance that is not finite is 0.
kiln_path_point kiln_path_at(const kiln_path *path, double distance);

KILN_END_DECLS

#endif
