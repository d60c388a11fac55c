// The state of a mesh that is being simplified by half-edge collapses. A collapse moves one point
// onto an adjacent one, and so removes the triangles between them.
#ifndef PIPELINE_LOD_SIMPLIFIER_H
#define PIPELINE_LOD_SIMPLIFIER_H

#include "pipeline/process/lod/deformation.h"

// A point with more triangles than this does not move, which bounds the work for each collapse.
enum { MAX_FAN_SIZE = 40 };

// The sum of weighted squared distances to a set of planes (Garland and Heckbert), as a function of
// the offset from a point. Keeping it relative to the point is what makes floats precise enough.
typedef struct quadric {
    float xx, yy, zz, xy, xz, yz;
    kiln_vec3 linear;
    float constant;
    float area; // of the full mesh's triangles in it
} quadric;

typedef struct corner_attributes {
    uint32_t wedge;
    uint32_t frame; // the vertex of the full mesh whose normal and tangent the corner has
} corner_attributes;

// The cheapest collapse of one point.
typedef struct collapse {
    uint32_t target;       // KILN_NONE if the point cannot move
    float cost;            // for ordering the collapses
    float attribute_error; // integrated over the area, as a quadric's value is
} collapse;

typedef struct triangle_set {
    uint32_t count;
    uint32_t *points;              // for each corner
    corner_attributes *attributes; // for each corner
    uint32_t *origins;             // for each triangle, the one of the full mesh that it began as
} triangle_set;

// The corners around a point are fan_corners[first] and the `count` - 1 after it.
typedef struct fan {
    uint32_t first, count;
} fan;

typedef struct simplifier {
    job *work;
    const lod_source *source;
    triangle_set triangles;
    uint32_t *fan_corners;
    index_list live_points; // those that still have triangles

    // For each point:
    kiln_vec3 *positions;
    quadric *quadrics;
    const float *signatures; // see compute_motion_signatures
    const bool *locked;
    const float *part_gaps; // see measure_part_gaps
    fan *fans;
    collapse *collapses;
    bool *changed;       // its triangles have changed since its collapse was chosen
    uint32_t *survivors; // the point that it collapsed onto, or itself
} simplifier;

// The result of simplifying to some triangle count.
typedef struct simplified_mesh {
    triangle_set triangles;
    uint32_t *survivors; // for each point, the one that it has become
} simplified_mesh;

// `locked` marks the points that must not move.
simplifier start_simplifier(job *work, arena *memory, const deformation *motion,
                            const bool *locked);

// Collapses edges until at most `triangle_count` triangles remain or no collapse is possible, and
// returns a copy of the result. It can be called again with a lower count.
simplified_mesh simplify(simplifier *state, arena *memory, uint32_t triangle_count);

// Returns the attributes that a corner has once its point has collapsed onto a target. `shared` are
// the point's corners in the triangles that also use `target`.
corner_attributes map_attributes(const simplifier *state, uint32_t corner, const uint32_t *shared,
                                 uint32_t shared_count, uint32_t target);

collapse choose_collapse(const simplifier *state, uint32_t point);

// Returns the quadric's matrix times a vector.
static inline kiln_vec3 quadric_transform(const quadric *q, kiln_vec3 v) {
    return kiln_v3(q->xx * v.x + q->xy * v.y + q->xz * v.z, q->xy * v.x + q->yy * v.y + q->yz * v.z,
                   q->xz * v.x + q->yz * v.y + q->zz * v.z);
}

static inline float quadric_evaluate(const quadric *q, kiln_vec3 offset) {
    kiln_vec3 gradient = kiln_add_scaled(quadric_transform(q, offset), q->linear, 2);
    return kiln_max(kiln_dot(gradient, offset) + q->constant, 0);
}

#endif
