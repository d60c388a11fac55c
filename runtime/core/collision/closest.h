// The closest points of simple shapes. Degenerate ones are fine.
#ifndef KILN_CLOSEST_H
#define KILN_CLOSEST_H

#include "runtime/core/vec3.h"

typedef struct kiln_approach {
    vec3 on_line, on_triangle;
    vec3 weights; // of the triangle's corners
    double distance;
} kiln_approach;

// Of the segment from `a` to `b`, and a triangle.
kiln_approach kiln_approach_of(vec3 a, vec3 b, const vec3 corners[3]);

// The first fraction of `move`, up to `limit`, at which the segment comes within `radius` of the
// triangle. False if it never does. `normal` points from the triangle to the segment, and is zero
// if the two cross from the start.
bool kiln_first_touch(vec3 a, vec3 b, double radius, vec3 move, const vec3 corners[3], double limit,
                      double *fraction, kiln_approach *approach, vec3 *normal);

#endif
