// Warns of files that a build ignores, although they look like art or like settings.
#ifndef PIPELINE_IGNORED_FILES_H
#define PIPELINE_IGNORED_FILES_H

#include "pipeline/build/build.h"

// Call it after cooking, since a file that a cook has read is not ignored.
void warn_of_ignored_files(job *work, const build_state *build);

// Whether the name is that of an art tool's file, in a format that Kiln may not read.
bool is_unreadable_art(const char *path);

#endif
