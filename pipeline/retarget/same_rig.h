// Recognises one rig in two files that disagree about units, axes, scale or joint frames.
#ifndef PIPELINE_SAME_RIG_H
#define PIPELINE_SAME_RIG_H

#include "pipeline/retarget/bone_map.h"

// In model space, a mapped node's matrix is `to_model` · its source's matrix · its offset.
typedef struct rig_fit {
    affine to_model;
    affine *offsets;  // for each of the model's nodes
    bool is_identity; // both files put the skeleton in the same place, with the same frames
} rig_fit;

// Returns false if the skeletons have different proportions. `is_posed` says that the source has no
// rest pose (see rig_rests_on_frame).
bool fit_same_rig(arena *memory, const bone_map *map, bool is_posed, rig_fit *fit);

// Returns whether copying the source's local transforms gives the same poses as the fit does.
bool can_copy_tracks(arena *memory, const bone_map *map, const rig_fit *fit);

// For skeletons with different proportions. If the bones point the same way in their joints' frames
// once those are turned by a single rotation, returns true and that rotation.
bool find_joint_axes(arena *memory, const bone_map *map, quat *rotation);

// Returns the rotation from axes to axes that best lays the source's reference pose over the
// model's, for skeletons with different proportions.
quat find_model_axes(arena *memory, const bone_map *map);

#endif
