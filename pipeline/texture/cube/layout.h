// The ways in which images hold a cubemap.
#ifndef PIPELINE_TEXTURE_CUBE_LAYOUT_H
#define PIPELINE_TEXTURE_CUBE_LAYOUT_H

#include "pipeline/texture/cube/cube.h"
#include "pipeline/texture/read/read.h"

typedef enum cube_layout {
    LAYOUT_PHOTO, // any ordinary image
    LAYOUT_PANORAMA,
    LAYOUT_WIDE_CROSS,
    LAYOUT_TALL_CROSS,
    LAYOUT_ROW,
    LAYOUT_COLUMN,
    LAYOUT_OPEN_EXR_CUBE,
    LAYOUT_FACES, // a DDS cubemap
} cube_layout;

// Detects the layout from the image's aspect ratio and blank areas. `is_cubemap` says that the
// image is already known to be a cubemap, so a cross with mostly blank faces is accepted too.
cube_layout detect_cube_layout(const source_image *image, bool is_cubemap);

// From one image in any layout, or from six faces. The size is that of the settings, or else the
// one that keeps the source's detail.
cube cube_from_images(job *work, arena *memory, const source_image *images, uint32_t count,
                      const texture_settings *settings);

#endif
