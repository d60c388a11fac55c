// Reading and writing files. What is read, or looked for, is noted in the job.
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

// Replaces `path` in one step, making its folders, so that a failure leaves what was there.
void file_write(job *work, const char *path, const bytes *pieces, size_t piece_count);

// Whether two paths lead to one existing file.
bool file_is_same(const char *a, const char *b);

#endif
