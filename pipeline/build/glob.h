// Choosing assets by pattern.
#ifndef PIPELINE_GLOB_H
#define PIPELINE_GLOB_H

#include <stdbool.h>

// `*`, `?` and `[a-z]` match within one part of a path, and a part that is `**` matches any number
// of parts. ASCII letters match in either case.
bool glob_matches_whole(const char *pattern, const char *path);

// As in .gitignore, a pattern with no slash matches at any depth, and one that matches a folder
// matches all that is in it.
bool glob_matches(const char *pattern, const char *path);

#endif
