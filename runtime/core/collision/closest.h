// Closest points and time of impact between a segment and a triangle. Either may be degenerate.
#ifndef KILN_CLOSEST_H
#define KILN_CLOSEST_H

#include "runtime/core/vec3.h"

typedef struct kiln_closest_points {
    vec3 on_line, on_triangle;
    vec3 weights; // of the triangle's corners
    double distance;
} kiln_closest_points;

// Returns the closest points of the segment from `a` to `b` and a triangle.
kiln_closest_points kiln_closest_segment_triangle(vec3 a, vec3 b, const vec3 corners[3]);

// Finds the first fraction of `move`, up to `limit`, at which the segment comes within `radius` of
// the triangle. Returns false if it never does. `normal` points from the triangle to the segment,
// and is zero if they intersect at the start.
bool kiln_time_of_impact(vec3 a, vec3 b, double radius, vec3 move, const vec3 corners[3],
                         double limit, double *fraction, kiln_closest_points *closest,
                         vec3 *normal);

#endif
