// Records whether the last build of an output folder finished, so that a pack never has a hole.
//
// While a build runs, `.kiln-build/unfinished` exists, and names the assets that it has to cook.
#ifndef PIPELINE_COMPLETENESS_H
#define PIPELINE_COMPLETENESS_H

#include "pipeline/build/build.h"

// A build calls these when it has the lock, when it knows the stale assets, and when it has written
// the history.
void mark_build_started(job *work, const build_state *build);
void mark_stale_assets(job *work, const build_state *build);
void mark_build_finished(job *work, const build_state *build);

// What the last build left in an output folder. All is zero for a folder that no build made.
typedef struct folder_status {
    bool is_unfinished;     // the build stopped early, or its history is lost
    string_list unfinished; // the assets that it may not have cooked
    string_list failed;
    string_list missing; // blobs that it wrote, and that are gone
    hash_table outdated; // the blobs that `--watch` kept for skipped assets
} folder_status;

folder_status read_folder_status(job *work, const outputs *out);

#endif
