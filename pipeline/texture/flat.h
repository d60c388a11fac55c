// Cooking a texture with one face.
#ifndef PIPELINE_TEXTURE_FLAT_H
#define PIPELINE_TEXTURE_FLAT_H

#include "pipeline/texture/read/read.h"
#include "pipeline/texture/stats.h"

// Completes `cooked`, whose role is set. `image` lies in `scratch`, and is used up; `found` is the
// survey of its first picture.
void cook_flat(job *work, arena *scratch, const texture_request *request, source_image *image,
               const image_stats *found, cooked_texture *cooked);

#endif
