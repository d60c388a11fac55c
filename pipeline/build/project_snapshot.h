// The inputs from which a build resolved its project: the list of files, the command line's
// options, and the content of kiln.yaml and the sidecars.
//
// A spawned worker resolves the project from these, and not from the disk. Otherwise a sidecar that
// is saved during a build would be cooked with other settings than the history records.
#ifndef PIPELINE_PROJECT_SNAPSHOT_H
#define PIPELINE_PROJECT_SNAPSHOT_H

#include "pipeline/base/memory_files.h"
#include "pipeline/build/project.h"
#include "pipeline/build/serialize.h"

typedef struct project_snapshot {
    string_list files;
    const char *profile; // or NULL
    setting_list overrides;
    memory_files *contents;
} project_snapshot;

// Calls project_read. If `contents` is NULL, this reads the disk and records what it read there.
// Otherwise it reads only `contents`.
project project_from_snapshot(job *work, project_snapshot *snapshot);

void project_snapshot_write(serializer *out, const project_snapshot *snapshot);

// The result points into the message.
project_snapshot project_snapshot_read(deserializer *in, arena *memory);

#endif
