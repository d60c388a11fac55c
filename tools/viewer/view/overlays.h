// Builds the debug lines that are drawn over an asset.
#ifndef VIEWER_OVERLAYS_H
#define VIEWER_OVERLAYS_H

#include "view/view_state.h"

using line_list = vector<kiln_line>;

// Adds every enabled overlay, and the bounds and axes of the selected node.
void add_overlays(line_list &lines, const document &doc, const view_state &state);
// Adds each joint's axes, and a bone to its nearest ancestor, all transformed by `world`.
void add_skeleton(line_list &lines, const document &doc, const kiln_affine &world,
                  uint32_t selected, const orbit_camera &camera);
// Adds a gizmo for a light. `subject` is the lit asset's bounds, which set the gizmo's size.
void add_light_gizmo(line_list &lines, const kiln_light_desc &light, kiln_bounds subject);
// Adds the outline of a camera's view frustum.
void add_frustum(line_list &lines, const orbit_camera &camera, float aspect);

// Returns the bounds of the 1.8 m figure that stands next to an asset as a scale reference.
kiln_bounds person_bounds(kiln_bounds asset);

// Returns the joints, or all nodes if there are no joints. Helper nodes are left out.
vector<uint32_t> skeleton_nodes(const document &doc);

// Returns the grid spacing in metres: a power of ten that suits the zoom.
float grid_step(const orbit_camera &camera);

// Returns the index of the first cell at each octree depth, followed by the total cell count.
vector<uint32_t> octree_levels(const kiln_asset &model);

#endif
