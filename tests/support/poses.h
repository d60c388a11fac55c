// Skinned models and reference poses for the tests of animation.
#ifndef TESTS_POSES_H
#define TESTS_POSES_H

#include "tests/support/models.h"

// Gives every point of the first mesh dual-quaternion skinning. With a `source`, a third of the
// points get a random blend with linear skinning instead.
void use_dual_quaternions(job *work, rng *source, scene *model);

// A bar from y = -1 to 1 on two joints, "lower" and "upper". The upper joint is at the origin, and
// its weight rises from 0 to 1 between y = -0.25 and 0.25.
scene make_elbow(job *work, float radius);

// Sets a pose of `asset`, which was cooked from `model`, from an uncompressed clip, and resolves
// it.
void pose_from_source(const kiln_asset *asset, const scene *model, const scene_clip *clip,
                      double time, kiln_pose *pose);

// Turns and scales each node a little at random, and resolves the pose.
void jitter_pose(rng *source, const kiln_asset *asset, float scale_change, kiln_pose *pose);

// Plays a clip of `asset` beside its source at random times. It fails the test if a vertex leaves
// the clip's bounds, and returns the largest error of a vertex in metres.
double measure_playback_error(job *work, rng *source, const kiln_asset *asset, uint32_t clip,
                              const scene *model, const scene_clip *source_clip);

#endif
