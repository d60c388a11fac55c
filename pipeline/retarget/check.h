// The check that follows every transfer of a clip from another file.
#ifndef PIPELINE_RETARGET_CHECK_H
#define PIPELINE_RETARGET_CHECK_H

#include "pipeline/retarget/bone_map.h"

// Plays `original` on the source and `result` on the model, frame by frame. Warns if a bone of the
// model changes its length when the source's does not, and fails the job if the model's joints
// spread or grow several times more than the source's do.
void check_transfer(job *work, const bone_map *map, const scene_clip *original,
                    const scene_clip *result);

#endif
