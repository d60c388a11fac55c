// Reads the merged image of a Photoshop document (PSD or PSB), following Adobe's "Photoshop File
// Formats Specification". The layers themselves are skipped.
#include "pipeline/texture/read/reader.h"

enum { MODE_BITMAP, MODE_GRAY, MODE_INDEXED, MODE_RGB, MODE_DUOTONE = 8 };
enum { MAX_CHANNELS = 56, PALETTE_SIZE = 256 };

typedef struct psd_file {
    bool is_large; // PSB, in which some lengths are twice as wide
    uint32_t channels, width, height, bits, mode;
    const uint8_t *palette; // all reds, then all greens, then all blues
    uint32_t transparent_index;
    bool has_layers, lacks_merged_image;
    // The first extra channel is the document's transparency, and not a saved alpha channel.
    bool has_transparency;
} psd_file;

static uint32_t count_color_channels(const psd_file *psd) { return psd->mode == MODE_RGB ? 3 : 1; }

// Reads a length, and returns a reader that ends after that many bytes. `reader` moves past them.
static image_reader take_section(image_reader *reader, bool has_long_length) {
    uint64_t size = take_big_endian(reader, 4);
    if (has_long_length) size = size << 32 | take_big_endian(reader, 4);
    image_reader section = *reader;
    take_bytes(reader, size);
    section.file.content.size = reader->at;
    return section;
}

static size_t bytes_left(const image_reader *reader) {
    return reader->file.content.size - reader->at;
}

static psd_file read_header(image_reader *reader) {
    const uint8_t *header = take_bytes(reader, 26);
    uint32_t version = big_endian(header + 4, 2);
    psd_file psd = {.is_large = version == 2,
                    .channels = big_endian(header + 12, 2),
                    .height = big_endian(header + 14, 4),
                    .width = big_endian(header + 18, 4),
                    .bits = big_endian(header + 22, 2),
                    .mode = big_endian(header + 24, 2),
                    .transparent_index = KILN_NONE};
    check_image_size(reader, psd.width, psd.height);
    if (psd.mode > MODE_RGB && psd.mode != MODE_DUOTONE)
        fail_unsupported(reader, "in CMYK, Lab or multichannel mode", "convert it to RGB");
    bool has_valid_depth = psd.mode == MODE_BITMAP ? psd.bits == 1
                           : psd.mode == MODE_INDEXED
                               ? psd.bits == 8
                               : psd.bits == 8 || psd.bits == 16 || psd.bits == 32;
    if ((version != 1 && version != 2) || !has_valid_depth || psd.channels > MAX_CHANNELS ||
        psd.channels < count_color_channels(&psd))
        fail_damaged(reader, "its header has an invalid version, depth or number of channels");
    if (psd.mode == MODE_DUOTONE)
        warn_ignored(reader,
                     "the inks of a duotone image are ignored, so it is grey; convert it to RGB");
    image_reader color_data = take_section(reader, false);
    if (psd.mode == MODE_INDEXED) psd.palette = take_bytes(&color_data, 3 * PALETTE_SIZE);
    return psd;
}

static void read_resources(image_reader *reader, psd_file *psd) {
    enum { ICC_PROFILE = 1039, TRANSPARENT_INDEX = 1047, VERSION_INFO = 1057, EXIF = 1058 };
    image_reader section = take_section(reader, false);
    while (bytes_left(&section) >= 12) {
        uint32_t id = big_endian(take_bytes(&section, 6) + 4, 2);
        take_bytes(&section, *take_bytes(&section, 1) | 1u); // a name, padded to an even size
        size_t size = take_big_endian(&section, 4);
        const uint8_t *data = take_bytes(&section, size);
        if (size % 2 && bytes_left(&section)) section.at++;
        if (id == ICC_PROFILE) reader->image.icc_profile = (bytes){data, size};
        if (id == TRANSPARENT_INDEX && size >= 2) psd->transparent_index = big_endian(data, 2);
        if (id == VERSION_INFO && size >= 5) psd->lacks_merged_image = !data[4];
        if (id == EXIF) check_exif_orientation(reader, (bytes){data, size});
    }
}

// A negative count means that the merged image has transparency.
static void read_layer_count(image_reader layers, psd_file *psd) {
    uint32_t count = bytes_left(&layers) >= 2 ? take_big_endian(&layers, 2) : 0;
    psd->has_layers |= count != 0;
    psd->has_transparency |= count >= 0x8000;
}

// Whether a four-character key is among `keys`, which are written one after another.
static bool is_one_of(const uint8_t *key, const char *keys) {
    for (; *keys; keys += 4)
        if (!memcmp(key, keys, 4)) return true;
    return false;
}

// A document of 16 or 32 bits keeps its layers in a tagged block after the usual place.
static void read_layer_section(image_reader *reader, psd_file *psd) {
    image_reader section = take_section(reader, psd->is_large);
    if (bytes_left(&section) >= 4) read_layer_count(take_section(&section, psd->is_large), psd);
    if (bytes_left(&section) >= 4 && memcmp(take_bytes(&section, 0), "8B", 2) != 0)
        take_section(&section, false); // the global mask
    while (bytes_left(&section) >= 12) {
        const uint8_t *signature = take_bytes(&section, 1), *key = signature + 4;
        if (!*signature) continue; // padding, which differs between writers
        if (!is_one_of(signature, "8BIM8B64")) return;
        take_bytes(&section, 7);
        const char *long_keys = "LMskLr16Lr32LayrMt16Mt32MtrnAlphFMsklnk2FEidFXidPxSD";
        image_reader block = take_section(
            &section, psd->is_large && (signature[2] == '6' || is_one_of(key, long_keys)));
        if (is_one_of(key, "LayrLr16Lr32")) read_layer_count(block, psd);
        psd->has_transparency |= is_one_of(key, "MtrnMt16Mt32");
    }
}

// Decodes one row of PackBits.
static void unpack_row(const image_reader *reader, bytes packed, uint8_t *row, size_t size) {
    for (size_t from = 0, to = 0; to < size;) {
        if (from == packed.size) fail_damaged(reader, "a compressed row is too short");
        size_t code = packed.data[from++];
        if (code == 128) continue;
        size_t count = code < 128 ? code + 1 : 257 - code, stored = code < 128 ? count : 1;
        if (count > size - to || stored > packed.size - from)
            fail_damaged(reader, "a run does not fit its row");
        if (code < 128)
            memcpy(row + to, packed.data + from, count);
        else
            memset(row + to, packed.data[from], count);
        from += stored, to += count;
    }
}

static void store_row(const psd_file *psd, const uint8_t *row, uint32_t y, uint32_t channel,
                      uint32_t *values, image_buffer *image) {
    if (psd->palette && channel == 0) {
        for (uint32_t c = 0; c < 4; c++) {
            for (size_t x = 0; x < psd->width; x++)
                values[x] = c < 3 ? psd->palette[c * PALETTE_SIZE + row[x]]
                                  : 255u * (row[x] != psd->transparent_index);
            set_channel_span(image, 0, y, psd->width, c, values);
        }
        return;
    }
    size_t size = psd->bits / 8;
    for (size_t x = 0; x < psd->width; x++) // in a bitmap, a set bit is black
        values[x] =
            size ? big_endian(row + x * size, size) : 255u * !(row[x / 8] >> (7 - x % 8) & 1);
    set_channel_span(image, 0, y, psd->width, channel < count_color_channels(psd) ? channel : 3,
                     values);
}

// The image is stored one channel after another. Only the first `channels` are decoded.
static void read_merged_image(image_reader *reader, const psd_file *psd, uint32_t channels) {
    uint32_t compression = take_big_endian(reader, 2);
    if (compression > 1)
        fail_unsupported(reader, "whose merged image is ZIP-compressed", "export a PNG or a TIFF");
    size_t row_size = ((size_t)psd->width * psd->bits + 7) / 8, count_size = psd->is_large ? 4 : 2;
    size_t rows = (size_t)psd->channels * psd->height;
    const uint8_t *counts = compression ? take_bytes(reader, rows * count_size) : NULL;
    image_reader ahead = *reader;
    for (size_t i = 0; i < rows; i++) {
        size_t size = counts ? big_endian(counts + i * count_size, count_size) : row_size;
        if (size * 64 < row_size) fail_truncated(reader); // two bytes give at most 128
        take_bytes(&ahead, size);
    }

    image_depth depth = psd->bits == 32 ? DEPTH_FLOAT : psd->bits == 16 ? DEPTH_16 : DEPTH_8;
    image_buffer *image = create_surface(reader, psd->width, psd->height, depth);
    uint8_t *unpacked = ALLOC(reader->memory, uint8_t, row_size);
    uint32_t *values = ALLOC(reader->memory, uint32_t, psd->width);
    for (uint32_t i = 0; i < channels * psd->height; i++) {
        size_t size = counts ? big_endian(counts + i * count_size, count_size) : row_size;
        const uint8_t *stored = take_bytes(reader, size);
        if (counts) unpack_row(reader, (bytes){stored, size}, unpacked, row_size);
        store_row(psd, counts ? unpacked : stored, i % psd->height, i / psd->height, values, image);
    }
}

// Photoshop blends a transparent document over white when it stores the merged image.
static float4 remove_white_matte(float4 texel, const void *context) {
    (void)context;
    float alpha = texel[3];
    if (!(alpha > 0 && alpha < 1)) return texel;
    float4 color = max4((texel - (1 - alpha)) / alpha, splat(0));
    color[3] = alpha;
    return color;
}

void read_psd(image_reader *reader) {
    psd_file psd = read_header(reader);
    read_resources(reader, &psd);
    read_layer_section(reader, &psd);
    if (psd.has_layers && psd.lacks_merged_image)
        fail_unsupported(reader, "that have no merged image",
                         "save it with Maximize Compatibility turned on");
    uint32_t colors = count_color_channels(&psd);
    bool has_alpha = psd.channels > colors;
    read_merged_image(reader, &psd, colors + has_alpha);
    image_buffer *image = reader->image.surfaces;
    if (!psd.palette) fill_missing_channels(image, colors == 1, has_alpha);
    if (has_alpha && psd.has_transparency)
        image_map_texels(reader->work, image, remove_white_matte, NULL);
    if (psd.channels > colors + 1)
        warn_ignored(reader,
                     psd.has_transparency
                         ? "alpha is the document's transparency, and its saved alpha or "
                           "spot channels are ignored"
                         : "only the first alpha channel is used, and the others are ignored");
}
