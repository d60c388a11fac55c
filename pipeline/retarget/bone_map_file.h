// The YAML file that --bone-map names. docs/retargeting.md describes it.
#ifndef PIPELINE_BONE_MAP_FILE_H
#define PIPELINE_BONE_MAP_FILE_H

#include "pipeline/base/yaml.h"
#include "pipeline/retarget/bone_map.h"

typedef struct bone_map_entry {
    uint32_t node;             // in the model
    const yaml_value *sources; // names of joints in clip files; the first that a file has is used
    uint32_t source_count;     // 0 if nothing drives the node
    bool was_found;            // some clip file has had one of the names
    const char *hint;          // the nearest names in the last clip file; NULL if it had one
} bone_map_entry;

typedef LIST(bone_map_entry) bone_map_file;

// Fails the job if the file is malformed, or names a joint that the model lacks.
bone_map_file read_bone_map_file(job *work, const char *path, const scene *model);

// Returns the entries that apply to one clip file, and marks them as found.
override_list resolve_bone_map_file(job *work, bone_map_file *file, const scene *source);

// Fails the job if an entry has applied to no clip file.
void check_bone_map_file_used(job *work, const bone_map_file *file);

// Returns the text of a file that holds `map`, for the user to correct.
const char *format_bone_map_file(arena *memory, const bone_map *map);

#endif
