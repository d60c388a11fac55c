// Simpler meshes that collide in place of the ones that are drawn.
#ifndef PIPELINE_STAND_IN_H
#define PIPELINE_STAND_IN_H

#include "pipeline/cook/options.h"

// The stand-in that `--collision` names, or else the model's own nodes named UCX_*, *-col or
// *-colonly, cooked as a model of their own. NULL if there is none. Those that are only for
// collision leave the scene. Its materials are the scene's, which must be prepared, or else
// KILN_NONE.
const kiln_asset *take_stand_in(job *work, scene *model, const cook_options *options);

// Whether a node's name marks its mesh as one convex piece.
bool is_convex_piece(const char *name);

#endif
