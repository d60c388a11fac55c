// The history, which records the last build into an output folder.
#ifndef PIPELINE_HISTORY_H
#define PIPELINE_HISTORY_H

#include "pipeline/build/outputs.h"

typedef struct history_entry {
    const char *name;
    const char *settings_text;
    digest cooker;
    build_result result;
} history_entry;

typedef LIST(history_entry) history_list; // sorted by name

// Returns false, with an empty list, if there is no history, and also warns if it is damaged.
bool history_read(job *work, const outputs *out, history_list *result);
void history_write(job *work, const outputs *out, history_list entries);

#endif
