// The interface through which a job reads its sources. A host program can replace it, to cook from
// memory, an archive or version control. Outputs and a build's own files do not go through it.
#ifndef PIPELINE_FILE_SYSTEM_H
#define PIPELINE_FILE_SYSTEM_H

#include "pipeline/base/job.h"

typedef enum file_kind { FILE_REGULAR, FILE_FOLDER, FILE_SPECIAL } file_kind;

typedef struct file_status {
    file_kind kind;
    uint64_t size;
    uint64_t stamp; // changes whenever the content does; 0 if there is no such value
} file_status;

// Receives one name in a folder, and returns false to stop the listing.
typedef bool file_visitor(void *context, const char *name);

// Paths have forward slashes and may contain "." and "..", and "" is the working folder. Each
// function returns 0 or an errno, and may be called from several threads at once. A failing job
// never jumps across these functions.
typedef struct file_system {
    int (*get_status)(void *context, const char *path, file_status *status);
    // Reads at most `*size` bytes from the start of the file, and sets `*size` to the number read.
    int (*read)(void *context, const char *path, void *data, size_t *size);
    // Visits each file and folder in `folder` once, in any order.
    int (*list)(void *context, const char *folder, file_visitor *visit, void *visit_context);
    // Writes the path with every link followed. A file system that has no links leaves this NULL.
    int (*resolve)(void *context, const char *path, char *resolved, size_t capacity);
    void *context;
} file_system;

// The operating system's files.
extern const file_system OS_FILE_SYSTEM;

static inline const file_system *job_files(const job *work) {
    return work->host.files ? work->host.files : &OS_FILE_SYSTEM;
}

#endif
