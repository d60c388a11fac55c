// Optional assets: files in a format that release 0.1 ignored. A tree that built then must still
// build, so one that cannot be cooked is skipped with a warning.
#ifndef PIPELINE_OPTIONAL_ASSETS_H
#define PIPELINE_OPTIONAL_ASSETS_H

#include "pipeline/build/build.h"

// Sets the status of a task whose result has failed. An optional asset becomes TASK_SKIPPED, and
// its errors become warnings with the same codes.
void fail_or_skip_task(arena *memory, build_state *build, build_task *task);

// The settings that the history records for a skipped asset. They include the build's limits, so
// that raising a limit cooks the asset again.
const char *describe_skipped_settings(arena *memory, const build_state *build,
                                      const project_asset *item);

#endif
