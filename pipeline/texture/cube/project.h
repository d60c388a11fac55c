// Cubemaps from images that have to be sampled, rather than cut into faces.
#ifndef PIPELINE_TEXTURE_CUBE_PROJECT_H
#define PIPELINE_TEXTURE_CUBE_PROJECT_H

#include "pipeline/texture/cube/cube.h"

// A panorama has +Z at its centre, +Y at the top and +X a quarter of the way from its left. In
// OpenEXR's, the centres of the outermost texels lie on the poles and the seam.
cube cube_from_panorama(job *work, arena *memory, const image_buffer *panorama, uint32_t size,
                        bool open_exr);

// OpenEXR's column of six faces, at their own size.
cube cube_from_open_exr(job *work, arena *memory, const image_buffer *column);

// Wraps an ordinary image and its mirror image around the sides, and folds their top and bottom
// thirds into blurred caps. Seen from inside, the image reads unmirrored across -Z and +X.
cube cube_from_photo(job *work, arena *memory, const image_buffer *image, uint32_t size);

#endif
