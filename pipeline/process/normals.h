// Making the normals that a mesh lacks.
#ifndef PIPELINE_NORMALS_H
#define PIPELINE_NORMALS_H

#include "pipeline/process/topology.h"
#include "pipeline/scene/scene.h"

// Leaves every corner with a unit normal. One that is missing is the mean of the faces that share
// it smoothly, weighted by their angles there (Thürmer and Wüthrich, 1998). `positions` welds the
// mesh's points. Warns if some that the source gave had to be replaced.
void complete_normals(job *work, scene_mesh *mesh, welding positions, double crease_degrees);

#endif
