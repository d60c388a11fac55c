// LODs that an artist made: meshes named NAME_LOD0, NAME_LOD1 and so on, and FBX LOD groups.
#ifndef PIPELINE_ARTIST_LODS_H
#define PIPELINE_ARTIST_LODS_H

#include "pipeline/kinds/model/options.h"
#include "pipeline/scene/scene.h"

// One instance's place in a chain of LODs.
typedef struct lod_member {
    uint32_t instance;
    uint32_t lod;  // its number in the source, where there may be gaps
    uint32_t node; // the one that gave it that number
} lod_member;

// The members of a chain, in order of LOD. There are at least two different LODs.
typedef LIST(lod_member) lod_member_list;
typedef LIST(lod_member_list) lod_group_list;

lod_group_list find_lod_groups(job *work, const scene *model);

// Replaces the instances of each chain by one, whose mesh is the finest LOD and has the others in
// its `lods`. The materials must have been prepared.
void attach_artist_lods(job *work, scene *model, const model_options *options);

#endif
