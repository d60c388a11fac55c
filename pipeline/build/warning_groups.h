// Merges warnings and notes that repeat over many assets, so that one cause takes few lines of a
// log.
#ifndef PIPELINE_WARNING_GROUPS_H
#define PIPELINE_WARNING_GROUPS_H

#include "pipeline/base/diagnostic.h"

// `lists` has the diagnostics of each asset. Returns the lines to print, in the same order:
// - A message that several assets have appears for the first of them, with a count of the others.
// - A code that more than five assets have appears once, with a count, even if its messages differ.
// Errors are never merged. `noun` is "asset" or "file", for the counts.
diagnostic_list group_warnings(arena *memory, const diagnostic_list *lists, size_t list_count,
                               const char *noun);

#endif
