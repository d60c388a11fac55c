// The file operations that settings need, in addition to those in runtime/core/os.h.
#ifndef KILN_FILES_H
#define KILN_FILES_H

#include "formats/fail.h"

#include <stddef.h>

enum { PATH_SIZE = 1024 };

// Gets the user's config folder. Returns false if there is none.
bool kiln_get_config_folder(char folder[PATH_SIZE]);

// Writes a file atomically, creating its folders. A crash leaves the old or the new contents.
bool kiln_replace_file(const char *path, const void *bytes, size_t size, kiln_error *error);

#endif
