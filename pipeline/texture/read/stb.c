// Decoding through stb_image, and the checks that BMP and Radiance HDR files need before it.
#include "pipeline/texture/read/reader.h"

#include <limits.h>
#include <stb_image.h>
#include <stdlib.h>

typedef struct stb_result {
    image_reader *reader;
    image_buffer image; // its samples belong to stb_image
} stb_result;

static void copy_result(job *work, void *context) {
    (void)work;
    const stb_result *result = context;
    const image_buffer *image = &result->image;
    memcpy(create_surface(result->reader, image->width, image->height, image->depth)->samples,
           image->samples, (size_t)image->width * image->height * image->depth);
}

void decode_with_stb(image_reader *reader, uint32_t width, uint32_t height, image_depth depth) {
    bytes content = reader->file.content;
    if (content.size > INT_MAX || (uint64_t)width * height * depth > INT_MAX)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, in_file(reader->file.path),
                 "the decoded image would be 2 GiB or more; scale it down, or save it as an EXR");
    // Each depth is asked for as the file has it, since stb_image would convert with libm's pow.
    int size = (int)content.size, columns = 0, rows = 0, channels = 0;
    void *texels =
        depth == DEPTH_FLOAT
            ? (void *)stbi_loadf_from_memory(content.data, size, &columns, &rows, &channels, 4)
            : (void *)stbi_load_from_memory(content.data, size, &columns, &rows, &channels, 4);
    reader->at = 0;
    if (!texels)
        fail_damaged(reader,
                     stbi_failure_reason() ? stbi_failure_reason() : "it cannot be decoded");
    stb_result result = {reader, {(uint32_t)columns, (uint32_t)rows, depth, .samples = texels}};
    bool is_copied = job_run(reader->work, copy_result, &result);
    stbi_image_free(texels);
    if (!is_copied) job_abort(reader->work);
    check_image_size(reader, columns, rows);
}

// A version 5 header may point to an ICC profile.
static void read_bmp_profile(image_reader *reader) {
    enum { FILE_HEADER_SIZE = 14, V5_SIZE = 124, COLOR_SPACE = 56, OFFSET = 112, SIZE = 116 };
    reader->at = FILE_HEADER_SIZE;
    const uint8_t *header = take_bytes(reader, 0);
    if (little_endian(header, 4) != V5_SIZE) return;
    take_bytes(reader, V5_SIZE);
    if (!memcmp(header + COLOR_SPACE, "KNIL", 4))
        reader->image.ignored_color_space = "a link to an ICC profile";
    if (memcmp(header + COLOR_SPACE, "DEBM", 4) != 0) return;
    reader->at = FILE_HEADER_SIZE;
    take_bytes(reader, little_endian(header + OFFSET, 4));
    uint32_t size = little_endian(header + SIZE, 4);
    reader->image.icc_profile = (bytes){take_bytes(reader, size), size};
}

void read_bmp(image_reader *reader) {
    const uint8_t *header = take_bytes(reader, 26);
    bool is_os2 = little_endian(header + 14, 4) == 12; // that header has 16-bit sizes
    size_t field = is_os2 ? 2 : 4;
    if (!is_os2) take_bytes(reader, 8);
    int64_t width = (int32_t)little_endian(header + 18, field);
    int64_t height = llabs((int32_t)little_endian(header + 18 + field, field));
    check_image_size(reader, width, height);
    uint32_t compression = is_os2 ? 0 : little_endian(header + 30, 4);
    if (compression != 0 && compression != 3)
        fail_unsupported(reader, "that are compressed", "save it uncompressed, or as a PNG");

    uint64_t row_bits = (uint64_t)width * little_endian(header + 20 + 2 * field, 2);
    if (!row_bits) fail_damaged(reader, "its texels have no bits");
    reader->at = 0;
    take_bytes(reader, little_endian(header + 10, 4));
    take_bytes(reader, (row_bits + 31) / 32 * 4 * (uint64_t)(height - 1) + (row_bits + 7) / 8);
    read_bmp_profile(reader);
    decode_with_stb(reader, (uint32_t)width, (uint32_t)height, DEPTH_8);
}

static void skip_line(image_reader *reader) {
    while (*take_bytes(reader, 1) != '\n') continue;
}

// A run-length encoded row stores its four channels one after another.
static void skip_hdr_row(image_reader *reader, uint32_t width) {
    if (take_big_endian(reader, 4) != (0x02020000 | width))
        fail_damaged(reader, "a row has the wrong length");
    for (int channel = 0; channel < 4; channel++) {
        for (uint32_t x = 0; x < width;) {
            uint32_t code = *take_bytes(reader, 1), count = code > 128 ? code - 128 : code;
            if (!count || count > width - x) fail_damaged(reader, "a run does not fit its row");
            take_bytes(reader, code > 128 ? 1 : count);
            x += count;
        }
    }
}

// Parses one half of a line such as "-Y 512 +X 1024". The newline ends every comparison.
static int64_t parse_hdr_side(const image_reader *reader, char **line, const char *axis) {
    size_t length = strlen(axis);
    if (strncmp(*line, axis, length) != 0 || (*line)[length] <= ' ')
        fail_unsupported(reader, "whose rows are not stored from the top left",
                         "save it as an EXR");
    return strtoll(*line + length, line, 10);
}

void read_hdr(image_reader *reader) {
    do skip_line(reader);
    while (*take_bytes(reader, 1) != '\n');
    char *line = (char *)take_bytes(reader, 0);
    skip_line(reader);
    int64_t height = parse_hdr_side(reader, &line, "-Y ");
    int64_t width = parse_hdr_side(reader, &line, " +X ");
    check_image_size(reader, width, height);

    image_reader ahead = *reader;
    if (width < 8 || take_big_endian(&ahead, 4) >> 15 != 0x0202 << 1)
        take_bytes(reader, (uint64_t)(width * height * 4));
    else
        for (int64_t y = 0; y < height; y++) skip_hdr_row(reader, (uint32_t)width);
    decode_with_stb(reader, (uint32_t)width, (uint32_t)height, DEPTH_FLOAT);
}
