// Collision proxies: simpler meshes that are used for collision in place of the render meshes.
#ifndef PIPELINE_COLLISION_PROXY_H
#define PIPELINE_COLLISION_PROXY_H

#include "pipeline/kinds/model/options.h"

// A flag of a proxy's instance, which is never stored in a blob: its mesh is one convex shape.
enum { INSTANCE_CONVEX_PROXY = 1 << 30 };

// Returns the collision proxy as a temporary asset, or NULL if the render meshes serve as they are.
// It is the file that --collision names, or else the instances whose node names say that they
// collide. Instances that are only for collision are removed from the scene. The proxy's material
// indices are the scene's, or KILN_NONE, so the scene's materials must have been prepared.
const kiln_asset *extract_collision_proxy(job *work, scene *model, const model_options *options);

#endif
