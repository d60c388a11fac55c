// What a build prints: a bar on a terminal, and plain lines anywhere else. Results go to stdout,
// and diagnostics to stderr.
#ifndef PIPELINE_CONSOLE_H
#define PIPELINE_CONSOLE_H

#include "pipeline/build/build.h"

typedef struct progress {
    const build_state *build;
    uint32_t done, total;
    bool has_bar, is_bar_drawn;
    double drawn_at;
} progress;

// Also prints the errors of the tasks that have already failed.
progress progress_begin(arena *memory, const build_state *build, uint32_t total);
void progress_add(arena *memory, progress *shown, const build_task *done);

// Also prints the warnings of the assets that succeeded, with repeats merged.
void progress_end(arena *memory, progress *shown);

// Returns the diagnostic with its path relative to the user's working folder.
diagnostic diagnostic_for_user(arena *memory, const build_state *build, diagnostic entry);

void console_diagnostics(arena *memory, const build_state *build, diagnostic_list all);
void console_summary(arena *memory, const build_state *build);

#endif
