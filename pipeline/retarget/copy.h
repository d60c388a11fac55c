// Copies tracks between scenes whose skeletons agree.
#ifndef PIPELINE_RETARGET_COPY_H
#define PIPELINE_RETARGET_COPY_H

#include "pipeline/retarget/bone_map.h"

// Whether a file gives only the names of the joints that it animates, as an X file without frames
// does. It says nothing of their parents or their rest pose.
bool has_names_only(const rig *source);

// Returns, for each of the source's morphs, the model's morph of the same name, or KILN_NONE.
uint32_t *match_morphs(arena *memory, const scene *model, const scene *source);

// Appends the clip's morph tracks to `result`, and its node tracks too unless `map` is NULL.
void copy_tracks(job *work, const bone_map *map, const uint32_t *morphs, const scene_clip *clip,
                 scene_clip *result);

#endif
