// What settings ask of the operating system, beyond runtime/core/os.h.
#ifndef KILN_FILES_H
#define KILN_FILES_H

#include "formats/fail.h"

#include <stddef.h>

enum { PATH_SIZE = 1024 };

// The folder in which this user's programs keep their settings. False if there is none.
bool kiln_user_folder(char folder[PATH_SIZE]);

// Makes the file's folders. After a failure or a power cut, the file is either the old or the new.
bool kiln_replace_file(const char *path, const void *bytes, size_t size, kiln_error *error);

#endif
