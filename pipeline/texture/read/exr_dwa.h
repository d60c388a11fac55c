// Decodes DWA-compressed OpenEXR files with the C++ library, because the C core of OpenEXR 3.1
// cannot.
#ifndef PIPELINE_TEXTURE_EXR_DWA_H
#define PIPELINE_TEXTURE_EXR_DWA_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// Decodes the named channels of one part into `texels`, which has four floats for each texel of the
// data window. A NULL name is skipped. Returns false, with a message in `error`, on a failure.
bool decode_exr_dwa(const void *file, size_t size, int part, const char *const channels[4],
                    float *texels, size_t width, size_t height, char *error, size_t error_size);

#ifdef __cplusplus
}
#endif

#endif
