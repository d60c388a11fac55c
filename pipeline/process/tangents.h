// Tangent frames that match MikkTSpace, which bakers assume. See Mikkelsen, "Simulation of Wrinkled
// Surfaces Revisited" (2008).
#ifndef PIPELINE_TANGENTS_H
#define PIPELINE_TANGENTS_H

#include "pipeline/process/topology.h"
#include "pipeline/scene/scene.h"

// Leaves every corner with a unit tangent and a sign. Those that the source gave are kept, if all
// are sound. The mesh must have normals and the UV set. `triangles` is what triangulate made of it.
void complete_tangents(job *work, scene_mesh *mesh, uint32_t uv_set, welding positions,
                       const uint32_t *triangles);

#endif
