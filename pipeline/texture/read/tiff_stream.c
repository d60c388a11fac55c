// The I/O and message callbacks through which libtiff reads a file in memory.
#include "pipeline/texture/read/tiff_stream.h"

#include <string.h>

static tmsize_t read_bytes(thandle_t handle, void *to, tmsize_t size) {
    tiff_stream *stream = handle;
    if (stream->position > stream->content.size ||
        (uint64_t)size > stream->content.size - stream->position) {
        stream->is_truncated = true;
        return 0;
    }
    memcpy(to, stream->content.data + stream->position, (size_t)size);
    stream->position += (uint64_t)size;
    return size;
}

static tmsize_t refuse_write(thandle_t handle, void *from, tmsize_t size) {
    (void)handle, (void)from, (void)size;
    return -1;
}

static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    tiff_stream *stream = handle;
    uint64_t base = origin == SEEK_CUR   ? stream->position
                    : origin == SEEK_END ? stream->content.size
                                         : 0;
    return stream->position = base + offset;
}

static int close_stream(thandle_t handle) {
    (void)handle;
    return 0;
}

static toff_t get_size(thandle_t handle) { return ((tiff_stream *)handle)->content.size; }

KILN_PRINTF(4, 0)
static int keep_first_message(TIFF *tiff, void *buffer, const char *module, const char *format,
                              va_list arguments) {
    (void)tiff, (void)module;
    if (!*(char *)buffer) vsnprintf(buffer, TIFF_MESSAGE_SIZE, format, arguments);
    return 1; // so that libtiff prints nothing
}

// libjpeg only warns about missing or corrupt data, so its warnings count as errors.
KILN_PRINTF(4, 0)
static int on_warning(TIFF *tiff, void *context, const char *module, const char *format,
                      va_list arguments) {
    tiff_stream *stream = context;
    bool is_error = module && !strcmp(module, "JPEGLib");
    return keep_first_message(tiff, is_error ? stream->error : stream->warning, module, format,
                              arguments);
}

TIFF *open_tiff(tiff_stream *stream) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options) return NULL;
    TIFFOpenOptionsSetErrorHandlerExtR(options, keep_first_message, stream->error);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, stream);
    TIFF *tiff = TIFFClientOpenExt("TIFF", "rm", stream, read_bytes, refuse_write, seek,
                                   close_stream, get_size, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return tiff;
}
