// The commonest PNGs, eight bits a channel and not interlaced, read several times faster than
// stb_image reads them. Decoding is the one step of a cook that cannot use a second core.
#include "pipeline/texture/read/readers.h"

#include "pipeline/base/inflate.h"

#include <string.h>

enum { FILTER_NONE, FILTER_LEFT, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH, FILTERS };
enum { SIGNATURE_SIZE = 8, CHUNK_FRAME = 12, HEADER_SIZE = 13, BAND = 4 };

typedef uint8_t byte8 __attribute__((vector_size(8)));
typedef int16_t short8 __attribute__((vector_size(16))); // a texel in the first four lanes
typedef uint32_t word2 __attribute__((vector_size(8)));

static inline short8 widen(uint32_t texel) {
    return __builtin_convertvector((byte8)(word2){texel, 0}, short8);
}

static inline short8 magnitude(short8 value) { return (value ^ value >> 15) - (value >> 15); }

static inline short8 choose(short8 mask, short8 yes, short8 no) {
    return (mask & yes) | (~mask & no);
}

static inline short8 predict(int filter, short8 left, short8 up, short8 corner) {
    if (filter == FILTER_NONE) return (short8){0};
    if (filter == FILTER_LEFT) return left;
    if (filter == FILTER_UP) return up;
    if (filter == FILTER_AVERAGE) return (left + up) >> 1;
    short8 from_left = magnitude(up - corner), from_up = magnitude(left - corner);
    short8 from_corner = magnitude(left + up - corner - corner);
    return choose((from_left > from_up) | (from_left > from_corner),
                  choose(from_up > from_corner, corner, up), left);
}

// Filters treat each channel alone, so grey can be spread to three of them before it is unfiltered.
static inline uint32_t spread(const uint8_t *at, size_t channels) {
    uint32_t bytes4;
    memcpy(&bytes4, at, sizeof bytes4);
    return channels > 2 ? bytes4 : (bytes4 & 255) * 0x010101 | (bytes4 & 0xff00) << 16;
}

// Each texel waits for the one to its left, so several rows go side by side to fill the wait.
static inline void unfilter_rows(const uint8_t *filtered, size_t channels, const uint32_t *above,
                                 uint32_t *rows, size_t width, size_t count) {
    size_t pitch = 1 + width * channels;
    uint32_t opaque = channels % 2 ? 0xff000000 : 0;
    short8 left[1 + BAND] = {{0}}; // the first is of the row above
    for (size_t x = 0; x < width; x++) {
        short8 up = widen(above ? above[x] : 0);
        for (size_t y = 0; y < count; y++) {
            const uint8_t *row = filtered + y * pitch;
            short8 guess = predict(*row, left[1 + y], up, left[y]);
            left[y] = up;
            up = (widen(spread(row + 1 + x * channels, channels)) + guess) & 255;
            rows[y * width + x] = ((word2) __builtin_convertvector(up, byte8))[0] | opaque;
        }
        left[count] = up;
    }
}

static bool unfilter(const uint8_t *filtered, size_t channels, uint32_t *texels, size_t width,
                     size_t height) {
    size_t pitch = 1 + width * channels;
    for (size_t y = 0; y < height; y++)
        if (filtered[y * pitch] >= FILTERS) return false;
    for (size_t y = 0; y < height; y += height - y < BAND ? 1 : BAND) {
        uint32_t *rows = &texels[y * width], *above = y ? rows - width : NULL;
        if (height - y < BAND)
            unfilter_rows(filtered + y * pitch, channels, above, rows, width, 1);
        else
            unfilter_rows(filtered + y * pitch, channels, above, rows, width, BAND);
    }
    return true;
}

// Joins the data chunks. Returns false at a chunk that would change what they mean.
static bool gather_data(arena *memory, bytes content, byte_list *data) {
    RESERVE(memory, *data, content.size);
    for (const uint8_t *chunk = content.data + SIGNATURE_SIZE; memcmp(chunk + 4, "IEND", 4) != 0;) {
        size_t length = big_endian(chunk, 4);
        if (!memcmp(chunk + 4, "tRNS", 4)) return false;
        if (!memcmp(chunk + 4, "IDAT", 4)) APPEND(memory, *data, chunk + 8, length);
        chunk += length + CHUNK_FRAME;
    }
    return true;
}

bool read_plain_png(arena *memory, bytes content, image_buffer *image) {
    static const uint8_t channels_by_type[] = {1, 0, 3, 0, 2, 0, 4};
    const uint8_t *chunk = content.data + SIGNATURE_SIZE, *header = chunk + 8;
    if (big_endian(chunk, 4) != HEADER_SIZE || memcmp(chunk + 4, "IHDR", 4) != 0 ||
        header[8] != 8 || header[9] >= sizeof channels_by_type || !channels_by_type[header[9]] ||
        big_endian(header + 10, 3))
        return false;
    size_t width = big_endian(header, 4), height = big_endian(header + 4, 4);
    size_t channels = channels_by_type[header[9]], pitch = 1 + width * channels;

    // The filtered rows go at the end of the image's own memory, where the texels that are
    // written from its start never catch up with them. `spread` reads a little past the end.
    size_t size = (1 + width * DEPTH_8) * (height + BAND);
    uint32_t *texels = arena_resize(memory, NULL, size + sizeof *texels, 1);
    memset((uint8_t *)texels + size, 0, sizeof *texels);
    uint8_t *filtered = (uint8_t *)texels + size - pitch * height;
    byte_list data = {0};
    bool sound = gather_data(memory, content, &data) &&
                 inflate_exactly((bytes){data.items, data.count}, true, filtered, pitch * height);
    arena_free(memory, data.items);
    sound = sound && unfilter(filtered, channels, texels, width, height);
    if (sound)
        *image = (image_buffer){(uint32_t)width, (uint32_t)height, DEPTH_8, .samples = texels};
    else
        arena_free(memory, texels);
    return sound;
}
