// What assimp needs help with in COLLADA: telling nodes apart, and saying where a fault lies.
#ifndef PIPELINE_COLLADA_H
#define PIPELINE_COLLADA_H

#include "pipeline/import/assimp/reader.h"
#include "pipeline/import/assimp/xml.h"

typedef struct collada {
    xml_document document; // a node's label has the number of its element
    hash_table ids;        // of elements
} collada;

// Fills in `imported`, or fails the job.
void collada_load(assimp_reader *reader);

// The label of the node that a joint of this node's skin stands for. assimp takes the first in the
// file with the joint's sid, though every copy of a rig has the same ones.
const char *collada_joint(assimp_reader *reader, const char *owner, const char *joint);

// The element that a URL such as "#hips" names, or NULL.
const xml_element *collada_find(const collada *file, const char *url);

// assimp never gets past a list of indices that holds anything else.
void collada_check_indices(assimp_reader *reader);

// Refuses nodes that are too many or too deep, before assimp makes them.
void collada_check_extent(assimp_reader *reader);

// For a file that assimp has refused.
_Noreturn void collada_explain(assimp_reader *reader);

#endif
