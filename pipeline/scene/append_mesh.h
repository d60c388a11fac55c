// Joins two of a scene's meshes into one.
#ifndef PIPELINE_APPEND_MESH_H
#define PIPELINE_APPEND_MESH_H

#include "pipeline/scene/scene.h"

// Appends the faces of `from` to `to`, which gets new arrays. Both must have normals, and both or
// neither must be skinned. Where only one has an attribute, the other gets white or zero, except
// that tangents are dropped.
void scene_mesh_append(job *work, scene_mesh *to, const scene_mesh *from);

// Moves a mesh that has normals into another space. Its bindings are changed to undo that, so a
// skinned mesh stays where it was. Returns false, and does nothing, if the matrix is singular.
bool scene_mesh_transform(scene_mesh *mesh, const affine *matrix);

#endif
