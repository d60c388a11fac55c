// Collects the features of a source that a reader did not use, so that each is reported once.
#ifndef PIPELINE_IGNORED_H
#define PIPELINE_IGNORED_H

#include "pipeline/base/hash_table.h"
#include "pipeline/base/text.h"

typedef struct ignored_feature {
    const char *name;
    source_location where; // of its first use
    uint32_t count;
} ignored_feature;

typedef struct ignored_features {
    hash_table indices; // by name
    LIST(ignored_feature) features;
    text_mark mark;
} ignored_features;

static inline ignored_features ignored_features_make(arena *memory) {
    return (ignored_features){.indices = {.memory = memory}};
}

// Records one use of a feature. The name is copied, and completes the sentence "... is left out".
void ignored_add(ignored_features *ignored, source_location where, const char *name);

// The same for a position in a text, whose line and column are computed only for a first use.
void ignored_add_in_text(ignored_features *ignored, const source_text *text, const char *at,
                         const char *name);

// Gives a warning for each feature.
void ignored_report(job *work, const ignored_features *ignored);

#endif
