// Recognises the files that Kiln's commands wrote.
//
// An output gets an extended attribute with the hash of its content. A file without one, because
// release 0.1 wrote it or its file system has none, is recognised by its layout where that is
// distinctive.
#ifndef PIPELINE_OWN_FILES_H
#define PIPELINE_OWN_FILES_H

#include "pipeline/base/file.h"

void mark_own_file(const char *path, bytes content);
bool has_own_file_mark(const char *path);

// Whether Kiln wrote the file, and it has not been edited since, as far as that can be told.
// `content` must be followed by a NUL.
bool is_own_file(arena *memory, const char *path, bytes content);

// Whether the file starts as a blob does.
bool is_blob_file(const char *path);

#endif
