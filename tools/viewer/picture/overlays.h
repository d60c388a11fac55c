// The lines that are drawn with an asset.
#ifndef VIEWER_OVERLAYS_H
#define VIEWER_OVERLAYS_H

#include "picture/setup.h"

using line_list = vector<kiln_line>;

void add_overlays(line_list &lines, const document &shown, const setup &chosen);
void add_lamp_marker(line_list &lines, const kiln_light_desc &lamp, kiln_bounds subject);
void add_frustum(line_list &lines, const orbit_camera &camera, float aspect);

// The room that the outline of a person takes up, next to an asset.
kiln_bounds person_beside(kiln_bounds asset);

// The joints, or all nodes where there are none.
vector<uint32_t> skeleton_nodes(const document &shown);

// The side of the grid's squares: a power of ten, in metres.
float grid_step(const orbit_camera &camera);

// The cells of each level of the octree start at these, and the last is the count of all.
vector<uint32_t> octree_levels(const kiln_asset &model);

#endif
