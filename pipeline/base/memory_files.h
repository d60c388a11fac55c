// A file system whose files are held in memory.
#ifndef PIPELINE_MEMORY_FILES_H
#define PIPELINE_MEMORY_FILES_H

#include "pipeline/base/file.h"
#include "pipeline/base/file_system.h"
#include "pipeline/base/hash_table.h"

typedef struct memory_file {
    const char *path; // simplified
    bool is_folder;
    bytes content;
    uint32_t first_child, next_sibling; // indices into `entries`, or KILN_NONE
} memory_file;

typedef struct memory_files {
    file_system system; // point a job's `host.files` at this
    LIST(memory_file) entries;
    hash_table index_by_path;
} memory_files;

memory_files *memory_files_create(arena *memory);

// Adds or replaces a file, and adds the folders that lead to it. The content is not copied. No job
// may be reading the files on another thread.
void memory_files_add(memory_files *files, const char *path, bytes content);

#endif
