// The collision mesh of a model.
#ifndef PIPELINE_COLLISION_H
#define PIPELINE_COLLISION_H

#include "pipeline/kinds/model/options.h"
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
    uint32_t dropped; // the number of triangles that had no area
} collision_mesh;

// The collision mesh is LOD 0 of every instance in the rest pose, exactly as libkiln poses it. The
// instances are those of `collision_proxy`, or of `render_asset` if that is NULL.
collision_mesh build_collision(job *work, const kiln_asset *render_asset,
                               const kiln_asset *collision_proxy, const model_options *options);

void write_collision(blob *out, const collision_mesh *mesh);

#endif
