// Telling that a file or a folder is unchanged without reading it.
#ifndef PIPELINE_STAMP_H
#define PIPELINE_STAMP_H

#include <stdint.h>
#include <sys/stat.h>

enum { NO_STAMP = 0 };

// A hash of the inode, the size and both times. No program can set a change time back.
uint64_t stamp_of(const struct stat *status);

// The same, but NO_STAMP while the last change is so recent that another could get the same time.
uint64_t stamp_if_settled(const struct stat *status);

#endif
