// The scalar and AVX2 implementations of kiln_pose_sample and kiln_pose_resolve.
#ifndef KILN_POSE_PRIVATE_H
#define KILN_POSE_PRIVATE_H

#include "formats/processor.h"
#include "runtime/core/animation/track.h"

#include <kiln/pose.h>

static inline void kiln_set_target(kiln_pose *pose, const kiln_track *track, kiln_vec4 value) {
    if (track->kind == KILN_TRACK_MORPH)
        pose->morphs[track->target] = value.x;
    else
        kiln_set_part(&pose->local[track->target], track->kind, value);
}

// Samples the clip's tracks from `first` on.
void kiln_sample_scalar(const kiln_asset *asset, const kiln_clip *clip, uint32_t first,
                        const kiln_moment *moment, kiln_pose *pose);
void kiln_resolve_scalar(const kiln_asset *asset, kiln_pose *pose);

#ifdef KILN_WITH_AVX2
// Returns how many tracks it sampled. It leaves those too near the end of the data for wide loads.
uint32_t kiln_sample_avx2(const kiln_asset *asset, const kiln_clip *clip, const kiln_moment *moment,
                          kiln_pose *pose);
void kiln_resolve_avx2(const kiln_asset *asset, kiln_pose *pose);
#endif

#endif
