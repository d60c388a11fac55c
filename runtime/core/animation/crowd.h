// Posing eight members of a crowd at a time, one in each lane of a register.
#ifndef KILN_CROWD_H
#define KILN_CROWD_H

#include "formats/processor.h"

#include <kiln/pose.h>

enum { KILN_CROWD_LANES = 8, KILN_CROWD_ALIGNMENT = 32 };

#ifdef KILN_WITH_AVX2
size_t kiln_crowd_lanes_size(const kiln_asset *asset);

// `order` lists the members, of which there are at least as many as lanes. Any order gives the same
// poses, and that of time gives them soonest. `memory` has the size and alignment above.
void kiln_crowd_pose_lanes(const kiln_asset *asset, const kiln_clip *clip, const float *times,
                           kiln_pose *poses, const uint32_t *order, uint32_t count, void *memory);
#endif

#endif
