// Cooks all meshes of a model.
#ifndef PIPELINE_MESHES_H
#define PIPELINE_MESHES_H

#include "pipeline/kinds/model/options.h"
#include "pipeline/process/mesh.h"

// Cooks LOD 0 of each mesh, and its artist's LODs. The materials must have been prepared. A mesh
// that has no area is removed from the scene with its instances, with a warning.
cooked_mesh *cook_meshes(job *work, scene *model, const model_options *options);

// Builds a temporary asset with the hierarchy and LOD 0 of each mesh, so that libkiln can pose it.
const kiln_asset *build_lod0_asset(job *work, const scene *model, const cooked_mesh *meshes);

#endif
