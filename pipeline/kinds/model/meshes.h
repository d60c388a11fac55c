// Cooking all of a scene's meshes.
#ifndef PIPELINE_MESHES_H
#define PIPELINE_MESHES_H

#include "pipeline/cook/options.h"
#include "pipeline/process/shadow_volume.h"

// Gives the finest level of each of the scene's meshes. Its materials must be prepared. A mesh that
// turns out to have no area leaves the scene, with a warning, and so do its instances.
cooked_mesh *cook_meshes(job *work, scene *model, const cook_options *options);

// A copy of the hierarchy and the meshes as they are now, which libkiln can pose.
const kiln_asset *draft_asset(job *work, const scene *model, const cooked_mesh *meshes);

// Adds the further levels to each mesh, and gives its shadow.
cooked_shadow *coarsen_meshes(job *work, cooked_mesh *meshes, uint32_t count,
                              const cook_options *options);

#endif
