// Finds the rules that match a path, without trying every rule.
#ifndef PIPELINE_RULE_INDEX_H
#define PIPELINE_RULE_INDEX_H

#include "pipeline/build/rules.h"

typedef struct rule_index rule_index;

// The index keeps a copy of `set`.
const rule_index *rule_index_build(arena *memory, const rule_set *set);

// Appends the indices of the matching rules to `matches`, in the order in which they apply.
void rule_index_find(const rule_index *index, const char *path, arena *memory, index_list *matches);

// Whether the matching rules leave `skip` set for the path.
bool rule_index_skips(job *work, const rule_index *index, const char *path);

#endif
