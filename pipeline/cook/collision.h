// The collision mesh of a model.
#ifndef PIPELINE_COLLISION_H
#define PIPELINE_COLLISION_H

#include "pipeline/cook/options.h"
#include "pipeline/write/blob.h"

typedef struct collision_mesh {
    LIST(kiln_vec3) points;
    LIST(kiln_triangle) triangles;
    LIST(kiln_patch) patches;
    cell_list cells;
    uint32_t dropped; // for having no area
} collision_mesh;

// Level 0 of every instance of `asset`, at rest, exactly as libkiln poses it.
collision_mesh build_collision(job *work, const kiln_asset *asset, const cook_options *options);

void write_collision(blob *out, const collision_mesh *mesh);

#endif
