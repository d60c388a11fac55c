// Stamps, which show that a file or a folder is unchanged without reading it.
#ifndef PIPELINE_STAMP_H
#define PIPELINE_STAMP_H

#include "pipeline/os/files.h"

enum { NO_STAMP = 0 };

// A hash of the inode, the size and both times, or NO_STAMP for what is missing.
uint64_t stamp_of(os_file_info file);

// The same, but NO_STAMP while the last change is so recent that another could get the same time.
uint64_t stamp_if_stable(os_file_info file);

#endif
