// Encoding image files in memory. `path` is for diagnostics.
#ifndef PIPELINE_TEXTURE_WRITE_H
#define PIPELINE_TEXTURE_WRITE_H

#include "pipeline/base/file.h"
#include "pipeline/texture/image.h"

#include <kiln/format/texture.h>

// From an image of bytes, into the job's memory.
bytes write_png(job *work, const image_buffer *image, const char *path);

// From an image of floats, as halves, into the job's memory.
bytes write_exr(job *work, const image_buffer *image, const char *path);

// A texture's own texels, untouched. KILN_NONE as `mip` or `face` takes them all.
bytes write_dds(arena *memory, const kiln_texture *texture, const uint8_t *texels, uint32_t mip,
                uint32_t face);

#endif
