// A cooked model as a Wavefront OBJ file, read through libkiln so that it shows what a game gets.
#ifndef PIPELINE_OBJ_H
#define PIPELINE_OBJ_H

#include "pipeline/base/open_blob.h"

typedef enum model_part { PART_RENDER, PART_COLLISION, PART_SHADOW } model_part;

// Also writes an .mtl beside it, and with `textures`, a PNG for each texture that the .mtl names.
// A mesh with fewer LODs than `lod` uses its last.
void write_obj(job *work, const char *path, const kiln_asset *asset, const kiln_pose *pose,
               model_part part, uint32_t lod, bool textures);

#endif
