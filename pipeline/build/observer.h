// Whether what a cook depended on is still so. Each path is examined once, and read at most once.
#ifndef PIPELINE_OBSERVER_H
#define PIPELINE_OBSERVER_H

#include "pipeline/build/project.h"

typedef struct observer {
    arena *memory;
    const project *tree;
    hash_table places;
    LIST(struct sighting) sightings;
    struct folder_cache *folders;
    bool has_new_stamps; // so it is worth saving them
} observer;

observer observer_make(arena *memory, const project *tree);

// A dependency of this kind, as a cook would note it now. The result points to `path`.
dependency observe(observer *eyes, dependency_kind kind, const char *path);
uint64_t observe_size(observer *eyes, const char *path);

// A matching stamp settles it. Otherwise content does, and the stamp is brought up to date.
bool still_holds(observer *eyes, dependency *needed);

// For a dependency that no longer holds: what happened, in a few words.
const char *describe_change(observer *eyes, const dependency *needed);

#endif
