// Copies the compressed blocks of a DDS file into a texture without encoding them again.
#ifndef PIPELINE_TEXTURE_PASS_THROUGH_H
#define PIPELINE_TEXTURE_PASS_THROUGH_H

#include "pipeline/texture/read/read.h"

// Completes `cooked` with a DDS file's own blocks, less the mips that the settings leave out. Its
// role must be set. Returns false if the image has no blocks, or the settings rule them out.
bool pass_blocks_through(job *work, const texture_settings *settings, const source_image *image,
                         cooked_texture *cooked);

#endif
