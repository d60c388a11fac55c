// Exports a model blob, in its rest pose or at a time in a clip.
#ifndef PIPELINE_MODEL_EXPORT_H
#define PIPELINE_MODEL_EXPORT_H

#include "pipeline/kinds/asset_kind.h"

extern const option_group MODEL_EXPORT_OPTIONS;

const char *check_export_usage(arena *memory, setting_list settings);

void export_obj(job *work, const kiln_asset *asset, setting_list settings, const char *path);

#endif
