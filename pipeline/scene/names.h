// Matching the nodes and morphs of two sources by name.
#ifndef PIPELINE_NAMES_H
#define PIPELINE_NAMES_H

#include "pipeline/base/hash_table.h"
#include "pipeline/scene/scene.h"

// Maps names to indices, both as they are and with any namespace prefix removed.
typedef struct name_index {
    hash_table exact, without_namespace;
} name_index;

// Returns what follows the last namespace separator, which is ':' or '|'.
const char *strip_namespace(const char *name);

// The first value that is added for a name is kept.
void name_index_add(name_index *index, const char *name, uint32_t value);

name_index index_nodes(arena *memory, const scene *model);
name_index index_morphs(arena *memory, const scene *model);

// Returns the index of the first item with that name. If there is none, compares without namespace
// prefixes, so that "mixamorig:Hips" matches "rig|Hips". Returns KILN_NONE if that fails too.
uint32_t name_lookup(const name_index *index, const char *name);

#endif
