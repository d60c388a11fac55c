// Generating missing vertex normals.
#ifndef PIPELINE_NORMALS_H
#define PIPELINE_NORMALS_H

#include "pipeline/process/topology.h"
#include "pipeline/scene/scene.h"

// Gives every corner a unit normal. A missing one is the angle-weighted average of the face normals
// that are smooth there (Thürmer and Wüthrich, 1998). `positions` maps coincident points to one id.
// Warns if invalid normals from the source were replaced.
void complete_normals(job *work, scene_mesh *mesh, weld_map positions, double crease_degrees);

#endif
