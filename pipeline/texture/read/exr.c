// OpenEXR, through tinyexr.
#include "pipeline/texture/read/readers.h"

#include "pipeline/base/string.h"
#include "pipeline/texture/transfer.h"

#include <string.h>
#include <tinyexr.h>

enum { VERSION_SIZE = 8, ABSENT = -1 };

typedef struct exr_file {
    arena *memory;
    image_file file;
    EXRHeader header;
    EXRImage image;
    const char *complaint; // tinyexr's, and its to free
    int channels[4];       // where red, green, blue and alpha are among the file's
    source_image result;
} exr_file;

static const char *take_name(job *work, image_file file, size_t *at) {
    const char *name = (const char *)file.content.data + *at;
    const char *end = memchr(name, 0, file.content.size - *at);
    if (!end) fail_truncated(work, file, IMAGE_EXR);
    *at += (size_t)(end - name) + 1;
    return name;
}

// tinyexr refuses a compression without saying which, and drops attributes past its limit.
static declared_layout scan_attributes(job *work, image_file file) {
    static const char *const lacking[] = {"PXR24", "B44", "B44A", "DWAA", "DWAB", "an unknown"};
    declared_layout layout = DECLARED_NOTHING;
    for (size_t at = VERSION_SIZE;;) {
        const char *name = take_name(work, file, &at);
        if (!*name) return layout;
        take_name(work, file, &at);
        size_t left = file.content.size - at;
        if (left < 4 || little_endian(file.content.data + at, 4) >= left - 4)
            fail_truncated(work, file, IMAGE_EXR);
        size_t first = file.content.data[at + 4];
        if (string_equal(name, "envmap")) layout = first ? DECLARED_CUBE : DECLARED_PANORAMA;
        if (string_equal(name, "compression") && first > TINYEXR_COMPRESSIONTYPE_PIZ) {
            size_t which = first - TINYEXR_COMPRESSIONTYPE_PIZ - 1, last = COUNT_OF(lacking) - 1;
            job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(file.path),
                     "the EXR file uses %s compression, which Kiln does not read; save it with "
                     "ZIP, PIZ, RLE or none",
                     lacking[which < last ? which : last]);
        }
        at += 4 + (size_t)little_endian(file.content.data + at, 4);
    }
}

// The channel of that name, or else that of the first layer which has one.
static int find_channel(const EXRHeader *header, const char *name) {
    int found = ABSENT;
    for (int i = 0; i < header->num_channels; i++) {
        const char *own = header->channels[i].name, *dot = strrchr(own, '.');
        if (string_equal_ignore_case(own, name)) return i;
        if (found == ABSENT && dot && string_equal_ignore_case(dot + 1, name)) found = i;
    }
    return found;
}

static void choose_channels(job *work, exr_file *exr) {
    const EXRHeader *header = &exr->header;
    for (int i = 0; i < header->num_channels; i++) {
        const EXRChannelInfo *channel = &header->channels[i];
        if (channel->x_sampling != 1 || channel->y_sampling != 1)
            job_fail(
                work, DIAG_UNSUPPORTED_FEATURE, in_file(exr->file.path),
                "the EXR file has subsampled channels, which Kiln does not read; save it as RGB");
        if (channel->pixel_type < 0 || channel->pixel_type > TINYEXR_PIXELTYPE_FLOAT)
            fail_damaged(work, in_file(exr->file.path), IMAGE_EXR, "a channel has no known type");
    }
    static const char *const names[4] = {"R", "G", "B", "A"};
    int *chosen = exr->channels;
    for (int i = 0; i < 4; i++) chosen[i] = find_channel(header, names[i]);
    if (header->num_channels == 1) {
        chosen[0] = chosen[1] = chosen[2] = 0;
        chosen[3] = ABSENT;
    } else if (chosen[0] == ABSENT && chosen[1] == ABSENT && chosen[2] == ABSENT) {
        chosen[0] = chosen[1] = chosen[2] = find_channel(header, "Y");
        if (chosen[0] == ABSENT)
            job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(exr->file.path),
                     "the EXR file has no channel named R, G, B or Y; save it as RGB");
    }
}

static float sample_at(const unsigned char *plane, int type, size_t index) {
    if (type == TINYEXR_PIXELTYPE_HALF) return half_to_float(((const uint16_t *)plane)[index]);
    if (type == TINYEXR_PIXELTYPE_UINT) return (float)((const uint32_t *)plane)[index];
    return ((const float *)plane)[index];
}

// Copies planes of `width` by `height` to (left, top), as far as they lie within the image.
static void copy_planes(const exr_file *exr, unsigned char *const *planes, int64_t left,
                        int64_t top, int64_t width, int64_t height) {
    const image_buffer *image = exr->result.surfaces;
    if (!planes || left < 0 || top < 0) return;
    for (int64_t y = 0; y < height && top + y < image->height; y++) {
        float4 *row = image_row(image, (size_t)(top + y));
        for (int64_t x = 0; x < width && left + x < image->width; x++) {
            float4 texel = {0, 0, 0, 1};
            for (int i = 0; i < 4; i++) {
                int channel = exr->channels[i];
                if (channel == ABSENT) continue;
                texel[i] = sample_at(planes[channel], exr->header.pixel_types[channel],
                                     (size_t)(y * width + x));
            }
            row[left + x] = texel;
        }
    }
}

static _Noreturn void fail_decoding(job *work, const exr_file *exr) {
    const char *cause = exr->complaint ? exr->complaint : "it cannot be decoded";
    job_fail(work, DIAG_INVALID_DATA, in_file(exr->file.path),
             "the EXR file is cut short or damaged (%.*s); copy or export it again",
             (int)strcspn(cause, ".\n"), cause);
}

// Runs as a job of its own, so that what tinyexr has allocated is freed on a failure too.
static void decode(job *work, void *context) {
    exr_file *exr = context;
    const EXRHeader *header = &exr->header;
    bytes content = exr->file.content;
    EXRVersion version;
    if (ParseEXRVersionFromMemory(&version, content.data, content.size)) fail_decoding(work, exr);
    if (version.multipart || version.non_image)
        job_fail(work, DIAG_UNSUPPORTED_FEATURE, in_file(exr->file.path),
                 "the EXR file is deep or has several parts; save it as one flat image");
    declared_layout layout = scan_attributes(work, exr->file);
    if (ParseEXRHeaderFromMemory(&exr->header, &version, content.data, content.size,
                                 &exr->complaint))
        fail_decoding(work, exr);
    int64_t width = (int64_t)header->data_window.max_x - header->data_window.min_x + 1;
    int64_t height = (int64_t)header->data_window.max_y - header->data_window.min_y + 1;
    check_image_size(work, exr->file, width, height);
    if (header->tiled) check_image_size(work, exr->file, header->tile_size_x, header->tile_size_y);
    choose_channels(work, exr);

    // Each chunk says where it belongs, whatever their order in the file, but tinyexr would turn
    // an image that was written from the bottom up on its head.
    exr->header.line_order = 0;
    exr->image.num_channels = header->num_channels; // or a failure would leak the planes
    if (LoadEXRImageFromMemory(&exr->image, header, content.data, content.size, &exr->complaint)) {
        InitEXRImage(&exr->image); // tinyexr has freed its parts, but left the pointers
        fail_decoding(work, exr);
    }
    image_buffer image = image_create(exr->memory, (uint32_t)width, (uint32_t)height, DEPTH_FLOAT);
    exr->result = single_surface_image(exr->memory, exr->file, image);
    exr->result.layout = layout;
    exr->result.premultiplied = true;
    copy_planes(exr, exr->image.images, 0, 0, width, height);
    for (int i = 0; exr->image.tiles && i < exr->image.num_tiles; i++) {
        const EXRTile *tile = &exr->image.tiles[i];
        int64_t across = header->tile_size_x, down = header->tile_size_y;
        copy_planes(exr, tile->images, tile->offset_x * across, tile->offset_y * down, across,
                    down);
    }
}

source_image read_exr(job *work, arena *memory, image_file file) {
    exr_file exr = {.memory = memory, .file = file};
    InitEXRHeader(&exr.header);
    InitEXRImage(&exr.image);
    bool decoded = job_run(work, decode, &exr);
    FreeEXRImage(&exr.image);
    FreeEXRHeader(&exr.header);
    if (exr.complaint) FreeEXRErrorMessage(exr.complaint);
    if (!decoded) job_abort(work);
    return exr.result;
}
