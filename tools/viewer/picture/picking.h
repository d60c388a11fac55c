// What is under the pointer: the triangles as they are posed and shown, and not the collision mesh.
#ifndef VIEWER_PICKING_H
#define VIEWER_PICKING_H

#include "picture/shot.h"

struct picked {
    selection what;
    uint32_t material = KILN_NONE;
};

picked pick(const document &shown, const setup &chosen, const shot &seen, kiln_vec2 pixel);

// The node of one of a skinned vertex's influences.
uint32_t joint_of(const kiln_asset &model, const kiln_mesh &mesh, const kiln_vertex &vertex,
                  int influence);

#endif
