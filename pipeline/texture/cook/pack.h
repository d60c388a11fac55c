// Packing channels of several images into one.
#ifndef PIPELINE_TEXTURE_PACK_H
#define PIPELINE_TEXTURE_PACK_H

#include "pipeline/texture/read/read.h"
#include "pipeline/texture/resample.h"

bool has_packed_channels(const texture_request *request);

// The stored values of `base` with the request's packed channels in place of its own. With no
// base, the other channels are opaque black. Sources that are smaller than the largest are scaled
// up to it.
source_image pack_channels(job *work, arena *memory, const texture_request *request,
                           const source_image *base, wrap_modes wrap);

#endif
