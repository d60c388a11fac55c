// The structure of each format that stb_image decodes, as far as is needed to find where it ends.
#include "pipeline/texture/read/readers.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

typedef struct walk {
    job *work;
    image_file file;
    image_kind kind;
    size_t at;
} walk;

static const uint8_t *take(walk *state, uint64_t size) {
    if (size > state->file.content.size - state->at)
        fail_truncated(state->work, state->file, state->kind);
    state->at += size;
    return state->file.content.data + state->at - size;
}

static uint32_t take_big_endian(walk *state, size_t size) {
    return big_endian(take(state, size), size);
}

// Steps past the next `byte`.
static void take_through(walk *state, uint8_t byte) {
    const uint8_t *from = take(state, 0);
    const uint8_t *found = memchr(from, byte, state->file.content.size - state->at);
    take(state, found ? (uint64_t)(found - from) + 1 : UINT64_MAX);
}

static void require(const walk *state, bool holds, const char *cause) {
    if (!holds) fail_damaged(state->work, at_byte(state->file.path, state->at), state->kind, cause);
}

static void require_support(const walk *state, bool supported, const char *feature,
                            const char *remedy) {
    if (!supported)
        job_fail(state->work, DIAG_UNSUPPORTED_FEATURE, in_file(state->file.path),
                 "Kiln does not read a %s file %s; %s", image_kind_name(state->kind), feature,
                 remedy);
}

static void walk_png(walk *state) {
    require(state, !memcmp(take(state, 8), "\x89PNG\r\n\x1a\n", 8),
            "its line endings were converted as if it were text");
    for (bool first = true;; first = false) {
        uint64_t length = take_big_endian(state, 4);
        walk inside = *state;
        const uint8_t *chunk = take(state, 4 + length);
        if (first && !memcmp(take(&inside, 4), "IHDR", 4)) {
            uint32_t width = take_big_endian(&inside, 4);
            check_image_size(state->work, state->file, width, take_big_endian(&inside, 4));
        }
        uint32_t checksum = take_big_endian(state, 4);
        bool ancillary = chunk[0] & 0x20;
        require(state, ancillary || checksum == libdeflate_crc32(0, chunk, 4 + length),
                "a chunk does not match its checksum");
        if (!memcmp(chunk, "IEND", 4)) return;
    }
}

static void walk_jpeg(walk *state) {
    enum { BASELINE = 0xc0, PROGRESSIVE = 0xc2, TABLES = 0xc4, RESTART = 0xd0, END = 0xd9 };
    for (;;) {
        take_through(state, 0xff);
        uint32_t marker;
        do marker = *take(state, 1);
        while (marker == 0xff);
        if (marker == END) return;
        if (marker <= 1 || (marker >= RESTART && marker < END)) continue; // these have no length

        uint32_t length = take_big_endian(state, 2);
        require(state, length >= 2, "a segment has no length");
        walk inside = *state;
        take(state, length - 2);
        if (marker < BASELINE || marker >= RESTART || marker == TABLES) continue;
        require_support(state, marker <= PROGRESSIVE && *take(&inside, 1) == 8,
                        "that is lossless, arithmetic-coded or 12-bit",
                        "save it as an ordinary JPEG or a PNG");
        uint32_t height = take_big_endian(&inside, 2);
        check_image_size(state->work, state->file, take_big_endian(&inside, 2), height);
    }
}

static void walk_bmp(walk *state) {
    const uint8_t *header = take(state, 26);
    bool oldest = little_endian(header + 14, 4) == 12; // OS/2's header has 16-bit sizes
    size_t field = oldest ? 2 : 4;
    if (!oldest) take(state, 8);
    int64_t width = (int32_t)little_endian(header + 18, field);
    int64_t height = llabs((int32_t)little_endian(header + 18 + field, field));
    check_image_size(state->work, state->file, width, height);
    uint32_t compression = oldest ? 0 : little_endian(header + 30, 4);
    require_support(state, compression == 0 || compression == 3, "that is compressed",
                    "save it uncompressed, or as a PNG");

    uint64_t row_bits = (uint64_t)width * little_endian(header + 20 + 2 * field, 2);
    state->at = 0;
    take(state, little_endian(header + 10, 4));
    take(state, (row_bits + 31) / 32 * 4 * (uint64_t)(height - 1) + (row_bits + 7) / 8);
}

static void walk_psd(walk *state) {
    enum { RGB_MODE = 3 };
    take(state, 4);
    require_support(state, take_big_endian(state, 2) == 1, "in the large document format",
                    "export a PNG");
    take(state, 6);
    uint64_t channels = take_big_endian(state, 2), height = take_big_endian(state, 4);
    uint32_t width = take_big_endian(state, 4), bits = take_big_endian(state, 2);
    check_image_size(state->work, state->file, width, (int64_t)height);
    require_support(state, take_big_endian(state, 2) == RGB_MODE && (bits == 8 || bits == 16),
                    "unless it is RGB with 8 or 16 bits", "change its mode, or export a PNG");
    for (int section = 0; section < 3; section++) take(state, take_big_endian(state, 4));

    uint64_t size = channels * height * width * (bits / 8);
    if (take_big_endian(state, 2)) {
        require_support(state, bits == 8, "with compressed 16-bit channels", "export a 16-bit PNG");
        size = 0;
        for (uint64_t row = 0; row < channels * height; row++) size += take_big_endian(state, 2);
    }
    take(state, size);
}

static void walk_hdr_row(walk *state, uint32_t width) {
    require(state, take_big_endian(state, 4) == (0x02020000 | width), "a row has the wrong length");
    for (int channel = 0; channel < 4; channel++) {
        for (uint32_t x = 0; x < width;) {
            uint32_t code = *take(state, 1), count = code > 128 ? code - 128 : code;
            require(state, count > 0 && count <= width - x, "a run does not fit its row");
            take(state, code > 128 ? 1 : count);
            x += count;
        }
    }
}

static void walk_hdr(walk *state) {
    do take_through(state, '\n');
    while (*take(state, 1) != '\n');
    const char *line = (const char *)take(state, 0);
    take_through(state, '\n');

    // The line's own ending stops each comparison, and a number that is absent fails the next.
    const char *order = "whose rows are not stored from the top left",
               *remedy = "save it as an EXR";
    require_support(state, !strncmp(line, "-Y ", 3) && line[3] > ' ', order, remedy);
    char *rest;
    int64_t height = strtoll(line + 3, &rest, 10);
    require_support(state, !strncmp(rest, " +X ", 4) && rest[4] > ' ', order, remedy);
    int64_t width = strtoll(rest + 4, NULL, 10);
    check_image_size(state->work, state->file, width, height);

    walk ahead = *state;
    if (width < 8 || take_big_endian(&ahead, 4) >> 15 != 0x0202 << 1)
        take(state, (uint64_t)(width * height * 4));
    else
        for (int64_t y = 0; y < height; y++) walk_hdr_row(state, (uint32_t)width);
}

enum { TGA_HEADER = 18, TGA_MAPPED = 1, TGA_GREY = 3, TGA_RUNS = 8 };

static bool is_tga_depth(uint8_t bits) {
    return bits == 15 || (bits && bits <= 32 && bits % 8 == 0);
}

// TGA has no signature, but few other files have these fields in range.
bool has_tga_header(bytes content) {
    if (content.size < TGA_HEADER) return false;
    const uint8_t *header = content.data;
    int type = header[2] & ~TGA_RUNS;
    return type >= TGA_MAPPED && type <= TGA_GREY && header[1] == (type == TGA_MAPPED) &&
           is_tga_depth(header[16]) && (!header[1] || is_tga_depth(header[7]));
}

static void walk_tga(walk *state) {
    const uint8_t *header = take(state, TGA_HEADER);
    uint32_t width = little_endian(header + 12, 2), height = little_endian(header + 14, 2);
    check_image_size(state->work, state->file, width, height);
    take(state, header[0]);
    if (header[1]) take(state, (uint64_t)little_endian(header + 5, 2) * ((header[7] + 7u) / 8));

    uint64_t left = (uint64_t)width * height, texel_size = (header[16] + 7u) / 8;
    while (header[2] & TGA_RUNS && left) {
        uint8_t code = *take(state, 1);
        uint64_t count = (code & 127u) < left ? (code & 127u) + 1 : left;
        take(state, code & 128 ? texel_size : texel_size * count);
        left -= count;
    }
    take(state, left * texel_size);
}

void validate_image_file(job *work, image_file file, image_kind kind) {
    static void (*const walkers[IMAGE_UNKNOWN])(walk *) = {
        [IMAGE_PNG] = walk_png, [IMAGE_JPEG] = walk_jpeg, [IMAGE_BMP] = walk_bmp,
        [IMAGE_PSD] = walk_psd, [IMAGE_HDR] = walk_hdr,   [IMAGE_TGA] = walk_tga};
    walkers[kind](&(walk){.work = work, .file = file, .kind = kind});
}
