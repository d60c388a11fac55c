// Matches the skeleton of a blob of shared clips to a model's, and checks that the clips fit it.
#ifndef KILN_SKELETON_MATCH_H
#define KILN_SKELETON_MATCH_H

#include <kiln/shared_clips.h>

// The caller allocates the arrays. A node or morph with no counterpart maps to KILN_NONE.
typedef struct kiln_skeleton_match {
    const kiln_asset *model, *blob;
    bool skip_missing;
    uint32_t *model_nodes;  // for each node of the blob
    uint32_t *model_morphs; // for each morph of the blob
    uint32_t *blob_nodes;   // for each node of the model
    uint8_t *flags;         // scratch space, for each node of the blob
} kiln_skeleton_match;

// Fills in the arrays. Returns false and an error if the skeletons or the rest poses differ.
bool kiln_match_skeletons(kiln_skeleton_match *match, kiln_error *error);

// Returns the nearest ancestor of `node` whose entry in `counterparts` is set, or KILN_NONE.
static inline uint32_t kiln_find_matched_ancestor(const kiln_asset *asset,
                                                  const uint32_t *counterparts, uint32_t node) {
    do node = asset->nodes.items[node].parent;
    while (node != KILN_NONE && counterparts[node] == KILN_NONE);
    return node;
}

#endif
