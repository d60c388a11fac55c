// What each node and morph of a model moves, which is what turns an error in a key into metres.
#ifndef PIPELINE_REACH_H
#define PIPELINE_REACH_H

#include "pipeline/process/mesh.h"

typedef struct reach {
    // For each node, in its own space, a box round every vertex that it moves at all, at any weight
    // of the morphs. A skinned vertex is a mean of points in these boxes, so it is never further
    // from its place than the worst of their corners is. Empty for a node that moves none.
    kiln_bounds *boxes;
    // For each morph, the most that a unit of weight moves a vertex, in metres at rest.
    double *morph_levers;
    double diagonal; // of the model at rest
} reach;

// `meshes` are the scene's, cooked.
reach measure_reach(job *work, const scene *model, const cooked_mesh *meshes,
                    kiln_bounds rest_bounds);

#endif
