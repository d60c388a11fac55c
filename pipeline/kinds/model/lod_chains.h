// Builds the LODs and shadow-volume meshes of all meshes of a model.
#ifndef PIPELINE_LOD_CHAINS_H
#define PIPELINE_LOD_CHAINS_H

#include "pipeline/kinds/model/options.h"
#include "pipeline/process/shadow_volume.h"

// Adds the remaining LODs to each mesh, and returns the shadow-volume mesh of each.
cooked_shadow *build_lods_and_shadows(job *work, const scene *model, cooked_mesh *meshes,
                                      const model_options *options);

// Checks the syntax of a value of --lod-ratios. Returns NULL, or what it should have been.
const char *check_lod_ratios(arena *memory, const char *text);

#endif
