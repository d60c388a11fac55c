// Reads the first image of a TIFF file. libtiff decompresses its strips or tiles, which are both
// called chunks here, and their samples are converted at their own precision.
#include "pipeline/texture/read/reader.h"

#include "pipeline/base/inflate.h"
#include "pipeline/base/string.h"
#include "pipeline/texture/read/tiff_stream.h"
#include "pipeline/texture/transfer.h"

#include <float.h>
#include <math.h>

enum { MAX_SAMPLES = 64, MAX_DIRECTORIES = 32 };

typedef struct tiff_file {
    image_reader *reader;
    tiff_stream stream;
    TIFF *handle;
    uint32_t width, height, chunk_width, chunk_height;
    uint32_t bits, sample_format, photometric;
    uint32_t samples, colors; // in a texel: all of them, and those before the extra samples
    bool is_planar;           // each sample has chunks of its own
    uint16_t *palette[3];
    uint32_t palette_shift;
} tiff_file;

static uint32_t get_short(const tiff_file *tiff, uint32_t tag) {
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff->handle, tag, &value);
    return value;
}

static uint32_t get_long(const tiff_file *tiff, uint32_t tag) {
    uint32_t value = 0;
    TIFFGetFieldDefaulted(tiff->handle, tag, &value);
    return value;
}

static _Noreturn void fail_decoding(const tiff_file *tiff) {
    if (tiff->stream.is_truncated) fail_truncated(tiff->reader);
    fail_damaged(tiff->reader, *tiff->stream.error ? tiff->stream.error : "it cannot be decoded");
}

static void read_layout(tiff_file *tiff) {
    const image_reader *reader = tiff->reader;
    tiff->width = tiff->chunk_width = get_long(tiff, TIFFTAG_IMAGEWIDTH);
    tiff->height = get_long(tiff, TIFFTAG_IMAGELENGTH);
    check_image_size(reader, tiff->width, tiff->height);
    if (TIFFIsTiled(tiff->handle)) {
        tiff->chunk_width = get_long(tiff, TIFFTAG_TILEWIDTH);
        tiff->chunk_height = get_long(tiff, TIFFTAG_TILELENGTH);
    } else {
        uint32_t rows = get_long(tiff, TIFFTAG_ROWSPERSTRIP);
        tiff->chunk_height = rows < tiff->height ? rows : tiff->height;
    }
    check_image_size(reader, tiff->chunk_width, tiff->chunk_height);
    tiff->is_planar = get_short(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    if (get_long(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE)
        fail_unsupported(reader, "that start with a thumbnail, as camera raw files do",
                         "export an ordinary TIFF");
    if (get_long(tiff, TIFFTAG_IMAGEDEPTH) > 1)
        fail_unsupported(reader, "that hold a volume", "save each slice as a file of its own");
    uint32_t compression = get_short(tiff, TIFFTAG_COMPRESSION);
    if (!TIFFIsCODECConfigured((uint16_t)compression))
        fail_unsupported(reader, string_format(reader->memory, "with compression %u", compression),
                         "save it with LZW or ZIP");
}

static void read_palette(tiff_file *tiff) {
    uint16_t **palette = tiff->palette;
    if (tiff->bits > 16 || tiff->sample_format != SAMPLEFORMAT_UINT ||
        !TIFFGetField(tiff->handle, TIFFTAG_COLORMAP, &palette[0], &palette[1], &palette[2]))
        fail_damaged(tiff->reader, "it has no valid palette");
    // Entries have 16 bits, but some programs write bytes.
    for (size_t i = 0; i < (size_t)1 << tiff->bits; i++)
        if ((palette[0][i] | palette[1][i] | palette[2][i]) > 255) tiff->palette_shift = 8;
}

static void read_sample_format(tiff_file *tiff) {
    const image_reader *reader = tiff->reader;
    tiff->bits = get_short(tiff, TIFFTAG_BITSPERSAMPLE);
    tiff->samples = get_short(tiff, TIFFTAG_SAMPLESPERPIXEL);
    tiff->sample_format = get_short(tiff, TIFFTAG_SAMPLEFORMAT);
    if (tiff->sample_format == SAMPLEFORMAT_VOID) tiff->sample_format = SAMPLEFORMAT_UINT;
    uint16_t photometric = tiff->samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK;
    TIFFGetField(tiff->handle, TIFFTAG_PHOTOMETRIC, &photometric);
    if (photometric == PHOTOMETRIC_YCBCR && !tiff->is_planar &&
        get_short(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_JPEG &&
        TIFFSetField(tiff->handle, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
        photometric = PHOTOMETRIC_RGB;
    if (photometric > PHOTOMETRIC_PALETTE)
        fail_unsupported(reader, "in CMYK, Lab, YCbCr or another such colour model",
                         "convert it to RGB");
    tiff->photometric = photometric;
    tiff->colors = photometric == PHOTOMETRIC_RGB ? 3 : 1;
    if (tiff->samples < tiff->colors) fail_damaged(reader, "it has too few channels");
    if (tiff->samples > MAX_SAMPLES)
        job_fail(reader->work, DIAG_LIMIT_EXCEEDED, in_file(reader->file.path),
                 "the image has %u channels, and the limit is %d", tiff->samples, MAX_SAMPLES);
    uint32_t bits = tiff->bits;
    if (tiff->sample_format == SAMPLEFORMAT_IEEEFP
            ? bits != 16 && bits != 32 && bits != 64
            : tiff->sample_format > SAMPLEFORMAT_INT || bits < 1 || bits > 32)
        fail_unsupported(reader,
                         string_format(reader->memory, "with this type of %u-bit sample", bits),
                         "save it with 8 or 16 bits, or as 32-bit floats");
    if (photometric == PHOTOMETRIC_PALETTE) read_palette(tiff);
}

// Checks that every chunk is in the file, and is large enough for what it claims to hold.
static void check_chunks(const tiff_file *tiff, uint64_t row_size) {
    uint32_t compression = get_short(tiff, TIFFTAG_COMPRESSION);
    uint64_t max_ratio = 1 << 20; // for the methods that have no useful bound
    if (compression == COMPRESSION_NONE) max_ratio = 1;
    if (compression == COMPRESSION_PACKBITS) max_ratio = 64;
    if (compression == COMPRESSION_LZW) max_ratio = 4096;
    if (compression == COMPRESSION_ADOBE_DEFLATE || compression == COMPRESSION_DEFLATE)
        max_ratio = DEFLATE_MAX_RATIO;
    bool is_tiled = TIFFIsTiled(tiff->handle);
    uint32_t count = is_tiled ? TIFFNumberOfTiles(tiff->handle) : TIFFNumberOfStrips(tiff->handle);
    uint32_t per_plane = (tiff->height + tiff->chunk_height - 1) / tiff->chunk_height;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t offset = TIFFGetStrileOffset(tiff->handle, i);
        uint64_t size = TIFFGetStrileByteCount(tiff->handle, i), end = tiff->stream.content.size;
        uint32_t rows =
            is_tiled ? tiff->chunk_height : tiff->height - i % per_plane * tiff->chunk_height;
        if (rows > tiff->chunk_height) rows = tiff->chunk_height;
        if (offset > end || size > end - offset || size * max_ratio < rows * row_size)
            fail_truncated(tiff->reader);
    }
}

// libtiff has put samples of whole bytes in the machine's order. Others are packed highest bit
// first.
static inline uint32_t get_raw_sample(const uint8_t *row, size_t index, uint32_t bits) {
    if (bits == 8) return row[index];
    if (bits % 8 == 0) return little_endian(row + index * bits / 8, bits / 8);
    uint32_t value = 0;
    for (size_t bit = index * bits; bit < (index + 1) * bits; bit++)
        value = value << 1 | ((uint32_t)row[bit / 8] >> (7 - bit % 8) & 1u);
    return value;
}

// Signed integers, which elevation models use, keep their values.
static float get_float_sample(const tiff_file *tiff, const uint8_t *row, size_t index) {
    if (tiff->bits == 64) {
        double value;
        memcpy(&value, row + index * sizeof value, sizeof value);
        return fabs(value) <= FLT_MAX ? (float)value : NAN;
    }
    uint32_t raw = get_raw_sample(row, index, tiff->bits), sign = 1u << (tiff->bits - 1);
    if (tiff->sample_format == SAMPLEFORMAT_INT) return (float)((int64_t)(raw ^ sign) - sign);
    if (tiff->bits == 16) return half_to_float((uint16_t)raw);
    float value;
    memcpy(&value, &raw, sizeof value);
    return value;
}

// Converts one sample of each texel of a chunk's row, and stores it from (x, y) onward.
static void store_row(const tiff_file *tiff, const uint8_t *row, uint32_t sample, uint32_t x,
                      uint32_t y, uint32_t *values) {
    image_buffer *image = tiff->reader->image.surfaces;
    uint32_t count = tiff->width - x < tiff->chunk_width ? tiff->width - x : tiff->chunk_width;
    size_t stride = tiff->is_planar ? 1 : tiff->samples, first = tiff->is_planar ? 0 : sample;
    if (tiff->palette[0] && sample == 0) {
        for (uint32_t c = 0; c < 3; c++) {
            for (size_t i = 0; i < count; i++)
                values[i] =
                    (uint32_t)tiff->palette[c][get_raw_sample(row, i * stride, tiff->bits)] >>
                    tiff->palette_shift;
            set_channel_span(image, x, y, count, c, values);
        }
        return;
    }
    bool invert = tiff->photometric == PHOTOMETRIC_MINISWHITE && sample == 0;
    if (image->depth == DEPTH_FLOAT) {
        for (size_t i = 0; i < count; i++) {
            float value = get_float_sample(tiff, row, first + i * stride);
            values[i] = float_bits(invert ? 1 - value : value);
        }
    } else {
        uint64_t from = ((uint64_t)1 << tiff->bits) - 1, to = image->depth == DEPTH_8 ? 255 : 65535;
        for (size_t i = 0; i < count; i++) {
            uint64_t value = get_raw_sample(row, first + i * stride, tiff->bits);
            if (from != to) value = (value * to + from / 2) / from;
            values[i] = (uint32_t)(invert ? to - value : value);
        }
    }
    set_channel_span(image, x, y, count, sample < tiff->colors ? sample : 3, values);
}

static void decode_chunk(tiff_file *tiff, uint32_t x, uint32_t y, uint32_t sample, uint8_t *chunk,
                         size_t size) {
    TIFF *handle = tiff->handle;
    uint16_t plane = (uint16_t)sample;
    tmsize_t got = TIFFIsTiled(handle)
                       ? TIFFReadEncodedTile(handle, TIFFComputeTile(handle, x, y, 0, plane), chunk,
                                             (tmsize_t)size)
                       : TIFFReadEncodedStrip(handle, TIFFComputeStrip(handle, y, plane), chunk,
                                              (tmsize_t)size);
    if (got != (tmsize_t)size || *tiff->stream.error) fail_decoding(tiff);
}

// Decodes the colours and the first extra sample.
static void decode_chunks(tiff_file *tiff) {
    image_reader *reader = tiff->reader;
    size_t row_size =
        ((size_t)tiff->chunk_width * (tiff->is_planar ? 1 : tiff->samples) * tiff->bits + 7) / 8;
    check_chunks(tiff, row_size);
    image_depth depth = tiff->sample_format != SAMPLEFORMAT_UINT ? DEPTH_FLOAT
                        : tiff->bits > 8 && !tiff->palette[0]    ? DEPTH_16
                                                                 : DEPTH_8;
    image_buffer *image = create_surface(reader, tiff->width, tiff->height, depth);
    arena *scratch = arena_begin(reader->memory);
    uint8_t *chunk = arena_alloc(scratch, tiff->chunk_height, row_size);
    uint32_t *values = ALLOC(scratch, uint32_t, tiff->chunk_width);
    bool has_alpha = tiff->samples > tiff->colors;
    for (uint32_t y = 0; y < tiff->height; y += tiff->chunk_height) {
        uint32_t rows =
            tiff->height - y < tiff->chunk_height ? tiff->height - y : tiff->chunk_height;
        size_t size = row_size * (TIFFIsTiled(tiff->handle) ? tiff->chunk_height : rows);
        for (uint32_t x = 0; x < tiff->width; x += tiff->chunk_width) {
            for (uint32_t sample = 0; sample < tiff->colors + has_alpha; sample++) {
                if (tiff->is_planar || !sample) decode_chunk(tiff, x, y, sample, chunk, size);
                for (uint32_t i = 0; i < rows; i++)
                    store_row(tiff, chunk + i * row_size, sample, x, y + i, values);
            }
        }
    }
    arena_end(scratch);
    fill_missing_channels(image, tiff->colors == 1 && !tiff->palette[0], has_alpha);
}

static void read_metadata(const tiff_file *tiff) {
    image_reader *reader = tiff->reader;
    // Photoshop saves an alpha channel as an unspecified extra sample, so that counts as alpha too.
    uint16_t extra_count = 0, *extras = NULL;
    TIFFGetField(tiff->handle, TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
    reader->image.premultiplied = extra_count && extras[0] == EXTRASAMPLE_ASSOCALPHA;
    if (tiff->samples > tiff->colors + 1)
        warn_ignored(reader,
                     "only the first extra channel is used, as alpha, and the others are ignored");
    uint32_t size = 0;
    uint8_t *profile = NULL;
    if (TIFFGetField(tiff->handle, TIFFTAG_ICCPROFILE, &size, &profile))
        reader->image.icc_profile = (bytes){COPY(reader->memory, profile, size), size};
    float *primaries = NULL;
    if (TIFFGetField(tiff->handle, TIFFTAG_PRIMARYCHROMATICITIES, &primaries))
        check_primaries(reader, primaries);
    apply_orientation(reader, get_short(tiff, TIFFTAG_ORIENTATION));
}

// Thumbnails and mips do not count.
static bool has_more_images(const tiff_file *tiff) {
    for (int i = 0; i < MAX_DIRECTORIES && TIFFReadDirectory(tiff->handle); i++)
        if (!(get_long(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) &&
            get_long(tiff, TIFFTAG_IMAGEWIDTH) != tiff->width >> (i + 1))
            return true;
    return false;
}

static void decode_tiff(job *work, void *context) {
    tiff_file *tiff = context;
    if (!tiff->handle || tiff->stream.is_truncated) fail_decoding(tiff);
    read_layout(tiff);
    read_sample_format(tiff);
    // So far the messages were about tags that are unknown or that libtiff could do without.
    *tiff->stream.error = *tiff->stream.warning = 0;
    decode_chunks(tiff);
    if (*tiff->stream.warning)
        job_warn(work, DIAG_INVALID_DATA, in_file(tiff->reader->file.path),
                 "the TIFF file may be damaged: %s; check the texture", tiff->stream.warning);
    read_metadata(tiff);
    if (has_more_images(tiff))
        warn_ignored(tiff->reader,
                     "the TIFF file has several pages or layers, and only the first is used");
}

void read_tiff(image_reader *reader) {
    tiff_file tiff = {.reader = reader, .stream.content = reader->file.content};
    tiff.handle = open_tiff(&tiff.stream);
    bool is_decoded = job_run(reader->work, decode_tiff, &tiff);
    if (tiff.handle) TIFFClose(tiff.handle);
    if (!is_decoded) job_abort(reader->work);
}
