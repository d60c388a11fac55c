// Simpler meshes that collide in place of the ones that are drawn.
#ifndef PIPELINE_STAND_IN_H
#define PIPELINE_STAND_IN_H

#include "pipeline/cook/options.h"

// On an instance of a stand-in, which is never stored: its mesh is one convex piece.
enum { STAND_IN_CONVEX = 1 << 30 };

// The stand-in that `--collision` names, or else those of the model's own instances that collide by
// the names of their nodes, cooked as a model of their own. NULL if all collides just as it is
// drawn. What is only for collision leaves the scene. Its materials are the scene's, which must be
// prepared, or else KILN_NONE.
const kiln_asset *extract_collision_proxy(job *work, scene *model, const cook_options *options);

#endif
