// Reading and writing files. Sources are read through the job's file system, and each read or
// existence check is recorded as a dependency. Writes always go to the operating system.
#ifndef PIPELINE_FILE_H
#define PIPELINE_FILE_H

#include "pipeline/base/job.h"

typedef struct bytes {
    const uint8_t *data;
    size_t size;
} bytes;

// Reads a whole source into `memory`, with a NUL after its end. Fails the job if the file is
// missing, unreadable, empty, over 2 GiB, or a Git LFS pointer.
bytes file_read(job *work, arena *memory, const char *path);
bytes file_read_or_empty(job *work, arena *memory, const char *path);

// Whether `path` is a regular file.
bool file_exists(job *work, const char *path);

// The path with links, "." and ".." resolved, so that two paths to one source compare equal.
const char *file_canonical_path(job *work, const char *path);

// Replaces `path` atomically, creating its folders, so that a failure leaves the old file.
void file_write(job *work, const char *path, const bytes *pieces, size_t piece_count);

// The same for a file too large to hold. `fill` calls file_sink_write, and may fail the job.
typedef struct file_sink file_sink;
void file_write_streamed(job *work, const char *path,
                         void (*fill)(job *work, file_sink *sink, void *context), void *context);
void file_sink_write(file_sink *sink, uint64_t offset, bytes piece);

// For a build's own files. These bypass the job's file system, record no dependency, and return 0
// or an errno.
int file_load(arena *memory, const char *path, bytes *content); // a regular file, and a NUL
int file_replace(arena *memory, const char *path, bytes content);

// Makes the folders that lead to `path`. A failure shows up as a file that cannot be written.
void file_make_folders(arena *memory, const char *path);

// Whether two paths lead to one existing file of the operating system.
bool file_is_same(const char *a, const char *b);

#endif
