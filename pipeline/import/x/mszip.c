// A compressed X file is a header, a size, and MSZIP blocks: each a deflate stream that may refer
// back into the blocks before it.
#include "pipeline/import/x/document.h"

#include "pipeline/base/inflate.h"
#include "pipeline/base/little_endian.h"

enum { HEADER_SIZE = 16, BLOCK_HEADER_SIZE = 6, WINDOW_SIZE = 32768, STORED_HEADER_SIZE = 5 };

// Checks the total size in the block headers, before anything is inflated.
static void check_inflated_size(const import_source *source) {
    bytes file = source->file;
    uint64_t total = HEADER_SIZE;
    for (size_t at = HEADER_SIZE + 4;
         at + BLOCK_HEADER_SIZE <= file.size && !memcmp(file.data + at + 4, "CK", 2);
         at += 4u + read_u16(file.data + at + 2)) {
        total += read_u16(file.data + at);
        if (total > INT32_MAX)
            job_fail(source->work, DIAG_LIMIT_EXCEEDED, at_byte(source->path, at),
                     "the file inflates to over 2 GiB, which is Kiln's limit");
    }
}

bytes x_inflate(const import_source *source) {
    check_inflated_size(source);
    bytes file = source->file;
    uint8_t *stream =
        ALLOC(source->scratch, uint8_t, STORED_HEADER_SIZE + WINDOW_SIZE + UINT16_MAX);
    uint8_t *inflated = ALLOC(source->scratch, uint8_t, WINDOW_SIZE + UINT16_MAX);
    byte_list output = {0};
    APPEND(source->scratch, output, file.data, HEADER_SIZE);
    size_t at = HEADER_SIZE + 4;
    size_t declared = file.size >= at ? read_u32(file.data + HEADER_SIZE) : SIZE_MAX;
    // Writers differ on whether the size counts the header.
    while (at < file.size || output.count < declared) {
        source_location where = at_byte(source->path, at < file.size ? at : file.size);
        if (at + BLOCK_HEADER_SIZE > file.size || at + 4 + read_u16(file.data + at + 2) > file.size)
            job_fail(source->work, DIAG_TRUNCATED_FILE, where,
                     "reached the end of the file inside the compressed data");
        size_t size = read_u16(file.data + at), packed = read_u16(file.data + at + 2);
        if (packed < 2 || memcmp(file.data + at + 4, "CK", 2) != 0)
            job_fail(source->work, DIAG_INVALID_DATA, where,
                     "a compressed block lacks its `CK` mark");

        // libdeflate takes no dictionary, so the history goes in front as a stored block.
        size_t history =
            output.count - HEADER_SIZE < WINDOW_SIZE ? output.count - HEADER_SIZE : WINDOW_SIZE;
        const uint8_t stored[STORED_HEADER_SIZE] = {0, (uint8_t)history, (uint8_t)(history >> 8),
                                                    (uint8_t)~history, (uint8_t)(~history >> 8)};
        memcpy(stream, stored, sizeof stored);
        memcpy(stream + sizeof stored, output.items + output.count - history, history);
        memcpy(stream + sizeof stored + history, file.data + at + BLOCK_HEADER_SIZE, packed - 2);
        if (!inflate_exactly((bytes){stream, sizeof stored + history + packed - 2}, false, inflated,
                             history + size))
            job_fail(source->work, DIAG_INVALID_DATA, where, "a compressed block is damaged");
        APPEND(source->scratch, output, inflated + history, size);
        at += 4 + packed;
    }
    PUSH(source->scratch, output, 0);
    return (bytes){output.items, output.count - 1};
}
