// Tangent frames that match MikkTSpace, which bakers assume. See Mikkelsen, "Simulation of Wrinkled
// Surfaces Revisited" (2008).
#ifndef PIPELINE_TANGENTS_H
#define PIPELINE_TANGENTS_H

#include "pipeline/process/topology.h"
#include "pipeline/scene/scene.h"

// Gives every corner a unit tangent and a bitangent sign. The source's tangents are kept if all are
// valid. The mesh must have normals and the UV set. `triangles` is the output of triangulate.
void complete_tangents(job *work, scene_mesh *mesh, uint32_t uv_set, weld_map positions,
                       const uint32_t *triangles);

#endif
