// Clips that are cooked without a mesh, for a game to bind to any model with their skeleton.
#ifndef PIPELINE_SHARED_CLIPS_H
#define PIPELINE_SHARED_CLIPS_H

#include "pipeline/animation/influence_bounds.h"

// Removes a scene's meshes, materials, cameras and lights. Fails the job if it has no clips.
void keep_only_clips(job *work, scene *model);

// Prepares a scene with no meshes for clip compression. It gives each node a `skin_radius` that any
// ordinary skin stays within, and returns the bounds of those spheres.
influence_bounds prepare_shared_clips(job *work, scene *model);

#endif
