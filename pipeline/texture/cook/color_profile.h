// Converts an image from the colour space of its embedded ICC profile to sRGB.
#ifndef PIPELINE_TEXTURE_COLOR_PROFILE_H
#define PIPELINE_TEXTURE_COLOR_PROFILE_H

#include "pipeline/texture/read/read.h"

// For an image that holds colours, and never for data or normals. Converts in place, and returns
// whether any texel may have changed. An image with no profile or an sRGB profile is left alone.
// Warns about a colour space that cannot be converted, and about colours outside the sRGB gamut.
bool convert_to_srgb(job *work, source_image *image);

#endif
