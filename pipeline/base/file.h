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

// Records a file that was opened in another way, such as a mapped blob, so that the output guard
// protects it.
void file_note_input(job *work, const char *path);

// Whether `path` is a regular file.
bool file_exists(job *work, const char *path);

// The path with links, "." and ".." resolved, so that two paths to one source compare equal.
const char *file_canonical_path(job *work, const char *path);

// Decides which files a job may replace. file_write and file_write_streamed call it.
typedef struct output_guard {
    // Fails the job if `path` must not be replaced. `pieces` are the new content, or NULL if that
    // is not known yet.
    void (*check)(job *work, const char *path, const bytes *pieces, size_t piece_count);
    void (*on_written)(job *work, const char *path);
} output_guard;

// Asks the job's guard early, so that a command with several outputs writes all or none.
void file_check_output(job *work, const char *path);

// Replaces `path` atomically, creating its folders, so that a failure or a power cut leaves the old
// file or the new one.
void file_write(job *work, const char *path, const bytes *pieces, size_t piece_count);

// The same for a file too large to hold. `fill` calls file_sink_write, and may fail the job.
typedef struct file_sink file_sink;
void file_write_streamed(job *work, const char *path,
                         void (*fill)(job *work, file_sink *sink, void *context), void *context);
void file_sink_write(file_sink *sink, uint64_t offset, bytes piece);

// For a build's own files. These bypass the job's file system, record no dependency, and return 0
// or an errno.
int file_load(arena *memory, const char *path, bytes *content); // a regular file, and a NUL
// Writes a temporary file in the folder `staging`, and renames it. It does not flush, so the reader
// must be able to detect a torn file.
int file_replace(arena *memory, const char *path, const char *staging, bytes content);

// Deletes the temporary files that killed processes have left in a folder.
void file_delete_stale_temporaries(const char *folder);

// Makes the folders that lead to `path`. A failure shows up as a file that cannot be written.
void file_make_folders(arena *memory, const char *path);

// Whether two paths lead to one existing file of the operating system.
bool file_is_same(const char *a, const char *b);

#endif
