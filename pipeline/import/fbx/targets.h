// Finds the models and morphs that a stack can move, without visiting the others.
#ifndef PIPELINE_FBX_TARGETS_H
#define PIPELINE_FBX_TARGETS_H

#include "pipeline/import/fbx/reader.h"

// Sorted indices into the reader's lists.
typedef struct fbx_targets {
    index_list models, morphs;
} fbx_targets;

typedef struct fbx_target_finder {
    index_list *scale_children;    // for each model, those whose fbx_scale_parent it is
    const fbx_stack **last_stacks; // for each model, the last stack that has listed it
} fbx_target_finder;

fbx_target_finder fbx_target_finder_make(const fbx_reader *reader);

// Call it once for each stack. A file that only adds clips to another gets all of its models, since
// its rest pose may differ.
fbx_targets fbx_find_targets(const fbx_reader *reader, fbx_target_finder *finder,
                             const fbx_stack *stack);

#endif
