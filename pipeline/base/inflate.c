// Decompresses deflate and zlib streams with libdeflate.
#include "pipeline/base/inflate.h"

#include <libdeflate.h>

bool inflate_exactly(bytes stream, bool has_zlib_wrapper, void *inflated, size_t size) {
    struct libdeflate_decompressor *state = libdeflate_alloc_decompressor();
    if (!state) return false;
    enum libdeflate_result result =
        (has_zlib_wrapper ? libdeflate_zlib_decompress : libdeflate_deflate_decompress)(
            state, stream.data, stream.size, inflated, size, NULL);
    libdeflate_free_decompressor(state);
    return result == LIBDEFLATE_SUCCESS;
}
