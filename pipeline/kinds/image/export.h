// Exports a texture from a blob of any kind as an image file.
#ifndef PIPELINE_IMAGE_EXPORT_H
#define PIPELINE_IMAGE_EXPORT_H

#include "pipeline/kinds/asset_kind.h"

extern const option_group IMAGE_EXPORT_OPTIONS;

void export_image(job *work, const kiln_asset *asset, setting_list settings, const char *path);

#endif
