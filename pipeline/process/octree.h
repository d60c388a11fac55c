// The collision octree.
//
// A cell splits into up to eight where the surface-area heuristic says so, not at its middle, and
// each child keeps the tight bounds of its own triangles. A triangle goes to one child only, so the
// tree stays linear in size whatever the mesh: long slivers and coincident piles cannot blow it up.
// See Wald, "On fast construction of SAH-based bounding volume hierarchies" (2007).
#ifndef PIPELINE_OCTREE_H
#define PIPELINE_OCTREE_H

#include "pipeline/base/job.h"

#include <kiln/format/collision.h>

// A setting of zero lets the surface-area heuristic decide.
typedef struct octree_settings {
    uint32_t leaf_size; // cells split until no leaf has more
    uint32_t max_depth; // raised if the triangles cannot fit in it
} octree_settings;

typedef LIST(kiln_cell) cell_list;

// Builds the tree, and reorders `triangles` so that those of each leaf are contiguous.
cell_list build_octree(job *work, const kiln_vec3 *points, kiln_triangle *triangles, uint32_t count,
                       octree_settings settings);

#endif
