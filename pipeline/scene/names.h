// Matching the nodes and morphs of two sources by name.
#ifndef PIPELINE_NAMES_H
#define PIPELINE_NAMES_H

#include "pipeline/base/hash_table.h"
#include "pipeline/scene/scene.h"

typedef struct name_index {
    hash_table whole, bare;
} name_index;

name_index index_nodes(arena *memory, const scene *model);
name_index index_morphs(arena *memory, const scene *model);

// The first with that name. Failing that, the first that has it apart from a namespace on either
// side, as in "mixamorig:Hips" or "rig|Hips". Otherwise KILN_NONE.
uint32_t name_lookup(const name_index *index, const char *name);

#endif
