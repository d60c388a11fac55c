// Finds files by name as Windows and macOS do: in any letter case, and in any Unicode normalization
// form. macOS stores "é" as "e" and a combining accent (NFD), and other systems as one character.
#ifndef PIPELINE_FIND_NAME_H
#define PIPELINE_FIND_NAME_H

#include "pipeline/base/job.h"

// Returns the folder's own spelling of `name`, or NULL. An exact match is preferred.
const char *folder_find_name(job *work, const char *folder, const char *name);

// Returns the names in the folder that consist of `stem` and any one extension.
string_list folder_find_stem(job *work, const char *folder, const char *stem);

// Follows a relative path from a folder, and returns the path that exists, or NULL.
const char *folder_find_path(job *work, const char *folder, const char *relative);

#endif
