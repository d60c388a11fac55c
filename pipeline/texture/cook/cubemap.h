// Cooks a cubemap and its image-based lighting.
#ifndef PIPELINE_TEXTURE_CUBEMAP_H
#define PIPELINE_TEXTURE_CUBEMAP_H

#include "pipeline/texture/read/read.h"
#include "pipeline/texture/stats.h"

// Completes `cooked`, whose name and role are set. `images` are the request's, in `scratch`, and
// are consumed. `stats` describes the first.
void cook_cubemap(job *work, arena *scratch, const texture_request *request, source_image *images,
                  const image_stats *stats, cooked_texture *cooked);

#endif
