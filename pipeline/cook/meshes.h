// Cooking all of a scene's meshes.
#ifndef PIPELINE_MESHES_H
#define PIPELINE_MESHES_H

#include "pipeline/cook/options.h"
#include "pipeline/process/shadow.h"

typedef struct cooked_meshes {
    cooked_mesh *meshes;    // one for each of the scene's
    cooked_shadow *shadows; // likewise
} cooked_meshes;

// The scene's materials must be prepared. A mesh that turns out to have no area leaves the scene,
// with a warning, and so do its instances.
cooked_meshes cook_meshes(job *work, scene *model, const cook_options *options);

#endif
