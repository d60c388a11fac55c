// The record of the last build in an output folder.
#ifndef PIPELINE_HISTORY_H
#define PIPELINE_HISTORY_H

#include "pipeline/build/outputs.h"

typedef struct record {
    const char *name;
    const char *recipe_text;
    digest cooker;
    result made;
} record;

typedef LIST(record) record_list; // sorted by name

// None if there was no build. None and a warning if the record is damaged.
record_list history_read(job *work, const outputs *out);
void history_write(job *work, const outputs *out, record_list records);

#endif
