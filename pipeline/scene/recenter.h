// Models far from the origin, such as survey data, where floats are too coarse to hold them.
#ifndef PIPELINE_RECENTER_H
#define PIPELINE_RECENTER_H

#include "pipeline/scene/scene.h"

// Moves a converted scene by whole metres, so that the centre of its rest pose is near the origin.
// If `origin` is not NULL, that point is moved to the origin instead. The offset that was
// subtracted becomes the scene's `origin`, and its custom property "kiln_origin".
void scene_recenter(job *work, scene *model, const vec3 *origin);

// Warns if a converted scene, or one of its meshes in its own space, is so far from the origin that
// floats are a millimetre or more apart. `was_recentered` selects the advice.
void check_distance_from_origin(job *work, const scene *model, bool was_recentered);

#endif
