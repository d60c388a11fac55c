// Compares a LOD with the full mesh in the current pose, and paints the distances on both.
#ifndef VIEWER_LOD_COMPARISON_H
#define VIEWER_LOD_COMPARISON_H

#include "view/view_state.h"

struct lod_comparison {
    // Grids of lines on each surface, from blue at no distance from the other to red at the
    // largest.
    vector<kiln_line> on_lod, on_full;
    float max_distance = 0; // In metres.
};

// Returns true if the view shows a forced LOD beside the full mesh.
bool is_comparing_lod(const document &doc, const view_state &state);

// Measures the forced LOD. The result is reused until the pose, the LOD or the visibility changes.
const lod_comparison &compare_lod(const document &doc, const view_state &state);

#endif
