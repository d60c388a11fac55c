// Reports the parts of a clip file that the model has no joints or morphs for.
#ifndef PIPELINE_RETARGET_MISMATCH_H
#define PIPELINE_RETARGET_MISMATCH_H

#include "pipeline/retarget/bone_map_file.h"

// Returns the names of the source's animated nodes whose motion is lost. Unless the tracks are
// copied, a node's motion also reaches the model through its descendants.
string_list list_unused_joints(arena *memory, const bone_map *map, bool is_copied);

// Returns up to `max_count` of the names, quoted and separated by commas.
const char *list_names(arena *memory, string_list names, uint32_t max_count);

// Fails the job if a clip drives nothing, or if the skeletons have little in common and the user
// has not mapped them. It first writes a bone map to `starter_path`, unless that is NULL or exists.
// `morphs` is from match_morphs.
void check_clips_fit(job *work, const bone_map *map, const uint32_t *morphs,
                     const bone_map_file *user_map, const char *starter_path);

// Warns of the unused joints, and of the animated morphs that the model lacks.
void warn_of_dropped_tracks(job *work, const bone_map *map, const uint32_t *morphs,
                            string_list unused_joints);

#endif
