// Checks whether dependencies are current. Each path is examined once, and read at most once.
#ifndef PIPELINE_DEPENDENCY_CHECKER_H
#define PIPELINE_DEPENDENCY_CHECKER_H

#include "pipeline/build/project.h"

typedef struct dependency_checker {
    arena *memory;
    const project *tree;
    hash_table index_by_name;
    LIST(struct file_state) files;
    struct folder_cache *folders;
    bool has_new_stamps; // so it is worth saving them
} dependency_checker;

dependency_checker dependency_checker_make(arena *memory, const project *tree);

// A dependency of this kind, as a cook would record it now. The result points to `path`.
dependency dependency_query(dependency_checker *checker, dependency_kind kind, const char *path);
uint64_t dependency_file_size(dependency_checker *checker, const char *path);

// True if the stamp matches. Otherwise it compares the content, and updates the stamp if that is
// equal.
bool dependency_is_current(dependency_checker *checker, dependency *input);

// Says in a few words how a stale dependency has changed.
const char *dependency_describe_change(dependency_checker *checker, const dependency *input);

#endif
