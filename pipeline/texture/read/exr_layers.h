// Chooses which layer of an OpenEXR file is the image.
#ifndef PIPELINE_TEXTURE_EXR_LAYERS_H
#define PIPELINE_TEXTURE_EXR_LAYERS_H

#include "pipeline/texture/read/reader.h"

#include <openexr.h>

typedef struct exr_layer {
    int part;
    // The full names of the channels for red, green, blue and alpha, or NULL where there is none.
    const char *channels[4];
    bool is_gray; // the first channel stands for all three colours
} exr_layer;

// Prefers the default layer, and then a renderer's combined pass. Warns if it has to guess.
exr_layer choose_exr_layer(const image_reader *reader, exr_const_context_t file);

#endif
