// Computes the poses of eight characters at once, one in each SIMD lane.
#ifndef KILN_CROWD_H
#define KILN_CROWD_H

#include "formats/processor.h"

#include <kiln/pose.h>

enum { KILN_CROWD_LANES = 8, KILN_CROWD_ALIGNMENT = 32 };

#ifdef KILN_WITH_AVX2
size_t kiln_crowd_lanes_size(const kiln_asset *asset);

// Samples and resolves `count` poses, where `count` is at least KILN_CROWD_LANES. `order` lists
// their indices: any order gives the same poses, but order of time is fastest. `memory` holds
// kiln_crowd_lanes_size bytes, aligned to KILN_CROWD_ALIGNMENT.
void kiln_crowd_pose_lanes(const kiln_asset *asset, const kiln_clip *clip, const float *times,
                           kiln_pose *poses, const uint32_t *order, uint32_t count, void *memory);
#endif

#endif
