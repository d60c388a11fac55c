// Measures how far a model's vertices are from its joints. Shared clips were compressed without a
// mesh, so this decides what their error and bounds are on this one.
#ifndef KILN_SKIN_EXTENTS_H
#define KILN_SKIN_EXTENTS_H

#include "runtime/core/animation/skeleton_match.h"

#include <kiln/pose.h>

// All distances are in metres in the rest pose.
typedef struct kiln_skin_extents {
    kiln_pose rest;
    float *radii;     // for each node, to the furthest vertex that it moves; negative if none
    float max_offset; // the furthest that morph targets move a vertex
} kiln_skin_extents;

// The caller sets `rest`, and allocates `radii`.
void kiln_measure_skin(const kiln_asset *model, kiln_skin_extents *extents);

// Returns the factor, which is at least 1, by which the skin exceeds the blob's skin radii.
float kiln_get_skin_excess(const kiln_skin_extents *extents, const kiln_skeleton_match *match);

#endif
