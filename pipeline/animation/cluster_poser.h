// Skins clusters of dual-quaternion vertices as the runtime does, to measure a clip on them.
#ifndef PIPELINE_CLUSTER_POSER_H
#define PIPELINE_CLUSTER_POSER_H

#include "pipeline/animation/influence_bounds.h"

// The model-space matrices of some of a model's nodes at one time.
typedef struct cluster_poser {
    struct posed_joint *joints; // for each node
    uint64_t generation;        // a joint from an earlier one is not set
} cluster_poser;

cluster_poser cluster_poser_make(arena *memory, size_t node_count);

// Starts a new pose, in which no node is set.
static inline void cluster_poser_clear(cluster_poser *poser) { poser->generation++; }

// `matrix` must stay valid until the poser is cleared.
void cluster_poser_set_node(cluster_poser *poser, uint32_t node, const kiln_affine *matrix);

typedef struct posed_cluster {
    kiln_affine matrix; // from the mesh's space to model space
    // Two of its joints are almost half a turn apart, where the blend flips to the other arc.
    bool is_near_flip;
} posed_cluster;

// Returns false if one of the cluster's joints is not set.
bool pose_cluster(cluster_poser *poser, const vertex_cluster *cluster, posed_cluster *result);

#endif
