// Reads one layer of an OpenEXR file, through OpenEXR's C core. A chunk is a tile or a group of
// scanlines.
#include "pipeline/texture/read/exr_dwa.h"
#include "pipeline/texture/read/exr_layers.h"

#include "pipeline/base/string.h"
#include "pipeline/texture/transfer.h"

// Only DWA compresses by more than this.
enum { MAX_RATIO = 2048 };

typedef struct exr_file {
    image_reader *reader;
    exr_context_t context;
    exr_decode_pipeline_t decoder;
    char error[200]; // the library's last message
    exr_layer layer;
    exr_attr_box2i_t window;
    uint32_t width, height, chunk_width, chunk_height;
    bool is_tiled, is_dwa;
    uint32_t left, top; // of the chunk that is being decoded
    uint32_t *values;   // one channel of one of its rows
} exr_file;

static int64_t read_bytes(exr_const_context_t context, void *user, void *to, uint64_t size,
                          uint64_t offset, exr_stream_error_func_ptr_t on_failure) {
    (void)context, (void)on_failure;
    bytes content = ((exr_file *)user)->reader->file.content;
    if (offset >= content.size) return 0;
    if (size > content.size - offset) size = content.size - offset;
    memcpy(to, content.data + offset, size);
    return (int64_t)size;
}

static int64_t get_size(exr_const_context_t context, void *user) {
    (void)context;
    return (int64_t)((exr_file *)user)->reader->file.content.size;
}

static void on_error(exr_const_context_t context, exr_result_t code, const char *message) {
    (void)code;
    void *user = NULL;
    if (!context || exr_get_user_data(context, &user) || !user) return;
    exr_file *exr = user;
    snprintf(exr->error, sizeof exr->error, "%s", message);
}

static void check_result(exr_file *exr, exr_result_t result) {
    if (result)
        job_fail(exr->reader->work, DIAG_INVALID_DATA, in_file(exr->reader->file.path),
                 "the EXR file is cut short or damaged (%s); copy or export it again",
                 *exr->error ? exr->error : exr_get_default_error_message(result));
    *exr->error = 0;
}

static void read_layout(exr_file *exr) {
    int part = exr->layer.part;
    check_result(exr, exr_get_data_window(exr->context, part, &exr->window));
    int64_t width = (int64_t)exr->window.max.x - exr->window.min.x + 1;
    int64_t height = (int64_t)exr->window.max.y - exr->window.min.y + 1;
    check_image_size(exr->reader, width, height);
    exr->width = exr->chunk_width = (uint32_t)width;
    exr->height = (uint32_t)height;

    exr_storage_t storage;
    exr_compression_t compression;
    const exr_attr_chlist_t *channels;
    check_result(exr, exr_get_storage(exr->context, part, &storage));
    check_result(exr, exr_get_compression(exr->context, part, &compression));
    check_result(exr, exr_get_channels(exr->context, part, &channels));
    exr->is_tiled = storage == EXR_STORAGE_TILED;
    exr->is_dwa = compression == EXR_COMPRESSION_DWAA || compression == EXR_COMPRESSION_DWAB;
    for (int i = 0; i < channels->num_channels; i++)
        if (channels->entries[i].x_sampling != 1 || channels->entries[i].y_sampling != 1)
            fail_unsupported(exr->reader, "with subsampled channels", "save it as RGB");
    if (exr->is_tiled) {
        check_result(exr, exr_get_tile_descriptor(exr->context, part, &exr->chunk_width,
                                                  &exr->chunk_height, NULL, NULL));
    } else {
        int32_t rows = 0;
        check_result(exr, exr_get_scanlines_per_chunk(exr->context, part, &rows));
        exr->chunk_height = (uint32_t)rows;
    }
    check_image_size(exr->reader, exr->chunk_width, exr->chunk_height);
}

static const exr_attribute_t *find_attribute(const exr_file *exr, const char *name,
                                             exr_attribute_type_t type) {
    const exr_attribute_t *found = NULL;
    exr_get_attribute_by_name(exr->context, exr->layer.part, name, &found);
    return found && found->type == type ? found : NULL;
}

static void read_metadata(exr_file *exr) {
    image_reader *reader = exr->reader;
    reader->image.premultiplied = true;
    const exr_attribute_t *found = find_attribute(exr, "envmap", EXR_ATTR_ENVMAP);
    if (found) reader->image.layout = found->uc ? DECLARED_CUBE : DECLARED_PANORAMA;
    if ((found = find_attribute(exr, "chromaticities", EXR_ATTR_CHROMATICITIES))) {
        const exr_attr_chromaticities_t *c = found->chromaticities;
        check_primaries(
            reader, (float[]){c->red_x, c->red_y, c->green_x, c->green_y, c->blue_x, c->blue_y});
    }
    found = find_attribute(exr, "displayWindow", EXR_ATTR_BOX2I);
    if (found && memcmp(found->box2i, &exr->window, sizeof exr->window) != 0)
        warn_ignored(reader,
                     "the EXR file is cropped or has overscan: its data window is used, and "
                     "its display window is ignored");
}

// Finds the chunk at (exr->left, exr->top), and checks that it lies within the file.
static exr_chunk_info_t find_chunk(exr_file *exr) {
    exr_chunk_info_t chunk = {0};
    int part = exr->layer.part;
    check_result(
        exr, exr->is_tiled
                 ? exr_read_tile_chunk_info(exr->context, part, (int)(exr->left / exr->chunk_width),
                                            (int)(exr->top / exr->chunk_height), 0, 0, &chunk)
                 : exr_read_scanline_chunk_info(exr->context, part,
                                                exr->window.min.y + (int)exr->top, &chunk));
    uint64_t end = exr->reader->file.content.size;
    uint64_t max_ratio = chunk.compression == EXR_COMPRESSION_NONE ? 1
                         : exr->is_dwa                             ? 1 << 20
                                                                   : MAX_RATIO;
    if (chunk.data_offset > end || chunk.packed_size > end - chunk.data_offset ||
        chunk.packed_size * max_ratio < chunk.unpacked_size)
        fail_truncated(exr->reader);
    return chunk;
}

static void store_channel(exr_file *exr, const exr_coding_channel_info_t *channel,
                          const uint8_t *samples, uint32_t y, uint32_t count) {
    for (uint32_t c = 0; c < 4; c++) {
        const char *name = exr->layer.channels[c];
        if (!name || !string_equal(name, channel->channel_name)) continue;
        for (size_t x = 0; x < count; x++) {
            if (channel->data_type == EXR_PIXEL_HALF)
                exr->values[x] =
                    float_bits(half_to_float((uint16_t)little_endian(samples + 2 * x, 2)));
            else if (channel->data_type == EXR_PIXEL_UINT)
                exr->values[x] = float_bits((float)little_endian(samples + 4 * x, 4));
            else
                exr->values[x] = little_endian(samples + 4 * x, 4);
        }
        set_channel_span(exr->reader->image.surfaces, exr->left, y, count, c, exr->values);
    }
}

// Each row of a decompressed chunk holds one channel after another.
static exr_result_t store_chunk(exr_decode_pipeline_t *decoder) {
    exr_file *exr = decoder->decoding_user_data;
    uint32_t width = exr->width - exr->left, height = exr->height - exr->top;
    if (width > exr->chunk_width) width = exr->chunk_width;
    if (height > exr->chunk_height) height = exr->chunk_height;
    uint64_t at = 0;
    for (uint32_t y = 0; y < height; y++) {
        for (int i = 0; i < decoder->channel_count; i++) {
            uint64_t size = (uint64_t)width * (uint64_t)decoder->channels[i].bytes_per_element;
            if (at + size > decoder->chunk.unpacked_size) return EXR_ERR_CORRUPT_CHUNK;
            store_channel(exr, &decoder->channels[i], (uint8_t *)decoder->unpacked_buffer + at,
                          exr->top + y, width);
            at += size;
        }
    }
    return at == decoder->chunk.unpacked_size ? EXR_ERR_SUCCESS : EXR_ERR_CORRUPT_CHUNK;
}

static void decode_chunk(exr_file *exr, const exr_chunk_info_t *chunk) {
    exr_decode_pipeline_t *decoder = &exr->decoder;
    int part = exr->layer.part;
    if (decoder->channels) {
        check_result(exr, exr_decoding_update(exr->context, part, chunk, decoder));
    } else {
        check_result(exr, exr_decoding_initialize(exr->context, part, chunk, decoder));
        check_result(exr, exr_decoding_choose_default_routines(exr->context, part, decoder));
        decoder->decoding_user_data = exr;
        decoder->unpack_and_convert_fn = store_chunk;
    }
    check_result(exr, exr_decoding_run(exr->context, part, decoder));
}

// Finds every chunk of the largest mip, and decodes it if `decode` is set.
static void visit_chunks(exr_file *exr, bool decode) {
    for (exr->top = 0; exr->top < exr->height; exr->top += exr->chunk_height) {
        for (exr->left = 0; exr->left < exr->width; exr->left += exr->chunk_width) {
            exr_chunk_info_t chunk = find_chunk(exr);
            if (decode) decode_chunk(exr, &chunk);
        }
    }
}

static void decode_exr(job *work, void *context) {
    (void)work;
    exr_file *exr = context;
    image_reader *reader = exr->reader;
    exr_context_initializer_t settings = EXR_DEFAULT_CONTEXT_INITIALIZER;
    settings.user_data = exr;
    settings.read_fn = read_bytes;
    settings.size_fn = get_size;
    settings.error_handler_fn = on_error;
    settings.flags = EXR_CONTEXT_FLAG_DISABLE_CHUNK_RECONSTRUCTION;
    check_result(exr, exr_start_read(&exr->context, "EXR", &settings));
    exr->layer = choose_exr_layer(reader, exr->context);
    read_layout(exr);
    visit_chunks(exr, false);

    image_buffer *image = create_surface(reader, exr->width, exr->height, DEPTH_FLOAT);
    exr->values = ALLOC(reader->memory, uint32_t, exr->chunk_width);
    if (!exr->is_dwa)
        visit_chunks(exr, true);
    else if (!decode_exr_dwa(reader->file.content.data, reader->file.content.size, exr->layer.part,
                             exr->layer.channels, image->samples, exr->width, exr->height,
                             exr->error, sizeof exr->error))
        check_result(exr, EXR_ERR_CORRUPT_CHUNK);
    fill_missing_channels(image, exr->layer.is_gray, exr->layer.channels[3]);
    read_metadata(exr);
}

void read_exr(image_reader *reader) {
    exr_file exr = {.reader = reader};
    bool is_decoded = job_run(reader->work, decode_exr, &exr);
    if (exr.context) {
        exr_decoding_destroy(exr.context, &exr.decoder);
        exr_finish(&exr.context);
    }
    if (!is_decoded) job_abort(reader->work);
}
