// The collision mesh of a model.
#ifndef PIPELINE_COLLISION_H
#define PIPELINE_COLLISION_H

#include "pipeline/cook/options.h"
#include "pipeline/process/capsules.h"
#include "pipeline/process/hull.h"
#include "pipeline/write/blob.h"

typedef struct collision_mesh {
    LIST(kiln_vec3) points;
    LIST(kiln_triangle) triangles;
    LIST(kiln_patch) patches;
    cell_list cells;
    LIST(cooked_hull) hulls;
    capsule_list capsules;
    uint32_t dropped; // for having no area
} collision_mesh;

// The mesh is level 0 of every instance at rest, exactly as libkiln poses it: those of
// `collision_proxy`, or of `drawn` if that is NULL. Each convex piece gets a hull, and so does all
// the rest together.
collision_mesh build_collision(job *work, const kiln_asset *drawn,
                               const kiln_asset *collision_proxy, const cook_options *options);

void write_collision(blob *out, const collision_mesh *mesh);

// Ordinary models have a few triangles with no area, so their count is a note and no warning.
void note_dropped_triangles(job *work, const char *path, const kiln_asset *asset);

#endif
