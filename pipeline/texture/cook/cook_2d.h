// Cooking a texture with one face.
#ifndef PIPELINE_TEXTURE_COOK_2D_H
#define PIPELINE_TEXTURE_COOK_2D_H

#include "pipeline/texture/read/read.h"
#include "pipeline/texture/stats.h"

// Completes `cooked`, whose role is set. `image` lies in `scratch`, and is consumed. `stats`
// describes its largest mip.
void cook_texture_2d(job *work, arena *scratch, const texture_request *request, source_image *image,
                     const image_stats *stats, cooked_texture *cooked);

#endif
