// Bounds on the vertices that each node and morph moves. They convert the error of a key into a
// vertex error in metres.
#ifndef PIPELINE_INFLUENCE_BOUNDS_H
#define PIPELINE_INFLUENCE_BOUNDS_H

#include "pipeline/process/mesh.h"

// A summary of nodes that stay in the rest pose throughout a clip.
typedef struct static_nodes {
    uint32_t count;
    float error; // the largest vertex error, which comes from the runtime's rounding
    kiln_bounds source_bounds,
        played_bounds; // of their vertices: exact, and as the runtime has them
    kiln_bounds origins;
} static_nodes;

// Vertices with dual-quaternion skinning that have the same joints and weights. They can leave the
// boxes of their joints, so they are measured separately.
typedef struct vertex_cluster {
    const kiln_binding *bindings; // of the mesh
    influences skin;
    uint16_t blend;  // out of UINT16_MAX
    kiln_bounds box; // in the mesh's space, at any morph weights
} vertex_cluster;

typedef LIST(vertex_cluster) vertex_cluster_list;

typedef struct influence_bounds {
    // For each node, the local-space bounds of all vertices that it influences, at any morph
    // weights. A skinned vertex is a weighted average of points in these boxes, so its error is at
    // most the largest error of their corners. The box is empty if the node influences no vertex.
    kiln_bounds *boxes;
    // For each morph, the largest vertex displacement per unit of weight, in metres at rest.
    double *morph_sensitivities;
    double diagonal;       // of the model at rest
    static_nodes left_out; // the nodes that a clip_subset lacks
    // Clip bounds use `clusters`. Errors are measured many times and vary little with the weights,
    // so they use `coarse_clusters`, in which vertices with similar weights are merged.
    vertex_cluster_list clusters, coarse_clusters;
} influence_bounds;

// `meshes` holds the cooked form of each of the scene's meshes.
influence_bounds compute_influence_bounds(job *work, const scene *model, const cooked_mesh *meshes,
                                          kiln_bounds rest_bounds);

#endif
