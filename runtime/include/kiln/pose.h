// Poses, and sampling clips into them. The caller owns all memory, and nothing here allocates.
//
//     kiln_pose pose = kiln_pose_make(hero, malloc(kiln_pose_size(hero)));
//     kiln_pose_sample(hero, run, seconds, &pose);
//     kiln_pose_resolve(hero, &pose);
#ifndef KILN_POSE_H
#define KILN_POSE_H

#include <kiln/format/asset.h>

KILN_BEGIN_DECLS

// A pose belongs to the asset that it was made for. Edit `local` and `morphs` freely.
typedef struct kiln_pose {
    kiln_transform *local; // for each node, relative to its parent
    float *morphs;         // for each morph
    kiln_affine *model;    // for each node, in model space; set by kiln_pose_resolve
    kiln_affine *skin;     // for each binding, from its mesh to model space; set likewise
} kiln_pose;

// The bytes that a pose needs. Never zero.
size_t kiln_pose_size(const kiln_asset *asset);

// Lays a pose out in `memory`, which is aligned for floats, and sets it to rest, resolved.
kiln_pose kiln_pose_make(const kiln_asset *asset, void *memory);

void kiln_pose_rest(const kiln_asset *asset, kiln_pose *pose);

// Sets `local` and `morphs` to a clip at a time in seconds. A time outside the clip is clamped to
// it, and NaN is 0. A clip that the asset lacks, such as KILN_NONE, gives the rest pose.
void kiln_pose_sample(const kiln_asset *asset, uint32_t clip, float time, kiln_pose *pose);

// Computes `model` and `skin` from `local`.
void kiln_pose_resolve(const kiln_asset *asset, kiln_pose *pose);

// The bytes of scratch memory that kiln_pose_crowd needs for any clip and up to `count` poses.
size_t kiln_crowd_scratch_size(const kiln_asset *asset, size_t count);

// Samples one clip into many poses, each at its own time, and resolves them. The results are those
// of kiln_pose_sample and kiln_pose_resolve, but each key is decoded about once for all of them,
// and with AVX2 eight are posed at a time. `scratch` may have any alignment and content.
void kiln_pose_crowd(const kiln_asset *asset, uint32_t clip, const float *times, kiln_pose *poses,
                     size_t count, void *scratch);

// How much of a shape shows at a weight of its morph.
float kiln_morph_target_weight(const kiln_morph_target *shape, float morph_weight);

KILN_END_DECLS

#endif
