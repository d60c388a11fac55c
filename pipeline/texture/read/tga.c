// Reads Truevision TGA files: colour-mapped, true colour or grey, with or without run-length
// coding.
#include "pipeline/texture/read/reader.h"

enum { HEADER_SIZE = 18, FOOTER_SIZE = 26, EXTENSION_SIZE = 495 };
enum { TYPE_MAPPED = 1, TYPE_COLOR = 2, TYPE_GRAY = 3, TYPE_RUN_LENGTH = 8 };
enum { ALPHA_BITS = 15, RIGHT_TO_LEFT = 0x10, TOP_DOWN = 0x20, INTERLEAVED = 0xc0 }; // descriptor

typedef struct tga_file {
    uint32_t type, width, height, bits, descriptor;
    bool is_run_length;
    const uint8_t *palette;
    uint32_t first_index, palette_count, palette_bits;
} tga_file;

static bool is_tga_depth(uint8_t bits) {
    return bits == 15 || (bits && bits <= 32 && bits % 8 == 0);
}

// TGA has no signature, but few other files have these fields in range.
bool has_tga_header(bytes content) {
    if (content.size < HEADER_SIZE) return false;
    const uint8_t *header = content.data;
    int type = header[2] & ~TYPE_RUN_LENGTH;
    return type >= TYPE_MAPPED && type <= TYPE_GRAY && is_tga_depth(header[16]) &&
           (header[1] ? header[1] == 1 && is_tga_depth(header[7]) : type != TYPE_MAPPED);
}

static size_t bytes_for(uint32_t bits) { return (bits + 7) / 8; }

static tga_file read_header(image_reader *reader) {
    const uint8_t *header = take_bytes(reader, HEADER_SIZE);
    tga_file tga = {.type = header[2] & 3u,
                    .is_run_length = header[2] & TYPE_RUN_LENGTH,
                    .first_index = little_endian(header + 3, 2),
                    .palette_count = header[1] ? little_endian(header + 5, 2) : 0,
                    .palette_bits = header[7],
                    .width = little_endian(header + 12, 2),
                    .height = little_endian(header + 14, 2),
                    .bits = header[16],
                    .descriptor = header[17]};
    check_image_size(reader, tga.width, tga.height);
    if (tga.descriptor & INTERLEAVED)
        fail_unsupported(reader, "with interleaved rows", "save it again, or as a PNG");
    take_bytes(reader, header[0]);
    tga.palette = take_bytes(reader, tga.palette_count * bytes_for(tga.palette_bits));
    return tga;
}

// Up to a whole image of stored texels. An uncompressed file is one packet.
typedef struct tga_packet {
    const uint8_t *data;
    size_t count, stride; // the stride is 0 for a repeated texel
} tga_packet;

static tga_packet take_packet(image_reader *reader, const tga_file *tga, size_t remaining) {
    size_t size = bytes_for(tga->bits), count = remaining;
    uint8_t code = tga->is_run_length ? *take_bytes(reader, 1) : 0;
    if (tga->is_run_length && (code & 127u) < remaining) count = (code & 127u) + 1;
    return (tga_packet){take_bytes(reader, code & 128 ? size : size * count), count,
                        code & 128 ? 0 : size};
}

// Returns RGBA, with red in the lowest byte.
static inline uint32_t decode_texel(const image_reader *reader, const tga_file *tga,
                                    const uint8_t *at) {
    uint32_t bits = tga->bits;
    if (tga->type == TYPE_MAPPED) {
        uint32_t index = little_endian(at, bytes_for(bits)) - tga->first_index;
        if (index >= tga->palette_count) fail_damaged(reader, "an index is outside its palette");
        bits = tga->palette_bits;
        at = tga->palette + index * bytes_for(bits);
    }
    if (bits >= 24) return big_endian(at, 3) | (bits == 32 ? at[3] : 255u) << 24;
    if (bits == 8 || tga->type == TYPE_GRAY)
        return at[0] * 0x010101u | (bits == 16 ? at[1] : 255u) << 24;
    uint32_t word = little_endian(at, 2);
    bool is_clear = bits == 16 && tga->descriptor & ALPHA_BITS && !(word >> 15);
    return (word >> 10 & 31) * 255 / 31 | (word >> 5 & 31) * 255 / 31 << 8 |
           (word & 31) * 255 / 31 << 16 | (is_clear ? 0 : 255u) << 24;
}

// The descriptor says whether a fourth channel is alpha, and a version 2 extension area overrides
// it.
static void read_alpha_mode(image_reader *reader, const tga_file *tga) {
    enum {
        CORRECTION_OFFSET = 482,
        ATTRIBUTES = 494,
        IGNORED = 1,
        STRAIGHT = 3,
        PREMULTIPLIED = 4
    };
    source_image *image = &reader->image;
    image->alpha_is_undeclared = tga->type != TYPE_MAPPED && !(tga->descriptor & ALPHA_BITS);
    bytes content = reader->file.content;
    if (content.size - reader->at < EXTENSION_SIZE + FOOTER_SIZE) return;
    const uint8_t *footer = content.data + content.size - FOOTER_SIZE;
    size_t offset = little_endian(footer, 4);
    if (memcmp(footer + 8, "TRUEVISION-XFILE.", 18) != 0 || offset < HEADER_SIZE ||
        offset > content.size - EXTENSION_SIZE)
        return;
    const uint8_t *extension = content.data + offset;
    uint8_t mode = extension[ATTRIBUTES];
    if (mode == IGNORED || mode == STRAIGHT || mode == PREMULTIPLIED)
        image->alpha_is_undeclared = mode == IGNORED;
    image->premultiplied = mode == PREMULTIPLIED;
    if (little_endian(extension + CORRECTION_OFFSET, 4))
        image->ignored_color_space = "a colour correction table";
}

void read_tga(image_reader *reader) {
    tga_file tga = read_header(reader);
    size_t total = (size_t)tga.width * tga.height;
    image_reader ahead = *reader;
    for (size_t left = total; left;) left -= take_packet(&ahead, &tga, left).count;

    uint32_t *texels = create_surface(reader, tga.width, tga.height, DEPTH_8)->samples;
    tga_packet packet = {0}; // it may continue from one row into the next
    for (size_t y = 0; y < tga.height; y++) {
        uint32_t *row = texels + (tga.descriptor & TOP_DOWN ? y : tga.height - 1 - y) * tga.width;
        for (size_t x = 0; x < tga.width; x++, packet.count--, packet.data += packet.stride) {
            if (!packet.count) packet = take_packet(reader, &tga, total - y * tga.width - x);
            row[tga.descriptor & RIGHT_TO_LEFT ? tga.width - 1 - x : x] =
                decode_texel(reader, &tga, packet.data);
        }
    }
    read_alpha_mode(reader, &tga);
}
