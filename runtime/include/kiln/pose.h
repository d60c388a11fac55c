// Skeletal poses and clip sampling. The caller owns all memory, and no function here allocates.
//
//     kiln_pose pose = kiln_pose_make(hero, malloc(kiln_pose_size(hero)));
//     kiln_pose_sample(hero, run, seconds, &pose);
//     kiln_pose_resolve(hero, &pose);
#ifndef KILN_POSE_H
#define KILN_POSE_H

#include <kiln/format/asset.h>

KILN_BEGIN_DECLS

// The transforms and morph weights of a model. Use a pose only with the asset that it was made for.
// A game may edit `local` and `morphs`.
typedef struct kiln_pose {
    kiln_transform *local; // for each node, relative to its parent
    float *morphs;         // the weight of each morph
    kiln_affine *model;    // for each node, in model space; set by kiln_pose_resolve
    kiln_affine *skin;     // the skinning matrices, one for each binding; set by kiln_pose_resolve
} kiln_pose;

// Returns the number of bytes that a pose of this asset needs, which is never zero.
size_t kiln_pose_size(const kiln_asset *asset);

// Creates a resolved rest pose in `memory`, which must hold kiln_pose_size bytes and be aligned for
// floats.
kiln_pose kiln_pose_make(const kiln_asset *asset, void *memory);

// Sets `local` and `morphs` to the rest pose.
void kiln_pose_rest(const kiln_asset *asset, kiln_pose *pose);

// Samples a clip at a time in seconds into `local` and `morphs`. The time is clamped to the clip,
// and NaN counts as 0. An invalid clip index, such as KILN_NONE, gives the rest pose.
void kiln_pose_sample(const kiln_asset *asset, uint32_t clip, float time, kiln_pose *pose);

// Computes the model-space matrices `model` and the skinning matrices `skin` from `local`. A pose
// is called resolved once this has run.
void kiln_pose_resolve(const kiln_asset *asset, kiln_pose *pose);

// Returns the bytes of scratch memory that kiln_pose_crowd needs for up to `count` poses of any
// clip.
size_t kiln_crowd_scratch_size(const kiln_asset *asset, size_t count);

// Samples one clip into `count` poses, each at its own time, and resolves them. The results equal
// those of kiln_pose_sample and kiln_pose_resolve, but with AVX2 it computes eight poses at once
// and decodes each key far less often. `scratch` must hold kiln_crowd_scratch_size bytes, at any
// alignment.
void kiln_pose_crowd(const kiln_asset *asset, uint32_t clip, const float *times, kiln_pose *poses,
                     size_t count, void *scratch);

// Returns the weight of one morph target, given the weight of the morph that drives it. The two
// differ when the morph has in-between targets.
float kiln_morph_target_weight(const kiln_morph_target *target, float morph_weight);

KILN_END_DECLS

#endif
