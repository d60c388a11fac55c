// Opens a TIFF file in memory with libtiff, and collects what libtiff reports.
#ifndef PIPELINE_TEXTURE_TIFF_STREAM_H
#define PIPELINE_TEXTURE_TIFF_STREAM_H

#include "pipeline/base/file.h"

#include <tiffio.h>

enum { TIFF_MESSAGE_SIZE = 200 };

typedef struct tiff_stream {
    bytes content;
    uint64_t position;
    // libtiff skips a tag that it cannot read, so a read past the end is recorded here.
    bool is_truncated;
    char error[TIFF_MESSAGE_SIZE], warning[TIFF_MESSAGE_SIZE]; // the first of each, or ""
} tiff_stream;

// Returns NULL on an error. `stream` must stay in place until TIFFClose.
TIFF *open_tiff(tiff_stream *stream);

#endif
