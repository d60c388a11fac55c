// Retargeting moves a clip to a skeleton with other proportions or other joints. Each joint turns,
// in model space, as its source does, and keeps its own bone length.
#ifndef PIPELINE_RETARGET_H
#define PIPELINE_RETARGET_H

#include "pipeline/retarget/bake.h"

typedef struct retarget_joint {
    // The node that carries this one. It is not the real parent where a rig, as Rigify does, leaves
    // a joint outside the hierarchy and moves it with constraints.
    uint32_t parent;
    quat alignment; // in model space, turns the joint from the model's pose to the source's
    bool travels;   // its position comes from the source, and not from its parent
    bool is_inner;  // a part of the humanoid depends on it, so it may not stretch
} retarget_joint;

typedef struct retarget_plan {
    const bone_map *map;
    retarget_joint *joints;
    uint32_t *order;  // the model's nodes, each after its `parent`
    uint32_t carrier; // a node above all of the body's separate hierarchies, or KILN_NONE
    affine *source_reference;
    quat facing;     // from the source's model space to the model's
    double scale;    // of the distance travelled
    affine to_model; // both of those, and the offset between the two files' floors
    vec3 up, forward;
    bool is_posed;        // the source's node transforms are a frame of a clip
    bool is_pose_unknown; // and its rest pose could not be recovered from the model's
} retarget_plan;

// `is_posed` is as for fit_same_rig.
retarget_plan plan_retargeting(arena *memory, const bone_map *map, bool is_posed);

// Fills in each joint's `parent`, `travels` and `is_inner`, and the plan's `order` and `carrier`.
void connect_joints(arena *memory, retarget_plan *plan);

// Returns the reference position of a model node's source, turned to face as the model does.
static inline vec3 source_position(const retarget_plan *plan, uint32_t node) {
    return quat_rotate(plan->facing,
                       affine_column(&plan->source_reference[plan->map->joints[node].source], 3));
}

pose_solver make_retarget_solver(arena *memory, const retarget_plan *plan);

// Returns a source joint whose uneven scale the solver has left out so far, or KILN_NONE.
uint32_t find_dropped_stretch(const pose_solver *solver);

#endif
