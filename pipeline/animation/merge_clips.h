// Adds the clips of one scene to another, whose skeleton may differ.
#ifndef PIPELINE_MERGE_CLIPS_H
#define PIPELINE_MERGE_CLIPS_H

#include "pipeline/retarget/bone_map_file.h"

// Both fields may be zero.
typedef struct merge_settings {
    bone_map_file bone_map;
    const char *starter_path; // where to write a bone map to start from, if a clip does not fit
} merge_settings;

// Both scenes must have been through scene_convert. Fails the
// job if the skeletons cannot be matched.
void merge_clips(job *work, scene *model, const scene *source, merge_settings *settings);

// If a scene has one clip, and its name is one that a program gives to every clip, adds the name of
// the file as an alias.
void add_file_name_alias(job *work, const scene *file);

#endif
