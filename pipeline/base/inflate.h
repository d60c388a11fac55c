// Deflate streams whose inflated size is known, through libdeflate.
#ifndef PIPELINE_INFLATE_H
#define PIPELINE_INFLATE_H

#include "pipeline/base/file.h"

// No deflate stream grows by more than this, so a larger claim is refused before any allocation.
enum { DEFLATE_MAX_RATIO = 1032 };

// Whether `stream` is valid, and inflates to exactly `size` bytes.
bool inflate_exactly(bytes stream, bool has_zlib_wrapper, void *inflated, size_t size);

#endif
