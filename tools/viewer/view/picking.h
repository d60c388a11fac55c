// Mouse picking. A model is picked by its posed, visible triangles, and a scene by its colliders.
#ifndef VIEWER_PICKING_H
#define VIEWER_PICKING_H

#include "view/frame_desc.h"

struct pick_result {
    selection target;
    uint32_t material = KILN_NONE;
};

// Returns what is under a pixel of the frame. While the skeleton is shown, a nearby joint wins.
pick_result pick(const document &doc, const view_state &state, const frame_desc &desc,
                 kiln_vec2 pixel);

// Returns the joint node of one of a skinned vertex's influences.
uint32_t influence_joint(const kiln_asset &model, const kiln_mesh &mesh, const kiln_vertex &vertex,
                         int influence);

#endif
