// A scene's hierarchy, analysed for moving clips between files: its reference pose, which nodes
// deform a mesh, and which ones its clips move.
#ifndef PIPELINE_RIG_H
#define PIPELINE_RIG_H

#include "pipeline/scene/scene.h"

typedef struct rig_node {
    affine rest;      // in model space
    affine reference; // in model space: the bind pose if the file has one, or else the rest pose
    uint32_t parent;
    bool is_joint, has_mesh;
    bool is_bound;    // `reference` comes from an inverse bind matrix
    bool is_weighted; // it has skin weights
    // It is weighted, or lies between two weighted nodes. Without a skin, every node counts.
    bool is_deforming;
    uint32_t moves; // a bit for each kind of track that leaves the rest value; see rig_find_motion
} rig_node;

typedef struct rig {
    const scene *file;
    rig_node *nodes;
    uint32_t count;
    bool has_skin;
    double size; // the diagonal of the deforming nodes' bounds; always positive
} rig;

rig rig_build(arena *memory, const scene *file);

// Fills in each node's `moves` from the scene's clips.
void rig_find_motion(rig *skeleton);

static inline const char *rig_name(const rig *skeleton, uint32_t node) {
    return skeleton->file->nodes.items[node].name;
}

// Returns a node's position in the reference pose.
static inline vec3 rig_position(const rig *skeleton, uint32_t node) {
    return affine_column(&skeleton->nodes[node].reference, 3);
}

// Returns the vector from one node to another in the reference pose.
static inline vec3 rig_vector(const rig *skeleton, uint32_t from, uint32_t to) {
    return vec3_subtract(rig_position(skeleton, to), rig_position(skeleton, from));
}

bool rig_is_ancestor(const rig *skeleton, uint32_t ancestor, uint32_t node);

// Returns whether the file has no bind pose, and stores a frame of one of its clips in place of a
// rest pose. Many exporters write whichever frame was on screen.
bool rig_rests_on_frame(const rig *skeleton);

// Returns whether one channel of two local transforms is equal but for rounding. `tolerance`
// applies to translations.
bool channels_agree(transform a, transform b, kiln_track_kind kind, double tolerance);

// Returns how far a node's local translation may be off before the difference matters.
double rig_local_tolerance(const rig *skeleton, uint32_t node);

// Evaluates a clip on its own scene.
typedef struct pose_sampler {
    const rig *skeleton;
    const scene_track *(*tracks)[3]; // for each node, by kind; NULL where there is none
    transform *local;
    affine *world;
} pose_sampler;

pose_sampler pose_sampler_make(arena *memory, const rig *skeleton, const scene_clip *clip);
void sample_pose(pose_sampler *sampler, double time, bool before_step);

#endif
